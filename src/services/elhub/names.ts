import type { ELHUB_FLOWS } from './index.js';

const EMIF = 'urn:no:elhub:emif';

export const SERVICE_NAMESPACE = `${EMIF}:wsdl:polling:meteringvalues:v2`;
export const FAULT_NAMESPACE = `${EMIF}:wsdl:common:v2`;
export const PARTS_NAMESPACE = `${EMIF}:common:AggregatedBusinessInformationEntities:v2`;
export const RECONCILIATION = 'PriceVolumeCombinationForReconciliation';
export const RECONCILIATION_NAMESPACE = `${EMIF}:metering:${RECONCILIATION}:v2`;

/** For examples. It is assumed, so a reply comes from whichever GLN the request was addressed to. */
export const ELHUB_GLN = '7080010005106';
export const BALANCE_SUPPLIER = 'DDQ';
export const ACCEPTED = '39';

export interface Operation {
  dataFlow: (typeof ELHUB_FLOWS)[number];
  /** The Body's element, and the business document in it. */
  request: string;
  document: string;
  namespace: string;
  /** The codes that pass without a finding. Examples have the first. */
  documentTypes: string[];
  processes: string[];
}

export const POLL: Operation = {
  dataFlow: 'PollForData',
  request: 'PollForDataRequest',
  document: 'PollForData',
  namespace: `${EMIF}:PollForData:v2`,
  documentTypes: ['21'],
  processes: ['POLL'],
};

export const ACKNOWLEDGE: Operation = {
  dataFlow: 'AcknowledgePoll',
  request: 'AcknowledgePollRequest',
  document: 'Acknowledgement',
  namespace: `${EMIF}:Acknowledgement:v2`,
  documentTypes: ['294', '21'],
  processes: ['POLL', 'BRS-NO-503'],
};

export const OPERATIONS = [POLL, ACKNOWLEDGE];
