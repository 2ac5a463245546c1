import type { Market } from '../../market/market.js';
import type { AttributeDescription, FlowDescription } from '../flow-description.js';
import { publicCodeOf } from './area-codes.js';
import { OPEN_DATA_FLOWS, OPEN_DATA_PATH } from './index.js';
import { dataSetOf } from './route.js';
import type { Parameter } from './route.js';
import { ROUTES } from './routes/index.js';

function describeParameter(parameter: Parameter, market: Market): AttributeDescription {
  const { name, description, required = false, multiple = false, choices, fallback, sections } = parameter;
  const described = {
    name,
    description: fallback ? `${description}. Without it, ${fallback}` : description,
    required,
    multiple,
  };
  if (name !== 'mba')
    return { ...described, choices: choices && [...choices], sections: sections && [...sections] };
  const labels = market.all('mbas').map((mba) => [publicCodeOf(mba), mba.name] as const);
  return { ...described, choices: labels.map(([code]) => code), labels: Object.fromEntries(labels) };
}

export const describeFlows = (market: Market): FlowDescription[] =>
  OPEN_DATA_FLOWS.map((code) => ({
    code,
    roles: [],
    visibility: 'Anyone sees all of it, with no login.',
    resolutions: [],
    attributes: [],
    routes: ROUTES.filter((route) => dataSetOf(route) === code).map(({ path, summary, parameters, row }) => ({
      path: OPEN_DATA_PATH + path,
      summary,
      parameters: parameters.map((it) => describeParameter(it, market)),
      units: Object.fromEntries(
        Object.entries(row.fields).flatMap(([name, { unit }]) => (unit ? [[name, unit]] : [])),
      ),
    })),
  }));
