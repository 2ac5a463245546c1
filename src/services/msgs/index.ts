import { openingTag } from '../descriptor.js';
import type { ServiceDescriptor } from '../descriptor.js';

export const MSGS_PATH = '/MSGS/messagingServiceInputInterface';

export const INBOUND_FLOWS = [
  'BITI',
  'PXTI',
  'PXFI',
  'EPFI',
  'SPTI',
  'SPCI',
  'PRPI',
  'ACRI',
  'CREI',
  'REPI',
  'RPMI',
  'RECI',
  'MGXI',
  'DERI',
  'MGRI',
  'PRUI',
  'CONI',
  'BTRI',
  'PXMI',
] as const;

/** Preliminary loadshares, load profile and final loadshares. The guidelines give the last no code, so FLSI is ours. */
export const EDIFACT_FLOWS = ['PLSI', 'LPRI', 'FLSI'] as const;

export const RESULT_CODES = [
  'MESSAGE_RECEIVED',
  'DIRECTION_UNRESOLVED',
  'NOT_VALID_DATA_FLOW',
  'UNRESOLVED_DATA_FLOW',
  'NOT_UNIQUE_MESSAGE',
  'USER_IS_NOT_SENDER',
] as const;
export type ResultCode = (typeof RESULT_CODES)[number];

export const ACKNOWLEDGEMENT_ROOT = /^Acknowledgement_?(Market)?Document$/;

export const MSGS = {
  name: 'msgs',
  title: 'Messaging Service',
  // The guidelines print the address with a blank segment, which may stand for something.
  paths: [MSGS_PATH, MSGS_PATH.replace('/MSGS/', '/MSGS/:segment/')],
  hasWsdl: true,
  flows: [...INBOUND_FLOWS, ...EDIFACT_FLOWS],
  answers: ['ACK', 'CONTRL', 'APERAK', 'UTILTS-ERR'],
  faults: ['FailedAuthentication', 'TechnicalIssue'],
  resultCodes: RESULT_CODES,
  acknowledges: true,
  recognises: ({ root, markup }) => root === 'Envelope' && openingTag('uploadRequest').test(markup),
  replays: ({ root, markup }) =>
    ACKNOWLEDGEMENT_ROOT.test(root) ||
    (/^(Envelope|Fault|uploadResponse)$/.test(root) && !markup.includes('GetData')),
  documents:
    /^((Schedule|PlannedResourceSchedule|Publication|ReserveAllocationResult|RequestTradeStructure|NEG\w+MasterData)Document|(Schedule|Publication|Activation)_MarketDocument|\w+ForSettlement(Responsible|ForAggregator))$/,
  takesUnknown: 'document',
} as const satisfies ServiceDescriptor;
