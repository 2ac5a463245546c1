import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { JournalEntry, Payload } from '../types.js';
import { Empty } from '../ui/basics.js';
import { CodeBlock } from '../ui/code.js';
import { Switch } from '../ui/form.js';
import type { Mark } from '../ui/marks.js';
import { innerDocument } from '../ui/markup.js';
import { marksOf } from '../ui/outcome.js';
import { DataTable } from '../ui/table.js';
import { size } from '../words.js';

const HEADERS = 'Headers';

interface View {
  name: string;
  text: string;
  payload: Payload;
  marks: Mark[];
}

function viewsOf(entry: JournalEntry): View[] {
  const { request, response } = entry;
  const [sent, answer] = [request, response].map(({ body = '' }) => body);
  const [sentDocument, answerDocument] = [sent, answer].map(innerDocument);
  // A file that came without an envelope is its own document.
  const marks = marksOf(entry);
  const inner = sentDocument ? marks.filter(({ place }) => place.in === 'document') : [];
  const outer = marks.filter((mark) => !inner.includes(mark));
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

function Headers({ entry: { request, response } }: { entry: JournalEntry }): JSX.Element {
  const sides = Object.entries({ Request: request.headers, Response: response.headers });
  return (
    <>
      {sides.map(
        ([side, headers]) =>
          headers && (
            <DataTable
              key={side}
              label={`${side} headers`}
              rows={headers}
              keepsColumns
              columns={[
                { title: `${side} header`, kind: 'name', cell: ({ name }) => name },
                { title: 'Value', kind: 'text', cell: ({ value }) => value },
              ]}
            />
          ),
      )}
      <small>Secrets are masked, so the journal never had them.</small>
    </>
  );
}

function Body({ entry, view }: { entry: JournalEntry; view: View }): JSX.Element {
  const { name, text, payload, marks } = view;
  if (!text) {
    return (
      <Empty title={`The ${name.toLowerCase()} has no body`}>
        {name === 'Response' && entry.messageId && !entry.status && (
          <>On this channel the answer is an acknowledgement, which is shown with the message.</>
        )}
      </Empty>
    );
  }
  const note = payload.truncated
    ? `The journal keeps only the start of these ${size(payload.bytes)}.`
    : [payload.contentType?.split(';')[0], size(payload.bytes)].filter(Boolean).join(' · ');
  const stem = `${entry.id}-${name.toLowerCase().replace(' ', '-')}`;
  return <CodeBlock key={name} label={name} {...{ text, stem, marks, note }} />;
}

/** What was sent and answered. It opens where the fault is. */
export function Bodies({ entry }: { entry: JournalEntry }): JSX.Element {
  const views = useMemo(() => viewsOf(entry), [entry]);
  const [chosen, choose] = useState<string>();
  const view =
    views.find(({ name }) => name === chosen) ??
    views.find(({ marks }) => marks.some(({ tone }) => tone === 'bad')) ??
    views.find(({ marks }) => marks.length > 0) ??
    views.find(({ name }) => name.endsWith('document')) ??
    views.find(({ text }) => text) ??
    views[0];
  const options = [...views.map(({ name }) => name), ...(entry.request.headers ? [HEADERS] : [])];
  return (
    <>
      <Switch label="Body" options={options} value={chosen ?? view.name} onChange={choose} />
      {chosen === HEADERS ? <Headers entry={entry} /> : <Body entry={entry} view={view} />}
    </>
  );
}
