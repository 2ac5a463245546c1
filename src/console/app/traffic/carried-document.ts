import type { Place } from '../types.js';
import { extentOf } from '../ui/marks.js';
import { LONG_LINE, carriedIn } from '../ui/markup.js';

export interface Selection {
  start: number;
  end: number;
}

/** The document in an envelope, as it is edited. */
export interface CarriedDocument {
  text: string;
  /** The element at fault, or else the start. */
  selection: Selection;
  /** The envelope with another document in it. */
  envelopeWith: (text: string) => string;
}

/** Between two tags, but not in an empty element, where a line break would be its text. */
const GAP = /(?<=\/>|\?>|<\/[^<>]{1,200}>)(?=<)|(?<=>)(?=<[^/])/g;
const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** A text area has only one kind of line break. */
export const withLineFeeds = (text: string): string => text.replace(/\r\n?/g, '\n');

export const selectionOf = (text: string, place?: Place): Selection =>
  (place && extentOf(text, place)) ?? { start: 0, end: 0 };

/** Long lines broken at their tags. In CDATA, what looks like a tag is text, so such a document stays as it is. */
function broken(text: string, { start, end }: Selection): Pick<CarriedDocument, 'text' | 'selection'> {
  const isLong = text.split('\n').some((line) => line.length > LONG_LINE);
  if (!isLong || text.includes('<![CDATA[')) return { text, selection: { start, end } };
  const gaps = Array.from(text.matchAll(GAP), ({ index }) => index);
  const shift = gaps.filter((gap) => gap <= start).length;
  return { text: text.replace(GAP, '\n'), selection: { start: start + shift, end: end + shift } };
}

export function carriedDocument(envelope: string, place?: Place): CarriedDocument | undefined {
  const carried = carriedIn(envelope);
  if (!carried) return undefined;
  const { start, end } = carried;
  const text = withLineFeeds(carried.text);
  const isSection = envelope.slice(start, end).trimStart().startsWith('<![CDATA[');
  const pack = (document: string): string =>
    isSection
      ? `<![CDATA[${document.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`
      : document.replace(/[&<>]/g, (character) => ESCAPES[character]);
  return {
    ...broken(text, selectionOf(text, place)),
    envelopeWith: (document) => envelope.slice(0, start) + pack(document) + envelope.slice(end),
  };
}
