import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { path, send, useAction, useApi } from './api.js';
import { named, roleName } from './codes.js';
import { ClockFacts } from './controls/clock.js';
import { ScenarioSummary } from './controls/scenario.js';
import { ROOT_SANDBOX, SANDBOX, href, sandboxHref } from './location.js';
import type { EndpointView, JournalPage, PartySummary, SandboxView, UserView } from './types.js';
import { Await, Card, CopyButton, Empty, PageTitle, ErrorNote } from './ui/basics.js';
import { Form, Select } from './ui/form.js';
import { OutcomeBadge } from './ui/outcome.js';
import { DataTable } from './ui/table.js';
import { Warnings } from './warnings.js';
import { sandboxName } from './words.js';

/** Most people open the console because a request failed. */
function LatestFailure(): JSX.Element | null {
  const entry = useApi<JournalPage>('/journal?failed=true&limit=1', { live: true }).data?.entries.at(0);
  if (!entry) return null;
  return (
    <Card title="Latest failure" actions={<a href={href('traffic', entry.id)}>Open exchange #{entry.id}</a>}>
      <p>
        <OutcomeBadge of={entry} /> {[entry.service, entry.dataFlow, entry.user].filter(Boolean).join(' · ')}
      </p>
      {entry.explanation && <p class="notice bad">{entry.explanation}</p>}
    </Card>
  );
}

function Endpoints(): JSX.Element {
  return (
    <Card title="Endpoints" actions={<a href="__mock/openapi.json">Control API</a>}>
      <Await loaded={useApi<EndpointView[]>('/endpoints')}>
        {(endpoints) => (
          <ul class="endpoints">
            {endpoints.map(({ name, url, wsdlUrl, openApiUrl }) => (
              <li key={name}>
                <div>
                  <strong>{name}</strong>
                  <code>{url}</code>
                </div>
                {wsdlUrl && (
                  <a href={wsdlUrl} aria-label={`WSDL of ${name}`}>
                    WSDL
                  </a>
                )}
                {openApiUrl && (
                  <a href={openApiUrl} aria-label={`OpenAPI document of ${name}`}>
                    OpenAPI
                  </a>
                )}
                <CopyButton text={() => url} of={`the address of ${name}`} />
              </li>
            ))}
          </ul>
        )}
      </Await>
    </Card>
  );
}

function Logins(): JSX.Element {
  const users = useApi<UserView[]>('/users?ownFirst=true');
  const parties = useApi<PartySummary[]>('/parties').data ?? [];
  const stock = users.data?.find(({ password }) => password)?.password;
  const each = (user: UserView, text: (party: PartySummary) => string): JSX.Element[] =>
    parties
      .filter(({ id }) => user.parties.includes(id))
      .map((party) => <div key={party.id}>{text(party)}</div>);
  const password = stock && (
    <>
      <span class="muted">Stock password</span> <code>{stock}</code>
      <CopyButton text={() => stock} of="the password" />
    </>
  );
  const note = ({ password: own, externalInterface }: UserView): string =>
    [!own && 'own password', { none: 'no access', read: 'reads only', 'read-write': '' }[externalInterface]]
      .filter(Boolean)
      .join(', ');
  return (
    <Card title="Logins" actions={password}>
      <Await loaded={users}>
        {(rows) =>
          rows.length === 0 ? (
            <Empty title="The market has no users">
              <a href={href('market', 'users')}>Add one</a> to send requests.
            </Empty>
          ) : (
            <DataTable
              label="Logins"
              rows={rows}
              columns={[
                {
                  title: 'Username',
                  cell: (user) => (
                    <>
                      <code>{user.id}</code> <small>{note(user)}</small>
                    </>
                  ),
                },
                { title: 'Party', cell: (user) => each(user, ({ name }) => name) },
                { title: 'Role', cell: (user) => each(user, ({ roles }) => roles.map(roleName).join(', ')) },
                { title: 'Code', kind: 'code', cell: (user) => each(user, ({ code }) => code) },
                {
                  title: 'Scheme',
                  cell: (user) => each(user, ({ codingScheme }) => named('codingScheme', codingScheme)),
                },
              ]}
            />
          )
        }
      </Await>
    </Card>
  );
}

function Sandboxes(): JSX.Element {
  const sandboxes = useApi<SandboxView[]>('/sandboxes', { live: true }).data ?? [{ id: SANDBOX }];
  const [chosen, choose] = useState(SANDBOX);
  const id = sandboxes.some((it) => it.id === chosen) ? chosen : SANDBOX;
  const action = useAction();
  const open = (sandbox: string): void => location.assign(sandboxHref(sandbox));
  const create = async (): Promise<void> => open((await send<{ id: string }>('POST', '/sandboxes')).id);
  async function remove(): Promise<void> {
    if (!confirm(`Delete this sandbox, with its messages and reported values?`)) return;
    await send('DELETE', path`/sandboxes/${SANDBOX}`);
    open(ROOT_SANDBOX);
  }
  return (
    <Card title="Sandbox" actions={<a href={href('traffic', 'all')}>Traffic of all</a>}>
      <Form onSubmit={() => open(id)}>
        <Select
          label="Sandbox"
          hideLabel
          hint="Each has its own addresses, data, clock, scenario and journal."
          options={sandboxes.map((it) => [
            it.id,
            it.id === SANDBOX ? `${sandboxName(it)} (this one)` : sandboxName(it),
          ])}
          value={id}
          onChange={choose}
        />
        <div class="actions">
          <button disabled={id === SANDBOX}>Open</button>
          <button type="button" onClick={() => action.run(create)}>
            New sandbox
          </button>
          {SANDBOX !== ROOT_SANDBOX && (
            <button type="button" class="danger" onClick={() => action.run(remove)}>
              Delete this one
            </button>
          )}
        </div>
        <ErrorNote error={action.error} />
      </Form>
    </Card>
  );
}

export function StartPage(): JSX.Element {
  return (
    <>
      <PageTitle
        title="Start"
        about="Point your client at an endpoint, log in as one of the users, and watch the traffic."
      >
        <a class="button primary" href={href('try')}>
          Try a request
        </a>
      </PageTitle>
      <div class="columns wide-first">
        <div class="stack">
          <LatestFailure />
          <Warnings />
          <Endpoints />
          <Logins />
        </div>
        <div class="stack">
          <Card title="Clock" actions={<a href={href('controls')}>Move it</a>}>
            <ClockFacts />
          </Card>
          <Card title="Scenario" actions={<a href={href('controls')}>Change it</a>}>
            <ScenarioSummary />
          </Card>
          <Sandboxes />
          <p class="muted">
            An unofficial mock, not affiliated with eSett. <a href="console/licences.txt">Licences</a>
          </p>
        </div>
      </div>
    </>
  );
}
