import { InputError } from '../../../input/input-error.js';
import type { Database } from '../../../db/database.js';
import { formatQuarter, formatSeconds } from '../../../time/iso.js';
import { ALWAYS, contains, overlaps, subtract } from '../../../time/span.js';
import type { Quarter, Span } from '../../../time/span.js';
import { SpanSet } from '../../../time/span-set.js';

export const MAX_LISTED_VALUES = 200_000;

type Value = [from: Quarter, to: Quarter, kwh: number | null, quality: string | null];

/** What tells one series from another. `mga` and `brp` are ids in the market. */
interface Identity {
  dataFlow: string;
  mga: string;
  brp?: string;
  /** The Ediel id in NAD+DDQ. */
  supplier?: string;
  /** The codes of PIA. */
  product?: string;
}

/** The values of one transaction. */
export interface UtiltsSeries extends Identity {
  transactionId: string;
  resolution: string;
  span: Span;
  values: Value[];
}

interface Source {
  sender: string;
  documentId: string;
  messageId: string;
  time: number;
}

export interface StoredSeries extends Identity, Omit<Source, 'time'> {
  transactionId: string;
  time: string;
  resolution: string;
  values: { start: string; end: string; kwh: number | null; quality?: string }[];
}

export interface SeriesFilter extends Partial<Pick<Identity, 'dataFlow' | 'mga' | 'brp'>> {
  span?: Span;
}

export const keyOf = ({ dataFlow, mga, brp, supplier, product }: Identity): string =>
  JSON.stringify({ dataFlow, mga, brp, supplier, product });

/** Runs in the caller's transaction. */
export function storeSeries(database: Database, series: UtiltsSeries, source: Source): void {
  const { span, transactionId, resolution, values } = series;
  const place = [keyOf(series), span.from, span.to];
  // Both ends of from_quarter are given, or the index would be read from there to its end.
  const replaced = 'series = ? AND from_quarter >= ? AND from_quarter < ? AND to_quarter <= ?';
  database.run(`DELETE FROM utilts_series WHERE ${replaced}`, ...place, span.to);
  const { sender, documentId, messageId, time } = source;
  const row = [
    ...place,
    time,
    sender,
    messageId,
    documentId,
    transactionId,
    resolution,
    JSON.stringify(values),
  ];
  database.run('INSERT INTO utilts_series VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)', ...row);
}

interface Row extends Source, Span {
  series: string;
  transactionId: string;
  resolution: string;
  observations: string;
}

/** The accepted transactions, oldest first, each with those of its values that no later one has replaced. */
export function listSeries(
  database: Database,
  { dataFlow, mga, brp, span = ALWAYS }: SeriesFilter,
): StoredSeries[] {
  const sql = `
    SELECT series, from_quarter AS "from", to_quarter AS "to", time, sender, message_id AS messageId,
      document_id AS documentId, transaction_id AS transactionId, resolution, observations
    FROM utilts_series
    WHERE coalesce(? = series ->> 'dataFlow', 1) AND coalesce(? = series ->> 'mga', 1)
      AND coalesce(? = coalesce(series ->> 'brp', ''), 1)
    ORDER BY sequence DESC`;
  const replaced = new Map<string, SpanSet>();
  const found: StoredSeries[] = [];
  let count = 0;
  for (const { series, from, to, time, observations, ...rest } of database.all<Row>(
    sql,
    dataFlow,
    mga,
    brp,
  )) {
    const later = replaced.get(series) ?? new SpanSet();
    const standing = subtract([{ from, to }], later.overlapping({ from, to }));
    for (const part of standing) later.add(part);
    replaced.set(series, later);
    if (!standing.some((it) => overlaps(it, span))) continue;
    const own = new SpanSet();
    for (const part of standing) own.add(part);
    const wanted = (JSON.parse(observations) as Value[]).filter(
      ([from, to]) =>
        overlaps({ from, to }, span) &&
        own.overlapping({ from, to }).some((it) => contains(it, { from, to })),
    );
    if ((count += wanted.length) > MAX_LISTED_VALUES)
      throw new InputError(
        `More than ${MAX_LISTED_VALUES} values match. Narrow them down with period or mga.`,
      );
    const values = wanted.map(([from, to, kwh, quality]) => ({
      start: formatQuarter(from),
      end: formatQuarter(to),
      kwh,
      quality: quality ?? undefined,
    }));
    if (values.length > 0)
      found.push({ ...(JSON.parse(series) as Identity), ...rest, time: formatSeconds(time), values });
  }
  return found.reverse();
}
