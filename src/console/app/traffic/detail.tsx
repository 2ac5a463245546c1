import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { path, useApi } from '../api.js';
import { href } from '../location.js';
import { cet } from '../time.js';
import type { JournalEntry, MarketJson, Payload, UserView } from '../types.js';
import { Await, CopyButton, DetailCard, Empty, FactList } from '../ui/basics.js';
import { CodeBlock } from '../ui/code.js';
import type { Mark } from '../ui/code.js';
import { Switch } from '../ui/form.js';
import { innerDocument } from '../ui/markup.js';
import { OutcomeBadge, Reasons, faultMarks, findingMarks } from '../ui/outcome.js';
import { channelName, roleName, size } from '../words.js';
import { curlOf, stockPasswordOf } from './curl.js';
import { RuleDialog } from './rule-dialog.js';

interface View {
  name: string;
  text: string;
  payload: Payload;
  marks: Mark[];
}

function viewsOf(entry: JournalEntry): View[] {
  const { request, response, service, lineIn } = entry;
  const [sent, answer] = [request, response].map(({ body = '' }) => body);
  const [sentDocument, answerDocument] = [sent, answer].map(innerDocument);
  // A file that came without an envelope is its own document. An upload's findings are about its document.
  const [faults, findings] = [faultMarks(entry), findingMarks(entry)];
  const inner = sentDocument
    ? [...(lineIn === 'document' ? faults : []), ...(service === 'infs' ? [] : findings)]
    : [];
  const outer = [...faults, ...findings].filter((mark) => !inner.includes(mark));
  const stack = entry.mockFailure?.stack;
  return [
    ...(stack
      ? [{ name: 'Stack', text: stack, payload: { bytes: stack.length, truncated: false }, marks: [] }]
      : []),
    { name: 'Request', text: sent, payload: request, marks: outer },
    ...(sentDocument
      ? [{ name: 'Request document', text: sentDocument, payload: request, marks: inner }]
      : []),
    { name: 'Response', text: answer, payload: response, marks: [] },
    ...(answerDocument
      ? [{ name: 'Response document', text: answerDocument, payload: response, marks: [] }]
      : []),
  ];
}

function Bodies({ entry }: { entry: JournalEntry }): JSX.Element {
  const views = useMemo(() => viewsOf(entry), [entry]);
  const [chosen, choose] = useState<string>();
  const { name, text, payload, marks } =
    views.find((view) => view.name === chosen) ??
    views.find((view) => view.marks.some(({ tone }) => tone === 'bad')) ??
    views.find((view) => view.marks.length > 0) ??
    views.find((view) => view.name.endsWith('document')) ??
    views[0];
  const note = payload.truncated
    ? `The journal keeps only the start of these ${size(payload.bytes)}.`
    : [payload.contentType?.split(';')[0], size(payload.bytes)].filter(Boolean).join(' · ');
  const stem = `${entry.id}-${name.toLowerCase().replace(' ', '-')}`;
  return (
    <>
      <Switch label="Body" options={views.map((view) => view.name)} value={name} onChange={choose} />
      {text ? (
        <CodeBlock key={name} label={name} {...{ text, stem, marks, note }} />
      ) : (
        <Empty title={`The ${name.toLowerCase()} has no body`}>
          {name === 'Response' && entry.messageId && !entry.status && (
            <>
              On this channel the answer is{' '}
              <a href={href('messages', 'inbound', entry.messageId)}>the acknowledgement</a>.
            </>
          )}
        </Empty>
      )}
    </>
  );
}

function CopyCurl({ entry }: { entry: JournalEntry }): JSX.Element | null {
  const users = useApi<UserView[]>('/users').data;
  const market = useApi<MarketJson>('/market').data;
  if (!users || !market) return null;
  return (
    <CopyButton label="Copy as curl" text={() => curlOf(entry, stockPasswordOf(entry, users, market))} />
  );
}

function Exchange({ entry }: { entry: JournalEntry }): JSX.Element {
  const [isMakingRule, setMakingRule] = useState(false);
  const { id, service, channel, dataFlow, user, sender, senderCode, role, messageId, rule, url, request } =
    entry;
  const isHttp = channel === 'webservice' || channel === 'manual';
  const hasWholeRequest = isHttp && url && !request.truncated && (request.body || request.bytes === 0);
  return (
    <>
      <div class="card-title">
        <h2>
          #{id} {service} {dataFlow} <OutcomeBadge of={entry} />
        </h2>
        <div class="actions">
          {hasWholeRequest && <CopyCurl entry={entry} />}
          {service !== 'mock' && (
            <button type="button" class="small" onClick={() => setMakingRule(true)}>
              Make a rule
            </button>
          )}
        </div>
      </div>
      <Reasons of={entry} />
      <FactList
        facts={{
          Time: cet(entry.time, { seconds: true }),
          Channel: [channelName(channel), entry.status && `HTTP ${entry.status}`, `${entry.durationMs} ms`]
            .filter(Boolean)
            .join(' · '),
          Result: entry.acknowledgement && entry.outcome,
          Place: !isHttp && url,
          User: user,
          Sender: sender ? (
            <>
              <a href={href('market', 'parties', sender)}>{sender}</a> {role && `as ${roleName(role)}`}
            </>
          ) : (
            senderCode
          ),
          Period: entry.period,
          'Document id': entry.documentId,

          message_id:
            messageId &&
            (service === 'msgs' ? (
              <a href={href('messages', 'inbound', messageId)}>{messageId}</a>
            ) : (
              messageId
            )),
          'Scenario rule': rule && (
            <a href={href('controls')}>{rule.description ?? `Rule ${rule.index + 1}`}</a>
          ),
        }}
      />
      <Bodies entry={entry} />
      {isMakingRule && <RuleDialog entry={entry} onClose={() => setMakingRule(false)} />}
    </>
  );
}

export function Detail({ id }: { id: string }): JSX.Element {
  // A rule may hold the response back for a while after the exchange is in the journal.
  const [isAwaited, setAwaited] = useState(false);
  const loaded = useApi<JournalEntry>(path`/journal/${id}`, { live: isAwaited });
  const lacksResponse = Boolean(loaded.data?.response.contentType && loaded.data.response.bytes === 0);
  if (lacksResponse !== isAwaited) setAwaited(lacksResponse);
  return (
    <DetailCard label="Exchange" href={href('traffic', id)}>
      <Await loaded={loaded}>{(entry) => <Exchange entry={entry} />}</Await>
    </DetailCard>
  );
}
