import type { Sandbox } from '../../../sandbox/sandbox.js';
import type { Gate } from '../../../settlement/gates.js';
import { daySpan, daysIn } from '../../../time/cet.js';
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

export interface OpenConfirmation extends Pick<Confirmable, 'dataFlow' | 'subject'>, Span {
  row: number;
  final: 0 | 1;
  /** The id of the latest message that reported it. */
  cause: string;
}

export function queueConfirmations(
  { database }: Sandbox,
  confirmables: readonly Confirmable[],
  cause: string,
): void {
  const sql = `
    INSERT INTO open_confirmations VALUES (?, ?, ?, ?, ?, ?, ?, ?)
    ON CONFLICT DO UPDATE SET from_quarter = min(from_quarter, excluded.from_quarter),
      to_quarter = max(to_quarter, excluded.to_quarter), due = min(due, excluded.due), cause = excluded.cause`;
  for (const { dataFlow, subject, span, gate } of confirmables) {
    for (const day of daysIn(span)) {
      const { from, to } = intersect(span, daySpan(day));
      database.run(sql, dataFlow, subject, day, 0, from, to, 0, cause);
      database.run(sql, dataFlow, subject, day, 1, from, to, gate.closesAt(from), cause);
    }
  }
}

export function dueConfirmations({ database }: Sandbox, now: number): OpenConfirmation[] {
  const sql = `
    SELECT rowid AS row, data_flow AS dataFlow, subject, final, from_quarter AS "from", to_quarter AS "to", cause
    FROM open_confirmations WHERE due <= ? ORDER BY due LIMIT ?`;
  return database.all<OpenConfirmation>(sql, now, DAYS_IN_ROUND);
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
