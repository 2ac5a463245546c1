import type { JSX } from 'preact';
import { href } from '../location.js';
import { cet } from '../time.js';
import type { InboundView, JournalEntry, Message } from '../types.js';
import { Badge } from '../ui/basics.js';
import { channelName } from '../words.js';

export type Heading = Omit<Message, 'content'>;
export type Followed = InboundView & {
  content: string;
  acknowledgements: Message[];
  confirmations: Heading[];
};

const DELIVERIES = {
  pending: <Badge tone="warn">Pending</Badge>,
  delivered: <Badge tone="good">Delivered</Badge>,
  failed: <Badge tone="bad">Not delivered</Badge>,
};

/** EDIFACT has several kinds of answer in its place, and they need not agree. */
export const ACK = 'ACK';

const SIGNS = {
  accepted: { word: 'Positive', tone: 'good' },
  rejected: { word: 'Negative', tone: 'bad' },
} as const;

export const timeOf = (time: string): string => cet(time, { seconds: true });

export const SignBadge = ({ of: { acknowledgement } }: { of: Heading }): JSX.Element | null =>
  acknowledgement ? <Badge tone={SIGNS[acknowledgement].tone}>{SIGNS[acknowledgement].word}</Badge> : null;

function SentStep({
  message: { id, time, dataFlow, party, acknowledgement },
}: {
  message: Heading;
}): JSX.Element {
  const sign = acknowledgement && SIGNS[acknowledgement];
  return (
    <li class={sign?.tone ?? 'info'}>
      <strong>
        {sign
          ? `${sign.word} ${dataFlow === ACK ? 'acknowledgement' : dataFlow}`
          : `Confirmation ${dataFlow} to ${party}`}
      </strong>
      <small>
        {timeOf(time)} · <a href={href('messages', 'outbound', id)}>{id}</a>
      </small>
    </li>
  );
}

export const DeliveryBadge = ({ of: { delivery } }: { of: Pick<Message, 'delivery'> }): JSX.Element =>
  delivery ? <>{DELIVERIES[delivery.state]}</> : <Badge>In the mailbox</Badge>;

export function DeliveryStep({ message: { delivery, party } }: { message: Message }): JSX.Element {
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

export function Steps({ message, entry }: { message: Followed; entry?: JournalEntry }): JSX.Element {
  const { time, channel, resultCode, party, acknowledgements, confirmations } = message;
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
        <SentStep key={answer.sequence} message={answer} />,
        <DeliveryStep key={-answer.sequence} message={answer} />,
      ])}
      {confirmations.map((it) => (
        <SentStep key={it.sequence} message={it} />
      ))}
    </ol>
  );
}
