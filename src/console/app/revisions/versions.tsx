import type { JSX } from 'preact';
import { send, useAction } from '../api.js';
import { href } from '../location.js';
import { cet } from '../time.js';
import type { VersionsView } from '../types.js';
import { Badge, Card, Empty, ErrorNote } from '../ui/basics.js';
import { DataTable } from '../ui/table.js';
import type { TableColumn } from '../ui/table.js';
import { alignedTo, plural } from '../words.js';
import { Comparison } from './comparison.js';

type Version = VersionsView['versions'][number];

function describe({ added, changed, values, qualities = [] }: Version): string {
  const count = (code: string): number => qualities.filter((it) => it === code).length;
  const absent = values.filter((value) => value === null).length;
  const news = [
    added > 0 && `${plural(added, 'value')} added`,
    changed > 0 && `${plural(changed, 'value')} changed`,
  ];
  const state = [
    count('21') > 0 && `${count('21')} temporary`,
    count('56') > 0 && `${count('56')} estimated`,
    absent > 0 && `${absent} absent`,
  ].filter(Boolean);
  const words = news.filter(Boolean).join(', ') || 'The same quantities';
  return state.length > 0 ? `${words} (${state.join(', ')})` : words;
}

function numberColumn(title: string, values: (number | null | undefined)[]): TableColumn<Version> {
  const format = alignedTo(values.map((value) => value ?? 0));
  return {
    title,
    kind: 'number',
    cell: (_, index) => (typeof values[index] === 'number' ? format(values[index]) : ''),
  };
}

export function Versions({
  name,
  view,
  now,
}: {
  name: string;
  view: VersionsView;
  now: string;
}): JSX.Element {
  const { versions, unit, totalIs, realism, finalAt, isComplete } = view;
  const action = useAction();
  const current = versions.findLastIndex(({ time }) => !time || Date.parse(time) <= Date.parse(now));
  const goTo = (time: string): void =>
    action.run(async () => void (await send('PUT', '/clock', { now: time })));
  if (versions.length === 0) {
    return (
      <section class="card">
        <Empty title="No values">This series never has a value on that day.</Empty>
      </section>
    );
  }
  const clockCell = ({ time }: Version, index: number): JSX.Element | null => {
    if (index === current) return <Badge tone="good">Served now</Badge>;
    if (!time) return null;
    return (
      <button type="button" class="small" onClick={() => goTo(time)}>
        {index < current ? 'Go back' : 'Go ahead'}
        <span class="unseen"> to {cet(time)}</span>
      </button>
    );
  };
  return (
    <>
      {!realism.includes('revisions') && (
        <p class="notice warn">
          Generated values are not revised in this sandbox. Load the scenario real-life under{' '}
          <a href={href('controls')}>Controls</a> to have them arrive late and change.
        </p>
      )}
      <Comparison name={name} view={view} current={current} />
      <Card title={plural(versions.length, 'version')}>
        <p class="muted">
          {current < 0 && 'Clients get none of them yet. '}The day's results are final from {cet(finalAt)}.
          {!isComplete && ' There are more changes than rows, so those close in time are shown as one.'}
        </p>
        <ErrorNote error={action.error} />
        <DataTable
          label="Versions"
          rows={versions}
          columns={[
            { title: 'From', kind: 'tight', cell: ({ time }) => (time ? cet(time) : 'The start') },
            { title: 'What is new', cell: describe },
            numberColumn(
              `${totalIs === 'sum' ? 'Sum' : 'Mean'}, ${unit}`,
              versions.map(({ total }) => total),
            ),
            ...(versions.every(({ amount }) => amount === undefined)
              ? []
              : [
                  numberColumn(
                    'Amount, EUR',
                    versions.map(({ amount }) => amount),
                  ),
                ]),
            { title: 'Clock', kind: 'tight', cell: clockCell },
          ]}
        />
      </Card>
    </>
  );
}
