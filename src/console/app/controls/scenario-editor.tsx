import type { JSX } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import { getText, send, useAction } from '../api.js';
import { ErrorNote } from '../ui/basics.js';
import { Dialog, DialogActions } from '../ui/dialog.js';
import { Form, TextArea } from '../ui/form.js';
import { lineAt } from '../ui/marks.js';

const HINT =
  'YAML or JSON. A password shows as ******** and stays as it is. When you save, rules and expectations count from zero again.';

export function ScenarioEditor({
  onSaved,
  onClose,
}: {
  onSaved: () => void;
  onClose: () => void;
}): JSX.Element {
  const [text, setText] = useState<string>();
  const action = useAction();
  useEffect(() => action.run(async () => setText(await getText('/scenario.yaml?editing=true'))), []);
  const selection = useMemo(() => {
    const line = Number(/^line (\d+)/.exec(action.error ?? '')?.[1]);
    return line ? lineAt(text ?? '', line) : undefined;
  }, [action.error]);
  if (text === undefined) return <ErrorNote error={action.error} />;

  async function save(): Promise<void> {
    await send('PUT', '/scenario.yaml', text);
    onSaved();
    onClose();
  }
  return (
    <Dialog title="Edit the scenario in force" isWide onClose={onClose}>
      <Form onSubmit={() => action.run(save)}>
        <TextArea
          label="Scenario in force"
          hideLabel
          hint={HINT}
          rows={20}
          placeholder="No scenario is in force. Write one here."
          selection={selection}
          value={text}
          onChange={setText}
        />
        <ErrorNote error={action.error} />
        <DialogActions submit="Save" onClose={onClose} />
      </Form>
    </Dialog>
  );
}
