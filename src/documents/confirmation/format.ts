import { PARTIES, entsoe } from '../entsoe/dialect.js';
import { formatOf } from '../layout.js';
import { TRADE_FIELDS } from '../schedule/format.js';

/** ENTSO-E ESS Confirmation Report 4.1 */
export const confirmationReport = formatOf(entsoe, {
  root: 'ConfirmationReport',
  namespace: 'urn:entsoe.eu:wgedi:ess:confirmationreport:4:1',
  schema: 'confirmation.xsd',
  header: [
    'DocumentIdentification',
    'DocumentType',
    'CreationDateTime',
    ...PARTIES,
    'ScheduleTimeInterval',
    'ConfirmedDocumentIdentification',
    'ConfirmedDocumentVersion',
    'Domain',
    'ProcessType',
    'Reason',
  ],
  series: { element: 'TimeSeriesConfirmation', fields: [...TRADE_FIELDS, 'Reason', 'Period'] },
});
