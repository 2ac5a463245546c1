import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { path, useApi } from '../api.js';
import { named, roleName } from '../codes.js';
import { href } from '../location.js';
import { validity } from '../time.js';
import type { TrafficEntry, FlowView, MarketJson, PartySummary, PartyView, UserView } from '../types.js';
import { Await, Badge, Empty, FactList } from '../ui/basics.js';
import { Input, Switch } from '../ui/form.js';
import { List } from '../ui/list.js';
import { DataTable } from '../ui/table.js';
import { RIGHT_NAMES, heading, matches, plural } from '../words.js';
import { ChannelForm } from './channels.js';
import { PackageForm } from './packages.js';

const VIEWS = ['May read', 'Relations', 'Channels', 'Packages'] as const;
type View = (typeof VIEWS)[number];

function Access({ party, user }: { party: PartyView; user?: string }): JSX.Element {
  const flows = useApi<FlowView[]>('/flows').data?.filter(({ service }) => service === 'infs') ?? [];
  const rows = flows
    .map((flow) => ({ flow, access: party.flows.filter(({ code }) => code === flow.code) }))
    .sort((a, b) => Number(b.access.length > 0) - Number(a.access.length > 0));
  const verdict = (it: PartyView['flows'][number]): JSX.Element => (
    <div key={it.role} class="tight">
      {it.series === 0 ? (
        <Badge tone="warn">No series</Badge>
      ) : (
        <>
          <Badge tone="good">{it.series ? plural(it.series, 'series', 'series') : 'Open'}</Badge>{' '}
          <small>{validity(it)}</small>
        </>
      )}
    </div>
  );
  return (
    <DataTable
      label="Flows"
      rows={rows}
      columns={[
        {
          title: 'Flow',
          cell: ({ flow: { code, title } }) => (
            <>
              {user ? <a href={href('try', code, user)}>{code}</a> : code}{' '}
              <small class="block">{title}</small>
            </>
          ),
        },
        {
          title: 'Access',
          cell: ({ access }) =>
            access.length > 0 ? access.map(verdict) : <Badge>Closed to its roles</Badge>,
        },
        {
          title: 'Why',
          cell: ({ flow, access }) => (
            <small>
              {access.length > 0 ? flow.visibility : `For ${flow.roles.map(roleName).join(', ')}.`}
            </small>
          ),
        },
      ]}
    />
  );
}

function Relations({ party: { id, relations } }: { party: PartyView }): JSX.Element {
  if (relations.length === 0)
    return (
      <Empty title="No relations">No entry of the market names {id}, so it has no series of its own.</Empty>
    );
  return (
    <DataTable
      label="Relations"
      rows={relations}
      columns={[
        { title: 'Section', cell: ({ section }) => heading(section) },
        { title: 'Entry', cell: (it) => <a href={href('market', it.section, it.id)}>{it.id}</a> },
        {
          title: 'As',
          cell: ({ key, section }) =>
            section === 'rbrs' && key !== 'retailer' ? `BRP for ${key}` : heading(key),
        },
        { title: 'Valid', kind: 'tight', cell: validity },
      ]}
    />
  );
}

function PartyDetail({
  id,
  entry = {},
  start,
}: {
  id: string;
  entry?: TrafficEntry;
  start: View;
}): JSX.Element {
  const loaded = useApi<PartyView>(path`/parties/${id}`, { keep: true });
  const users = useApi<UserView[]>('/users').data?.filter(({ parties }) => parties.includes(id));
  const [view, setView] = useState(start);
  const { country, actsFor, alternativeCode, alternativeCodingScheme } = entry as Partial<
    Record<string, string>
  >;
  const logins = users?.map((user) => (
    <div key={user.id}>
      <a href={href('market', 'users')}>{user.id}</a> <small>{RIGHT_NAMES[user.externalInterface]}</small>
    </div>
  ));
  return (
    <Await loaded={loaded}>
      {(party) => (
        <>
          <h2>
            {party.name} <small>{party.id}</small>
          </h2>
          <FactList
            facts={{
              Code: party.code,
              'Coding scheme': named('codingScheme', party.codingScheme),
              'Alternative code':
                alternativeCode &&
                `${alternativeCode}, ${named('codingScheme', alternativeCodingScheme ?? '')}`,
              Country: country && named('country', country),
              'Acts for': actsFor && <a href={href('market', 'parties', actsFor)}>{actsFor}</a>,
              Roles: party.roles.map((it, index) => (
                <div key={index}>
                  {roleName(it.role)} <small>{validity(it)}</small>
                </div>
              )),
              'Users and their rights': logins?.length === 0 ? 'None, so no one can log in' : logins,
            }}
          />
          <Switch label="View" options={VIEWS} value={view} onChange={setView} />
          {view === 'May read' && (
            <Access party={party} user={(users?.find((it) => it.id === id) ?? users?.at(0))?.id} />
          )}
          {view === 'Relations' && <Relations key={id} party={party} />}
          {view === 'Channels' && <ChannelForm key={id} party={id} channels={entry.channels} />}
          {view === 'Packages' && <PackageForm key={id} party={id} />}
        </>
      )}
    </Await>
  );
}

export function PartyList({
  market,
  chosen,
  start,
}: {
  market: MarketJson;
  chosen?: string;
  start: View;
}): JSX.Element {
  const parties = useApi<PartySummary[]>('/parties').data;
  const [search, setSearch] = useState('');
  const shown =
    parties?.filter(({ id, name, code, roles }) => matches(search, id, name, code, roles.map(roleName))) ??
    [];
  const id = chosen ?? parties?.at(0)?.id;
  return (
    <div class="split">
      <section class="card side" aria-label="Parties">
        <div class="filters">
          <Input
            label="Filter"
            hideLabel
            type="search"
            placeholder="Name, id, code or role"
            value={search}
            onChange={setSearch}
          />
        </div>
        {parties && shown.length === 0 && (
          <Empty title="No party matches">Parties are added in a market file.</Empty>
        )}
        <List
          key={Boolean(parties)}
          label="Parties"
          rows={shown}
          item={(party) => ({
            key: party.id,
            href: href('market', 'parties', party.id),
            isCurrent: party.id === id,
            content: (
              <>
                <span class="row">
                  <strong class="clip grow">{party.name}</strong>
                  {party.roles.map((role) => (
                    <Badge key={role}>{roleName(role)}</Badge>
                  ))}
                </span>
                <small class="clip">
                  {party.id} · {party.code}
                </small>
              </>
            ),
          })}
        />
      </section>
      <section class="card detail" aria-label="Party">
        {id && <PartyDetail id={id} start={start} entry={market.parties?.[id]} />}
      </section>
    </div>
  );
}
