import type { Code } from '../codes/codes.js';
import type { Period } from '../settlement/aggregate.js';
import type { Resolution } from '../time/resolution.js';
import type { Span } from '../time/span.js';
import type { XmlElement } from '../xml/element.js';
import type { Piece } from '../xml/write.js';
import type { Quirk } from './quirk-names.js';
import type { PointSpelling, ReadPoints, TakenPoints } from './read-points.js';

/** An element's value: text, a code with its scheme, a time, an interval, or repeated groups. */
export type Value = string | Code | Date | Span | readonly Fields[] | undefined;

/** Elements by name. The format knows their order. Inside a group, they are written as given. */
export interface Fields {
  readonly [element: string]: Value;
}

/** The element that holds one number of each position. */
export interface Column {
  element: string;
  /** The numbers are whole, in units of this many decimals. */
  decimals: number;
  /** For an element that holds a code. It is left out where this gives undefined. */
  codeOf?: (value: number) => string | undefined;
}

export interface TimeSeries {
  fields: Fields;
  resolution?: Resolution;
  columns?: readonly Column[];
  periods?: readonly Period[];
}

/** A document to write. */
export interface Document {
  header: Fields;
  series: readonly TimeSeries[];
}

/** A value as it was read. */
export interface ReadValue {
  text: string;
  codingScheme: string;
  offset: number;
}

export interface Block {
  offset: number;
  values: Record<string, ReadValue | undefined>;
  /** Nested elements, such as Reason. */
  groups: Record<string, Block[] | undefined>;
}

export interface ReadPeriod extends ReadPoints {
  offset: number;
  interval: string;
  resolution: string;
}

export interface ReadSeries extends Block {
  id: string;
  periods: ReadPeriod[];
}

/** What every inbound document says of itself, whatever its format calls it. */
export type Heading = Partial<
  Record<
    'id' | 'version' | 'type' | 'sender' | 'senderRole' | 'receiver' | 'receiverRole' | 'interval',
    ReadValue
  >
>;

/** A document that was read. It is plain data, so a worker can hand it over. */
export interface ReadDocument {
  heading: Heading;
  header: Block;
  series: ReadSeries[];
}

/** What the header of any document that eSett sends is made from. */
export interface Addressing {
  id: string;
  created: Date;
  sender: Code;
  senderRole: string;
  receiver: Code;
  receiverRole: string | undefined;
  interval?: Span;
}

export interface Format {
  root: string;
  namespace: string;
  /** Its XSD in dist/schemas. */
  schema: string;
  /** Set where the layout is published, so that an unknown element is certainly wrong. */
  isCertain?: boolean;
  seriesElement?: string;
  /** The element that identifies a series. */
  seriesId: string;
  points: PointSpelling;
  /** The usual header, in this format's names. */
  header(addressing: Addressing): Fields;
  /** Yields pieces that hold no `]]>`. */
  write(document: Document, quirks?: ReadonlySet<Quirk>): Iterable<Piece>;
  /** Reads as much as is there, so that even an invalid document can be recognised and answered. */
  read(root: XmlElement, taken?: TakenPoints): ReadDocument;
}

export const writeText = (format: Format, document: Document): string => [...format.write(document)].join('');

export const isCode = (value: Value): value is Code => typeof value === 'object' && 'code' in value;
export const isSpan = (value: Value): value is Span => typeof value === 'object' && 'from' in value;
export const isGroups = (value: Value): value is readonly Fields[] => Array.isArray(value);

/** The same text for fields that read the same in a document, but for the element `except`. */
export function signatureOf(fields: Fields, except?: string): string {
  const parts: unknown[] = [];
  for (const name in fields) {
    const value = fields[name];
    if (value === undefined || name === except) continue;
    if (isGroups(value))
      parts.push(
        name,
        value.map((group) => signatureOf(group)),
      );
    else parts.push(name, isCode(value) ? value.code : value);
  }
  return JSON.stringify(parts);
}
