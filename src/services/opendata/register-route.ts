import type { Exchange } from '../../exchange/exchange.js';
import type { Entity } from '../../market/entities.js';
import type { Market } from '../../market/market.js';
import { listOf } from '../../text/suggest.js';
import { formatSeconds } from '../../time/iso.js';
import { quarterAt } from '../../time/span.js';
import type { Quarter, Span } from '../../time/span.js';
import type { ParameterName } from './index.js';
import { refuseAsEmpty } from './route.js';
import type { Query, Route, RowType } from './route.js';

export type Row<Key extends string> = Record<Key, string | number | null>;

/** A list of what the market has at the clock's time. */
export interface Register<Key extends string> extends Pick<Route, 'path' | 'summary' | 'parameters'> {
  row: RowType<Key>;
  /** The field in which each parameter searches. */
  searches?: Partial<Record<ParameterName, NoInfer<Key>>>;
  /** eSett leaves out any further rows, and does not say so. */
  maxRows?: number;
  rows(market: Market, now: Quarter, query: Query): Row<NoInfer<Key>>[];
}

export const holdsAt = (span: Span, now: Quarter): boolean => span.from <= now && now < span.to;
export const existsAt = ({ validity }: Entity, now: Quarter): boolean =>
  validity.some((span) => holdsAt(span, now));

export const current = <T extends Entity>(entities: readonly T[], now: Quarter): T[] =>
  entities.filter((it) => existsAt(it, now));

function* writeArray(rows: readonly object[]): Generator<string> {
  for (const [index, row] of rows.entries()) yield (index === 0 ? '[' : ',') + JSON.stringify(row);
  yield ']';
}

function answer<Key extends string>(
  register: Register<Key>,
  query: Query,
  exchange: Exchange,
): Iterable<string> {
  const { market, clock } = exchange.sandbox;
  const { searches = {}, maxRows = Infinity } = register;
  const wanted = (Object.entries(searches) as [ParameterName, Key][]).flatMap(([name, key]) => {
    const part = query.values[name]?.normalize().toLowerCase();
    return part === undefined ? [] : [{ name, key, part }];
  });
  const all = register.rows(market, quarterAt(clock.now()), query);
  const rows = all.filter((row) =>
    wanted.every(({ key, part }) =>
      String(row[key] ?? '')
        .normalize()
        .toLowerCase()
        .includes(part),
    ),
  );
  if (all.length === 0)
    refuseAsEmpty(
      `The market has none${query.values.mba ? ' in those areas' : ''} at ${formatSeconds(clock.now())}.`,
    );
  if (rows.length === 0)
    refuseAsEmpty(
      `None of the ${all.length} rows fits ${listOf(
        wanted.map(({ name }) => name),
        'and',
      )}. Leave a parameter out to see them.`,
    );
  if (rows.length > maxRows)
    exchange.addAdvice(
      'rows-left-out',
      `Only the first ${maxRows} of ${rows.length} rows are given, as at eSett. Narrow the search.`,
    );
  return writeArray(rows.slice(0, maxRows));
}

export function registerRoute<Key extends string>(register: Register<Key>): Route {
  const { path, summary, parameters, row } = register;
  return { path, summary, parameters, row, answer: (query, exchange) => answer(register, query, exchange) };
}
