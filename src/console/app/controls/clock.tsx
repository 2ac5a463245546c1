import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { send, useAction, useApi } from '../api.js';
import type { Loaded } from '../api.js';
import { cet, utc } from '../time.js';
import type { ClockState } from '../types.js';
import { Await, Badge, Card, ErrorNote } from '../ui/basics.js';
import { Form, Input } from '../ui/form.js';

const STEPS = { '15 min': 'PT15M', '1 hour': 'PT1H', '1 day': 'P1D', '14 days': 'P14D' };

const useClock = (): Loaded<ClockState> => useApi<ClockState>('/clock', { live: true });

const describeDays = ({ firstDay, lastDay }: { firstDay: string; lastDay: string }): string =>
  firstDay === lastDay ? firstDay : `${firstDay} to ${lastDay}`;

const describeSkipped = ({ skipped = [], skippedPackages }: ClockState): string =>
  [
    ...skipped.map((days) => `No ${days.results} results were sent for ${describeDays(days)}.`),
    ...(skippedPackages ? [`The data packages of ${describeDays(skippedPackages)} were not sent.`] : []),
  ].join(' ');

function Reading({ clock }: { clock: Loaded<ClockState> }): JSX.Element {
  return (
    <Await loaded={clock}>
      {({ now, frozen }) => (
        <div>
          <p class="reading">{cet(now, { seconds: true })}</p>
          <p class="muted">
            {utc(now, { seconds: true })}{' '}
            <Badge tone={frozen ? 'plain' : 'good'}>{frozen ? 'Frozen' : 'Running'}</Badge>
          </p>
        </div>
      )}
    </Await>
  );
}

export const ClockFacts = (): JSX.Element => <Reading clock={useClock()} />;

export function ClockCard(): JSX.Element {
  const clock = useClock();
  const [target, setTarget] = useState('');
  const action = useAction({ queue: true });
  const move = (change: object): void =>
    action.run(async () => describeSkipped(await send<ClockState>('PUT', '/clock', change)));
  const isFrozen = clock.data?.frozen;
  const toggle = clock.data && (
    <button type="button" class="small" onClick={() => move({ frozen: !isFrozen })}>
      {isFrozen ? 'Let it run' : 'Freeze'}
    </button>
  );
  const wanted = target.trim();
  return (
    <Card title="Clock" actions={toggle}>
      <Reading clock={clock} />
      <div class="actions" role="group" aria-label="Advance the clock">
        {Object.entries(STEPS).map(([label, advance]) => (
          <button key={label} type="button" class="small" onClick={() => move({ advance })}>
            + {label}
          </button>
        ))}
      </div>
      <Form onSubmit={() => move(/^\d{4}-/.test(wanted) ? { now: wanted } : { advance: wanted })}>
        <div class="row bottom">
          <Input
            label="Go to a time, or advance by"
            placeholder="2025-10-26T00:30Z, or P2D"
            required
            value={target}
            onChange={setTarget}
          />
          <button>Move</button>
        </div>
      </Form>
      <small>A date alone is 00:00 CET/CEST. Gates close on the way, and what falls due is sent.</small>
      {action.done && (
        <p class="notice warn" role="status">
          {action.done}
        </p>
      )}
      <ErrorNote error={action.error} />
    </Card>
  );
}
