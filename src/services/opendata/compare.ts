import type { Comparer, Comparison, Difference, SavedMessage } from '../../comparison/comparer.js';
import type { FidelityRow } from '../../comparison/rows.js';
import { decimalsOf, showName, timeForm } from '../../comparison/values.js';
import { ACCEPTED, compareVerdicts, gatewayAnswer } from '../../comparison/verdict.js';
import { InputError } from '../../input/input-error.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { listOf } from '../../text/suggest.js';
import { offsetAt } from '../../time/cet.js';
import { parseInstant } from '../../time/iso.js';
import { QUARTERS_PER_HOUR, QUARTER_MS, quarterAt } from '../../time/span.js';
import { dryGet } from './check.js';
import { OPEN_DATA_PATH } from './index.js';
import { VIOLATIONS } from './query.js';
import type { FieldType, Route, RowType } from './route.js';
import { ROUTES } from './routes/index.js';

const MAX_DIFFERENCES = 200;
const NUMBER_FIELD = /"(\w+)"\s*:\s*(-?[\d.]+)/g;

type Row = Record<string, unknown>;

const isRow = (value: unknown): value is Row =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const typeOf = (value: unknown): string => (Array.isArray(value) ? 'list' : typeof value);

/** Each difference once, however many rows have it. */
class Differences {
  readonly #found = new Map<string, Difference>();

  get all(): Difference[] {
    return [...this.#found.values()];
  }

  add(place: string, message: string, row: FidelityRow = 'opendata-fields'): void {
    if (this.#found.size < MAX_DIFFERENCES) this.#found.set(`${place} ${message}`, { place, message, row });
  }

  ofRow(row: unknown, { name, fields }: RowType): void {
    if (!isRow(row)) return this.add(name, `eSett has a ${typeOf(row)} here. The mock has an object.`);
    for (const key of Object.keys(row))
      if (!Object.hasOwn(fields, key))
        this.add(`${name}/${showName(key)}`, 'eSett sends this field. The mock never does.');
    for (const [key, field] of Object.entries(fields)) this.#ofField(row[key], field, `${name}/${key}`);
    if (typeof row.mba === 'string' && row.mba.includes(','))
      this.add(
        `${name}/mba`,
        'eSett adds several areas up in one row. The mock gives each its own.',
        'opendata-several-areas',
      );
    else if (typeof row.mba === 'string' && !/^(FI|(DK|NO|SE)\d)$/.test(row.mba))
      this.add(`${name}/mba`, 'eSett names the area in another way. The mock writes a name such as NO1.');
    const zone = Object.hasOwn(fields, 'timestamp') ? fields.timestamp.zone : undefined;
    if (zone) this.#ofLocalTime(row, zone, `${name}/timestamp`);
  }

  #ofLocalTime({ timestamp, timestampUTC }: Row, zone: 'CET' | 'SNT', place: string): void {
    if (typeof timestamp !== 'string' || typeof timestampUTC !== 'string') return;
    const [wall, utc] = [`${timestamp}Z`, timestampUTC].map(parseInstant);
    if (wall === undefined || utc === undefined) return;
    const ours = zone === 'CET' ? offsetAt(quarterAt(utc)) : QUARTERS_PER_HOUR;
    const name = zone === 'CET' ? 'CET/CEST' : 'UTC+1';
    if (wall - utc !== ours * QUARTER_MS)
      this.add(place, `eSett has it in another time zone. The mock has ${name}.`, 'opendata-formats');
  }

  #ofField(value: unknown, { type, nullable, timeForm: form, values }: FieldType, place: string): void {
    const expected = typeof type === 'string' ? type : 'list';
    if (value === undefined) this.add(place, 'eSett leaves this field out. The mock always sends it.');
    else if (value === null) {
      if (!nullable) this.add(place, 'eSett has null here. The mock never does.', 'opendata-nulls');
    } else if (typeOf(value) !== expected)
      this.add(place, `eSett has a ${typeOf(value)}. The mock has a ${expected}.`);
    else if (typeof type !== 'string') for (const item of value as unknown[]) this.ofRow(item, type);
    else if (values && !values.includes(value as number))
      this.add(place, `eSett has another number here. The mock has ${listOf(values.map(String))}.`);
    else if (form && timeForm(value as string) !== form)
      this.add(
        place,
        `eSett writes ${timeForm(value as string)}. The mock writes ${form}.`,
        'opendata-formats',
      );
  }

