import type { Where } from '../../xml/place.js';

/** Why a message gets a negative acknowledgement. */
export interface Objection {
  reasonCode: string;
  /** Goes into the acknowledgement. */
  text: string;
  /** Goes beside the wire in place of `text`, where there are plainer words for it. */
  explanation?: string;
  /** Concerns the mock, and so goes beside the wire alone. */
  advice?: string;
  where?: Where;
  seriesId?: string;
}

/** A place names its series, so only an objection without one does so here. */
export function describeObjection({ seriesId, where, text, explanation = text, advice }: Objection): string {
  return [seriesId && where === undefined && `Series ${seriesId}:`, explanation, advice]
    .filter(Boolean)
    .join(' ');
}
