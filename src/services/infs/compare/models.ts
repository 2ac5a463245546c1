import { ESETT, ISR, UP_AND_DOWN } from '../../../codes/codes.js';
import type { Role } from '../../../codes/codes.js';
import type { Aspect, Model } from '../../../comparison/differences.js';
import type { FidelityRow } from '../../../comparison/rows.js';
import { Shape } from '../../../comparison/shape.js';
import { isCode } from '../../../documents/model.js';
import type { Column, Document, Fields, TimeSeries, Value } from '../../../documents/model.js';
import type { Quirks } from '../../../documents/quirks.js';
import type { Sandbox } from '../../../sandbox/sandbox.js';
import { GRIDS } from '../../../time/resolution.js';
import type { Resolution } from '../../../time/resolution.js';
import { ALWAYS, quarterAt } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { parseXml } from '../../../xml/parse.js';
import type { InfsFlow, Offer, SeriesFlow } from '../flow.js';
import type { Query } from '../query.js';
import { allOffers } from '../select.js';

// A flow's model is learnt from documents that its own description writes, so that the two cannot drift apart.

/** Before and after the codes changed, and before and after the results of SHOWN are final. */
const CLOCKS = [Date.UTC(2025, 0, 2), Date.UTC(2026, 0, 2)];
const SHOWN: Span = { from: quarterAt(Date.UTC(2025, 0, 1)), to: quarterAt(Date.UTC(2025, 0, 2)) };

/** What is left out where a retailer has no BRP, or a relation no end. */
const OPTIONAL: Partial<Record<InfsFlow['code'], string[]>> = {
  BIT: ['InParty', 'OutParty'],
  MIM: ['Party'],
  REC: ['BalanceResponsibleInvolvedEnergyParty'],
  MPR: ['BalanceResponsibleInvolvedEnergyParty'],
  ARE: ['ValidityEnd'],
};

function sampleValues({ element, codeOf }: Column, hasZeros: boolean): Float64Array {
  const [a, b, c] = !codeOf ? [1234567, -1, 1e6] : element === 'Direction' ? [1, -1, 1] : [21, 46, 56];
  return Float64Array.from(hasZeros ? [a, 0, b, 0, c] : [a, b]);
}

/** Two periods with a gap between them. */
function samplePeriods(columns: readonly Column[], resolution: Resolution): TimeSeries['periods'] {
  const grid = GRIDS[resolution];
  const first = grid.periodOf(SHOWN.from);
  return [true, false].map((hasZeros, index) => ({
    span: { from: grid.startOf(first + 6 * index), to: grid.startOf(first + (hasZeros ? 5 : 8)) },
    columns: columns.map((column) => sampleValues(column, hasZeros)),
  }));
}

function queryFor(sandbox: Sandbox, changes: Partial<Query> & { role: Role }): Query {
  const { market, scenario } = sandbox;
  const [party] = market.all('parties');
  const times = { now: CLOCKS[1], resolution: 'PT1H', asked: ALWAYS, span: ALWAYS } as const;
  const rest = { entitled: [ALWAYS], values: {}, offsetOf: () => 0 };
  return { market, settings: scenario.settings, party, ...times, ...rest, ...changes };
}

function headerFor(flow: InfsFlow, { party, role, now }: Query, own: Fields | undefined): Fields {
  const parties = { sender: ESETT, senderRole: ISR, receiver: party, receiverRole: role };
  return { ...flow.format.header({ id: 'id', created: new Date(now), interval: SHOWN, ...parties }), ...own };
}

function documentOf(flow: SeriesFlow, offer: Offer, query: Query): Document {
  const { resolution } = query;
  const columns = flow.columns(offer.series, query);
  const fields = { [flow.format.seriesId]: 'id', ...offer.fields, ...flow.fields?.(offer, query) };
  return {
    header: headerFor(flow, query, flow.header(query, SHOWN, offer)),
    series: [{ fields, resolution, columns, periods: samplePeriods(columns, resolution) }],
  };
}

