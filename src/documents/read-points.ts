import { parseDecimal } from '../series/quantity.js';
import { children } from '../xml/element.js';
import type { XmlElement } from '../xml/element.js';

const READ_DECIMALS = 6;
const CODE_ELEMENTS = ['Direction', 'QuantityQuality'];
const MAX_COLUMNS = 16;
const MAX_SAMPLES = 8;

/** How a format spells its points. */
export interface PointSpelling {
  parent: string;
  element: string;
  position: string;
  textOf(leaf: XmlElement): string;
}

export interface ReadPoints {
  positions: Int32Array;
  offsets: Int32Array;
  /** By element. Numbers are in millionths, and a code is its digits. NaN is absent, and Infinity is too finely given. */
  columns: Record<string, Float64Array | undefined>;
}

/** The points of one period, as they are read. */
class PointTable {
  readonly #positions: number[] = [];
  readonly #offsets: number[] = [];
  readonly #columns = new Map<string, number[]>();

  constructor(private readonly spelling: PointSpelling) {}

  add(point: XmlElement): void {
    this.#positions.push(0);
    this.#addLeaves(point, this.#offsets.push(point.offset) - 1);
  }

  finish(): ReadPoints {
    const { length } = this.#offsets;
    const columns = [...this.#columns].map(([name, values]) => {
      const column = new Float64Array(length).fill(NaN, values.length);
      column.set(values);
      return [name, column] as const;
    });
    return {
      positions: new Int32Array(this.#positions),
      offsets: new Int32Array(this.#offsets),
      columns: Object.fromEntries(columns),
    };
  }

  #addLeaves(parent: XmlElement, index: number): void {
    for (const leaf of parent.children) {
      if (leaf.name === this.spelling.position) this.#positions[index] = Number(this.spelling.textOf(leaf));
      else if (leaf.children.length > 0) this.#addLeaves(leaf, index);
      else this.#addValue(leaf, index);
    }
  }

  #addValue(leaf: XmlElement, index: number): void {
    let column = this.#columns.get(leaf.name);
    if (!column && this.#columns.size === MAX_COLUMNS) return;
    if (!column) this.#columns.set(leaf.name, (column = []));
    const text = this.spelling.textOf(leaf);
    const value = CODE_ELEMENTS.includes(leaf.name)
      ? Number(text.replace(/^A/, ''))
      : parseDecimal(text, READ_DECIMALS);
    while (column.length < index) column.push(NaN);
    column[index] = Number.isNaN(value) ? Infinity : value;
  }
}

function hasSameNames(a: XmlElement, b: XmlElement): boolean {
  if (a.name !== b.name || a.children.length !== b.children.length) return false;
  for (let index = 0; index < a.children.length; index++)
    if (!hasSameNames(a.children[index], b.children[index])) return false;
  return true;
}

/**
 * Points that were read while their document was parsed. They are nearly all of a large document, and as
 * elements they would take ten times its size. The tree keeps the first point of each form in each period,
 * so every name still occurs there first where it does in the text.
 */
export class TakenPoints {
  /** Whether the tree lacks any point. */
  isTreeThinned = false;
  readonly #periods = new Map<XmlElement, { table: PointTable; samples: XmlElement[] }>();

  /** Reads `element` if it is a point. Returns whether the tree can do without it. */
  take(element: XmlElement, parent: XmlElement, spelling: PointSpelling): boolean {
    if (element.name !== spelling.element || parent.name !== spelling.parent) return false;
    let period = this.#periods.get(parent);
    if (!period) this.#periods.set(parent, (period = { table: new PointTable(spelling), samples: [] }));
    period.table.add(element);
    for (const sample of period.samples)
      if (hasSameNames(sample, element)) return (this.isTreeThinned = true);
    if (period.samples.length < MAX_SAMPLES) period.samples.push(element);
    return false;
  }

  of(parent: XmlElement): ReadPoints | undefined {
    return this.#periods.get(parent)?.table.finish();
  }
}

/** The points in `parent`, as typed arrays. */
export function readPoints(parent: XmlElement, spelling: PointSpelling, taken?: TakenPoints): ReadPoints {
  const points = taken?.of(parent);
  if (points) return points;
  const table = new PointTable(spelling);
  for (const point of children(parent, spelling.element)) table.add(point);
  return table.finish();
}
