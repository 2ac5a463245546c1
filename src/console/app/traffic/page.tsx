import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { href } from '../location.js';
import { wallClock } from '../time.js';
import type { JournalEntry } from '../types.js';
import { Await, Badge, Empty, PageTitle } from '../ui/basics.js';
import { Input, Select, Switch } from '../ui/form.js';
import { OutcomeBadge } from '../ui/outcome.js';
import { List } from '../ui/list.js';
import { channelName, matches, plural, sandboxName } from '../words.js';
import { Detail, exchangeHref } from './detail.js';
import { identityOf, useJournal } from './journal.js';
import type { Listed } from './journal.js';

const KINDS = {
  All: () => true,
  Failed: ({ failed }: JournalEntry) => failed,
  Findings: ({ findings }: JournalEntry) => findings.length > 0,
};
type Kind = keyof typeof KINDS;

function wordsOf(entry: Listed): unknown[] {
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
    entry.sandbox?.id,
    entry.sandbox?.name,
  ];
}

function Summary({ entry }: { entry: Listed }): JSX.Element {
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
      {entry.sandbox && <small class="clip sandbox">{sandboxName(entry.sandbox)}</small>}
      <small class="clip">
        #{id} · {wallClock(time).slice(11)} · {[route, explanation ?? documentId].filter(Boolean).join(' · ')}
      </small>
    </>
  );
}

const numberOf = ({ id, sequence = id }: Listed): string => String(sequence);

interface Scope {
  isOfAll: boolean;
  chosen?: string;
}

function Exchanges({ entries, chosen, isOfAll }: Scope & { entries: Listed[] }): JSX.Element {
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
  const number = chosen ?? shown.slice(0, 1).map(numberOf).at(0);
  const listed = entries.find((it) => numberOf(it) === number);
  return (
    <div class="split">
      <section class="card side" aria-label="Journal">
        <div class="filters">
          <Input
            label="Filter"
            hideLabel
            type="search"
            placeholder={isOfAll ? 'Sandbox, flow, user, outcome or id' : 'Flow, user, outcome or id'}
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
            key: numberOf(entry),
            href: exchangeHref(numberOf(entry), isOfAll),
            isCurrent: entry === listed,
            content: <Summary entry={entry} />,
          })}
        />
      </section>
      {number && <Detail key={`${number} ${listed && identityOf(listed)}`} {...{ number, isOfAll }} />}
    </div>
  );
}

function Journal({ isLive, ...scope }: Scope & { isLive: boolean }): JSX.Element {
  return (
    <Await loaded={useJournal(scope.isOfAll, isLive)}>
      {(entries) =>
        entries.length > 0 ? (
          <Exchanges entries={entries} {...scope} />
        ) : (
          <div class="card">
            <Empty title="No traffic yet">
              Requests show here as they arrive. Point your client at <a href={href()}>an endpoint</a>, or{' '}
              <a href={href('try')}>try a request</a>.
              {!scope.isOfAll && (
                <>
                  {' '}
                  If your tests make sandboxes of their own, see{' '}
                  <a href={href('traffic', 'all')}>the traffic of all sandboxes</a>.
                </>
              )}
            </Empty>
          </div>
        )
      }
    </Await>
  );
}

export function TrafficPage({ segments }: { segments: string[] }): JSX.Element {
  const [isLive, setLive] = useState(true);
  const isOfAll = segments[0] === 'all';
  return (
    <>
      <PageTitle title="Traffic" about="Every exchange, newest first, with the reason for each refusal.">
        <nav class="switch" aria-label="Whose traffic">
          <a href={href('traffic')} aria-current={!isOfAll}>
            This sandbox
          </a>
          <a href={href('traffic', 'all')} aria-current={isOfAll}>
            All sandboxes
          </a>
        </nav>
        <span class={isLive ? 'pulse on' : 'pulse'}>{isLive ? 'Live' : 'Paused'}</span>
        <button type="button" onClick={() => setLive(!isLive)}>
          {isLive ? 'Pause' : 'Resume'}
        </button>
      </PageTitle>
      <Journal key={isOfAll} {...{ isOfAll, isLive }} chosen={segments.at(isOfAll ? 1 : 0)} />
    </>
  );
}
