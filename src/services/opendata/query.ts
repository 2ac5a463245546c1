import type { Exchange } from '../../exchange/exchange.js';
import { refuse } from '../../exchange/refusal.js';
import { listOf, quote, suggest } from '../../text/suggest.js';
import { ALWAYS, QUARTER_MS } from '../../time/span.js';
import { resolveMbas } from './area-codes.js';
import { TIME_EXAMPLE } from './parameters.js';
import { JSON_TYPE, text } from './route.js';
import type { Parameter, Query, Route, RowType } from './route.js';

/** Java's `yyyy-MM-dd'T'HH:mm:ss.SSSX`, and an offset with a colon, which that pattern does not describe. */
const TIME = /^(\d{4}-\d\d-\d\d)(T(?:[01]\d|2[0-3]):\d\d:\d\d\.\d{3})(?:Z|([+-]\d\d):?(\d\d)?)$/;

interface Violation {
  field: string;
  message: string;
}

/** The body of a 400, on the routes that have one. */
export const VIOLATIONS: RowType = {
  name: 'ViolationReport',
  fields: {
    title: text('Always the same'),
    status: { type: 'number', description: 'Always 400' },
    violations: {
      description: 'One for each parameter that is wrong',
      type: {
        name: 'Violation',
        fields: { field: text('The parameter'), message: text('What is wrong with it') },
      },
    },
  },
};

/** Any year will do, since clients ask for "everything" with years such as 1970 and 9999. */
export function parseTime(text: string | null | undefined): number | undefined {
  const [, date, time, hours = '+00', minutes = '00'] = TIME.exec(text ?? '') ?? [];
  const ms = Date.parse(`${date}${time}${hours}:${minutes}`);
  // Date.parse rolls 30 February over into March.
  return Number.isNaN(ms) || new Date(date).getUTCDate() !== Number(date.slice(8)) ? undefined : ms;
}

function timeMistake(text: string): string {
  const hint = /\d \d\d(:?\d\d)?$/.test(text)
    ? ' A plus sign in a URL is read as a space, so write it as %2B.'
    : /%[\dA-F]{2}/i.test(text)
      ? ' It was percent-encoded twice.'
      : '';
  return `is ${quote(text)}, and must be a time with milliseconds and a zone, such as ${TIME_EXAMPLE}.${hint}`;
}

function refuseAsInvalid(route: Route, violations: Violation[]): never {
  const body = { title: 'Constraint Violation', status: 400, violations };
  refuse({
    outcome: 'HTTP 400',
    explanation: violations.map(({ field, message }) => `The parameter ${field} ${message}`).join(' '),
    content: route.listsViolations ? { type: JSON_TYPE, text: JSON.stringify(body) } : undefined,
  });
}

function noteUnknownNames({ path, parameters }: Route, given: URLSearchParams, exchange: Exchange): void {
  const names: string[] = parameters.map(({ name }) => name);
  for (const name of new Set(given.keys())) {
    if (names.includes(name)) continue;
    const advice = names.length > 0 ? suggest(name, names) : 'It takes none.';
    exchange.addFinding(
      'unknown-parameter',
      `${path} has no parameter ${quote(name)}, so it was ignored. ${advice}`,
    );
  }
}

/** What is wrong with a parameter's values, if anything. */
function mistakeIn(parameter: Parameter, values: string[], exchange: Exchange): string | undefined {
  const { name, description, required, multiple, choices } = parameter;
  const value = values.at(0);
  if (value === undefined)
    return required ? `is missing. Give ${description[0].toLowerCase()}${description.slice(1)}.` : undefined;
  if (values.length > 1 && !multiple)
    exchange.addFinding(
      'repeated-parameter',
      `The parameter ${name} is given more than once. The first counts.`,
    );
  if (name === 'start' || name === 'end') {
    if (parseTime(value) === undefined) return timeMistake(value);
    if (/[+-]\d\d:\d*$/.test(value))
      exchange.addFinding(
        'offset-with-colon',
        `The offset of ${name} has a colon, which eSett's format lacks. Write the time in UTC, such as ${TIME_EXAMPLE}.`,
      );
  }
  if (!choices || choices.includes(value)) return undefined;
  const choice = choices.find((it) => it.toLowerCase() === value.toLowerCase());
  if (!choice) return `is ${quote(value)}, and must be ${listOf(choices)}.`;
  exchange.addFinding(
    'letter-case',
    `Write ${name} as ${choice}. It is not known whether eSett takes ${quote(value)}.`,
  );
  values[0] = choice;
  return undefined;
}

/** Refuses what eSett's description rules out, and notes what it leaves open. An empty value counts as none. */
export function checkQuery(route: Route, given: URLSearchParams, exchange: Exchange): Query {
  noteUnknownNames(route, given, exchange);
  const violations: Violation[] = [];
  const values: Query['values'] = {};
  for (const parameter of route.parameters) {
    const list = given.getAll(parameter.name).filter(Boolean);
    const message = mistakeIn(parameter, list, exchange);
    if (message) violations.push({ field: parameter.name, message });
    values[parameter.name] = list.at(0) ?? parameter.fallback;
  }
  const [start, end] = [parseTime(values.start), parseTime(values.end)];
  if (start !== undefined && end !== undefined && end < start)
    violations.push({ field: 'end', message: `is ${values.end}, which is before start.` });
  if (violations.length > 0) refuseAsInvalid(route, violations);

  const [from, to] = [start ?? 0, end ?? 0].map((ms) => Math.min(Math.max(ms / QUARTER_MS, 0), ALWAYS.to));
  return {
    values,
    mbas: values.mba
      ? resolveMbas(given.getAll('mba').filter(Boolean), exchange)
      : exchange.sandbox.market.all('mbas'),
    inner: { from: Math.ceil(from), to: Math.floor(to) },
    outer: { from: Math.floor(from), to: from === to ? Math.floor(from) : Math.ceil(to) },
  };
}
