import { listOfElement, nameOf } from '../codes/naming.js';
import { declaredElements } from '../documents/validate.js';
import type { Market } from '../market/market.js';
import type { InfsFlow } from '../services/infs/flow.js';
import { FLOWS } from '../services/infs/flows/index.js';
import { INFS_FLOWS } from '../services/infs/index.js';
import type { Query } from '../services/infs/query.js';
import type { InboundFlow } from '../services/msgs/flow.js';
import { INBOUND } from '../services/msgs/flows/index.js';
import { INBOUND_FLOWS } from '../services/msgs/index.js';
import { SERVICES } from '../services/registry.js';
import { DEFAULT_SETTINGS } from '../scenario/scenario.js';
import { matchableFlowsOf } from '../scenario/vocabulary.js';

// The mistakes in a flow's description that compile, and would then show only as a wrong answer.

export const unlisted = (codes: readonly string[], flows: readonly { code: string }[]): string[] =>
  codes
    .filter((code) => !flows.some((flow) => flow.code === code))
    .map((code) => `${code} has no description in flows/index.ts.`);

export function infsMistakes(flow: InfsFlow, market: Market): string[] {
  if (!('offers' in flow)) return [];
  const offers = [...flow.offers(market)];
  if (offers.length === 0) return [`${flow.code} has no offer in the default market.`];
  const unfiltered = flow.attributes.filter(
    ({ name, sections }) => sections && !offers.some(({ filters }) => name in filters),
  );
  // Columns depend on no more of a request than this.
  const query = { settings: DEFAULT_SETTINGS, currency: 'EUR', values: {} } as unknown as Query;
  const declared = declaredElements(flow.format);
  const unknown = flow.columns(offers[0].series, query).filter(({ element }) => !declared.has(element));
  return [
    ...unfiltered.map(({ name }) => `${flow.code} takes ${name}, but no offer has it among its filters.`),
    ...unknown.map(
      ({ element }) => `${flow.code} has the column ${element}, which ${flow.format.schema} lacks.`,
    ),
  ];
}

export function inboundMistakes({ code, formats, recognisedBy }: InboundFlow): string[] {
  return formats.flatMap((format) =>
    Object.keys(recognisedBy)
      .filter((name) => !declaredElements(format).has(name))
      .map((name) => `${code} is recognised by ${name}, which ${format.schema} lacks.`),
  );
}

export const unnamed = (element: string, codes: readonly string[]): string[] =>
  codes
    .filter((code) => !nameOf(listOfElement(element), code))
    .map((code) => `The ${element} ${code} has no name in src/codes/names.ts.`);

export const flowMistakes = (market: Market): string[] => [
  ...unnamed('DataFlow', SERVICES.flatMap(matchableFlowsOf)),
  ...FLOWS.flatMap(({ attributes }) =>
    attributes.flatMap(({ name, choices = [] }) =>
      unnamed(
        name,
        choices.filter((it) => it !== 'All'),
      ),
    ),
  ),
  ...INBOUND.flatMap(({ recognisedBy }) => Object.entries(recognisedBy).flatMap((it) => unnamed(...it))),
  ...unlisted(INFS_FLOWS, FLOWS),
  ...unlisted(INBOUND_FLOWS, INBOUND),
  ...FLOWS.flatMap((flow) => infsMistakes(flow, market)),
  ...INBOUND.flatMap(inboundMistakes),
];
