import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { href } from '../location.js';
import type { RouteAnswerView } from '../types.js';
import { CopyButton, Empty } from '../ui/basics.js';
import { CodeBlock } from '../ui/code.js';
import { Select, Switch } from '../ui/form.js';
import { OutcomeBadge, Reasons } from '../ui/outcome.js';
import { DataTable } from '../ui/table.js';
import type { TableColumn } from '../ui/table.js';
import { alignedTo, plural } from '../words.js';
import { Chart } from './chart.js';
import { shortPath } from './route-form.js';
import type { RouteView } from './route-form.js';

type Row = Record<string, unknown>;

const QUARTER_MS = 900_000;

/** None where the body is no whole JSON list, as when a rule has replaced it. */
function rowsIn(text: string): Row[] {
  try {
    const body: unknown = JSON.parse(text);
    return Array.isArray(body)
      ? body.flat().filter((row): row is Row => typeof row === 'object' && row !== null)
      : [];
  } catch {
    return [];
  }
}

function textOf(value: unknown): string {
  if (Array.isArray(value)) return value.map(textOf).join(', ');
  return typeof value === 'object' && value !== null
    ? Object.values(value).map(textOf).join(' ')
    : String(value);
}

function RowTable({ rows }: { rows: Row[] }): JSX.Element {
  const columns = useMemo(
    () =>
      Object.keys(rows[0]).map((title): TableColumn<Row> => {
        const values = rows.map((row) => row[title]);
        const format = alignedTo(values);
        return {
          title,
          kind: values.some((it) => typeof it === 'number')
            ? 'number'
            : Array.isArray(values[0])
              ? undefined
              : 'tight',
          cell: ({ [title]: value }) =>
            value === null ? (
              <span class="muted">null</span>
            ) : typeof value === 'number' ? (
              format(value)
            ) : (
              textOf(value)
            ),
        };
      }),
    [rows],
  );
  return <DataTable label="Rows" rows={rows} columns={columns} keepsColumns />;
}

/** A row says only where its period starts, so each lasts until the next, and the last as long as the one before. */
function RowChart({
  rows,
  area,
  units,
}: {
  rows: Row[];
  area: string;
  units: RouteView['units'];
}): JSX.Element {
  const chart = useMemo(() => {
    const own = rows.filter(({ mba }) => mba === area);
    const starts = own.map(({ timestampUTC }) => String(timestampUTC));
    const [last, before = last - QUARTER_MS] = starts.slice(-2).reverse().map(Date.parse);
    const lines = Object.entries(units)
      .map(([name, unit]) => ({
        name,
        unit,
        isSum: name === 'total',
        values: own.map((row) => row[name] as number | null),
      }))
      .filter(({ values }) => values.some((it) => typeof it === 'number'));
    return {
      series: { id: area, starts, ends: [...starts.slice(1), new Date(2 * last - before).toISOString()] },
      lines,
    };
  }, [rows, area]);
  if (chart.lines.length === 0)
    return <Empty title="Nothing to draw">Every value of this area is null.</Empty>;
  return <Chart {...chart} />;
}

export function RouteResult({ route, answer }: { route: RouteView; answer: RouteAnswerView }): JSX.Element {
  const { entry, url, response, truncated } = answer;
  const rows = useMemo(() => rowsIn(response), [response]);
  const areas = useMemo(
    () => [
      ...new Set(
        rows.filter((it) => Date.parse(String(it.timestampUTC)) && it.mba).map(({ mba }) => String(mba)),
      ),
    ],
    [rows],
  );
  const [area, setArea] = useState(areas[0]);
  const [chosen, choose] = useState<string>();
  const views = [...(areas.length > 0 ? ['Chart'] : []), ...(rows.length > 0 ? ['Table'] : []), 'JSON'];
  const view = views.find((it) => it === chosen) ?? views[0];
  const note = truncated
    ? 'This is the start of a long answer. The address above gives all of it.'
    : undefined;
  return (
    <>
      <div class="card-title">
        <h2 aria-live="polite">
          {shortPath(route)} <OutcomeBadge of={answer} />{' '}
          {rows.length > 0 && <small>{plural(rows.length, 'row')}</small>}
        </h2>
        <a href={href('traffic', entry)}>Open exchange #{entry}</a>
      </div>
      <ul class="endpoints">
        <li>
          <div>
            <code>{url}</code>
          </div>
          <CopyButton text={() => url} of="the address" />
        </li>
      </ul>
      <Reasons of={answer} />
      {response && (
        <div class="row spread">
          <Switch label="View" options={views} value={view} onChange={choose} />
          {view === 'Chart' && (
            <Select
              label="Area"
              hideLabel
              options={areas.map((it) => [it, it])}
              value={area}
              onChange={setArea}
            />
          )}
        </div>
      )}
      {view === 'Chart' && <RowChart {...{ rows, area }} units={route.units} />}
      {view === 'Table' && <RowTable rows={rows} />}
      {view === 'JSON' && response && (
        <CodeBlock label="JSON" text={response} stem={`${entry}-response`} note={note} />
      )}
      {!response && <Empty title="The answer has no body">A client that parses it as JSON would fail.</Empty>}
    </>
  );
}
