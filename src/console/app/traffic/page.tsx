import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { href } from '../location.js';
import { wallClock } from '../time.js';
import type { JournalEntry } from '../types.js';
import { Await, Badge, Empty, PageTitle } from '../ui/basics.js';
import { Input, Select, Switch } from '../ui/form.js';
import { OutcomeBadge } from '../ui/outcome.js';
import { List } from '../ui/table.js';
import { channelName, matches, plural } from '../words.js';
import { Detail } from './detail.js';
import { identityOf, useJournal } from './journal.js';

const KINDS = {
  All: () => true,
  Failed: ({ failed }: JournalEntry) => failed,
  Findings: ({ findings }: JournalEntry) => findings.length > 0,
};
type Kind = keyof typeof KINDS;

function wordsOf(entry: JournalEntry): unknown[] {
  const { id, service, channel, dataFlow, user, sender, senderCode, outcome, acknowledgement, findings } =
    entry;
  const { documentId, messageId, explanation } = entry;
  const codes = findings.map(({ code }) => code);
  return [
    `#${id}`,
    service,
    channel,
    dataFlow,
    user,
    sender,
    senderCode,
    outcome,
    acknowledgement,
    documentId,
    messageId,
    explanation,
    codes,
  ];
}

function Summary({ entry }: { entry: JournalEntry }): JSX.Element {
  const { id, time, service, channel, dataFlow, user, sender, findings, explanation, documentId } = entry;
  const faults = findings.filter(({ advice }) => !advice).length;
  const route = channel === 'webservice' ? service : `${service} · ${channelName(channel)}`;
  return (
    <>
      <span class="row">
        <strong class="clip">{dataFlow ?? service}</strong>
        <span class="clip grow">{user ?? sender}</span>
        {findings.length > 0 && (
          <Badge tone={faults ? 'warn' : 'info'}>{faults ? plural(faults, 'finding') : 'Advice'}</Badge>
        )}
        <OutcomeBadge of={entry} />
      </span>
      <small class="clip">
        #{id} · {wallClock(time).slice(11)} · {[route, explanation ?? documentId].filter(Boolean).join(' · ')}
      </small>
    </>
  );
}

function Exchanges({ entries, chosen }: { entries: JournalEntry[]; chosen?: string }): JSX.Element {
  const [search, setSearch] = useState('');
  const [service, setService] = useState('');
  const [kind, setKind] = useState<Kind>('All');
  const shown = useMemo(
    () =>
      entries.filter(
        (it) => KINDS[kind](it) && (!service || it.service === service) && matches(search, ...wordsOf(it)),
      ),
    [entries, search, service, kind],
  );
  const services = new Set([service, ...entries.map((it) => it.service)].filter(Boolean));
  // Until one is chosen, the newest is shown.
  const id = chosen ?? shown.at(0)?.id.toString();
  const listed = entries.find((it) => String(it.id) === id);
  return (
    <div class="split">
      <section class="card side" aria-label="Journal">
        <div class="filters">
          <Input
            label="Filter"
            hideLabel
            type="search"
            placeholder="Flow, user, outcome or id"
            value={search}
            onChange={setSearch}
          />
          <div class="row">
            <Switch label="Show" options={Object.keys(KINDS) as Kind[]} value={kind} onChange={setKind} />
            <Select
              label="Service"
              hideLabel
              options={[['', 'All services'], ...[...services].sort().map((it) => [it, it] as const)]}
              value={service}
              onChange={setService}
            />
          </div>
        </div>
        {shown.length === 0 && (
          <Empty title="No exchange matches">Clear the filter to see all {entries.length}.</Empty>
        )}
        <List
          key={[search, service, kind].join()}
          label="Exchanges"
          rows={shown}
          item={(entry) => ({
            key: entry.id,
            href: href('traffic', entry.id),
            isCurrent: entry === listed,
            content: <Summary entry={entry} />,
          })}
        />
      </section>
      {id && <Detail key={listed ? identityOf(listed) : id} id={id} />}
    </div>
  );
}

export function TrafficPage({ segments }: { segments: string[] }): JSX.Element {
  const [isLive, setLive] = useState(true);
  return (
    <>
      <PageTitle title="Traffic" about="Every exchange, newest first, with the reason for each refusal.">
        <span class={isLive ? 'pulse on' : 'pulse'}>{isLive ? 'Live' : 'Paused'}</span>
        <button type="button" onClick={() => setLive(!isLive)}>
          {isLive ? 'Pause' : 'Resume'}
        </button>
      </PageTitle>
      <Await loaded={useJournal(isLive)}>
        {(entries) =>
          entries.length > 0 ? (
            <Exchanges entries={entries} chosen={segments.at(0)} />
          ) : (
            <div class="card">
              <Empty title="No traffic yet">
                Requests show here as they arrive. Point your client at <a href={href()}>an endpoint</a>, or{' '}
                <a href={href('try')}>try a request</a>.
              </Empty>
            </div>
          )
        }
      </Await>
    </>
  );
}
