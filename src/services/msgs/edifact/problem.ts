import { find } from '../../../documents/edifact/interchange.js';
import type { Place, Segment } from '../../../documents/edifact/syntax.js';

/** APERAK's codes, for a message that does not follow the implementation guide. */
export const MISSING = '41';
export const WRONG = '42';

/** UTILTS-ERR's codes, from ebIX, for a message that does and cannot be processed. Which eSett uses is assumed. */
export const UNPROCESSABLE = {
  other: 'E14',
  brp: 'E18',
  area: 'E49',
  period: 'E50',
  sender: 'E55',
  count: 'E87',
} as const;

type Code = typeof MISSING | typeof WRONG | (typeof UNPROCESSABLE)[keyof typeof UNPROCESSABLE];

/** Why a message, or one of its transactions, is rejected. */
export class EdifactProblem extends Error {
  constructor(
    readonly code: Code,
    message: string,
    readonly place?: Place,
    /** For the journal, and never for the wire. */
    readonly hint?: string,
  ) {
    super(message);
  }

  get isForAperak(): boolean {
    return this.code === MISSING || this.code === WRONG;
  }
}

export function attempt<T>(work: () => T): T | EdifactProblem {
  try {
    return work();
  } catch (error) {
    if (error instanceof EdifactProblem) return error;
    throw error;
  }
}

/** The one segment of this kind that a header or a transaction must have. */
export function requiredPart(
  group: { segments: Segment[] },
  what: string,
  tag: string,
  qualifier?: string,
): Segment {
  const name = qualifier ? `${tag}+${qualifier}` : tag;
  const segment = find(group, tag, qualifier);
  if (!segment) throw new EdifactProblem(MISSING, `${name}, ${what}, is missing.`, group.segments[0]);
  const twin = find({ segments: group.segments.filter((it) => it !== segment) }, tag, qualifier);
  if (twin) throw new EdifactProblem(WRONG, `${name}, ${what}, is given twice.`, twin);
  return segment;
}

export const located = ({
  message,
  place,
  hint,
}: {
  message: string;
  place?: Place;
  hint?: string;
}): string => [place?.number && `Segment ${place.number}:`, message, hint].filter(Boolean).join(' ');
