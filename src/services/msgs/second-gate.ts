import type { BilateralTrade, Party } from '../../market/entities.js';
import { InputError } from '../../input/input-error.js';
import { brpsOfBilateralTrade } from '../../market/responsibility.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { METERED } from '../../series/reported.js';
import { series } from '../../series/series.js';
import type { Side } from '../../series/series.js';
import { GATES } from '../../settlement/gates.js';
import { mismatchesOf } from '../../settlement/mismatches.js';
import type { Mismatch } from '../../settlement/mismatches.js';
import { formatQuarter, formatSeconds, formatSpan } from '../../time/iso.js';
import { lengthOf, subtract, union } from '../../time/span.js';
import type { Span } from '../../time/span.js';
import { valueAt } from '../../time/timeline.js';
import { closedGate } from './checks/closed-gate.js';
import { unconfirmedTrades } from './outbound/confirmation-queue.js';
import { confirm } from './outbound/confirmations.js';

// Between the two gates of a bilateral trade, either BRP may accept the other's values (Handbook 5.4.1.1).

export interface TradeMismatch extends Mismatch {
  trade: BilateralTrade;
  brps: Record<Side, Party | undefined>;
}

function mismatchesIn({ reported, market }: Sandbox, trade: BilateralTrade, span: Span): TradeMismatch[] {
  const { inBrp, outBrp } = brpsOfBilateralTrade(market, trade);
  return mismatchesOf(reported, series.bilateralTrade(trade), span).map((it) => ({
    ...it,
    trade,
    brps: { in: valueAt(inBrp, it.from), out: valueAt(outBrp, it.from) },
  }));
}

const sideOf = ({ brps }: TradeMismatch, party: Party): Side | undefined =>
  (['in', 'out'] as const).find((side) => brps[side] === party);

/** The first mismatches that still wait for their final confirmation, by day and trade. */
export function openMismatches(sandbox: Sandbox, limit: number, party?: Party): TradeMismatch[] {
  const found: TradeMismatch[] = [];
  for (const { subject, ...span } of unconfirmedTrades(sandbox)) {
    const trade = sandbox.market.get('bilateralTrades', subject);
    const mismatches = trade ? mismatchesIn(sandbox, trade, span) : [];
    if (found.push(...mismatches.filter((it) => !party || sideOf(it, party))) >= limit) break;
  }
  return found.slice(0, limit);
}

function demandBetweenGates(sandbox: Sandbox, { trade, from }: TradeMismatch): void {
  const now = sandbox.clock.now();
  const firstGate = GATES.bilateralTrade[trade.mba.country].closesAt(from);
  if (now < firstGate)
    throw new InputError({
      field: 'period',
      message: `the first gate for ${formatQuarter(from)} closes at ${formatSeconds(firstGate)}. Until then, report new values with BITI`,
    });
  const closed = closedGate(sandbox, GATES.bilateralAcceptance, from, now);
  if (closed)
    throw new InputError({ field: 'period', message: `is too late. ${closed.text} ${closed.advice}` });
}

/**
 * Makes the counterpart's values those of `party` too, wherever the two differ in `span`, and confirms them for good.
 * They match from then on, so nobody can accept them a second time. Returns the mismatches that it ended.
 */
export function acceptCounterpart(
  sandbox: Sandbox,
  trade: BilateralTrade,
  party: Party,
  span: Span,
): TradeMismatch[] {
  const { database, reported } = sandbox;
  const all = mismatchesIn(sandbox, trade, span);
  if (all.length === 0)
    throw new InputError({
      field: 'period',
      message: `the two BRPs' values do not differ in ${formatSpan(span)}. They match, one BRP has not reported, or they are accepted already`,
    });
  const own = all.filter((it) => sideOf(it, party));
  if (own.length === 0)
    throw new InputError({
      field: 'party',
      message: `${party.id} is not a BRP of the trade ${trade.id} in that period`,
    });
  for (const mismatch of own) demandBetweenGates(sandbox, mismatch);
  // An earlier run may have confirmed it for good already, by another clock or another release's rules.
  const open = unconfirmedTrades(sandbox).filter(({ subject }) => subject === trade.id);
  const final = sandbox.template.gates ? subtract(own, open).at(0) : undefined;
  if (final)
    throw new InputError({
      field: 'period',
      message: `is too late. ${formatSpan(final)} has had its final confirmation`,
    });

  const matched = series.bilateralTrade(trade);
  database.transaction(() => {
    for (const mismatch of own) {
      const [side, other] =
        sideOf(mismatch, party) === 'in' ? (['in', 'out'] as const) : (['out', 'in'] as const);
      const values = new Float64Array(lengthOf(mismatch));
      reported.forEach(series.claim(matched, other).key, mismatch, (index, value) => (values[index] = value));
      const qualities = new Uint8Array(values.length).fill(METERED);
      reported.write({ key: series.claim(matched, side).key, from: mismatch.from, values, qualities });
    }
    confirm(sandbox, [{ dataFlow: 'BICO', subject: trade.id, isFinal: true, spans: union(own) }]);
  });
  sandbox.emit('mail');
  return own;
}
