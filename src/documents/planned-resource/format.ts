import { PARTIES, entsoe } from '../entsoe/dialect.js';
import { formatOf } from '../layout.js';

/** ENTSO-E ERRP Planned Resource Schedule Document 5.0 */
export const plannedResourceDocument = formatOf(entsoe, {
  root: 'PlannedResourceScheduleDocument',
  namespace: 'urn:entsoe.eu:wgedi:errp:plannedresourcescheduledocument:5:0',
  schema: 'planned-resource.xsd',
  header: [
    'DocumentIdentification',
    'DocumentVersion',
    'DocumentType',
    'ProcessType',
    ...PARTIES,
    'CreationDateTime',
    'TimePeriodCovered',
    'Domain',
  ],
  series: {
    element: 'PlannedResourceTimeSeries',
    fields: [
      'TimeSeriesIdentification',
      'BusinessType',
      'Product',
      'ConnectingArea',
      'ResourceObject',
      'ResourceProvider',
      'MeasurementUnit',
      'ObjectAggregation',
      'Period',
    ],
  },
});
