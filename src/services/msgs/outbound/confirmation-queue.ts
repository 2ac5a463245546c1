import type { Sandbox } from '../../../sandbox/sandbox.js';
import type { Gate } from '../../../settlement/gates.js';
import { dayOf, daySpan, daysIn } from '../../../time/cet.js';
import { intersect } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';

/** One round of confirmations covers at most this many days of series, which bounds each document. */
const DAYS_IN_ROUND = 100;

/** A reported part of a trade or an exchange. It is confirmed at once, and for good when `gate` closes. */
export interface Confirmable {
  dataFlow: 'BICO' | 'MGCO';
  /** The id of the trade or the exchange. */
  subject: string;
  span: Span;
  gate: Gate;
}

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

export function queueConfirmations(
  sandbox: Sandbox,
  confirmables: readonly Confirmable[],
  cause: string,
): void {
  for (const { dataFlow, subject, span, gate } of confirmables) {
    for (const day of daysIn(span)) {
      const { from, to } = intersect(span, daySpan(day));
      queueConfirmation(sandbox, { dataFlow, subject, cause, from, to, stage: STAGES.intermediate }, 0);
      queueConfirmation(
        sandbox,
        { dataFlow, subject, cause, from, to, stage: STAGES.gate },
        gate.closesAt(from),
      );
    }
  }
}

export function dueConfirmations({ database }: Sandbox, now: number): OpenConfirmation[] {
  const sql = `
    SELECT rowid AS row, data_flow AS dataFlow, subject, final AS stage, from_quarter AS "from", to_quarter AS "to", cause
    FROM open_confirmations WHERE due <= ? ORDER BY due LIMIT ?`;
  return database.all<OpenConfirmation>(sql, now, DAYS_IN_ROUND);
}

export function needsSeveralRounds({ database }: Sandbox, now: number): boolean {
  const sql = `SELECT 1 FROM open_confirmations WHERE due <= ? LIMIT 1 OFFSET ${DAYS_IN_ROUND}`;
  return database.get(sql, now) !== undefined;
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
