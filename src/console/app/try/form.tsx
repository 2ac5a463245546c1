import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { get, getText, path } from '../api.js';
import { named, roleName } from '../codes.js';
import { dateAt, localMidnight, utc } from '../time.js';
import type { ClockState, FlowView, MarketJson, PartySummary, UserView } from '../types.js';
import { Checks, Form, Input, Select } from '../ui/form.js';
import type { Option } from '../ui/form.js';
import { unescapeXml } from '../ui/markup.js';

type Values = Partial<Record<string, string[]>>;

export interface FormQuestion {
  user: string;
  party?: string;
  role?: string;
  dataFlow: string;
  attributes: Values;
}

interface World {
  flows: FlowView[];
  users: UserView[];
  parties: PartySummary[];
  market: MarketJson;
}

const intervalOf = (first: string, last: string): string =>
  [localMidnight(first), localMidnight(last, 1)].map((time) => utc(time, { seconds: true })).join('/');

/** The attributes of the flow's example, which has data. Where the user has none, yesterday will do. */
async function startingValues(flow: FlowView, user: string): Promise<Values> {
  const example = await getText(path`/examples/${flow.code}?format=document&user=${user}`).catch(() => '');
  const components = [...example.matchAll(/RequestedAttribute v="(?!DataFlow)(\w+)"[^]*?Value v="([^"]*)"/g)];
  if (components.length > 0)
    return Object.fromEntries(components.map(([, name, value]) => [name, [unescapeXml(value)]]));
  const yesterday = dateAt(localMidnight(dateAt((await get<ClockState>('/clock')).now), -1));
  const required = flow.attributes.filter((it) => it.required);
  return {
    ...Object.fromEntries(required.map(({ name, choices = [] }) => [name, choices.slice(0, 1)])),
    TimeInterval: [intervalOf(yesterday, yesterday)],
    TimeResolution: flow.resolutions.slice(0, 1),
  };
}

/** The days are kept as typed, since a date passes through impossible values on the way. */
function Interval({ value, onChange }: { value: string; onChange: (value: string) => void }): JSX.Element {
  const [typed, setTyped] = useState({ value: '', days: ['', ''] });
  const ends = value.split('/').map((text, index) => Date.parse(text) - index);
  const days =
    typed.value === value ? typed.days : [0, 1].map((index) => (ends[index] ? dateAt(ends[index]) : ''));
  function setDay(index: number, day: string): void {
    const next = days.with(index, day);
    const interval = next.every((it) => /^2\d{3}-/.test(it)) ? intervalOf(next[0], next[1]) : value;
    setTyped({ value: interval, days: next });
    onChange(interval);
  }
  return (
    <>
      <div class="fields">
        <Input label="First day" type="date" value={days[0]} onChange={(day) => setDay(0, day)} />
        <Input label="Last day" type="date" value={days[1]} onChange={(day) => setDay(1, day)} />
      </div>
      <Input
        label="TimeInterval"
        hint="In UTC. The days above are CET/CEST."
        value={value}
        onChange={onChange}
      />
    </>
  );
}

function optionsOf(
  { choices, codeList, labels, sections }: FlowView['attributes'][number],
  market: MarketJson,
): Option[] | undefined {
  if (!sections) return choices?.map((choice) => [choice, labels?.[choice] ?? named(codeList, choice)]);
  const entries = sections.flatMap((section) => Object.entries(market[section] ?? {}));
  return entries.flatMap(([id, { code }]): Option[] =>
    typeof code === 'string' ? [[code, `${id} · ${code}`]] : [],
  );
}

interface AttributeProps {
  attribute: FlowView['attributes'][number];
  market: MarketJson;
  values: string[];
  onChange: (values: string[]) => void;
}

export function Attribute({ attribute, market, values, onChange }: AttributeProps): JSX.Element {
  const { name: label, description, required, multiple } = attribute;
  const hint = description === `The ${label}` ? undefined : description;
  const options = optionsOf(attribute, market);
  if (options && multiple) return <Checks {...{ label, hint, options, values, onChange }} />;
  const single = { label, hint, value: values.at(0) ?? '', onChange: (value: string) => onChange([value]) };
  if (!options) return <Input {...single} />;
  return (
    <Select
      {...single}
      options={required && single.value ? options : [['', required ? 'Choose one' : 'Any'], ...options]}
    />
  );
}

