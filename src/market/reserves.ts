import { DOWN, UP, UP_AND_DOWN } from '../codes/codes.js';
import type { Direction } from '../codes/codes.js';
import { withName, withNames } from '../codes/naming.js';

export const RESERVE_TYPES = ['A10', 'A11', 'A12'] as const;
export type ReserveType = (typeof RESERVE_TYPES)[number];

export const MFRR = 'A10';
export const AFRR = 'A12';
/** The reason code of mFRR that balances the system, as against special regulation and trades. */
export const BALANCING_POWER = 'Z31';

const FCR_N = ['Z40', 'Z42', 'Z43', 'Z44', 'Z45'];
export const FCR_D = ['Z41', 'Z46', 'Z47', 'Z48', 'Z49'];
export const FFR = 'Z56';

/** The process and the reason codes that go with each business type of reserves. */
export const RESERVES: Record<
  ReserveType,
  { processType: string; reasons: string[]; secondReasons: string[] }
> = {
  A10: {
    processType: 'A30',
    reasons: ['Z31', 'Z34', 'Z35', 'Z36', 'Z37', 'Z38', 'Z39', 'Z63', 'Z74', 'Z83', 'Z89'],
    secondReasons: ['Z58', 'Z59', 'Z60', 'Z61', 'Z62'],
  },
  A11: { processType: 'A28', reasons: ['Z29', ...FCR_N, ...FCR_D, FFR], secondReasons: [] },
  A12: { processType: 'A29', reasons: ['Z30'], secondReasons: ['Z54', 'Z55'] },
};

export const REASON_CODES = RESERVE_TYPES.flatMap((type) => RESERVES[type].reasons).sort();
export const SECOND_REASON_CODES = RESERVE_TYPES.flatMap((type) => RESERVES[type].secondReasons).sort();

/** Why these reason codes do not go with the business type, if they do not. */
export function reasonMismatch(type: ReserveType, first: string, second?: string): string | undefined {
  const { reasons } = RESERVES[type];
  if (!reasons.includes(first))
    return `Business type ${withName('reserveType', type)} takes the reason code ${withNames('reserveReason', reasons)}, not ${withName('reserveReason', first)}.`;
  const seconds = ['Z30', 'Z31', 'Z35'].includes(first) ? RESERVES[type].secondReasons : [];
  if (second === undefined || seconds.includes(second)) return undefined;
  return `Reason code ${withName('reserveReason', first)} takes ${withNames('reserveReason', seconds) || 'nothing'} as a second reason, not ${withName('reserveReason', second)}.`;
}

export function capacityDirections(reasonCode: string): Direction[] {
  if (FCR_N.includes(reasonCode)) return [UP_AND_DOWN];
  return reasonCode === FFR ? [UP] : [UP, DOWN];
}
