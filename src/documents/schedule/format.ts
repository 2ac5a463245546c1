import { PARTIES, entsoe } from '../entsoe/dialect.js';
import { formatOf } from '../layout.js';

export const TRADE_FIELDS = [
  'SendersTimeSeriesIdentification',
  'SendersTimeSeriesVersion',
  'BusinessType',
  'Product',
  'ObjectAggregation',
  'InArea',
  'OutArea',
  'InParty',
  'OutParty',
  'CapacityAgreementIdentification',
  'MeasurementUnit',
];

/** ENTSO-E ESS Schedule Document 4.1 */
export const scheduleDocument = formatOf(entsoe, {
  root: 'ScheduleDocument',
  namespace: 'urn:entsoe.eu:wgedi:ess:scheduledocument:4:1',
  schema: 'schedule.xsd',
  header: [
    'DocumentIdentification',
    'DocumentVersion',
    'DocumentType',
    'ProcessType',
    'ScheduleClassificationType',
    ...PARTIES,
    'CreationDateTime',
    'ScheduleTimeInterval',
    'Domain',
    'SubjectParty',
    'SubjectRole',
  ],
  series: { element: 'ScheduleTimeSeries', fields: [...TRADE_FIELDS, 'Period'] },
});
