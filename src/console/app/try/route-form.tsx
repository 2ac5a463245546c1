import type { JSX } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import { getText, path } from '../api.js';
import type { FlowView, MarketJson } from '../types.js';
import { Form, Select } from '../ui/form.js';
import { Attribute } from './form.js';

export type RouteView = NonNullable<FlowView['routes']>[number];
type Values = Partial<Record<string, string[]>>;

export interface RouteQuestion {
  route: RouteView;
  values: Values;
}

/** `/EXP14/Prices` for `/opendata/EXP14/Prices`. */
export const shortPath = ({ path: whole }: RouteView): string => whole.slice(whole.indexOf('/', 1));

export function targetOf({ route, values }: RouteQuestion): string {
  const pairs = route.parameters.flatMap(({ name }) => (values[name] ?? []).map((value) => [name, value]));
  // A colon needs no escape, and times read better without.
  const query = new URLSearchParams(pairs).toString().replaceAll('%3A', ':');
  return query ? `${route.path}?${query}` : route.path;
}

/** The parameters of the flow's example, which has rows. */
async function startingValues({ code }: FlowView): Promise<Values> {
  const { searchParams } = new URL(await getText(path`/examples/${code}`));
  return Object.fromEntries([...searchParams.keys()].map((name) => [name, searchParams.getAll(name)]));
}

interface Props {
  flows: FlowView[];
  market: MarketJson;
  /** The flow that a link asks for. */
  code: string | undefined;
  /** What was last sent. */
  start: RouteQuestion | undefined;
  isBusy: boolean;
  onSubmit: (question: RouteQuestion) => void;
}

/** The form for a service that takes GET. */
export function RouteForm({ flows, market, code, start, isBusy, onSubmit }: Props): JSX.Element {
  const choices = flows.flatMap((flow) => (flow.routes ?? []).map((route) => ({ flow, route })));
  const [chosen, choose] = useState(start?.route.path);
  const { flow, route } =
    choices.find((it) => it.route.path === chosen) ??
    choices.find((it) => it.flow.code === code) ??
    choices[0];
  const [filled, setFilled] = useState({ of: start && flow.code, values: start?.values ?? {} });
  useLayoutEffect(() => {
    if (filled.of === flow.code) return undefined;
    let isCurrent = true;
    void startingValues(flow)
      .catch(() => ({}))
      .then((values) => isCurrent && setFilled({ of: flow.code, values }));
    return () => void (isCurrent = false);
  }, [flow.code]);
  const { values } = filled;
  return (
    <Form onSubmit={() => onSubmit({ route, values })}>
      <Select
        label="Route"
        hint={flow.visibility}
        options={choices.map((it) => [it.route.path, `${shortPath(it.route)} · ${it.route.summary}`])}
        value={route.path}
        onChange={choose}
      />
      <fieldset class="stack" disabled={filled.of !== flow.code}>
        {route.parameters.map((attribute) => (
          <Attribute
            key={attribute.name}
            {...{ attribute, market }}
            values={values[attribute.name] ?? []}
            onChange={(list) =>
              setFilled({ ...filled, values: { ...values, [attribute.name]: list.filter(Boolean) } })
            }
          />
        ))}
        <button class="primary send" aria-disabled={isBusy}>
          {isBusy ? 'Sending…' : 'Send'}
        </button>
      </fieldset>
    </Form>
  );
}
