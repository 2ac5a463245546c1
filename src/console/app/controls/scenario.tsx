import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { send, useAction, useApi } from '../api.js';
import type { ScenarioState, Verdict } from '../types.js';
import { Await, Badge, Card, Feedback } from '../ui/basics.js';
import { FileInput, Form, Select, Switch, TextArea } from '../ui/form.js';
import { plural } from '../words.js';
import { ScenarioEditor } from './scenario-editor.js';

const SOURCES = ['Shipped', 'File', 'Text'] as const;

/** The keys of a scenario that its summary shows in a way of their own. */
const COUNTED = ['description', 'rules', 'expect', 'quirks'];

const SAMPLE = `rules:
  - when: { service: infs, dataFlow: IM }
    times: 2
    respond: { fault: TechnicalIssue }
expect:
  - when: { dataFlow: IM }
    count: 3
`;

export function ScenarioSummary(): JSX.Element {
  const checks = useApi<Verdict>('/verify', { live: true }).data?.checks ?? [];
  const met = checks.filter(({ passed }) => passed).length;
  return (
    <Await loaded={useApi<ScenarioState>('/scenario', { live: true })}>
      {({ keys, descriptions, rules, quirks }) => (
        <>
          {descriptions.map((text, index) => (
            <p key={index}>{text}</p>
          ))}
          {keys.length + checks.length === 0 ? (
            <p class="muted">No scenario is in force. The mock answers from its market.</p>
          ) : (
            <div class="actions">
              <Badge tone={rules.length > 0 ? 'info' : 'plain'}>{plural(rules.length, 'rule')}</Badge>
              {checks.length > 0 && (
                <Badge tone={met === checks.length ? 'good' : 'bad'}>
                  {met} of {plural(checks.length, 'expectation')} met
                </Badge>
              )}
              {keys
                .filter((key) => !COUNTED.includes(key))
                .map((key) => (
                  <Badge key={key} tone="info">
                    Sets {key}
                  </Badge>
                ))}
              {quirks.map((quirk) => (
                <Badge key={quirk} tone="warn">
                  {quirk}
                </Badge>
              ))}
            </div>
          )}
        </>
      )}
    </Await>
  );
}

export function ScenarioCard(): JSX.Element {
  const shipped = useApi<{ name: string; description?: string }[]>('/scenarios').data ?? [];
  const [source, setSource] = useState<(typeof SOURCES)[number]>('Shipped');
  const [name, setName] = useState('outage-then-recovery');
  const [file, setFile] = useState<File>();
  const [text, setText] = useState(SAMPLE);
  const action = useAction();
  const use = (scenario: string | File | undefined, done: string): void =>
    action.run(() => send('PUT', '/scenario', scenario).then(() => done));
  const [isEditing, setEditing] = useState(false);
  const saved = (): void => action.run(() => Promise.resolve('The edited scenario is in force.'));
  const actions = (
    <>
      <button type="button" class="small" onClick={() => setEditing(true)}>
        Edit
      </button>
      <a
        class="button small"
        href="__mock/scenario.yaml"
        download
        title="A file for --scenario. It holds any password that the scenario sets."
      >
        Export
      </a>
      <button type="button" class="small" onClick={() => use('', 'The scenario is cleared.')}>
        Clear
      </button>
    </>
  );
  return (
    <Card title="Scenario" actions={actions}>
      {isEditing && <ScenarioEditor onSaved={saved} onClose={() => setEditing(false)} />}
      <ScenarioSummary />
      <hr />
      <Form
        onSubmit={() => use({ Shipped: name, File: file, Text: text }[source], 'The scenario is in force.')}
      >
        <div class="row spread">
          <Switch label="Load from" options={SOURCES} value={source} onChange={setSource} />
          <button class="primary">Load scenario</button>
        </div>
        {source === 'Shipped' && (
          <Select
            label="Shipped scenario"
            hideLabel
            hint={shipped.find((it) => it.name === name)?.description}
            options={shipped.map((it) => [it.name, it.name])}
            value={name}
            onChange={setName}
          />
        )}
        {source === 'File' && (
          <FileInput
            label="Scenario file"
            hideLabel
            hint="YAML or JSON, as for --scenario."
            onChange={setFile}
          />
        )}
        {source === 'Text' && (
          <TextArea
            label="Scenario text"
            hideLabel
            hint="YAML or JSON."
            rows={9}
            value={text}
            onChange={setText}
          />
        )}
      </Form>
      <Feedback action={action} />
    </Card>
  );
}
