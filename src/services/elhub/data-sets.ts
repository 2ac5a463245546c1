import { createHash } from 'node:crypto';
import type { Party } from '../../market/entities.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { finalBooks } from '../../settlement/books.js';
import { Ledger } from '../../settlement/ledger.js';
import { TimeSlice } from '../../time/time-slice.js';
import { GRIDS } from '../../time/resolution.js';
import { hull, quarterAt } from '../../time/span.js';
import type { Quarter } from '../../time/span.js';
import { accountsOf, reconcile } from './reconcile.js';
import type { Reconciled } from './reconcile.js';

const MONTHS = GRIDS.P1M;
/** The schema's limit. That on observations cannot be reached, as a series has one for each day of a month. */
const MAX_SERIES_IN_DOCUMENT = 9999;
/** A data set takes no further month once it has this many months, or series. */
const FULL = { months: 12, series: 1000 };
const MAX_REMEMBERED_REQUESTS = 10_000;

export interface Reconciliation {
  /** The end of its month. */
  date: Quarter;
  series: Reconciled[];
}

/** What one poll returns. It never changes once it is offered. */
export interface DataSet {
  id: string;
  created: number;
  documents: Reconciliation[];
}

/** A UUID that is the same for the same name, so that ids hold from one run to the next. */
export function uuidOf(name: string): string {
  const hex = createHash('sha1').update(name).digest('hex');
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-5$3-8$4-$5');
}

/** Each supplier's queue of finished months. It has one open data set at most. */
export class DataSets {
  #lastTurn: Promise<unknown> = Promise.resolve();
  #isClosed = false;

  constructor(private readonly sandbox: Sandbox) {}

  /** The open data set, or else a new one of the oldest months that are left. */
  offer(supplier: Party): Promise<DataSet | undefined> {
    // Polls take turns, since making a data set gives way to other requests.
    const turn = this.#lastTurn.then(() => this.#offer(supplier));
    this.#lastTurn = turn.catch(() => undefined);
    return turn;
  }

  find(id: string): { supplier: string; isOpen: number } | undefined {
    return this.sandbox.database.get(
      'SELECT supplier, content IS NOT NULL AS isOpen FROM elhub_data_sets WHERE id = ?',
      id,
    );
  }

  acknowledge(id: string): void {
    this.sandbox.database.run('UPDATE elhub_data_sets SET content = NULL WHERE id = ?', id);
  }

  hasSeenRequest(id: string): boolean {
    return this.sandbox.database.get('SELECT 1 FROM elhub_requests WHERE id = ?', id) !== undefined;
  }

  rememberRequest(id: string): void {
    const { database } = this.sandbox;
    database.transaction(() => {
      const { lastInsertRowid } = database.run('INSERT OR REPLACE INTO elhub_requests VALUES (NULL, ?)', id);
      database.run(
        'DELETE FROM elhub_requests WHERE sequence <= ?',
        Number(lastInsertRowid) - MAX_REMEMBERED_REQUESTS,
      );
    });
  }

  close(): void {
    this.#isClosed = true;
  }

  async #offer(supplier: Party): Promise<DataSet | undefined> {
    if (this.#isClosed) return undefined;
    const { database, clock } = this.sandbox;
    // A data set never changes, so it must not keep values that are still to be corrected.
    const books = finalBooks(this.sandbox.books);
    const last = database.get<{ month: number; content: string | null }>(
      'SELECT last_month AS month, content FROM elhub_data_sets WHERE supplier = ? ORDER BY last_month DESC LIMIT 1',
      supplier.id,
    );
    if (last?.content) return JSON.parse(last.content) as DataSet;

    const accounts = accountsOf(books.market, supplier);
    if (accounts.length === 0) return undefined;
    const created = clock.now();
    const { from } = hull(accounts.flatMap(({ terms }) => terms.map(({ span }) => span)));
    const documents: Reconciliation[] = [];
    const timeSlice = new TimeSlice();
    const size = { months: 0, series: 0 };
    let month = Math.max(MONTHS.periodOf(from), (last?.month ?? 0) + 1);
    for (const current = MONTHS.periodOf(quarterAt(created)); month < current; month++) {
      if (size.months >= FULL.months || size.series >= FULL.series) break;
      const ledger = new Ledger(books, { from: MONTHS.startOf(month), to: MONTHS.startOf(month + 1) });
      const series: Reconciled[] = [];
      for (const account of accounts) {
        const reconciled = reconcile(ledger, account);
        if (reconciled) series.push(reconciled);
        if (timeSlice.isOver) await timeSlice.yield();
        if (this.#isClosed) return undefined;
      }
      for (let start = 0; start < series.length; start += MAX_SERIES_IN_DOCUMENT)
        documents.push({ date: ledger.span.to, series: series.slice(start, start + MAX_SERIES_IN_DOCUMENT) });
      size.months += Math.sign(series.length);
      size.series += series.length;
    }
    if (documents.length === 0) return undefined;

    const dataSet = {
      id: uuidOf(`${books.seed}/${supplier.id}/${documents[0].date}/${month}`),
      created,
      documents,
    };
    database.run(
      'INSERT INTO elhub_data_sets VALUES (?, ?, ?, ?)',
      dataSet.id,
      supplier.id,
      month - 1,
      JSON.stringify(dataSet),
    );
    return dataSet;
  }
}
