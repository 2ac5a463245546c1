import type { Facts, JournalEntry } from '../journal/entry.js';
import type { ServiceName } from '../services/registry.js';
import { CODED_SECTIONS } from '../market/entities.js';
import type { Market } from '../market/market.js';
import { serviceNamed } from '../services/registry.js';
import { fitsPattern } from '../text/pattern.js';
import { overlaps } from '../time/span.js';
import { parsePeriod } from './period.js';
import { savedResponseOf } from './saved-response.js';
import type { AnyOf, Respond, WhenAnswered } from './scenario.js';
import type { Difference } from './verdict.js';

export type Observed = Pick<JournalEntry, keyof Facts> &
  Partial<Pick<JournalEntry, 'outcome' | 'acknowledgement' | 'messageId' | 'dataStatus' | 'finalPeriod'>>;

export const listFrom = <T>(value: AnyOf<T> | undefined): T[] =>
  value === undefined ? [] : Array.isArray(value) ? value : [value];

const PLAIN = ['service', 'channel', 'dataFlow', 'user', 'role', 'outcome'] as const;

/** Some area codes are also written with underscores. */
const withHyphens = (code: string): string => code.replaceAll('_', '-');

/**
 * The statuses that an answer has within a period. A client that fetches the last three weeks each day gets final and
 * preliminary days in one answer.
 */
function dataStatusesIn(
  period: string | undefined,
  { dataStatus, finalPeriod, period: asked }: Observed,
): string[] {
  if (!dataStatus) return [];
  const [wanted, final] = [period, finalPeriod].map((it) => parsePeriod(it ?? ''));
  if (!wanted || !final) return [dataStatus];
  if (wanted.from >= final.to)
    return [overlaps(wanted, parsePeriod(asked ?? '') ?? wanted) ? 'preliminary' : dataStatus];
  return dataStatus === 'final' || wanted.to <= final.to ? ['final'] : ['final', 'preliminary'];
}

/** The attributes of INFS that leave no series out. */
const NOT_FILTERS = ['DataFlow', 'TimeInterval', 'TimeResolution', 'Currency'];

const asksForAll = ({ service, attributes = {} }: Observed): boolean =>
  service === 'infs' && Object.keys(attributes).every((name) => NOT_FILTERS.includes(name));

/** An upload that is refused with a result code gets a negative acknowledgement too. */
function acknowledgementOf({ service, acknowledgement, messageId, outcome }: Observed): string | undefined {
  const isRefused =
    messageId &&
    outcome !== 'MESSAGE_RECEIVED' &&
    serviceNamed(service as ServiceName).resultCodes.includes(outcome ?? '');
  return acknowledgement ?? (isRefused ? 'rejected' : undefined);
}

/** The keys of `when` that a request does not match. */
export function differences(when: WhenAnswered, observed: Observed, market: Market): Difference[] {
  const found: Difference[] = [];
  const compare = (
    field: string,
    wanted: AnyOf<string> | undefined,
    actual: string | undefined,
    fits = (it: string): boolean => it === actual,
  ): void => {
    if (wanted === undefined || listFrom(wanted).some(fits)) return;
    found.push({ field, expected: listFrom(wanted).join(' or '), actual: actual ?? 'nothing' });
  };
  for (const field of PLAIN) compare(field, when[field], observed[field]);
  compare('acknowledgement', when.acknowledgement, acknowledgementOf(observed));
  if (when.dataStatus) {
    const statuses = dataStatusesIn(when.period, observed);
    compare('dataStatus', when.dataStatus, statuses.at(0), (it) => statuses.includes(it));
  }
  const { sender, senderCode, documentId, period } = observed;
  compare('sender', when.sender, sender ?? senderCode, (it) => it === sender || it === senderCode);
  compare(
    'documentId',
    when.documentId,
    documentId,
    (it) => documentId !== undefined && fitsPattern(it, documentId),
  );
  compare('period', when.period, period, (it) => {
    const [wanted, actual] = [it, period ?? ''].map(parsePeriod);
    return Boolean(wanted && actual && overlaps(wanted, actual));
  });
  for (const [name, wanted] of Object.entries(when.attributes ?? {})) {
    // `dataStatus` is about what the client got, and a request without a filter gets every area.
    if (when.dataStatus && (name === 'MBA' || name === 'MGA') && asksForAll(observed)) continue;
    const given = observed.attributes?.[name];
    const spellings = (it: string): (string | undefined)[] => [
      it,
      ...CODED_SECTIONS.map((section) => market.get(section, it)?.code),
    ];
    compare(`attributes.${name}`, wanted, given?.join(', '), (it) =>
      Boolean(
        given?.some((value) => spellings(it).includes(value) || spellings(it).includes(withHyphens(value))),
      ),
    );
  }
  if (when.parameters) compare('parameters', queryOf(when.parameters), queryOf(observed.attributes ?? {}));
  return found;
}

/** The same text for the same parameters, in whatever order. */
function queryOf(parameters: Record<string, AnyOf<string>>): string {
  const pairs = Object.entries(parameters).flatMap(([name, values]) =>
    listFrom(values).map((it) => `${name}=${it}`),
  );
  return pairs.sort().join('&') || 'none';
}

/** Whether a service has such a response. A rule passes over the requests of one that has not. */
export function canGive(service: ServiceName, respond: Respond): boolean {
  const { fault, resultCode, acknowledgement } = respond;
  const descriptor = serviceNamed(service);
  const { faults, resultCodes, acknowledges } = descriptor;
  const saved = savedResponseOf(respond);
  return (
    (!saved || saved.status !== undefined || (descriptor.replays?.(saved) ?? true)) &&
    (!fault || faults.includes(fault)) &&
    (!resultCode || resultCodes.includes(resultCode)) &&
    (!acknowledgement || acknowledges)
  );
}

export function describeWhen({ attributes, parameters, ...rest }: WhenAnswered = {}): string {
  const entries = Object.entries<AnyOf<string>>({ ...rest, ...parameters, ...attributes });
  return entries.map(([key, value]) => `${key} ${listFrom(value).join(' or ')}`).join(', ') || 'any request';
}
