import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { named } from '../codes.js';
import { cet } from '../time.js';
import type { SeriesView } from '../types.js';
import { Empty } from '../ui/basics.js';
import { DataTable } from '../ui/table.js';
import type { TableColumn } from '../ui/table.js';
import { alignedTo } from '../words.js';
import { Chart } from './chart.js';
import type { ChartLine } from './chart.js';

interface Props {
  series: SeriesView;
}

const UNITS: Partial<Record<string, string>> = { MWH: 'MWh', KWH: 'kWh', MAW: 'MW' };

function unitOf({ fields }: SeriesView, column: string): string {
  if (column === 'Price') return `${fields.Currency}/MWh`;
  if (column === 'SettlementAmount') return fields.Currency;
  return UNITS[fields.MeasurementUnit ?? fields.MeasureUnitQuantity ?? fields.UnitType ?? 'MWH'] ?? '';
}

function ValueTable({
  label,
  series,
  columns,
}: Props & { label: string; columns: SeriesView['columns'] }): JSX.Element {
  const cells = useMemo(
    () =>
      columns.map(({ name, values, codeList }): TableColumn<string> => {
        const format = alignedTo(values);
        return {
          title: name,
          kind: 'number',
          cell: (_, index) =>
            typeof values[index] === 'number' ? format(values[index]) : named(codeList, values[index] ?? ''),
        };
      }),
    [columns],
  );
  return (
    <DataTable
      label={label}
      rows={series.starts}
      keepsColumns
      columns={[
        { title: 'Start, CET/CEST', kind: 'tight', cell: (start) => cet(start) },
        {
          title: 'Start, UTC',
          kind: 'tight',
          isExtra: true,
          cell: (start) => <span class="muted">{start}</span>,
        },
        ...cells,
      ]}
    />
  );
}

export const SeriesTable = ({ series }: Props): JSX.Element => (
  <ValueTable label="Values" series={series} columns={series.columns} />
);

export function SeriesChart({ series }: Props): JSX.Element {
  const lines = useMemo(
    () =>
      series.columns
        .filter(({ values }) => typeof values[0] === 'number')
        .map(({ name, values }): ChartLine => ({
          name,
          values: values as number[],
          unit: unitOf(series, name),
        })),
    [series],
  );
  if (lines.length === 0)
    return <Empty title="Nothing to draw">This series holds codes, which the table shows.</Empty>;
  return <Chart series={series} lines={lines} />;
}

/** Adding up in whole watt-hours keeps the sums exact. */
const sum = (values: number[]): number =>
  values.reduce((total, value) => total + Math.round(value * 1e6), 0) / 1e6;

export function ComponentTable({ series }: Props): JSX.Element {
  const parts = useMemo(() => {
    const names = series.surplusColumn === 'InQty' ? ['InQty', 'OutQty'] : ['OutQty', 'InQty'];
    const [surplus, deficit] = names.map(
      (name) => series.columns.find((it) => it.name === name)?.values as number[],
    );
    const net = {
      name: names.join(' − '),
      members: [],
      values: surplus.map((value, index) => sum([value, -deficit[index]])),
    };
    return [...(series.components ?? []), net].map((part) => ({
      ...part,
      unit: 'MWh',
      total: sum(part.values),
      isSum: part === net,
    }));
  }, [series]);
  const format = alignedTo(parts.map(({ total }) => total));
  const stressed = (isSum: boolean, text: string): JSX.Element =>
    isSum ? <strong>{text}</strong> : <>{text}</>;
  return (
    <>
      <Chart series={series} lines={parts} />
      <DataTable
        label="Components"
        rows={parts}
        columns={[
          {
            title: 'Component',
            kind: 'tight',
            cell: ({ name, isSum }) => stressed(isSum, isSum ? `Imbalance, ${name}` : name),
          },
          {
            title: 'Made of',
            cell: ({ members, isSum }) => (
              <small>{isSum ? 'Positive is a surplus' : members.join(', ')}</small>
            ),
          },
          { title: 'MWh in all', kind: 'number', cell: ({ total, isSum }) => stressed(isSum, format(total)) },
        ]}
      />
      <details>
        <summary>Each period</summary>
        <ValueTable label="Components by period" series={series} columns={parts} />
      </details>
    </>
  );
}
