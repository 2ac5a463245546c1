import type { ReportedValues } from '../series/reported.js';
import { claimsOf } from '../series/series.js';
import type { Series, Side } from '../series/series.js';
import type { Quarter, Span } from '../time/span.js';
import { ispOf } from './gates.js';

/** An ISP of a bilateral trade for which the two BRPs reported different values, here in watt-hours. */
export interface Mismatch extends Span {
  claims: Record<Side, number>;
}

/** The mismatches that `span` touches, in order. Where a TSO has reported the matched value, there is none. */
export function mismatchesOf(reported: ReportedValues, trade: Series, span: Span): Mismatch[] {
  const claims = claimsOf(trade);
  if (!claims.every(({ key }) => reported.has(key))) return [];
  const whole = { from: ispOf(span.from).from, to: ispOf(span.to - 1).to };
  const [inClaims, outClaims, settled] = [...claims, trade].map(({ key }) => {
    const byIsp = new Map<Quarter, number>();
    reported.forEach(key, whole, (index, value) => {
      const { from } = ispOf(whole.from + index);
      byIsp.set(from, (byIsp.get(from) ?? 0) + value);
    });
    return byIsp;
  });
  return [...inClaims]
    .flatMap(([from, claim]) => {
      const other = outClaims.get(from) ?? claim;
      return other === claim || settled.has(from)
        ? []
        : [{ ...ispOf(from), claims: { in: claim, out: other } }];
    })
    .sort((a, b) => a.from - b.from);
}
