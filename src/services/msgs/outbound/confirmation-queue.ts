import type { Sandbox } from '../../../sandbox/sandbox.js';
import type { Gate } from '../../../settlement/gates.js';
import { dayOf, daySpan, daysIn } from '../../../time/cet.js';
import { intersect } from '../../../time/span.js';
import type { Quarter, Span } from '../../../time/span.js';

/** One round of confirmations covers at most this many days of series, which bounds each document. */
const DAYS_IN_ROUND = 100;
const DAYS_IN_BATCH = 500;

/** A reported part of a trade or an exchange. It is confirmed at once, and for good when `gate` closes. */
export interface Confirmable {
  dataFlow: 'BICO' | 'MGCO';
  /** The id of the trade or the exchange. */
  subject: string;
  span: Span;
  gate: Gate;
}

/** The part of a Confirmable in one delivery day, as it is stored. */
export type ReportedDay = [
  Confirmable['dataFlow'],
  subject: string,
  from: Quarter,
  to: Quarter,
  closesAt: number,
];

/** When a confirmation goes out: after a report, at the gate, or at the second gate for what did not match. */
export const STAGES = { intermediate: 0, gate: 1, secondGate: 2 } as const;

export interface OpenConfirmation extends Pick<Confirmable, 'dataFlow' | 'subject'>, Span {
  row: number;
  stage: (typeof STAGES)[keyof typeof STAGES];
  /** The id of the latest message that reported it. */
  cause: string;
}

/** Queues a part of one day. What waits for the same stage grows to hold it. */
export function queueConfirmation(
  { database }: Sandbox,
  open: Omit<OpenConfirmation, 'row'>,
  due: number,
): void {
  const { dataFlow, subject, stage, from, to, cause } = open;
  const sql = `
    INSERT INTO open_confirmations VALUES (?, ?, ?, ?, ?, ?, ?, ?)
    ON CONFLICT DO UPDATE SET from_quarter = min(from_quarter, excluded.from_quarter),
      to_quarter = max(to_quarter, excluded.to_quarter), due = min(due, excluded.due), cause = excluded.cause`;
  database.run(sql, dataFlow, subject, dayOf(from), stage, from, to, due, cause);
}

/** Adds to the days of one message. A day that is there already grows, as it would in the queue. */
export function addReportedDays(
  days: Map<string, ReportedDay>,
  { dataFlow, subject, span, gate }: Confirmable,
): void {
  for (const day of daysIn(span)) {
    const key = `${dataFlow} ${day} ${subject}`;
    const part = intersect(span, daySpan(day));
    const [, , earlierFrom = part.from, earlierTo = part.to] = days.get(key) ?? [];
    const from = Math.min(earlierFrom, part.from);
    days.set(key, [dataFlow, subject, from, Math.max(earlierTo, part.to), gate.closesAt(from)]);
  }
}

/** Queueing years of days would make a message's transaction long. So they are stored in batches, and one is queued at once. */
export function queueConfirmations(sandbox: Sandbox, days: readonly ReportedDay[], cause: string): void {
  for (let first = 0; first < days.length; first += DAYS_IN_BATCH) {
    const batch = JSON.stringify(days.slice(first, first + DAYS_IN_BATCH));
    sandbox.database.run('INSERT INTO unqueued_days VALUES (NULL, ?, ?)', cause, batch);
  }
  if (days.length > 0) queueNextBatch(sandbox);
}

export const hasUnqueuedDays = ({ database }: Sandbox): boolean =>
  database.get('SELECT 1 FROM unqueued_days') !== undefined;

/** Takes the oldest, so that the latest message ends up as the cause of a day's confirmation. */
export function queueNextBatch(sandbox: Sandbox): void {
  const { database } = sandbox;
  const sql = 'SELECT sequence, cause, days FROM unqueued_days ORDER BY sequence LIMIT 1';
  const batch = database.get<{ sequence: number; cause: string; days: string }>(sql);
  if (!batch) return;
  const { sequence, cause, days } = batch;
  database.transaction(() => {
    for (const [dataFlow, subject, from, to, closesAt] of JSON.parse(days) as ReportedDay[]) {
      queueConfirmation(sandbox, { dataFlow, subject, cause, from, to, stage: STAGES.intermediate }, 0);
      queueConfirmation(sandbox, { dataFlow, subject, cause, from, to, stage: STAGES.gate }, closesAt);
    }
    database.run('DELETE FROM unqueued_days WHERE sequence = ?', sequence);
  });
}

export function dueConfirmations({ database }: Sandbox, now: number): OpenConfirmation[] {
  const sql = `
    SELECT rowid AS row, data_flow AS dataFlow, subject, final AS stage, from_quarter AS "from", to_quarter AS "to", cause
    FROM open_confirmations WHERE due <= ? ORDER BY due LIMIT ?`;
  return database.all<OpenConfirmation>(sql, now, DAYS_IN_ROUND);
}

/** The part of each bilateral trade's day that waits for a final confirmation. */
export function unconfirmedTrades({ database }: Sandbox): (Span & { subject: string })[] {
  const sql = `
    SELECT subject, min(from_quarter) AS "from", max(to_quarter) AS "to" FROM open_confirmations
    WHERE data_flow = 'BICO' AND final > 0 GROUP BY day, subject ORDER BY day, subject`;
  return database.all(sql);
}

/** Takes a confirmation off the queue, or leaves what is `rest` of it for later. */
export function closeConfirmation(
  { database }: Sandbox,
  { row }: OpenConfirmation,
  rest?: { from: number; due: number },
): void {
  if (rest)
    database.run(
      'UPDATE open_confirmations SET from_quarter = ?, due = ? WHERE rowid = ?',
      rest.from,
      rest.due,
      row,
    );
  else database.run('DELETE FROM open_confirmations WHERE rowid = ?', row);
}

export function nextConfirmationAt({ database }: Sandbox): number {
  return (
    database.get<{ due: number | null }>('SELECT min(due) AS due FROM open_confirmations')?.due ?? Infinity
  );
}
