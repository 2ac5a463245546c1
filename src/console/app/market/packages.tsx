import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { path, send, useAction, useApi } from '../api.js';
import { href } from '../location.js';
import { cet, dateAt } from '../time.js';
import type { PackagesView } from '../types.js';
import { Await, Badge, Empty, Feedback } from '../ui/basics.js';
import { Form } from '../ui/form.js';
import { plural } from '../words.js';

function Subscriptions({ party, view }: { party: string; view: PackagesView }): JSX.Element {
  const { next, period, packages } = view;
  const [edits, setEdits] = useState<Partial<Record<string, boolean>>>({});
  const action = useAction();
  const chosen = packages.filter(({ code, subscribed }) => edits[code] ?? subscribed).map(({ code }) => code);
  const [from, to] = period.split('/').map(Date.parse);
  async function save(): Promise<string> {
    await send('PATCH', '/market', { parties: { [party]: { packages: chosen.length > 0 ? chosen : null } } });
    setEdits({});
    return 'Saved.';
  }
  return (
    <Form onSubmit={() => action.run(save)}>
      <p class="muted">
        The next packages go out at {cet(next)}, with the days {dateAt(from)} to {dateAt(to - 1)}.{' '}
        <a href={href('controls')}>Move the clock</a> to get them sooner.
      </p>
      <fieldset class="packages">
        <legend class="unseen">Data packages</legend>
        {packages.map(({ code, name, series }) => (
          <label key={code}>
            <input
              type="checkbox"
              checked={chosen.includes(code)}
              onChange={({ currentTarget: { checked } }) => setEdits((old) => ({ ...old, [code]: checked }))}
            />
            <span class="grow">
              {name} <small>{code}</small>
            </span>
            {series > 0 ? (
              <small>{plural(series, 'series', 'series')}</small>
            ) : (
              <Badge tone="warn">No series</Badge>
            )}
          </label>
        ))}
      </fieldset>
      <div class="save">
        <button class="primary">Save packages</button>
        <Feedback action={action} />
      </div>
    </Form>
  );
}

export function PackageForm({ party }: { party: string }): JSX.Element {
  return (
    <Await loaded={useApi<PackagesView>(path`/parties/${party}/packages`)}>
      {(view) =>
        view.packages.length > 0 ? (
          <Subscriptions party={party} view={view} />
        ) : (
          <Empty title="No packages for its roles">Only BRPs, BSPs and DSOs get data packages.</Empty>
        )
      }
    </Await>
  );
}
