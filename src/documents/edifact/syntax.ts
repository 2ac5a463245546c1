import { quote } from '../../text/suggest.js';

// The syntax of ISO 9735, version 3: segments of data elements, which may have components.

const MAX_SEGMENT_LENGTH = 10_000;
/** No segment of the directory comes near these. */
const MAX_ELEMENTS = 20;
const MAX_COMPONENTS = 12;

export interface Place {
  line: number;
  column?: number;
  /** Counted from UNB, which is 1. Many interchanges are one long line. */
  number: number;
}

export interface Segment extends Place {
  tag: string;
  elements: string[][];
}

/** A mistake for which CONTRL rejects the interchange. */
export class EdifactSyntaxError extends Error {
  constructor(
    message: string,
    readonly place?: Place,
  ) {
    super(message);
  }
}

export interface ServiceString {
  component: string;
  element: string;
  /** Absent without UNA. Both marks are then allowed. */
  decimal?: string;
  /** Absent where UNA has a space in its place. */
  release?: string;
  terminator: string;
  /** Where the first segment starts. */
  end: number;
  /** UNA lacked its reserved space. */
  isShort?: boolean;
}

/** An element's component, both counted from 0. Empty if it is left out. */
export const valueOf = (segment: Segment | undefined, element: number, component = 0): string =>
  segment?.elements[element]?.[component] ?? '';

export function readServiceString(text: string): ServiceString {
  const start = text.search(/\S/);
  if (!text.startsWith('UNA', start))
    return { component: ':', element: '+', release: '?', terminator: "'", end: 0 };
  const characters = text.slice(start + 3, start + 9);
  // The guidelines print their example so.
  const isShort = /^\S{5}\s*UNB/.test(text.slice(start + 3, start + 100));
  const [component, element, decimal, release] = characters;
  const terminator = characters[isShort ? 4 : 5];
  const marks = [component, element, decimal, release, terminator];
  if (!terminator || new Set(marks).size < 5 || /[A-Za-z\d]/.test(marks.join('')) || !/[.,]/.test(decimal)) {
    throw new EdifactSyntaxError(
      `UNA has ${quote(characters)}. It needs six different characters, of which the third is a point or a comma, as in UNA:+.? '`,
      { line: 1, number: 0 },
    );
  }
  const end = start + (isShort ? 8 : 9);
  return { component, element, decimal, release: release.trim() || undefined, terminator, end, isShort };
}

/** Line ends mean nothing, even inside a value, since mail and old systems fold lines anywhere. */
export function* segmentsOf(text: string, service: ServiceString): Generator<Segment> {
  const { component, element, release, terminator } = service;
  let line = text.slice(0, service.end).split('\n').length;
  let lineStart = text.lastIndexOf('\n', service.end - 1) + 1;
  let place: Place | undefined;
  let number = 0;
  let elements: string[][] = [[]];
  let value = '';
  let length = 0;
  let isReleased = false;
  for (let index = service.end; index < text.length; index++) {
    const character = text[index];
    const isLineEnd = character === '\n' || character === '\r';
    if (character === '\n' || (character === '\r' && text[index + 1] !== '\n')) line++;
    if (isLineEnd) lineStart = index + 1;
    if (isLineEnd && character !== terminator) continue;
    // Between segments there may be indentation, and after the last a DOS end-of-file mark.
    if (!place && (isLineEnd || ' \t\x1a'.includes(character))) continue;
    place ??= { line, column: index - lineStart + 1, number: ++number };
    if (++length > MAX_SEGMENT_LENGTH)
      throw new EdifactSyntaxError(
        `The segment has no terminator ${terminator} in ${MAX_SEGMENT_LENGTH} characters.`,
        place,
      );

    if (!isReleased && character === release) {
      isReleased = true;
    } else if (isReleased || (character !== component && character !== element && character !== terminator)) {
      if (!(character >= ' ' && character <= '~') && !(character >= '\xa0' && character <= '\xff')) {
        const code = (text.codePointAt(index) ?? 0).toString(16).toUpperCase().padStart(4, '0');
        throw new EdifactSyntaxError(
          `The character U+${code} is not in UNOC, which is printable Latin-1.`,
          place,
        );
      }
      value += character;
      isReleased = false;
    } else {
      if (
        elements[elements.length - 1].push(value.trim()) > MAX_COMPONENTS ||
        elements.length > MAX_ELEMENTS + 1
      )
        throw new EdifactSyntaxError(
          `The segment has over ${MAX_ELEMENTS} elements, or one with over ${MAX_COMPONENTS} components.`,
          place,
        );
      value = '';
      if (character === element) elements.push([]);
      if (character !== terminator) continue;
      const tag = elements.shift()?.[0] ?? '';
      if (!/^[A-Z]{3}$/.test(tag)) {
        const advice = `A ${terminator} inside a value needs the release character before it.`;
        throw new EdifactSyntaxError(`${quote(tag)} is not a segment's tag. ${advice}`, place);
      }
      yield { tag, elements, line: place.line, column: place.column, number };
      [place, elements, length] = [undefined, [[]], 0];
    }
  }
  if (place)
    throw new EdifactSyntaxError(
      `The last segment lacks its terminator ${terminator}. Is the file cut short?`,
      place,
    );
}

/** A segment's tag and its elements. An element with components is a list. */
export type SegmentToWrite = [tag: string, ...elements: (string | string[])[]];

const escape = (value: string): string => value.replace(/[^ -~\xa0-\xff]/gu, ' ').replace(/[:+?']/g, '?$&');

/** Writes with the default separators. Empty values at an end are left off, as the syntax asks. */
export function writeSegment(segment: SegmentToWrite): string {
  const join = (values: string[], separator: string): string =>
    values.slice(0, values.findLastIndex(Boolean) + 1).join(separator);
  return `${join(
    segment.map((element) => join([element].flat().map(escape), ':')),
    '+',
  )}'`;
}

export const SERVICE_STRING = "UNA:+.? '";