interface Props {
  world: World;
  /** What a link asks for, or what was last sent. */
  start: Partial<FormQuestion>;
  isBusy: boolean;
  onSubmit: (question: FormQuestion) => void;
}

export function RequestForm({
  world: { flows, users, parties, market },
  start,
  isBusy,
  onSubmit,
}: Props): JSX.Element {
  const [code, setCode] = useState(start.dataFlow ?? 'IM');
  const [username, setUsername] = useState(start.user);
  const [chosen, choose] = useState(`${start.party} ${start.role}`);
  const [filled, setFilled] = useState<{ of?: string; values: Values }>({
    of: start.attributes && `${start.dataFlow} ${start.user}`,
    values: start.attributes ?? {},
  });
  const flow = flows.find((it) => it.code === code) ?? flows[0];
  const user = users.find(({ id }) => id === username) ?? users.at(0);
  const senders = parties
    .filter(({ id }) => user?.parties.includes(id))
    .flatMap((party) => party.roles.map((role) => ({ key: `${party.id} ${role}`, party, role })));
  const isOpen = (it: FlowView, { role }: { role: string }): boolean =>
    it.roles.some((open) => open === role);
  const sender =
    senders.find(({ key }) => key === chosen) ?? senders.find((it) => isOpen(flow, it)) ?? senders.at(0);

  const subject = `${flow.code} ${user?.id}`;
  useLayoutEffect(() => {
    if (filled.of === subject) return undefined;
    let isCurrent = true;
    choose('');
    void startingValues(flow, user?.id ?? '')
      .catch(() => ({}))
      .then((values) => isCurrent && setFilled({ of: subject, values }));
    return () => void (isCurrent = false);
  }, [subject]);
  const { values } = filled;
  const set = (name: string, list: string[]): void =>
    setFilled({ ...filled, values: { ...values, [name]: list.filter(Boolean) } });

  const submit = (): void =>
    onSubmit({
      user: user?.id ?? '',
      party: sender?.party.id,
      role: sender?.role,
      dataFlow: flow.code,
      attributes: values,
    });
  const flowLabel = (it: FlowView): string =>
    `${it.code} · ${it.title}${senders.some((each) => isOpen(it, each)) ? '' : ' (not open to this user)'}`;
  return (
    <Form onSubmit={submit}>
      <div class="fields">
        <Select
          label="User"
          options={users.map(({ id }) => [id, id])}
          value={user?.id ?? ''}
          onChange={setUsername}
        />
        <Select
          label="Sender"
          options={senders.map(({ key, party, role }) => [key, `${party.id}, ${roleName(role)}`])}
          value={sender?.key ?? ''}
          onChange={choose}
        />
      </div>
      <Select
        label="Flow"
        hint={flow.visibility}
        options={flows.map((it) => [it.code, flowLabel(it)])}
        value={flow.code}
        onChange={setCode}
      />
      <fieldset class="stack" disabled={filled.of !== subject}>
        <Interval
          value={values.TimeInterval?.at(0) ?? ''}
          onChange={(value) => set('TimeInterval', [value])}
        />
        <div class="fields">
          {flow.resolutions.length > 0 && (
            <Select
              label="TimeResolution"
              options={flow.resolutions.map((it) => [it, named('resolution', it)])}
              value={values.TimeResolution?.at(0) ?? ''}
              onChange={(value) => set('TimeResolution', [value])}
            />
          )}
          {flow.attributes
            .toSorted((a, b) => Number(b.required) - Number(a.required))
            .map((attribute) => (
              <Attribute
                key={attribute.name}
                {...{ attribute, market }}
                values={values[attribute.name] ?? []}
                onChange={(list) => set(attribute.name, list)}
              />
            ))}
        </div>
        <button class="primary send" aria-disabled={isBusy}>
          {isBusy ? 'Sending…' : 'Send'}
        </button>
      </fieldset>
    </Form>
  );
}