  /** From the text, since parsing loses how a number was written. */
  ofNumbers(text: string, { name, fields }: RowType): void {
    for (const [, key, number] of text.matchAll(NUMBER_FIELD)) {
      const decimals = Object.hasOwn(fields, key) ? fields[key].decimals : undefined;
      if (decimals !== undefined && decimalsOf(number) > decimals)
        this.add(
          `${name}/${key}`,
          `eSett writes more than ${decimals} decimals. The mock never does.`,
          'opendata-formats',
        );
    }
  }
}

/** The route whose rows have the most fields in common with this one, and the fewest apart. */
function likeliestRoute(row: unknown): Route {
  const keys = isRow(row) ? Object.keys(row) : [];
  const score = ({ row: { fields } }: Route): number =>
    2 * keys.filter((key) => Object.hasOwn(fields, key)).length - Object.keys(fields).length / 2;
  return ROUTES.reduce((best, route) => (score(route) > score(best) ? route : best));
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError('It is not valid JSON. It may have been cut off.');
  }
}

function compareRows(text: string, known: Route | undefined, found: Differences): string {
  const body = parse(text);
  const rows = Array.isArray(body) ? (body as unknown[]).flat() : [];
  const route = known ?? likeliestRoute(rows.at(0));
  if (!Array.isArray(body))
    found.add('The body', `eSett sends a JSON ${typeOf(body)}. The mock sends a list.`);
  else if (rows.length === 0)
    found.add('The body', 'eSett sends an empty list. The mock answers 204.', 'opendata-no-data');
  else if (known && Array.isArray(body[0]) !== Boolean(route.isNested))
    found.add('The body', `${route.isNested ? 'The mock' : 'eSett'} alone has its list inside another.`);
  for (const row of rows) found.ofRow(row, route.row);
  found.ofNumbers(text, route.row);
  return known ? `${route.path} response` : `${route.row.name} rows`;
}

function compareRefusal(text: string, route: Route | undefined, found: Differences): void {
  const hasBody = text.trim() !== '';
  if (/^\s*\{[^]*"violations"/.test(text)) found.ofRow(parse(text), VIOLATIONS);
  if (route && hasBody !== Boolean(route.listsViolations))
    found.add(
      'The body',
      `${hasBody ? 'eSett' : 'The mock'} alone sends one with this refusal.`,
      'opendata-errors',
    );
}

async function compare({ text, status, request }: SavedMessage, sandbox: Sandbox): Promise<Comparison> {
  const gateway = status === 204 ? undefined : gatewayAnswer(status);
  if (gateway) return gateway;
  const target = request?.url.slice(OPEN_DATA_PATH.length);
  const route = ROUTES.find(({ path }) => path === target?.split('?')[0]);
  const found = new Differences();
  const isRefusal = status === undefined ? text.trimStart().startsWith('{') : status >= 400;
  let kind = `HTTP ${status ?? 400}`;
  if (isRefusal) compareRefusal(text, route, found);
  else if (status !== 204) kind = compareRows(text, route, found);
  if (target === undefined || status === undefined) return { kind, differences: found.all };

  // Whether there are rows depends on the market, so having none counts as accepted.
  const { entry } = await dryGet(sandbox, target);
  // Every area has prices and volumes, though. So none for a code with hyphens says how eSett reads that code.
  if (
    status === 204 &&
    entry.outcome === 'OK' &&
    entry.findings.some(({ code }) => code === 'hyphens-in-area-code')
  )
    found.add(
      'The request',
      'eSett has no rows for an area code with hyphens. The mock has.',
      'opendata-unknown-requests',
    );
  const { verdict, differences } = compareVerdicts({
    real: isRefusal ? kind : ACCEPTED,
    mock: entry.failed && entry.outcome !== 'HTTP 204' ? entry.outcome : ACCEPTED,
    isBeyondUs: false,
    entry,
    rows: ['opendata-parameters', 'opendata-errors'],
  });
  return { kind, verdict, differences: [...found.all, ...differences] };
}

export const comparer: Comparer = {
  recognises: (text) => /^\s*(\[|\{[^]*"violations")/.test(text.slice(0, 4096)),
  compare,
};
