import { PARTIES, entsoe } from '../entsoe/dialect.js';
import { formatOf } from '../layout.js';

/** NEG Publication Document 1.0 */
export const publicationDocument = formatOf(entsoe, {
  root: 'PublicationDocument',
  namespace: 'urn:ediel:org:neg:ecan:publicationdocument:1:0',
  schema: 'publication.xsd',
  header: [
    'DocumentIdentification',
    'DocumentVersion',
    'DocumentType',
    'ProcessType',
    ...PARTIES,
    'CreationDateTime',
    'PublicationTimeInterval',
    'Domain',
  ],
  series: {
    element: 'PublicationTimeSeries',
    fields: [
      'TimeSeriesIdentification',
      'BusinessType',
      'InArea',
      'OutArea',
      'ContractType',
      'Currency',
      'MeasureUnitPrice',
      'Period',
    ],
  },
});
