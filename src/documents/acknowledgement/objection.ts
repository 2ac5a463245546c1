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

export function describeObjection({ seriesId, line, text, advice }: Objection): string {
  const place = [seriesId && `series ${seriesId}`, line && `line ${line}`].filter(Boolean).join(', ');
  return `${place && `${place[0].toUpperCase()}${place.slice(1)}: `}${text}${advice ? ` ${advice}` : ''}`;
}
