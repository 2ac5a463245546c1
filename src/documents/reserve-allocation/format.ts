import { PARTIES, entsoe } from '../entsoe/dialect.js';
import { formatOf } from '../layout.js';

/** NEG Reserve Allocation Result Document 1.0 */
export const reserveAllocationDocument = formatOf(entsoe, {
  root: 'ReserveAllocationResultDocument',
  namespace: 'urn:ediel:org:neg:errp:reserveallocationresultdocument:1:0',
  schema: 'reserve-allocation.xsd',
  header: [
    'DocumentIdentification',
    'DocumentVersion',
    'DocumentType',
    'ProcessType',
    ...PARTIES,
    'CreationDateTime',
    'ReserveBidTimeInterval',
    'Domain',
  ],
  series: {
    element: 'AllocationTimeSeries',
    fields: [
      'TimeSeriesIdentification',
      'TenderingParty',
      'BusinessType',
      'AcquiringArea',
      'ConnectingArea',
      'MeasureUnitQuantity',
      'Currency',
      'MeasureUnitPrice',
      'ReserveObject',
      'Direction',
      'Period',
      'Reason',
    ],
  },
});
