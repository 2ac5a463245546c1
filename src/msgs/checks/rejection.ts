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

/** Why a message gets a negative acknowledgement. */
export interface Objection {
  reasonCode: string;
  /** Goes into the acknowledgement. */
  text: string;
  /** Concerns the mock, and so goes beside the wire alone. */
  advice?: string;
  line?: number;
  seriesId?: string;
}

export class Rejection extends Error {
  constructor(readonly objection: Objection) {
    super(objection.text);
  }
}

export function reject(cause: Cause, text: string, line?: number, advice?: string): never {
  throw new Rejection({ reasonCode: REASONS[cause], text, line, advice });
}

export function describeObjection({ seriesId, line, text, advice }: Objection): string {
  const place = [seriesId && `series ${seriesId}`, line && `line ${line}`].filter(Boolean).join(', ');
  return `${place && `${place[0].toUpperCase()}${place.slice(1)}: `}${text}${advice ? ` ${advice}` : ''}`;
}
