import type { Expectation } from './scenario.js';

export type Bounds = [least: number, most: number];

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function boundsOf({ count, atLeast, atMost, never }: Expectation): Bounds {
  if (never) return [0, 0];
  return [count ?? atLeast ?? (atMost === undefined ? 1 : 0), count ?? atMost ?? Infinity];
}

export function describeBounds([least, most]: Bounds, noun: string): string {
  if (least === most) return least === 0 ? `no ${noun}` : counted(least, noun);
  if (most === Infinity) return `at least ${counted(least, noun)}`;
  return least === 0 ? `at most ${counted(most, noun)}` : `${least} to ${counted(most, noun)}`;
}
