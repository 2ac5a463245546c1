import { formatOf } from '../layout.js';
import type { Format } from '../model.js';
import { PARTICIPANTS, cim } from './dialect.js';

const IEC = 'urn:iec62325.351:tc57wg16:451';
const IDENTITY = ['mRID', 'revisionNumber', 'type'];

export const cimScheduleDocument = formatOf(cim, {
  root: 'Schedule_MarketDocument',
  namespace: `${IEC}-2:scheduledocument:5:1`,
  schema: 'cim-schedule.xsd',
  isCertain: true,
  header: [
    ...IDENTITY,
    'process.processType',
    'process.classificationType',
    ...PARTICIPANTS,
    'createdDateTime',
    'schedule_Time_Period.timeInterval',
    'domain.mRID',
  ],
  series: {
    element: 'TimeSeries',
    fields: [
      'mRID',
      'version',
      'businessType',
      'product',
      'objectAggregation',
      'in_Domain.mRID',
      'out_Domain.mRID',
      'measurement_Unit.name',
      'curveType',
      'Period',
    ],
  },
});

export const cimPublicationDocument = formatOf(cim, {
  root: 'Publication_MarketDocument',
  namespace: `${IEC}-3:publicationdocument:7:1`,
  schema: 'cim-publication.xsd',
  isCertain: true,
  header: [...IDENTITY, ...PARTICIPANTS, 'createdDateTime', 'period.timeInterval', 'domain.mRID'],
  series: {
    element: 'TimeSeries',
    fields: [
      'mRID',
      'businessType',
      'in_Domain.mRID',
      'out_Domain.mRID',
      'currency_Unit.name',
      'price_Measure_Unit.name',
      'curveType',
      'Period',
    ],
  },
});

/** The guidelines name no version, so both current ones are taken. */
export const cimActivationDocuments: Format[] = ['2', '1'].map((minor) =>
  formatOf(cim, {
    root: 'Activation_MarketDocument',
    namespace: `${IEC}-7:activationdocument:6:${minor}`,
    schema: `cim-activation-6-${minor}.xsd`,
    isCertain: true,
    header: [
      ...IDENTITY,
      'process.processType',
      ...PARTICIPANTS,
      'createdDateTime',
      'activation_Time_Period.timeInterval',
      'domain.mRID',
    ],
    series: {
      element: 'TimeSeries',
      fields: [
        'mRID',
        'resourceProvider_MarketParticipant.mRID',
        'businessType',
        'acquiring_Domain.mRID',
        'connecting_Domain.mRID',
        'measurement_Unit.name',
        'flowDirection.direction',
        'marketObjectStatus.status',
        'registeredResource.mRID',
        'Period',
        'Reason',
      ],
    },
  }),
);
