import type { Block, ReadSeries } from '../../documents/model.js';
import type { TransparencyCause, Review } from './review.js';

/** What a rule can look at. */
export interface Subject {
  header: Block;
  series: ReadSeries;
}

export interface Condition {
  /** Completes "It is used only ...". */
  text: string;
  holds(subject: Subject): boolean;
}

/** One row of a dependency table. */
export interface Row {
  use: 'used' | 'may be used';
  codes?: readonly string[];
  isEic?: boolean;
  /** Where it does not hold, the attribute is not used. */
  only?: Condition;
  /** The reason for a wrong value, where the code list has a closer one than the table as such. */
  cause?: TransparencyCause;
}

/** An attribute without a row is not used. */
export type Rows = Readonly<Record<string, Row | undefined>>;

/** A rule that ties several attributes together. */
export type Note = (subject: Subject, review: Review) => void;

export interface Table {
  dataFlow: string;
  article: string;
  /** Without the area and the interval, whose names are the format's. Every table uses both. */
  header: Rows;
  series: Rows;
  resolutions: readonly string[];
  point: Rows;
  notes: readonly Note[];
}

const row = (use: Row['use'], codes: string[]): Row => ({ use, codes: codes.length > 0 ? codes : undefined });

export const used = (...codes: string[]): Row => row('used', codes);
export const optional = (...codes: string[]): Row => row('may be used', codes);
export const eic = (cause: TransparencyCause): Row => ({ use: 'used', isEic: true, cause });

/** The text of an attribute. A status holds its own in a child. */
export function textOf({ values, groups }: Block, name: string): string | undefined {
  return (values[name] ?? groups[name]?.[0].values.value)?.text;
}

export const offsetOf = ({ values, groups, offset }: Block, name: string): number =>
  (values[name] ?? groups[name]?.[0])?.offset ?? offset;

export const isCancelled = (series: Block): boolean => textOf(series, 'cancelledTS') === 'A01';
