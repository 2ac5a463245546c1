import type { JSX } from 'preact';
import { useApi } from '../api.js';
import { href } from '../location.js';
import type { Check, TrafficEntry, RuleView, ScenarioState, Verdict } from '../types.js';
import { Await, Badge, Card, Empty } from '../ui/basics.js';
import { DataTable } from '../ui/table.js';
import { flowYaml } from '../words.js';

/** A rule may hold a whole saved response. */
const shortened = (text: string): string => (text.length > 300 ? `${text.slice(0, 300)}…` : text);

function Pairs({ of }: { of: TrafficEntry }): JSX.Element {
  const pairs = Object.entries(of).filter(([, value]) => value !== undefined);
  if (pairs.length === 0) return <small>Any request</small>;
  return (
    <>
      {pairs.map(([key, value]) => (
        <code key={key} class="block">
          <span class="muted">{key}:</span> {shortened(flowYaml(value))}
        </code>
      ))}
    </>
  );
}

function Remaining({ rule: { remaining, times } }: { rule: RuleView }): JSX.Element {
  if (remaining === 0) return <Badge>Used up</Badge>;
  return <Badge tone="info">{remaining === undefined ? 'No limit' : `${remaining} of ${times}`}</Badge>;
}

export function RuleList(): JSX.Element {
  return (
    <Card title="Rules">
      <Await loaded={useApi<ScenarioState>('/scenario', { live: true })}>
        {({ rules }) =>
          rules.length === 0 ? (
            <Empty title="No rules">
              Load a scenario, or make a rule from an exchange under <a href={href('traffic')}>Traffic</a>.
            </Empty>
          ) : (
            <DataTable
              label="Rules"
              rows={rules}
              columns={[
                {
                  title: 'Rule',
                  cell: ({ index, description }) => [index + 1, description].filter(Boolean).join('. '),
                },
                {
                  title: 'When',
                  cell: ({ when, after, probability }) => <Pairs of={{ ...when, after, probability }} />,
                },
                { title: 'Respond', cell: ({ respond }) => <Pairs of={respond} /> },
                { title: 'Used', kind: 'number', cell: ({ used }) => used },
                { title: 'Uses left', kind: 'tight', cell: (rule) => <Remaining rule={rule} /> },
              ]}
            />
          )
        }
      </Await>
    </Card>
  );
}

function Account({ check: { message, nearest } }: { check: Check }): JSX.Element {
  return (
    <>
      {message}
      {nearest.map(({ id, request, differences }) => (
        <small key={id} class="block">
          <a href={href('traffic', id)}>{request}</a>{' '}
          {differences
            .map(({ field, expected, actual }) => `${field} is ${actual}, not ${expected}`)
            .join('; ')}
        </small>
      ))}
    </>
  );
}

export function Expectations(): JSX.Element {
  return (
    <Card title="Expectations">
      <Await loaded={useApi<Verdict>('/verify', { live: true })}>
        {({ checks }) =>
          checks.length === 0 ? (
            <Empty title="No expectations">
              Under <code>expect</code>, a scenario says which requests your client must send, and must not.
            </Empty>
          ) : (
            <DataTable
              label="Expectations"
              rows={checks}
              columns={[
                {
                  title: 'State',
                  kind: 'tight',
                  cell: ({ passed }) => (
                    <Badge tone={passed ? 'good' : 'bad'}>{passed ? 'Met' : 'Not met'}</Badge>
                  ),
                },
                { title: 'Expectation', cell: ({ name }) => name },
                { title: 'So far', cell: (check) => <Account check={check} /> },
              ]}
            />
          )
        }
      </Await>
    </Card>
  );
}
