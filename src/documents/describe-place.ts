/** Where a mistake is, in what a client sent. */
export interface Place {
  /** `document` is an upload itself, without the envelope that may carry it. */
  in: 'request' | 'document';
  line: number;
  column?: number;
  element?: string;
  /** How many start tags come before the element's. Absent where the mistake is in no whole element. */
  elementIndex?: number;
  series?: string;
  position?: number;
}

/** `Qty in series TS1, position 3: line 1, column 812 of the document` */
export function describePlace(place: Place, text: string = place.in): string {
  const { line, column, element, series, position } = place;
  const within = [series && `series ${series}`, position !== undefined && `position ${position}`];
  const what = [element, within.filter(Boolean).join(', ')].filter(Boolean).join(' in ');
  return `${what && `${what}: `}line ${line}${column ? `, column ${column}` : ''} of the ${text}`;
}

/** What follows an explanation or a finding. Empty without a place. */
export const placeSuffix = (place: Place | undefined, text?: string): string =>
  place ? ` (At ${describePlace(place, text)}.)` : '';
