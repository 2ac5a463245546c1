import type { TrafficEntry, JournalEntry } from '../types.js';
import { flowYaml } from '../words.js';

export type Choice = [label: string, respond: TrafficEntry];

const faults = (...names: string[]): Choice[] => names.map((fault) => [`The fault ${fault}`, { fault }]);
const acknowledgements = ['negative', 'late', 'doubled', 'missing'].map((kind): Choice => [
  `A ${kind} acknowledgement`,
  { acknowledgement: kind },
]);

const BY_SERVICE: Partial<Record<JournalEntry['service'], Choice[]>> = {
  infs: faults(
    'TechnicalIssue',
    'NoDataFound',
    'BadRequest',
    'InsufficientPrivileges',
    'UnknownUserOrInvalidCredentials',
    'InvalidXml',
  ),
  msgs: [
    ...acknowledgements,
    ...[
      'NOT_VALID_DATA_FLOW',
      'UNRESOLVED_DATA_FLOW',
      'DIRECTION_UNRESOLVED',
      'USER_IS_NOT_SENDER',
      'NOT_UNIQUE_MESSAGE',
    ].map((resultCode): Choice => [`The result ${resultCode}`, { resultCode }]),
    ...faults('TechnicalIssue', 'FailedAuthentication'),
  ],
  opendata: [
    ['HTTP 429 with Retry-After', { http: { status: 429, headers: { 'Retry-After': '1' } } }],
    ['No data, HTTP 204', { http: 204 }],
  ],
  transparency: acknowledgements,
  elhub: faults('ElhubSOAPFault'),
};

const TRANSPORT: Choice[] = [
  ['HTTP 503', { http: 503 }],
  ['A reset connection', { connection: 'reset' }],
  ['No answer at all', { connection: 'hang' }],
  ['A delay of 5 s', { delay: '5s' }],
];

/** The response that gives a failed exchange's outcome again. */
function sameAgain({ failed, outcome, service }: JournalEntry): TrafficEntry | undefined {
  const [kind, detail] = outcome.split(' ');
  if (!failed) return undefined;
  if (kind === 'HTTP') return { http: Number(detail) };
  if (kind === 'connection') return { connection: detail };
  if (outcome === 'cut off') return { cutOff: true };
  if (outcome === 'OK' || outcome === 'MESSAGE_RECEIVED') return { acknowledgement: 'negative' };
  if (service === 'infs') return { fault: outcome };
  return BY_SERVICE[service]?.find(([, respond]) => Object.values(respond).includes(outcome))?.[1];
}

export function choicesFor(entry: JournalEntry): Choice[] {
  const same = sameAgain(entry);
  return [
    ...(same ? [['The same outcome again', same] as Choice] : []),
    ...(BY_SERVICE[entry.service] ?? []),
    ...TRANSPORT,
  ];
}

/** What a rule could match of an exchange. `isKnown` leaves out a flow or a user that a scenario may not name. */
export function conditionsOf(
  entry: JournalEntry,
  isKnown: (key: 'dataFlow' | 'user', value: string) => boolean,
): TrafficEntry {
  const { service, channel, dataFlow, user, sender, documentId } = entry;
  const attributes = Object.entries(entry.attributes ?? {})
    .filter(([name, [value]]) => name !== 'DataFlow' && value)
    .map(([name, [value]]) => [name, value] as const);
  const conditions = {
    service,
    dataFlow: dataFlow && isKnown('dataFlow', dataFlow) && dataFlow,
    user: user && isKnown('user', user) && user,
    sender,
    channel,
    documentId,
    attributes: attributes.length > 0 && Object.fromEntries(attributes),
  };
  return Object.fromEntries(Object.entries(conditions).filter(([, value]) => value));
}

export function ruleYaml(when: TrafficEntry, times: string, respond: TrafficEntry): string {
  const keys = [
    Object.keys(when).length > 0 && `when: ${flowYaml(when)}`,
    times && `times: ${times}`,
    `respond: ${flowYaml(respond)}`,
  ];
  return `rules:\n  - ${keys.filter(Boolean).join('\n    ')}\n`;
}
