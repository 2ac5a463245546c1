/**
 * The Handbook's correction rule for a bilateral trade or an MGA exchange. Both claims count in the
 * same direction, and NaN is a side that has not reported.
 */
export function match(a: number, b: number): number {
  if (Number.isNaN(a)) return b;
  if (Number.isNaN(b)) return a;
  if (a * b <= 0) return 0;
  return Math.abs(a) < Math.abs(b) ? a : b;
}

/** The volume that the seller reported less the buyer's, or NaN until both have reported. */
export function deltaOf(inClaim: number, outClaim: number): number {
  // With negative claims the In side sells, and |in| - |out| comes to the same difference.
  return outClaim - inClaim;
}
