import { node } from '../../xml/write.js';
import { PARTIES, entsoe } from '../entsoe/dialect.js';
import { formatOf } from '../layout.js';
import type { Dialect } from '../layout.js';

const DIMENSIONS = ['MGA', 'PU_TYPE'];

/** As ENTSO-E's, but a series is described by named dimensions, and its values are named too. */
const basse: Dialect = {
  ...entsoe,
  around: (element, prefix) => entsoe.around(element === 'Value' ? 'Value name="Q"' : element, prefix),
  leaf(name, value, quirks) {
    const leaf = entsoe.leaf(name, value, quirks);
    return DIMENSIONS.includes(name)
      ? node('BusinessDimension', undefined, { name, ...leaf.attributes })
      : leaf;
  },
};

/** Basse Time Series Document. Its namespace is assumed. */
export const basseDocument = formatOf(basse, {
  root: 'BasseTimeSeriesDocument',
  namespace: 'http://www.basse.eu/timeseriesdocument-1.0',
  schema: 'basse.xsd',
  header: ['DocumentIdentification', 'DocumentType', ...PARTIES, 'CreationDateTime', 'DocumentTimeInterval'],
  series: { element: 'TimeSeries', fields: ['TimeSeriesIdentification', 'BusinessDimensions', 'Period'] },
});
