import { formatDecimal, parseDecimal } from '../series/quantity.js';
import type { Period } from '../settlement/aggregate.js';
import type { XmlElement } from '../xml/element.js';
import type { Column, ReadPeriod } from './model.js';
import { isZeroAt } from './quirks.js';

export const ENERGY_DECIMALS = 6;
export const MONEY_DECIMALS = 2;
const READ_DECIMALS = 6;
const POINTS_IN_PIECE = 512;

/** The text around the position of a point, and around each of its numbers. */
export interface PointTemplate {
  open: string;
  afterPosition: string;
  around(element: string): [before: string, after: string];
  close: string;
}

/** A missing quantity counts as 0. A missing price or direction does not, so those are never left out. */
export const mayDropZeros = (columns: readonly Column[]): boolean =>
  columns.every(({ element }) => element !== 'Price' && element !== 'Direction');

/** Writes the points of a Period as text, since building an object for each is 25 times slower. */
export function* writePoints(
  template: PointTemplate,
  columns: readonly Column[],
  period: Period,
  omitZeros: boolean,
): Iterable<string> {
  const { open, afterPosition, close } = template;
  const wrappers = columns.map(({ element }) => template.around(element));
  const { length } = period.columns[0];
  let text = '';
  for (let index = 0; index < length; index++) {
    // A Period needs at least one point.
    if (omitZeros && index > 0 && isZeroAt(period, index)) continue;
    text += open + (index + 1) + afterPosition;
    for (let c = 0; c < columns.length; c++) {
      const { codeOf, decimals } = columns[c];
      const value = codeOf
        ? codeOf(period.columns[c][index])
        : formatDecimal(period.columns[c][index], decimals);
      if (value !== undefined) text += wrappers[c][0] + value + wrappers[c][1];
    }
    text += close;
    if ((index + 1) % POINTS_IN_PIECE === 0) {
      yield text;
      text = '';
    }
  }
  yield text;
}

const CODE_ELEMENTS = ['Direction', 'QuantityQuality'];

/** Reads points into typed arrays. `textOf` gives a leaf's value. */
export function readPoints(
  points: readonly XmlElement[],
  positionElement: string,
  textOf: (leaf: XmlElement) => string,
): Pick<ReadPeriod, 'positions' | 'lines' | 'columns'> {
  const positions = new Int32Array(points.length);
  const lines = new Int32Array(points.length);
  const columns = new Map<string, Float64Array>();
  const visit = (parent: XmlElement, index: number): void => {
    for (const leaf of parent.children) {
      if (leaf.name === positionElement) positions[index] = Number(textOf(leaf));
      else if (leaf.children.length > 0) visit(leaf, index);
      else if (columns.size < 16 || columns.has(leaf.name)) {
        let column = columns.get(leaf.name);
        if (!column) columns.set(leaf.name, (column = new Float64Array(points.length).fill(NaN)));
        const text = textOf(leaf);
        const value = CODE_ELEMENTS.includes(leaf.name)
          ? Number(text.replace(/^A/, ''))
          : parseDecimal(text, READ_DECIMALS);
        column[index] = Number.isNaN(value) ? Infinity : value;
      }
    }
  };
  points.forEach((point, index) => {
    lines[index] = point.line;
    visit(point, index);
  });
  return { positions, lines, columns: Object.fromEntries(columns) };
}
