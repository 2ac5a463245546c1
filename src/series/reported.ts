import type { Database } from '../db/database.js';
import { QUARTERS_PER_DAY, daysIn } from '../time/cet.js';
import type { Day } from '../time/cet.js';
import { clip, intersect, runsOf, union } from '../time/span.js';
import type { Quarter, Span } from '../time/span.js';

export const METERED = 1;
export const DOES_NOT_EXIST = 46;

/** Values for consecutive quarters. Where the quality is 0 nothing was reported, and NaN is reported as missing. */
export interface Report {
  key: string;
  from: Quarter;
  values: Float64Array;
  qualities: Uint8Array;
}

interface Block {
  day: number;
  values: Float64Array;
  qualities: Uint8Array;
}

const EMPTY_BLOCK = {
  values: new Float64Array(QUARTERS_PER_DAY),
  qualities: new Uint8Array(QUARTERS_PER_DAY),
};

// A block holds one day in UTC.
const spanOfBlock = (day: number): Span => ({
  from: day * QUARTERS_PER_DAY,
  to: (day + 1) * QUARTERS_PER_DAY,
});
const blocksIn = ({ from, to }: Span): number[] =>
  [from, to - 1].map((quarter) => Math.floor(quarter / QUARTERS_PER_DAY));

/** Doubles must be aligned, as a buffer of its own is. */
const doublesIn = (bytes: Buffer): Float64Array =>
  new Float64Array((bytes.length === bytes.buffer.byteLength ? bytes : Uint8Array.from(bytes)).buffer);

const endOf = ({ from, values }: Report): Quarter => from + values.length;

/** The same values, with the reports of a series that may share a block as one. None may overlap another. */
function joined(reports: readonly Report[]): Report[] {
  const runs: Report[][] = [];
  for (const report of reports.toSorted((a, b) =>
    a.key === b.key ? a.from - b.from : a.key < b.key ? -1 : 1,
  )) {
    const last = runs.at(-1)?.at(-1);
    if (last?.key === report.key && report.from - endOf(last) < QUARTERS_PER_DAY) runs.at(-1)?.push(report);
    else runs.push([report]);
  }
  return runs.map((run) => {
    if (run.length === 1) return run[0];
    const { key, from } = run[0];
    const values = new Float64Array(endOf(run[run.length - 1]) - from);
    const qualities = new Uint8Array(values.length);
    for (const report of run) {
      values.set(report.values, report.from - from);
      qualities.set(report.qualities, report.from - from);
    }
    return { key, from, values, qualities };
  });
}

/** The values that parties have reported, by series key. */
export class ReportedValues {
  /** Most series are never reported on, and this spares them a query. */
  readonly #keys: Set<string>;
  /** Rises with each write, so that what was worked out from these values can be dropped. */
  version = 0;

  constructor(private readonly database: Database) {
    const rows = database.all<{ series: string }>('SELECT DISTINCT series FROM reported_values');
    this.#keys = new Set(rows.map(({ series }) => series));
  }

  has(key: string): boolean {
    return this.#keys.has(key);
  }

  /** Writes reports that do not overlap. A delivery day lies in two blocks, and this writes each only once. */
  writeAll(reports: readonly Report[]): void {
    for (const report of joined(reports)) this.write(report);
  }

  write({ key, from, values, qualities }: Report): void {
    const span = { from, to: from + values.length };
    const stored = new Map(this.#blocks(key, span).map((block) => [block.day, block]));
    this.#keys.add(key);
    this.version++;
    // SQLite copies what it is given, so one block serves every day.
    const block = { values: new Float64Array(QUARTERS_PER_DAY), qualities: new Uint8Array(QUARTERS_PER_DAY) };
    const blobs = [Buffer.from(block.values.buffer), Buffer.from(block.qualities.buffer)];
    for (let day = Math.floor(from / QUARTERS_PER_DAY); day * QUARTERS_PER_DAY < span.to; day++) {
      const earlier = stored.get(day) ?? EMPTY_BLOCK;
      block.values.set(earlier.values);
      block.qualities.set(earlier.qualities);
      const part = intersect(span, spanOfBlock(day));
      for (let quarter = part.from; quarter < part.to; quarter++) {
        if (qualities[quarter - from] === 0) continue;
        block.values[quarter % QUARTERS_PER_DAY] = values[quarter - from];
        block.qualities[quarter % QUARTERS_PER_DAY] = qualities[quarter - from];
      }
      if (!block.qualities.some(Boolean)) continue;
      this.database.run('INSERT OR REPLACE INTO reported_values VALUES (?, ?, ?, ?)', key, day, ...blobs);
    }
  }

  /** Calls `visit` for each reported quarter, with its index in `span`. */
  forEach(key: string, span: Span, visit: (index: number, value: number, quality: number) => void): void {
    for (const { day, values, qualities } of this.#blocks(key, span)) {
      for (
        let quarter = Math.max(span.from, day * QUARTERS_PER_DAY);
        quarter < Math.min(span.to, (day + 1) * QUARTERS_PER_DAY);
        quarter++
      ) {
        if (qualities[quarter % QUARTERS_PER_DAY])
          visit(
            quarter - span.from,
            values[quarter % QUARTERS_PER_DAY],
            qualities[quarter % QUARTERS_PER_DAY],
          );
      }
    }
  }

  /** Where in `span` values were reported, and where they were reported as missing. */
  spans(key: string, span: Span): { present: Span[]; missing: Span[] } {
    const blocks = this.#blocks(key, span);
    const where = (isMissing: boolean): Span[] => {
      const runs = blocks.flatMap(({ day, values, qualities }) =>
        runsOf(spanOfBlock(day), (i) => qualities[i] > 0 && Number.isNaN(values[i]) === isMissing),
      );
      return clip(union(runs), span);
    };
    return { present: where(false), missing: where(true) };
  }

  /** The delivery days in `span` for which any series has a report, in order. */
  days(span: Span): Day[] {
    const sql = 'SELECT DISTINCT day, qualities FROM reported_values WHERE day BETWEEN ? AND ?';
    const runs = this.database
      .all<{ day: number; qualities: Buffer }>(sql, ...blocksIn(span))
      .flatMap(({ day, qualities }) => runsOf(spanOfBlock(day), (i) => qualities[i] > 0));
    return [...new Set(clip(union(runs), span).flatMap(daysIn))];
  }

  #blocks(key: string, span: Span): Block[] {
    if (!this.has(key)) return [];
    const sql =
      'SELECT day, quantities, qualities FROM reported_values WHERE series = ? AND day BETWEEN ? AND ?';
    return this.database
      .all<{ day: number; quantities: Buffer; qualities: Buffer }>(sql, key, ...blocksIn(span))
      .map(({ day, quantities, qualities }) => ({
        day,
        values: doublesIn(quantities),
        qualities,
      }));
  }
}
