import { PARTIES, entsoe } from '../entsoe/dialect.js';
import { formatOf } from '../layout.js';

/** ENTSO-E Acknowledgement Document 6.0, as a real one from eSett has it. */
export const acknowledgementDocument = formatOf(entsoe, {
  root: 'AcknowledgementDocument',
  namespace: 'urn:entsoe.eu:wgedi:acknowledgement:acknowledgementdocument:6:0',
  schema: 'acknowledgement.xsd',
  isRootBare: true,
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
