import { PARTIES, entsoe } from '../entsoe/dialect.js';
import { formatOf } from '../layout.js';

/** ENTSO-E Acknowledgement Document 6.0 */
export const acknowledgementDocument = formatOf(entsoe, {
  root: 'AcknowledgementDocument',
  namespace: 'urn:entsoe.eu:wgedi:acknowledgementdocument:6:0',
  schema: 'acknowledgement.xsd',
  header: [
    'DocumentIdentification',
    'DocumentDateTime',
    ...PARTIES,
    'ReceivingDocumentIdentification',
    'ReceivingDocumentVersion',
    'ReceivingDocumentType',
    'TimeSeriesRejection',
    'Reason',
  ],
});
