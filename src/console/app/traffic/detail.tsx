import type { ComponentChildren, JSX } from 'preact';
import { useState } from 'preact/hooks';
import { path, useApi } from '../api.js';
import { nameOf, roleName } from '../codes.js';
import { SANDBOX, href, sandboxHref } from '../location.js';
import { cet } from '../time.js';
import type { JournalEntry, MarketJson, UserView } from '../types.js';
import { Await, Badge, CopyButton, DetailCard, FactList } from '../ui/basics.js';
import { OutcomeBadge, Reasons } from '../ui/outcome.js';
import { channelName, sandboxName } from '../words.js';
import { Bodies } from './bodies.js';
import { curlOf, hasWholeBody, isHttp, stockPasswordOf } from './curl.js';
import type { Listed } from './journal.js';
import { ResendDialog, canResend } from './resend-dialog.js';
import { RuleDialog } from './rule-dialog.js';

function CopyCurl({ entry }: { entry: JournalEntry }): JSX.Element | null {
  const users = useApi<UserView[]>('/users').data;
  const market = useApi<MarketJson>('/market').data;
  if (!users || !market) return null;
  return (
    <CopyButton label="Copy as curl" text={() => curlOf(entry, stockPasswordOf(entry, users, market))} />
  );
}

/** What can be done with an exchange of this sandbox. */
function Actions({ entry }: { entry: JournalEntry }): JSX.Element {
  const [dialog, setDialog] = useState<'resend' | 'rule'>();
  const close = (): void => setDialog(undefined);
  return (
    <>
      {isHttp(entry) && hasWholeBody(entry) && <CopyCurl entry={entry} />}
      {canResend(entry) && (
        <button type="button" class="small" onClick={() => setDialog('resend')}>
          Edit and resend
        </button>
      )}
      {entry.service !== 'mock' && (
        <button type="button" class="small" onClick={() => setDialog('rule')}>
          Make a rule
        </button>
      )}
      {dialog === 'resend' && <ResendDialog entry={entry} onClose={close} />}
      {dialog === 'rule' && <RuleDialog entry={entry} onClose={close} />}
    </>
  );
}

function Exchange({ entry }: { entry: Listed }): JSX.Element {
  const { id, service, channel, dataFlow, user, sender, senderCode, role, messageId, rule, url, sandbox } =
    entry;
  const isOwn = !sandbox || sandbox.id === SANDBOX;
  /** A link into the exchange's own sandbox, while there is one. */
  const linked = (text: string, ...segments: (string | number)[]): ComponentChildren =>
    sandbox?.deleted ? text : <a href={(isOwn ? '' : sandboxHref(sandbox.id)) + href(...segments)}>{text}</a>;
  return (
    <>
      <div class="card-title">
        <h2>
          #{id} {service} {dataFlow} <OutcomeBadge of={entry} />
        </h2>
        <div class="actions">
          {isOwn ? (
            <Actions entry={entry} />
          ) : sandbox.deleted ? (
            <Badge>Its sandbox is deleted</Badge>
          ) : (
            linked('Open in its sandbox', 'traffic', id)
          )}
        </div>
      </div>
      <Reasons of={entry} />
      <FactList
        facts={{
          Sandbox: sandbox && sandboxName(sandbox),
          Flow: dataFlow && nameOf('dataFlow', dataFlow),
          Time: cet(entry.time, { seconds: true }),
          Channel: [channelName(channel), entry.status && `HTTP ${entry.status}`, `${entry.durationMs} ms`]
            .filter(Boolean)
            .join(' · '),
          Result: entry.acknowledgement && entry.outcome,
          Address: (!isHttp(entry) || entry.method === 'GET') && url,
          User: user,
          Sender: sender ? (
            <>
              {linked(sender, 'market', 'parties', sender)} {role && `as ${roleName(role)}`}
            </>
          ) : (
            senderCode
          ),
          Period: entry.period,
          'Document id': entry.documentId,
          message_id:
            messageId &&
            (service === 'msgs' ? linked(messageId, 'messages', 'inbound', messageId) : messageId),
          'Scenario rule': rule && linked(rule.description ?? `Rule ${rule.index + 1}`, 'controls'),
        }}
      />
      <Bodies entry={entry} />
    </>
  );
}

/** `number` is an id in this sandbox's journal or, with `isOfAll`, a sequence among all sandboxes. */
export function Detail({ number, isOfAll }: { number: string; isOfAll: boolean }): JSX.Element {
  // A rule may hold the response back for a while after the exchange is in the journal.
  const [isAwaited, setAwaited] = useState(false);
  const loaded = useApi<Listed>(isOfAll ? path`/traffic/${number}` : path`/journal/${number}`, {
    live: isAwaited,
  });
  const lacksResponse = Boolean(loaded.data?.response.contentType && loaded.data.response.bytes === 0);
  if (lacksResponse !== isAwaited) setAwaited(lacksResponse);
  return (
    <DetailCard label="Exchange" href={exchangeHref(number, isOfAll)}>
      <Await loaded={loaded}>{(entry) => <Exchange entry={entry} />}</Await>
    </DetailCard>
  );
}

export const exchangeHref = (number: string | number, isOfAll: boolean): string =>
  isOfAll ? href('traffic', 'all', number) : href('traffic', number);
