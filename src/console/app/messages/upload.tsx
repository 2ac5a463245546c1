import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { getText, path, send, useAction, useApi } from '../api.js';
import { href } from '../location.js';
import type { FlowView, OutcomeView, PartySummary, UserView } from '../types.js';
import { ErrorNote, download } from '../ui/basics.js';
import { Dialog, DialogActions } from '../ui/dialog.js';
import { FileInput, Form, Select } from '../ui/form.js';

export function UploadDialog({ onClose }: { onClose: () => void }): JSX.Element {
  const loaded = useApi<UserView[]>('/users?ownFirst=true');
  const users = loaded.data ?? [];
  const parties = useApi<PartySummary[]>('/parties').data ?? [];
  const flows = useApi<FlowView[]>('/flows').data ?? [];
  const [username, setUsername] = useState('');
  const [code, setCode] = useState('');
  const [file, setFile] = useState<File>();
  const action = useAction();

  const user = users.find(({ id }) => id === username) ?? users.at(0);
  const roles = parties.flatMap((party) => (user?.parties.includes(party.id) ? party.roles : []));
  const open = flows.filter((it) => it.service === 'msgs' && it.roles.some((role) => roles.includes(role)));
  const flow = open.find((it) => it.code === code) ?? open.at(0);

  async function upload(): Promise<void> {
    const { entry, messageId, outcome } = await send<OutcomeView>(
      'POST',
      path`/messages/inbound?user=${user?.id ?? ''}`,
      file,
    );
    onClose();
    // Where a rule failed the upload, only the journal tells of it.
    location.assign(
      messageId && /^[A-Z_]+$/.test(outcome)
        ? href('messages', 'inbound', messageId)
        : href('traffic', entry),
    );
  }
  async function example(): Promise<void> {
    if (user && flow)
      download(
        `${flow.code}.xml`,
        await getText(path`/examples/${flow.code}?format=document&user=${user.id}`),
      );
  }
  if (!loaded.data) return <ErrorNote error={loaded.error} />;
  return (
    <Dialog title="Upload a file" onClose={onClose}>
      <Form onSubmit={() => action.run(upload)}>
        <Select
          label="User"
          hint="The document's sender must be one of this user's parties."
          options={users.map(({ id }) => [id, id])}
          value={user?.id ?? ''}
          onChange={setUsername}
        />
        <FileInput
          label="File"
          hint="The document itself, without a SOAP envelope. At most 50 MB."
          onChange={setFile}
        />
        {flow && (
          <div class="row bottom">
            <Select
              label="Nothing at hand? Start from an example"
              options={open.map((it) => [it.code, `${it.code} · ${it.title}`])}
              value={flow.code}
              onChange={setCode}
            />
            <button type="button" onClick={() => action.run(example)}>
              Download example
            </button>
          </div>
        )}
        <ErrorNote error={action.error} />
        <DialogActions submit={action.isBusy ? 'Working…' : 'Upload'} onClose={onClose} />
      </Form>
    </Dialog>
  );
}
