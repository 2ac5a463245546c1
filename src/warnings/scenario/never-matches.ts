import { OK } from '../../journal/entry.js';
import { listFrom } from '../../scenario/match.js';
import type { WhenAnswered } from '../../scenario/scenario.js';
import { serviceNamed } from '../../services/registry.js';
import { listOf } from '../../text/suggest.js';
import { canEndIn, successOf } from './request-kinds.js';
import type { RequestKind } from './request-kinds.js';

/** What is wrong with one key of a `when`. */
export interface Flaw {
  code: string;
  key: string[];
  message: string;
}

type Condition = [
  key: keyof WhenAnswered,
  allows: (kind: RequestKind) => boolean,
  why: (kinds: readonly RequestKind[]) => string,
];

const distinct = <T>(items: T[]): T[] => [...new Set(items)];
const servicesOf = (kinds: readonly RequestKind[]): RequestKind['service'][] =>
  distinct(kinds.map((it) => it.service));
const named = (kinds: readonly RequestKind[]): string =>
  listOf(kinds.length > 3 ? servicesOf(kinds) : kinds.map((it) => it.dataFlow));

export const adviceOnOutcome = (kinds: readonly RequestKind[], outcomes: string[]): string =>
  `no request to ${listOf(servicesOf(kinds))} ends in ${listOf(outcomes)}. One that succeeds ends in ${listOf(distinct(servicesOf(kinds).map(successOf)))}. Use an outcome of that service.`;

function conditionsOf(when: WhenAnswered): Condition[] {
  const [channels, outcomes] = [listFrom(when.channel), listFrom(when.outcome)];
  const attributes = Object.keys(when.attributes ?? {});
  const notFor = (key: keyof WhenAnswered, advice: string, ...services: string[]): Condition => [
    key,
    ({ service }) => !services.includes(service),
    (kinds) => `requests to ${listOf(servicesOf(kinds))} have no ${key}. ${advice}`,
  ];
  const conditions: Condition[] = [
    [
      'service',
      ({ service }) => listFrom(when.service).includes(service),
      (kinds) => `the rest is about ${listOf(servicesOf(kinds))}. Name that service, or leave service out.`,
    ],
    [
      'channel',
      (kind) => channels.some((it) => kind.channels.includes(it)),
      (kinds) =>
        `${named(kinds)} comes only by ${listOf(distinct(kinds.flatMap((it) => it.channels)))}. Use one of those, or leave channel out.`,
    ],
    [
      'attributes',
      (kind) => attributes.every((it) => kind.attributes.includes(it)),
      (kinds) =>
        `requests to ${listOf(servicesOf(kinds))} have no attribute ${listOf(attributes.filter((it) => kinds.some((kind) => !kind.attributes.includes(it))))}. Pick them by another key, such as dataFlow or period.`,
    ],
    notFor('user', 'They need no login, so leave it out.', 'elhub', 'opendata'),
    ...(['sender', 'role', 'documentId'] as const).map((key) => notFor(key, 'Leave it out.', 'opendata')),
    notFor('period', 'Leave it out.', 'elhub'),
    [
      'outcome',
      ({ service }) => outcomes.some((it) => canEndIn(service, it)),
      (kinds) => adviceOnOutcome(kinds, outcomes),
    ],
    [
      'acknowledgement',
      ({ service }) => serviceNamed(service).acknowledges,
      (kinds) => `${listOf(servicesOf(kinds))} sends no acknowledgements. Use outcome.`,
    ],
    [
      'dataStatus',
      ({ service, infs }) => service === 'opendata' || (service === 'infs' && !(infs && 'structure' in infs)),
      (kinds) =>
        `only an answer with time series has a dataStatus, and ${named(kinds)} gets none. Leave it out.`,
    ],
    [
      'dataStatus',
      () => outcomes.length === 0 || outcomes.includes(OK),
      () => `only a request that ends in ${OK} has a dataStatus. Leave out dataStatus or outcome.`,
    ],
  ];
  return conditions.filter(([key]) => when[key] !== undefined);
}

/** The kinds of request among `among` that a `when` can match, and the keys that rule out all or a flow that it names. */
export function narrow(
  when: WhenAnswered,
  among: readonly RequestKind[],
): { kinds: readonly RequestKind[]; flaws: Flaw[] } {
  const flows = listFrom(when.dataFlow);
  let kinds = flows.length > 0 ? among.filter(({ dataFlow }) => flows.includes(dataFlow)) : among;
  const flaws: Flaw[] = [];
  for (const [key, allows, why] of conditionsOf(when)) {
    const lost = kinds.filter((kind) => !allows(kind));
    kinds = kinds.filter(allows);
    if (lost.length === 0 || (kinds.length > 0 && flows.length === 0)) continue;
    const what = kinds.length > 0 ? ` ${listOf(lost.map((it) => it.dataFlow))}` : '';
    flaws.push({ code: 'never-matches', key: [key], message: `can never match${what}: ${why(lost)}` });
  }
  return { kinds, flaws };
}
