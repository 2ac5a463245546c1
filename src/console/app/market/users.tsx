import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { send, useAction, useApi } from '../api.js';
import { href } from '../location.js';
import type { PartySummary, UserView } from '../types.js';
import { Await, Card, Feedback } from '../ui/basics.js';
import { Checks, Form, Input, Select } from '../ui/form.js';
import { DataTable } from '../ui/table.js';
import { RIGHT_NAMES } from '../words.js';
import { PASSWORD_RULES } from './channel-fields.js';

const RIGHT_OPTIONS = Object.entries(RIGHT_NAMES);
const BLANK = { id: '', password: '', parties: [] as string[], externalInterface: 'read-write' };

function AddUser({ users }: { users: UserView[] }): JSX.Element {
  const parties = useApi<PartySummary[]>('/parties').data ?? [];
  const [form, setForm] = useState(BLANK);
  const change = (part: Partial<typeof form>): void => setForm((old) => ({ ...old, ...part }));
  const action = useAction();
  async function add(): Promise<string> {
    const { id: typed, ...user } = form;
    const id = typed.trim();
    if (users.some((it) => it.id === id)) throw new Error(`There is a user ${id} already.`);
    if (user.parties.length === 0) throw new Error('Choose at least one party for the user to act for.');
    await send('PATCH', '/market', { users: { [id]: user } });
    setForm(BLANK);
    return `${id} can log in now.`;
  }
  return (
    <Card title="Add a user">
      <Form onSubmit={() => action.run(add)}>
        <Input label="Username" required value={form.id} onChange={(id) => change({ id })} />
        <Input
          label="Password"
          type="password"
          required
          hint={PASSWORD_RULES}
          value={form.password}
          onChange={(password) => change({ password })}
        />
        <Checks
          label="Acts for"
          options={parties.map(({ id }) => [id, id])}
          values={form.parties}
          onChange={(ids) => change({ parties: ids })}
        />
        <Select
          label="External Interface right"
          hint="GetData needs Read, and an upload needs Read and write."
          options={RIGHT_OPTIONS}
          value={form.externalInterface}
          onChange={(externalInterface) => change({ externalInterface })}
        />
        <Feedback action={action} />
        <button class="primary">Add user</button>
      </Form>
    </Card>
  );
}

/** Changes are sent in turn, since arrow keys on a closed list make several in a row. */
function Right({ user: { id, externalInterface } }: { user: UserView }): JSX.Element {
  const [state, setState] = useState<{
    chosen?: string;
    saving?: Promise<unknown>;
    note?: string;
    isRefused?: boolean;
  }>({});
  function grant(chosen: string): void {
    const saving = Promise.allSettled([state.saving]).then(() =>
      send('PATCH', '/market', { users: { [id]: { externalInterface: chosen } } }),
    );
    setState({ chosen, saving });
    void saving.then(
      () => setState((old) => (old.saving === saving ? { chosen, note: 'Saved' } : old)),
      (error: Error) => setState({ note: error.message, isRefused: true }),
    );
  }
  return (
    <div class="row">
      <Select
        label={`External Interface right of ${id}`}
        hideLabel
        options={RIGHT_OPTIONS}
        value={state.chosen ?? externalInterface}
        onChange={grant}
      />
      <small class={state.isRefused ? 'remark-inline bad' : 'remark-inline good'} role="status">
        {state.note}
      </small>
    </div>
  );
}

export function Users(): JSX.Element {
  return (
    <Await loaded={useApi<UserView[]>('/users')}>
      {(users) => (
        <div class="columns wide-first">
          <Card title="Users">
            <DataTable
              label="Users"
              rows={users}
              keyOf={({ id }) => id}
              columns={[
                { title: 'Username', kind: 'code', cell: ({ id }) => id },
                {
                  title: 'Acts for',
                  cell: ({ parties }) =>
                    parties.map((id, index) => [
                      index > 0 && ', ',
                      <a key={id} href={href('market', 'parties', id)}>
                        {id}
                      </a>,
                    ]),
                },
                {
                  title: 'Password',
                  cell: ({ password }) => (password ? <code>{password}</code> : <small>Its own</small>),
                },
                { title: 'External Interface right', cell: (user) => <Right user={user} /> },
              ]}
            />
          </Card>
          <AddUser users={users} />
        </div>
      )}
    </Await>
  );
}
