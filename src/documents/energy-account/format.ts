import { PARTIES, entsoe } from '../entsoe/dialect.js';
import { formatOf } from '../layout.js';

/** ENTSO-E Energy Account Report 1.2. The doubled d in its namespace is eSett's. */
export const energyAccountReport = formatOf(entsoe, {
  root: 'EnergyAccountReport',
  namespace: 'urn:ediel:org:neg:esp:energyaccountreportddocument:1:0',
  schema: 'energy-account.xsd',
  header: [
    'DocumentIdentification',
    'DocumentVersion',
    'DocumentType',
    'DocumentStatus',
    'ProcessType',
    'ClassificationType',
    ...PARTIES,
    'DocumentDateTime',
    'AccountingPeriod',
    'Domain',
  ],
  series: {
    element: 'AccountTimeSeries',
    fields: [
      'SendersTimeSeriesIdentification',
      'BusinessType',
      'Product',
      'ObjectAggregation',
      'Area',
      'Party',
      'MeasurementUnit',
      'Currency',
      'Period',
    ],
    point: 'AccountInterval',
  },
});
