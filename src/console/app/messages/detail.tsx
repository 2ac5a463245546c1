import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { path, useApi } from '../api.js';
import { href } from '../location.js';
import { cet } from '../time.js';
import type { InboundView, JournalEntry, JournalPage, Message } from '../types.js';
import { Await, Badge, Empty, FactList } from '../ui/basics.js';
import { CodeBlock } from '../ui/code.js';
import { Switch } from '../ui/form.js';
import { OutcomeBadge, Reasons, faultMarks, findingMarks } from '../ui/outcome.js';
import { channelName } from '../words.js';

type Followed = InboundView & { content: string; acknowledgements: Message[] };

const KEPT_LENGTH = 256 * 1024;

const DELIVERIES = {
  pending: <Badge tone="warn">Pending</Badge>,
  delivered: <Badge tone="good">Delivered</Badge>,
  failed: <Badge tone="bad">Not delivered</Badge>,
};

/** EDIFACT has several kinds of answer in its place, and they need not agree. */
const ACK = 'ACK';

const timeOf = (time: string): string => cet(time, { seconds: true });

export const ResultBadge = ({ of: { resultCode, accepted } }: { of: InboundView }): JSX.Element => (
  <OutcomeBadge
    of={{ outcome: resultCode, failed: !accepted, acknowledgement: accepted ? 'accepted' : 'rejected' }}
  />
);

export const DeliveryBadge = ({ of: { delivery } }: { of: Pick<Message, 'delivery'> }): JSX.Element =>
  delivery ? <>{DELIVERIES[delivery.state]}</> : <Badge>In the mailbox</Badge>;

function DeliveryStep({ message: { delivery, party } }: { message: Message }): JSX.Element {
  if (!delivery) {
    return (
      <li>
        <strong>Kept in the mailbox of {party}</strong>
        <small>
          It had no outgoing channel. <a href={href('market', 'parties', party, 'channels')}>Configure one</a>
        </small>
      </li>
    );
  }
  const { state, channel, attempts } = delivery;
  const title = { pending: 'On its way', delivered: 'Delivered', failed: 'Not delivered' }[state];
  return (
    <li class={{ pending: 'warn', delivered: 'good', failed: 'bad' }[state]}>
      <strong>
        {title}: {channelName(channel)}
      </strong>
      {attempts.map(({ time, error }, index) => (
        <small key={index}>
          Attempt {index + 1} at {timeOf(time)}, real time: {error ?? 'taken'}
        </small>
      ))}
    </li>
  );
}

function Steps({ message, entry }: { message: Followed; entry?: JournalEntry }): JSX.Element {
  const { time, channel, resultCode, accepted, party, acknowledgements } = message;
  return (
    <ol class="steps" aria-label="Course">
      <li class={resultCode === 'MESSAGE_RECEIVED' ? 'good' : 'bad'}>
        <strong>{resultCode}</strong>
        <small>
          {timeOf(time)} · {channelName(channel)}
          {entry && (
            <>
              {' · '}
              <a href={href('traffic', entry.id)}>exchange #{entry.id}</a>
            </>
          )}
        </small>
      </li>
      {acknowledgements.length === 0 && (
        <li class="warn">
          <strong>No acknowledgement</strong>
          <small>
            {party
              ? 'A scenario rule holds it back, or it has left the mailbox.'
              : 'The sender is not known, so there is no one to answer.'}
          </small>
        </li>
      )}
      {acknowledgements.map((answer) => [
        <li key={answer.sequence} class={answer.dataFlow !== ACK ? 'info' : accepted ? 'good' : 'bad'}>
          <strong>
            {answer.dataFlow !== ACK
              ? answer.dataFlow
              : `${accepted ? 'Positive' : 'Negative'} acknowledgement`}
          </strong>
          <small>
            {timeOf(answer.time)} · <a href={href('messages', 'outbound', answer.id)}>{answer.id}</a>
          </small>
        </li>,
        <DeliveryStep key={-answer.sequence} message={answer} />,
      ])}
    </ol>
  );
}

function Inbound({ message, entry }: { message: Followed; entry?: JournalEntry }): JSX.Element {
  const { id, dataFlow, documentId, documentVersion, party, accepted, explanation, resultCode, content } =
    message;
  const [view, setView] = useState('Document');
  const answers = message.acknowledgements.map(
    (it) => [it.dataFlow === ACK ? 'Acknowledgement' : it.dataFlow, it.content] as const,
  );
  const texts = new Map([['Document', content], ...answers]);
  // The journal knows the lines and the findings, but forgets sooner than the message store.
  const isSame = entry && entry.explanation === explanation;
  const outcome = {
    outcome: resultCode,
    failed: !accepted,
    explanation,
    line: isSame ? entry.line : undefined,
    findings: entry?.findings ?? [],
  };
  const text = texts.get(view);
  const note =
    view === 'Document' && content.length >= KEPT_LENGTH
      ? 'Only the start of the document is kept.'
      : undefined;
  const marks = view === 'Document' ? [...faultMarks(outcome), ...findingMarks(outcome)] : [];
  return (
    <>
      <h2>
        {dataFlow ?? 'Message'} {party && `from ${party}`} <ResultBadge of={message} />
      </h2>
      <Reasons of={outcome} />
      <div class="halves">
        <Steps message={message} entry={entry} />
        <FactList facts={{ message_id: id, 'Document id': documentId, Version: documentVersion }} />
      </div>
      <Switch label="Body" options={[...texts.keys()]} value={view} onChange={setView} />
      {text ? (
        <CodeBlock
          key={view}
          label={view}
          text={text}
          stem={`${id}-${view.toLowerCase()}`}
          marks={marks}
          note={note}
        />
      ) : (
        <Empty title="There is no document to show">
          It could not be read as text, or newer ones have taken its place.
        </Empty>
      )}
    </>
  );
}

export function InboundDetail({ id }: { id: string }): JSX.Element {
  const message = useApi<Followed>(path`/messages/inbound/${id}`, { live: true });
  const journal = useApi<JournalPage>(path`/journal?messageId=${id}`);
  return (
    <Await loaded={journal.data ? message : { error: journal.error }}>
      {(data) => <Inbound message={data} entry={journal.data?.entries.at(0)} />}
    </Await>
  );
}

export function OutboundDetail({ id }: { id: string }): JSX.Element {
  return (
    <Await loaded={useApi<Message>(path`/messages/outbound/${id}`, { live: true })}>
      {(message) => (
        <>
          <h2>
            {message.dataFlow} to {message.party} <DeliveryBadge of={message} />
          </h2>
          <div class="halves">
            <ol class="steps" aria-label="Course">
              <li class="good">
                <strong>Sent</strong>
                <small>{timeOf(message.time)}</small>
              </li>
              <DeliveryStep message={message} />
            </ol>
            <FactList
              facts={{
                'Document id': id,
                'In reply to': message.inReplyTo && (
                  <a href={href('messages', 'inbound', message.inReplyTo)}>{message.inReplyTo}</a>
                ),
              }}
            />
          </div>
          <CodeBlock
            label="Document"
            text={message.content}
            stem={message.fileName.replace(/\.\w+$/, '')}
            note={message.fileName}
          />
        </>
      )}
    </Await>
  );
}
