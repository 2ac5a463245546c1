import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { path, useApi } from '../api.js';
import { nameOf, named } from '../codes.js';
import { href } from '../location.js';
import type { InboundView, JournalEntry, JournalPage, Message } from '../types.js';
import { Await, Empty, FactList } from '../ui/basics.js';
import { CodeBlock } from '../ui/code.js';
import { Switch } from '../ui/form.js';
import { OutcomeBadge, Reasons, marksOf } from '../ui/outcome.js';
import { ACK, DeliveryBadge, DeliveryStep, SignBadge, Steps, timeOf } from './steps.js';
import type { Followed } from './steps.js';

const KEPT_LENGTH = 256 * 1024;

export const ResultBadge = ({ of: { resultCode, accepted } }: { of: InboundView }): JSX.Element => (
  <OutcomeBadge
    of={{ outcome: resultCode, failed: !accepted, acknowledgement: accepted ? 'accepted' : 'rejected' }}
  />
);

function Inbound({ message, entry }: { message: Followed; entry?: JournalEntry }): JSX.Element {
  const { id, dataFlow, documentId, documentVersion, party, accepted, explanation, resultCode, content } =
    message;
  const [view, setView] = useState('Document');
  const answers = message.acknowledgements.map(
    (it) => [it.dataFlow === ACK ? 'Acknowledgement' : it.dataFlow, it.content] as const,
  );
  const texts = new Map([['Document', content], ...answers]);
  // The journal knows the places and the findings, but forgets sooner than the message store.
  const isSame = entry && entry.explanation === explanation;
  const outcome = {
    outcome: resultCode,
    failed: !accepted,
    explanation,
    place: isSame ? entry.place : undefined,
    findings: entry?.findings ?? [],
  };
  const text = texts.get(view);
  const note =
    view === 'Document' && content.length >= KEPT_LENGTH
      ? 'Only the start of the document is kept.'
      : undefined;
  const marks = view === 'Document' ? marksOf(outcome).filter(({ place }) => place.in === 'document') : [];
  return (
    <>
      <h2>
        {dataFlow ?? 'Message'} {party && `from ${party}`} <ResultBadge of={message} />
      </h2>
      <Reasons of={outcome} />
      <div class="halves">
        <Steps message={message} entry={entry} />
        <FactList
          facts={{
            Flow: dataFlow && nameOf('dataFlow', dataFlow),
            message_id: id,
            'Document id': documentId,
            Version: documentVersion,
          }}
        />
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

/** A report by the id that its sender gave it. */
function ReportLink({ id }: { id: string }): JSX.Element {
  const report = useApi<InboundView[]>(path`/messages/inbound?search=${id}`).data?.find((it) => it.id === id);
  return (
    <>
      <a href={href('messages', 'inbound', id)}>{report?.documentId ?? id}</a>{' '}
      {report && `(${report.dataFlow} from ${report.party})`}
    </>
  );
}

const describePackage = ({ code, part, parts }: NonNullable<Message['package']>): string =>
  named('dataPackage', code) + (parts > 1 ? `, part ${part} of ${parts}` : '');

export function OutboundDetail({ id }: { id: string }): JSX.Element {
  // The document may have 50 MB, so only its delivery is followed.
  const { data, error } = useApi<Message>(path`/messages/outbound/${id}`);
  const latest = useApi<Message[]>(path`/messages/outbound?id=${id}&limit=1`, { live: true }).data?.at(0);
  return (
    <Await loaded={{ data: data && { ...data, ...latest }, error }}>
      {(message) => (
        <>
          <h2>
            {message.dataFlow} to {message.party} <SignBadge of={message} /> <DeliveryBadge of={message} />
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
                Flow: nameOf('dataFlow', message.dataFlow),
                'Data package': message.package && describePackage(message.package),
                'Document id': id,
                'In reply to': message.inReplyTo && (
                  <a href={href('messages', 'inbound', message.inReplyTo)}>{message.inReplyTo}</a>
                ),
                'Confirms the report': message.confirms && <ReportLink id={message.confirms} />,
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
