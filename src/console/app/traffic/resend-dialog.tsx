import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { path, send, useAction, useApi } from '../api.js';
import { href } from '../location.js';
import type { JournalEntry, OutcomeView, UserView } from '../types.js';
import { ErrorNote } from '../ui/basics.js';
import { Dialog, DialogActions } from '../ui/dialog.js';
import { Form, Input, Select, TextArea } from '../ui/form.js';
import { Reasons } from '../ui/outcome.js';
import { withLineFeeds } from './carried-document.js';
import { MASKED, hasFailedLogin, hasWholeBody, isHttp } from './curl.js';
import { RequestEditor } from './request-editor.js';

interface Props {
  entry: JournalEntry;
  onClose: () => void;
}

/** A document from another channel is uploaded by hand, which takes only XML. */
export const canResend = (entry: JournalEntry): boolean =>
  hasWholeBody(entry) &&
  (isHttp(entry) || (entry.service === 'msgs' && /^\s*</.test(entry.request.body ?? '')));

function Login({
  entry,
  form: { user, password },
  hasPassword,
  change,
}: {
  entry: JournalEntry;
  form: { user?: string; password: string };
  hasPassword: boolean;
  change: (part: { user?: string; password?: string }) => void;
}): JSX.Element {
  const hint = hasFailedLogin(entry)
    ? 'This login failed, and the journal does not keep passwords. Type the one to try.'
    : "If this is empty, the mock fills in the user's own password.";
  return (
    <>
      {user !== undefined && <Input label="Username" value={user} onChange={(it) => change({ user: it })} />}
      {(hasPassword || user !== undefined) && (
        <Input
          label="Password"
          type="password"
          hint={hint}
          value={password}
          onChange={(it) => change({ password: it })}
        />
      )}
    </>
  );
}

function showSent({ entry }: OutcomeView, onClose: () => void): void {
  onClose();
  location.assign(href('traffic', entry));
}

function QueryForm({ entry: { id, service, url = '' }, onClose }: Props): JSX.Element {
  const [target, setTarget] = useState(url.replace(new RegExp(`^.*?//[^?]*?/${service}(?=/)`, 'i'), ''));
  const action = useAction();
  const resend = async (): Promise<void> =>
    showSent(await send('POST', path`/journal/${id}/resend`, { target: target.trim() }), onClose);
  return (
    <Form onSubmit={() => action.run(resend)}>
      <TextArea label="Route and query" rows={4} required value={target} onChange={setTarget} />
      <ErrorNote error={action.error} />
      <DialogActions submit={action.isBusy ? 'Sending…' : 'Send'} onClose={onClose} />
    </Form>
  );
}

function BodyForm({ entry, onClose }: Props): JSX.Element {
  const { id, service, request } = entry;
  const users = useApi<UserView[]>('/users').data ?? [];
  const [form, setForm] = useState({
    body: withLineFeeds(request.body ?? ''),
    contentType: request.contentType ?? '',
    user: service === 'transparency' ? (entry.user ?? '') : undefined,
    password: '',
  });
  const change = (part: Partial<typeof form>): void => setForm((old) => ({ ...old, ...part }));
  const action = useAction();
  const uploader =
    users.find((it) => it.id === (form.user ?? entry.user)) ??
    users.find(({ parties }) => parties.includes(entry.sender ?? '')) ??
    users.at(0);

  async function resend(): Promise<void> {
    const sent = isHttp(entry)
      ? await send<OutcomeView>('POST', path`/journal/${id}/resend`, {
          ...form,
          user: form.user || undefined,
          password: form.password || undefined,
        })
      : await send<OutcomeView>('POST', path`/messages/inbound?user=${uploader?.id ?? ''}`, form.body);
    showSent(sent, onClose);
  }
  const notes = [
    service === 'msgs' &&
      'A document id that was received before is refused, so change it or raise its version.',
    /<(\w+:)?Timestamp/.test(form.body) && 'A WS-Security Timestamp is moved to the present.',
  ];
  return (
    <Form onSubmit={() => action.run(resend)}>
      <RequestEditor
        entry={entry}
        body={form.body}
        hint={notes.filter(Boolean).join(' ') || undefined}
        onChange={(body) => change({ body })}
      />
      <div class="fields wide">
        {isHttp(entry) ? (
          <>
            <Input
              label="Content-Type"
              value={form.contentType}
              onChange={(contentType) => change({ contentType })}
            />
            <Login {...{ entry, form, change }} hasPassword={MASKED.test(form.body)} />
          </>
        ) : (
          <Select
            label="User"
            hint="The document is uploaded by hand, as this user."
            options={users.map((it) => [it.id, it.id])}
            value={uploader?.id ?? ''}
            onChange={(user) => change({ user })}
          />
        )}
      </div>
      <ErrorNote error={action.error} />
      <DialogActions submit={action.isBusy ? 'Sending…' : 'Send'} onClose={onClose} />
    </Form>
  );
}

export const ResendDialog = (props: Props): JSX.Element => (
  <Dialog title={`Edit and resend #${props.entry.id}`} isWide onClose={props.onClose}>
    <Reasons of={{ ...props.entry, findings: [] }} />
    {props.entry.method === 'GET' ? <QueryForm {...props} /> : <BodyForm {...props} />}
  </Dialog>
);
