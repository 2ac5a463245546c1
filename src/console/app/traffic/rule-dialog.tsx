import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { send, useAction, useApi } from '../api.js';
import { href } from '../location.js';
import type { FlowView, JournalEntry, UserView } from '../types.js';
import { CopyButton, ErrorNote } from '../ui/basics.js';
import { Dialog, DialogActions } from '../ui/dialog.js';
import { Checks, Form, Select, TextArea } from '../ui/form.js';
import type { Option } from '../ui/form.js';
import { choicesFor, conditionsOf, ruleYaml } from './rule.js';

const TIMES: Option[] = [
  ['1', 'Once'],
  ['2', 'Twice'],
  ['5', 'Five times'],
  ['', 'Always'],
];

interface Props {
  entry: JournalEntry;
  onClose: () => void;
}

/** Opens once it is known what a rule may name, so that the choices do not change under the user. */
export function RuleDialog(props: Props): JSX.Element {
  const flows = useApi<FlowView[]>('/flows');
  const users = useApi<UserView[]>('/users');
  if (!flows.data || !users.data) return <ErrorNote error={flows.error ?? users.error} />;
  return <RuleForm {...props} flows={flows.data} users={users.data} />;
}

function RuleForm({
  entry,
  onClose,
  flows,
  users,
}: Props & { flows: FlowView[]; users: UserView[] }): JSX.Element {
  const [form, setForm] = useState<{ keys: string[]; choice: string; times: string; edited?: string }>({
    keys: ['service', 'dataFlow', 'user'],
    choice: '0',
    times: '1',
  });
  const change = (part: Partial<typeof form>): void => setForm({ ...form, edited: undefined, ...part });
  const action = useAction();

  // Only INFS records a flow as the client spelled it.
  const conditions = conditionsOf(entry, (key, value) =>
    key === 'user'
      ? users.some(({ id }) => id === value)
      : entry.service !== 'infs' || flows.some(({ code, service }) => code === value && service === 'infs'),
  );
  const choices = choicesFor(entry);
  const when = Object.fromEntries(Object.entries(conditions).filter(([key]) => form.keys.includes(key)));
  const yaml = form.edited ?? ruleYaml(when, form.times, choices[Number(form.choice)][1]);
  async function add(): Promise<void> {
    await send('POST', '/scenario/rules', yaml);
    location.assign(href('controls'));
  }
  return (
    <Dialog title={`Make a rule from #${entry.id}`} onClose={onClose}>
      <Form onSubmit={() => action.run(add)}>
        <Checks
          label="Match requests with the same"
          options={Object.keys(conditions).map((key) => [key, key])}
          values={form.keys}
          onChange={(keys) => change({ keys })}
        />
        <div class="fields">
          <Select
            label="Respond with"
            options={choices.map(([label], index) => [String(index), label])}
            value={form.choice}
            onChange={(choice) => change({ choice })}
          />
          <Select
            label="How often"
            options={TIMES}
            value={form.times}
            onChange={(times) => change({ times })}
          />
        </div>
        <TextArea
          label="Rule"
          hint="Edit it here, or copy it into a scenario file to keep it."
          rows={6}
          value={yaml}
          onChange={(edited) => change({ edited })}
        />
        <ErrorNote error={action.error} />
        <DialogActions submit="Add to the scenario" onClose={onClose}>
          <CopyButton text={() => yaml} of="the rule" />
        </DialogActions>
      </Form>
    </Dialog>
  );
}
