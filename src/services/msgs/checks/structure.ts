import { createHash } from 'node:crypto';
import type { Block } from '../../../documents/model.js';
import { describeCode } from '../../../codes/codes.js';
import type { Entity, Mga, Party, Section } from '../../../market/entities.js';
import type { Entry } from '../../../market/market-file.js';
import { rbrOf } from '../../../market/responsibility.js';
import { formatQuarter, parseInstant } from '../../../time/iso.js';
import { ALWAYS, QUARTERS_PER_HOUR, QUARTER_MS, common, overlaps, since } from '../../../time/span.js';
import type { Quarter, Span } from '../../../time/span.js';
import type { Inbound } from './inbound.js';
import { reject } from './rejection.js';
import { oneOf, required } from './values.js';

export const CREATION = 'A14';
const UPDATE = 'A15';
const DEACTIVATION = 'A16';

/** When one series of a structure message applies. It changes nothing before `span`. */
export interface StructureChange {
  span: Span;
  /** The first hour, which is what responsibility and gates are checked for. */
  start: Span;
  /** Whether the thing is not valid in `span`, where otherwise it is. */
  ends: boolean;
  offset: number;
}

export const hourFrom = (from: Quarter): Span => ({ from, to: from + QUARTERS_PER_HOUR });

function hourIn(details: Block, name: string): Quarter | undefined {
  if (!details.values[name]) return undefined;
  const { text, offset } = required(details, name);
  const quarter = (parseInstant(text) ?? NaN) / QUARTER_MS;
  return quarter % QUARTERS_PER_HOUR === 0
    ? quarter
    : reject('interval', `${name} must be a whole hour, with its time zone.`, offset);
}

/** Finland's datahub ends something with a ValidityEnd and no ValidityStart, so that ends it whatever the status. */
export function changeIn(details: Block, message: Inbound): StructureChange {
  const status = oneOf(details, 'Status', [CREATION, UPDATE, DEACTIVATION]);
  const [from, to] = ['ValidityStart', 'ValidityEnd'].map((name) => hourIn(details, name));
  const span =
    from === undefined
      ? since(to ?? reject('missing', 'ValidityStart or ValidityEnd is missing.', details.offset))
      : { from, to: to ?? ALWAYS.to };
  const { offset } = required(details, from === undefined ? 'ValidityEnd' : 'ValidityStart');
  if (span.to <= span.from) {
    const advice = `To withdraw something, send the status ${DEACTIVATION} and its ValidityStart alone.`;
    reject('interval', 'ValidityEnd must be after ValidityStart.', offset, advice);
  }
  const start = hourFrom(span.from);
  message.demandRole(start, offset);
  return { span, start, ends: from === undefined || status === DEACTIVATION, offset };
}

/** Says so when an end finds nothing to end. To repeat an end is no mistake. */
export function reviewEnd(message: Inbound, valid: readonly Span[], { span, offset }: StructureChange): void {
  if (valid.some((period) => overlaps(period, span) || period.to === span.from)) return;
  const text = `It is not valid at ${formatQuarter(span.from)}, so this end changes nothing. To prolong something, send a ValidityStart.`;
  message.addFinding('nothing-to-end', text, offset);
}

/** Something that a structure message names. */
interface Subject {
  section: Section;
  /** Its entries. A market file may have one for each period. */
  known: readonly Entity[];
  /** The entry to add if it has none. */
  added: { id: string; keys: Entry };
}

/** Starts or ends something, and returns the id of its entry. */
export function changeValidity(
  message: Inbound,
  { section, known, added }: Subject,
  change: StructureChange,
): string {
  const { draft } = message;
  const { span, ends, offset } = change;
  const entries = (known.length > 0 ? known : [added]).map(({ id }) => draft.entry(section, id));
  const own =
    entries.find(({ validity }) => common(validity, span).length > 0) ?? entries[entries.length - 1];
  if (ends) {
    if (!own.exists) reject('other', 'There is no such structure to end.', offset);
    reviewEnd(
      message,
      entries.flatMap(({ validity }) => validity),
      change,
    );
    for (const { id } of entries) draft.edit(section, id, (entry) => entry.end(span));
    return own.id;
  }
  // The other entries keep their periods, and with them the values that were reported for those.
  const others = entries.filter((entry) => entry !== own);
  for (const { id } of others) draft.edit(section, id, (entry) => entry.start(span, [span]));
  const taken = others.flatMap(({ validity }) => validity);
  if (!own.exists) draft.edit(section, own.id, (entry) => entry.set(added.keys));
  draft.edit(section, own.id, (entry) => entry.start(span, taken));
  return own.id;
}

/** Nothing of a retailer's can be settled unless a BRP answers for it. */
export function demandRbr(
  message: Inbound,
  retailer: Party,
  mga: Mga,
  type: 'consumption' | 'production',
  { start, ends, offset }: StructureChange,
): void {
  if (ends) return;
  const what = `${describeCode(retailer)} has no BRP for ${type} in this MGA`;
  message.demand(rbrOf(message.market, retailer, mga, type), start, 'party', what, offset);
}

/** The market id of something new. It follows from what the thing is, so saying it twice makes it once. */
export function newId(prefix: string, ...identity: (string | undefined)[]): string {
  return `${prefix}-${createHash('sha256').update(JSON.stringify(identity)).digest('hex').slice(0, 12)}`;
}
