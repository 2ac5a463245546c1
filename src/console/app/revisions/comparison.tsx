import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { cet } from '../time.js';
import { Chart } from '../try/chart.js';
import type { ChartLine } from '../try/chart.js';
import type { VersionsView } from '../types.js';
import { Card } from '../ui/basics.js';
import { Switch } from '../ui/form.js';
import { DataTable } from '../ui/table.js';
import type { TableColumn } from '../ui/table.js';
import { alignedTo } from '../words.js';

const VIEWS = ['Values', 'Difference', 'Table'] as const;
const QUALITIES: Partial<Record<string, string>> = { 21: 'temporary', 56: 'estimated' };

interface Line extends ChartLine {
  qualities?: (string | null)[];
}

/** Metering comes a day at a time, with any gap that it has. Prices and trades come an hour at a time. */
function firstValues({ versions }: VersionsView): (number | null)[] {
  const [{ values, qualities }] = versions;
  return qualities
    ? values
    : values.map((_, i) => versions.find((it) => it.values[i] !== null)?.values[i] ?? null);
}

/** The first version, the one that is served now if it is another, and the final one. */
function linesOf(view: VersionsView, current: number): Line[] {
  const { versions, unit } = view;
  const last = versions.length - 1;
  const lineOf = (name: string, index: number): Line => ({
    ...versions[index],
    name,
    unit,
    isSum: index === last,
  });
  return [
    ...(last > 0 ? [{ ...lineOf('First', 0), values: firstValues(view) }] : []),
    ...(current > 0 && current < last ? [lineOf('Now', current)] : []),
    lineOf('Final', last),
  ];
}

function differencesOf(lines: Line[]): Line[] {
  const final = lines[lines.length - 1].values;
  return lines.slice(0, Math.max(1, lines.length - 1)).map(({ name, unit, values }) => ({
    name: `${name} − final`,
    unit,
    // In whole watt-hours, which keeps the difference exact.
    values: values.map((value, i) =>
      value === null || final[i] === null ? null : Math.round(1e6 * (value - final[i])) / 1e6,
    ),
  }));
}

function columnOf({ name, unit, values, qualities }: Line): TableColumn<string> {
  const format = alignedTo(values);
  return {
    title: `${name}, ${unit}`,
    kind: 'number',
    cell: (_, index) => (
      <>
        <small>{QUALITIES[qualities?.[index] ?? '']}</small>{' '}
        {values[index] === null ? <span class="muted">absent</span> : format(values[index])}
      </>
    ),
  };
}

export function Comparison({
  name,
  view,
  current,
}: {
  name: string;
  view: VersionsView;
  current: number;
}): JSX.Element {
  const [shown, show] = useState<(typeof VIEWS)[number]>('Values');
  const { series, lines, differences } = useMemo(() => {
    const all = linesOf(view, current);
    const { starts, end } = view;
    return {
      series: { id: name, starts, ends: [...starts.slice(1), end] },
      lines: all,
      differences: differencesOf(all),
    };
  }, [name, view, current]);
  return (
    <Card
      title="From first to final"
      actions={<Switch label="View" options={VIEWS} value={shown} onChange={show} />}
    >
      {view.versions.some(({ amount }) => amount !== undefined) && (
        <p class="muted">A surplus is positive.</p>
      )}
      {shown === 'Table' ? (
        <DataTable
          label="Values of the versions"
          rows={view.starts}
          keepsColumns
          columns={[
            { title: 'Start, CET/CEST', kind: 'tight', cell: (start) => cet(start) },
            ...[...lines, differences[0]].map(columnOf),
          ]}
        />
      ) : (
        <Chart series={series} lines={shown === 'Values' ? lines : differences} />
      )}
    </Card>
  );
}
