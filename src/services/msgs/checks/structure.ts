import { createHash } from 'node:crypto';
import type { Block } from '../../../documents/model.js';
import { describeCode } from '../../../codes/codes.js';
import type { Entity, Mga, Party } from '../../../market/entities.js';
import { spanOf } from '../../../market/link.js';
import type { Dates, Entry, Relation } from '../../../market/market-file.js';
import { rbrOf } from '../../../market/responsibility.js';
import { formatQuarter, parseInstant } from '../../../time/iso.js';
import { ALWAYS, QUARTERS_PER_HOUR, QUARTER_MS, subtract } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import type { Inbound } from './inbound.js';
import { reject } from './rejection.js';
import { oneOf, required } from './values.js';

export const CREATION = 'A14';
const UPDATE = 'A15';
const DEACTIVATION = 'A16';

/** When a piece of master data applies. A deactivation ends the thing as `span` starts. */
export interface Validity {
  span: Span;
  /** The first hour, which is what responsibility and gates are checked for. */
  start: Span;
  ends: boolean;
  line: number;
}

export function validityOf(details: Block, message: Inbound): Validity {
  const hourOf = (name: string): number => {
    const { text, line } = required(details, name);
    const quarter = (parseInstant(text) ?? NaN) / QUARTER_MS;
    return quarter % QUARTERS_PER_HOUR === 0
      ? quarter
      : reject('interval', `${name} must be a whole hour, with its time zone.`, line);
  };
  const ends = oneOf(details, 'Status', [CREATION, UPDATE, DEACTIVATION]) === DEACTIVATION;
  const span = {
    from: hourOf('ValidityStart'),
    to: details.values.ValidityEnd ? hourOf('ValidityEnd') : ALWAYS.to,
  };
  const { line } = required(details, 'ValidityStart');
  if (span.to <= span.from) reject('interval', 'ValidityEnd must be after ValidityStart.', line);
  const start = { from: span.from, to: span.from + QUARTERS_PER_HOUR };
  message.demandRole(start, line);
  return { span, start, ends, line };
}

function datesOf({ from, to }: Span): Dates {
  return {
    from: from > ALWAYS.from ? formatQuarter(from) : undefined,
    to: to < ALWAYS.to ? formatQuarter(to) : undefined,
  };
}

/** The `from` and `to` of an entry after a message. What is settled already stays valid. */
export function lifeOf(existing: Entity | undefined, { span, ends, line }: Validity): Entry {
  if (!ends) {
    const { from, to = null } = datesOf({
      from: Math.min(existing?.span.from ?? span.from, span.from),
      to: span.to,
    });
    return { from, to };
  }
  if (!existing || existing.span.from >= span.from)
    reject('other', 'There is nothing to deactivate before that ValidityStart.', line);
  return { to: formatQuarter(span.from) };
}

/** A relation in which `holder`, or nobody, has taken over for `span`. */
export function reassign(relation: Relation | undefined, span: Span, holder: Entity | undefined): Relation {
  const steps = typeof relation === 'string' ? [{ id: relation }] : (relation ?? []);
  const kept = steps.flatMap((step) =>
    subtract([spanOf(step)], [span]).map((rest) => ({ ...rest, id: step.id })),
  );
  if (holder) kept.push({ ...span, id: holder.id });
  return kept.sort((a, b) => a.from - b.from).map((step) => ({ id: step.id, ...datesOf(step) }));
}

/** Nothing of a retailer's can be settled unless a BRP answers for it. */
export function demandRbr(
  message: Inbound,
  retailer: Party,
  mga: Mga,
  type: 'consumption' | 'production',
  validity: Validity,
): void {
  if (validity.ends) return;
  const what = `${describeCode(retailer)} has no BRP for ${type} in this MGA`;
  message.demand(rbrOf(message.market, retailer, mga, type), validity.start, 'party', what, validity.line);
}

/** The market id of something new. It follows from what the thing is, so saying it twice makes it once. */
export function newId(prefix: string, ...identity: (string | undefined)[]): string {
  return `${prefix}-${createHash('sha256').update(JSON.stringify(identity)).digest('hex').slice(0, 12)}`;
}
