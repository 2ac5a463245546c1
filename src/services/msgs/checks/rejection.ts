import type { Objection } from '../../../documents/acknowledgement/objection.js';

/** Reason codes of an acknowledgement. Which of them eSett uses is assumed. */
export const REASONS = {
  accepted: 'A01',
  rejected: 'A02',
  interval: 'A04',
  party: 'A22',
  area: 'A23',
  resolution: 'A41',
  quantity: 'A42',
  position: 'A49',
  version: 'A51',
  receiver: 'A53',
  gateClosed: 'A57',
  businessType: 'A62',
  missing: 'A69',
  sender: 'A78',
  process: 'A79',
  cannotProcess: 'A94',
  other: '999',
} as const;

export type Cause = keyof typeof REASONS;

export class Rejection extends Error {
  constructor(readonly objection: Objection) {
    super(objection.text);
  }
}

export function reject(cause: Cause, text: string, offset?: number, advice?: string): never {
  throw new Rejection({ reasonCode: REASONS[cause], text, where: offset, advice });
}
