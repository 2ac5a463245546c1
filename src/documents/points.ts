import type { Period } from '../settlement/aggregate.js';
import type { Piece } from '../xml/write.js';
import { MAX_VALUE_BYTES, literal, putDecimal, putInteger, putLiteral, writeBytes } from './byte-writer.js';
import type { Literal } from './byte-writer.js';
import type { Column } from './model.js';
import { isZeroAt } from './quirks.js';

export const ENERGY_DECIMALS = 6;
export const MONEY_DECIMALS = 2;
const POINTS_IN_PIECE = 2048;

/** The text around the position of a point, and around each of its numbers. */
interface PointMarkup {
  open: string;
  afterPosition: string;
  around(element: string): [before: string, after: string];
  close: string;
}

/** That text, ready to be written. */
export class PointTemplate {
  readonly open: Literal;
  readonly afterPosition: Literal;
  readonly close: Literal;
  readonly #around = new Map<string, Literal[]>();
  readonly #joints = new Map<string, Literal[]>();

  constructor(private readonly markup: PointMarkup) {
    this.open = literal(markup.open);
    this.afterPosition = literal(markup.afterPosition);
    this.close = literal(markup.close);
  }

  around(element: string): Literal[] {
    let around = this.#around.get(element);
    if (!around) this.#around.set(element, (around = this.markup.around(element).map(literal)));
    return around;
  }

  /** The text after the position and after each of these numbers, up to the next number. */
  joints(columns: readonly Column[]): Literal[] {
    const key = columns.map(({ element }) => element).join();
    let joints = this.#joints.get(key);
    if (!joints) {
      const { open, afterPosition, close } = this.markup;
      const around = columns.map(({ element }) => this.markup.around(element));
      const starts = [...around.map(([before]) => before), close + open];
      joints = [afterPosition, ...around.map(([, after]) => after)].map((end, index) =>
        literal(end + starts[index]),
      );
      this.#joints.set(key, joints);
    }
    return joints;
  }
}

/** A missing quantity counts as 0. A missing price or direction does not, so those are never left out. */
export const mayDropZeros = (columns: readonly Column[]): boolean =>
  columns.every(({ element }) => element !== 'Price' && element !== 'Direction');

interface Slot extends Column {
  values: Float64Array;
  before: Literal;
  after: Literal;
}

function writeRun(
  view: DataView,
  { open, afterPosition, close }: PointTemplate,
  slots: Slot[],
  from: number,
  to: number,
  isOmitted?: (index: number) => boolean,
): number {
  let at = 0;
  for (let index = from; index < to; index++) {
    if (isOmitted?.(index)) continue;
    at = putLiteral(view, at, open);
    at = putInteger(view, at, index + 1);
    at = putLiteral(view, at, afterPosition);
    for (let s = 0; s < slots.length; s++) {
      const { values, before, after, decimals, codeOf } = slots[s];
      const code = codeOf?.(values[index]);
      // NaN is an amount whose price is not out yet.
      if (codeOf ? code === undefined : Number.isNaN(values[index])) continue;
      at = putLiteral(view, at, before);
      if (code === undefined) at = putDecimal(view, at, values[index], decimals);
      else at = putLiteral(view, at, literal(code));
      at = putLiteral(view, at, after);
    }
    at = putLiteral(view, at, close);
  }
  return at;
}

/** Points that have every number. All the text between two numbers is then one literal, which is much quicker. */
function writeFullRun(
  view: DataView,
  { open }: PointTemplate,
  slots: Slot[],
  joints: Literal[],
  from: number,
  to: number,
): number {
  let at = putLiteral(view, 0, open);
  for (let index = from; index < to; index++) {
    at = putInteger(view, at, index + 1);
    for (let s = 0; ; s++) {
      at = putLiteral(view, at, joints[s]);
      if (s === slots.length) break;
      at = putDecimal(view, at, slots[s].values[index], slots[s].decimals);
    }
  }
  return at - open.length;
}

/** Writes the points of a Period as bytes. No object or string is built for any of them. */
export function* writePoints(
  template: PointTemplate,
  columns: readonly Column[],
  period: Period,
  omitZeros: boolean,
): Iterable<Piece> {
  const slots = columns.map(({ element, decimals, codeOf }, index): Slot => {
    const [before, after] = template.around(element);
    return { element, decimals, codeOf, values: period.columns[index], before, after };
  });
  const { open, afterPosition, close } = template;
  let pointBytes = open.length + MAX_VALUE_BYTES + afterPosition.length + close.length;
  for (const { before, after } of slots) pointBytes += before.length + MAX_VALUE_BYTES + after.length;
  // A Period needs at least one point.
  const isOmitted = omitZeros ? (index: number): boolean => index > 0 && isZeroAt(period, index) : undefined;
  const { length } = period.columns[0];
  const isFull = !omitZeros && slots.every(({ values, codeOf }) => !codeOf && !values.includes(NaN));
  const joints = isFull && template.joints(slots);
  for (let from = 0; from < length; from += POINTS_IN_PIECE) {
    const to = Math.min(length, from + POINTS_IN_PIECE);
    yield writeBytes((to - from) * pointBytes + open.length, (view) =>
      joints
        ? writeFullRun(view, template, slots, joints, from, to)
        : writeRun(view, template, slots, from, to, isOmitted),
    );
  }
}
