import { PARTIES, entsoe } from '../entsoe/dialect.js';
import { formatOf } from '../layout.js';

/** NEG Area Specification Document 1.0 */
export const areaSpecificationDocument = formatOf(entsoe, {
  root: 'NEGAreaSpecificationDocument',
  namespace: 'urn:ediel:org:neg:masterdata:areaspecificationdocument:1:0',
  schema: 'area-specification.xsd',
  header: [
    'DocumentIdentification',
    'DocumentType',
    'ProcessType',
    ...PARTIES,
    'CreationDateTime',
    'ValidityPeriod',
  ],
});
