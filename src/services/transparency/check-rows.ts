import { describeValues } from '../../codes/naming.js';
import type { Block } from '../../documents/model.js';
import { quote } from '../../text/suggest.js';
import { describeBadCode } from '../../codes/check-character.js';
import type { Review } from './review.js';
import { offsetOf, textOf } from './table.js';
import type { Row, Rows, Subject } from './table.js';

/** The reader flattens a point, and these are the children of its only group. */
const FINANCIAL_PRICE = ['amount', 'direction'];

/** Holds attributes against the rows of one article's table. A header's rows have no `subject`. */
export class RowCheck {
  constructor(
    private readonly article: string,
    private readonly review: Review,
    private readonly subject?: Subject,
  ) {}

  block(block: Block, rows: Rows): void {
    for (const name of [...Object.keys(block.values), ...Object.keys(block.groups)]) {
      const row = this.#admit(rows, name, offsetOf(block, name));
      if (row) this.#value(block, name, row);
    }
    for (const [name, row] of this.#required(rows)) {
      if (!block.values[name]?.text && !block.groups[name]) this.#missing(name, row, offsetOf(block, name));
    }
  }

  /** Reports each attribute once for a series, at the first point that has it wrong. */
  points({ periods }: Subject['series'], rows: Rows): void {
    const seen = new Set<string>();
    const required = this.#required(rows);
    for (const { columns, offsets } of periods) {
      for (const [element, column = []] of Object.entries(columns)) {
        const name = FINANCIAL_PRICE.includes(element) ? 'Financial_Price' : element;
        const negative = /quantity/i.test(name) && offsets.find((_, index) => column[index] < 0);
        if (negative) this.review.doubt('negative-quantity', `${name} is negative.`, negative);
        const offset = offsets.find((_, index) => !Number.isNaN(column[index]));
        if (!seen.has(name) && !this.#admit(rows, name, offset)) seen.add(name);
      }
      for (const [name, row] of required.filter(([name]) => !seen.has(name))) {
        const offset = offsets.find((_, index) => Number.isNaN(columns[name]?.[index] ?? NaN));
        if (offset === undefined) continue;
        seen.add(name);
        this.#missing(name, row, offset, ' in every Point');
      }
    }
  }

  readonly #verdicts = new Map<Row['only'], boolean>();

  #applies({ only }: Row): boolean {
    if (!this.#verdicts.has(only))
      this.#verdicts.set(only, !only || !this.subject || only.holds(this.subject));
    return this.#verdicts.get(only) === true;
  }

  #required(rows: Rows): [string, Row][] {
    return (Object.entries(rows) as [string, Row][]).filter(
      ([, row]) => row.use === 'used' && this.#applies(row),
    );
  }

  /** The row of an attribute that is there, if it may be. */
  #admit(rows: Rows, name: string, offset: number | undefined): Row | undefined {
    const row = Object.hasOwn(rows, name) ? rows[name] : undefined;
    if (row && this.#applies(row)) return row;
    const rule = row ? `is used only ${row.only?.text}` : 'is not used';
    this.review.object('dependency', `${name.slice(0, 80)} ${rule} (article ${this.article}).`, offset);
    return undefined;
  }

  #missing(name: string, { only }: Row, offset: number, where = ''): void {
    const text = `${name} is missing. It must be given${where}${only ? ` ${only.text}` : ''} (article ${this.article}).`;
    this.review.object('missing', text, offset);
  }

  #value(block: Block, name: string, { codes, isEic, cause = 'dependency' }: Row): void {
    const text = textOf(block, name);
    if (!text) return;
    const object = (rule: string): void =>
      this.review.object(cause, `${name} is ${quote(text)}. ${rule}`, offsetOf(block, name));
    const must = (what: string): string => `It must be ${what} (article ${this.article}).`;
    if (codes && !codes.includes(text)) return object(must(describeValues(name, codes)));
    if (!isEic) return;
    if (block.values[name]?.codingScheme !== 'A01') return object(must('an EIC, with codingScheme A01'));
    const flaw = describeBadCode({ code: text, codingScheme: 'A01' });
    if (flaw || /[^0-9A-Z-]/.test(text)) object(must('an EIC') + flaw);
  }
}
