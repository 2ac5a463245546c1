import { InputError } from '../../input/input-error.js';
import { suggest } from '../../text/suggest.js';
import type { SeriesFinder } from '../../scenario/data-targets.js';
import type { SeriesFlow } from './flow.js';
import { flowNamed } from './flows/index.js';
import type { Query } from './query.js';
import { allOffers, passesFilters } from './select.js';

/** A scenario's `data` picks series with the attributes that a request would use. */
export const findSeries: SeriesFinder = (market, source) => {
  const { dataFlow, filter = {} } = source.data;
  const flow = flowNamed(dataFlow) as SeriesFlow;
  const offers = allOffers(market, flow);
  const usable = flow.attributes.filter(({ name }) => offers.some(({ filters }) => name in filters));
  const values: Query['values'] = {};
  for (const [name, value] of Object.entries(filter)) {
    const refuse = (message: string): never => {
      throw new InputError(source.problem(['filter', name], message));
    };
    const attribute = usable.find((it) => it.name === name);
    if (!attribute)
      return refuse(
        `does not filter ${dataFlow}. ${suggest(
          name,
          usable.map((it) => it.name),
        )}`,
      );
    const entities = attribute.sections?.flatMap((section) => market.all(section));
    const known = entities?.map(({ id }) => id) ?? attribute.choices;
    const meant = entities?.find(({ code }) => code === value)?.id ?? value;
    if (known && !known.includes(meant)) refuse(`"${value}" is not known. ${suggest(value, known)}`);
    values[attribute.name] = [attribute.meanings?.[meant] ?? meant];
  }
  return offers.filter((offer) => passesFilters(flow, offer, values));
};
