import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { JournalEntry } from '../types.js';
import { Switch, TextArea } from '../ui/form.js';
import { carriedDocument, selectionOf } from './carried-document.js';
import type { CarriedDocument } from './carried-document.js';
import { isHttp } from './curl.js';

const PARTS = ['Document', 'Whole request'] as const;

/** Edits a request, or the document that it carries without its escaping. It opens at the fault. */
export function RequestEditor({
  entry,
  body,
  hint,
  onChange,
}: {
  entry: JournalEntry;
  body: string;
  hint?: string;
  onChange: (body: string) => void;
}): JSX.Element {
  const [original] = useState(body);
  const [hasDocument] = useState(() => entry.service === 'msgs' && Boolean(carriedDocument(body)));
  // After an edit, the fault is no longer where it was.
  const place = body === original ? entry.place : undefined;
  const isInDocument = hasDocument && place?.in === 'document';
  const documentOf = (): CarriedDocument | undefined =>
    carriedDocument(body, isInDocument ? place : undefined);
  const [selection] = useState(() => selectionOf(body, isInDocument ? undefined : place));
  const [document, setDocument] = useState(() =>
    hasDocument && (isInDocument || !place) ? documentOf() : undefined,
  );

  function edit(text: string): void {
    if (document) setDocument({ ...document, text });
    onChange(document ? document.envelopeWith(text) : text);
  }
  return (
    <>
      {hasDocument && (
        <Switch
          label="Part to edit"
          options={PARTS}
          value={document ? 'Document' : 'Whole request'}
          onChange={(part) => setDocument(part === 'Document' ? (document ?? documentOf()) : undefined)}
        />
      )}
      <TextArea
        label={isHttp(entry) && !document ? 'Request body' : 'Document'}
        hint={hint}
        rows={16}
        selection={document?.selection ?? selection}
        value={document?.text ?? body}
        onChange={edit}
      />
    </>
  );
}