/** One offer of each kind. Who and where it is makes no kind. */
function kindsOfOffer(sandbox: Sandbox, flow: SeriesFlow): Offer[] {
  const choices = flow.attributes.filter((it) => it.choices).map(({ name }) => name);
  const signature = ({ fields, filters }: Offer): string =>
    JSON.stringify([fields, choices.map((name) => filters[name])], (key, value: Value) =>
      value && (isCode(value) || key.endsWith('Identification')) ? '' : value,
    );
  return [...new Map(allOffers(sandbox.market, flow).map((offer) => [signature(offer), offer])).values()];
}

function seriesSamples(sandbox: Sandbox, flow: SeriesFlow): Document[] {
  const offers = kindsOfOffer(sandbox, flow);
  const sample = (offer: Offer, changes: Partial<Query>): Document => {
    const required = flow.attributes.filter((it) => it.required);
    const values = Object.fromEntries(
      required.map(({ name, choices = [] }) => [name, [[offer.filters[name]].flat()[0] ?? choices[0]]]),
    );
    const query = { role: flow.roles[0], resolution: flow.resolutions[0], ...changes };
    return documentOf(flow, offer, queryFor(sandbox, { ...query, values: { ...values, ...changes.values } }));
  };
  const choices = flow.attributes.flatMap(({ name, required, choices: all = [] }) =>
    required ? all.filter((it) => it !== 'All').map((it) => ({ values: { [name]: [it] } })) : [],
  );
  const variations: Partial<Query>[] = [
    { now: CLOCKS[0] },
    ...flow.roles.map((role) => ({ role })),
    ...flow.resolutions.map((resolution) => ({ resolution })),
    ...choices,
  ];
  return [...offers.map((offer) => sample(offer, {})), ...variations.map((it) => sample(offers[0], it))];
}

function samplesOf(sandbox: Sandbox, flow: InfsFlow): Document[] {
  if ('offers' in flow) return seriesSamples(sandbox, flow);
  return flow.roles.map((role, index) => {
    const [{ name, choices = [] }] = flow.attributes;
    const query = queryFor(sandbox, { role, values: { [name]: [choices[index % choices.length]] } });
    return { header: headerFor(flow, query, flow.structure(query)), series: [] };
  });
}

function rowOf({ code, format }: InfsFlow, aspect: Aspect, place: string): FidelityRow {
  if (aspect === 'namespace') return code === 'GENERIC' ? 'infs-schemas' : 'infs-names';
  if (aspect === 'number') return 'infs-numbers';
  if (aspect === 'time' || aspect === 'period' || place.includes('Resolution')) return 'infs-examples';
  if (aspect === 'order' || place === `${format.root}/@schemaLocation`) return 'infs-schemas';
  if (/@scheme(Agency)?Identifier$/.test(place)) return 'infs-agencies';
  if (place.includes('/ProcessType') && code === 'MGT') return 'infs-mgt-process';
  if (place.includes('/ProcessType') && code === 'REP') return 'infs-rep-process';
  if (aspect === 'code' && /^(ACR|CRE)$/.test(code) && /Reason|Direction/.test(place))
    return 'infs-reserve-reasons';
  const isDisputed =
    (code === 'IBA' && place.includes('Amount')) || (code === 'RPM' && place.includes('ProcessRole'));
  return isDisputed ? 'infs-2025-wins' : 'infs-flows';
}

export interface FlowModel extends Model {
  flow: InfsFlow;
}

export function modelOf(sandbox: Sandbox, flow: InfsFlow, quirks: Quirks): FlowModel {
  return sandbox.market.memo(`model of ${flow.code} with ${[...quirks].sort().join()}`, () => {
    const samples = samplesOf(sandbox, flow).map((it) =>
      parseXml([...flow.format.write(it, quirks)].join('')),
    );
    // Whatever a request may filter by, some market has.
    const codes = Object.fromEntries(
      flow.attributes.map(({ name, choices }) => [
        name === 'PU_TYPE' ? 'BusinessDimension' : name,
        choices?.filter((it) => it !== 'All'),
      ]),
    );
    return {
      flow,
      kind: `${flow.code} response`,
      shape: Shape.of(samples),
      codes: { ...codes, Direction: flow.code === 'CRE' ? [UP_AND_DOWN] : [] },
      optional: OPTIONAL[flow.code],
      rowOf: (aspect, place) => rowOf(flow, aspect, place),
    };
  });
}
