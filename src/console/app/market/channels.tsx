import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { send, useAction } from '../api.js';
import { Feedback } from '../ui/basics.js';
import { Form, Input, Select } from '../ui/form.js';
import type { Option } from '../ui/form.js';
import { channelName } from '../words.js';
import { GROUPS, PASSWORD_RULES, patchOf, savedValue } from './channel-fields.js';
import type { ChannelPart } from './channel-fields.js';

const PREFERRED: Option[] = [
  ['', 'The first with an outgoing address'],
  ...['webservice', 'sftp', 'mail', 'amqp'].map((it): Option => [it, channelName(it)]),
];

export function ChannelForm({ party, channels }: { party: string; channels: unknown }): JSX.Element {
  const [edits, setEdits] = useState<Partial<Record<string, string>>>({});
  const action = useAction();
  const valueOf = (name: string): string => edits[name] ?? savedValue(channels, name);
  const bind = (name: string): { value: string; onChange: (value: string) => void } => ({
    value: valueOf(name),
    onChange: (value) => setEdits((old) => ({ ...old, [name]: value })),
  });
  async function save(): Promise<string> {
    await send('PATCH', '/market', { parties: { [party]: { channels: patchOf(channels, edits) } } });
    setEdits({});
    return 'Saved.';
  }

  function inputsOf({ path, fields }: ChannelPart): JSX.Element[] {
    const isEdited = Object.keys(fields).some((key) => `${path}.${key}` in edits);
    const isSaved = savedValue(channels, `${path}.username`) !== '';
    // A saved password is not sent on to an address that may have changed.
    const needsPassword =
      valueOf(`${path}.username`) !== '' && (!isSaved || (isEdited && path.endsWith('outgoing')));
    const secret = {
      type: 'password',
      required: needsPassword,
      placeholder: !isSaved ? '' : needsPassword ? 'Type it again' : 'Unchanged',
    } as const;
    return Object.entries(fields).map(([key, label]) => (
      <Input key={key} label={label} {...bind(`${path}.${key}`)} {...(key === 'password' && secret)} />
    ));
  }
  return (
    <Form onSubmit={() => action.run(save)}>
      <div class="halves">
        <Select
          label="Preferred channel"
          hint="Where eSett delivers acknowledgements and other messages."
          options={PREFERRED}
          {...bind('preferred')}
        />
        <p class="muted">
          An incoming login takes the place of the users' logins on that channel. Its password:{' '}
          {PASSWORD_RULES.toLowerCase()}
        </p>
      </div>
      {Object.entries(GROUPS).map(([title, parts]) => (
        <fieldset key={title} class="group">
          <legend>{title}</legend>
          {parts.map((part, index) => (
            <div key={index} class="fields thirds">
              {inputsOf(part)}
            </div>
          ))}
        </fieldset>
      ))}
      <div class="save">
        <button class="primary">Save channels</button>
        <Feedback action={action} />
      </div>
    </Form>
  );
}
