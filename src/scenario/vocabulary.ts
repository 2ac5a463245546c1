import type { ServiceName } from '../journal/entry.js';

// The words that a scenario may use. The services take their names from here, so the two cannot drift.

export const INFS_FLOWS = [
  'ACR',
  'CRE',
  'MPR',
  'BIT',
  'PXT',
  'PXF',
  'PXP_TSO',
  'MGX',
  'MGT',
  'REC',
  'RPM',
  'PRP',
  'IBA',
  'REP',
  'CIM',
  'PIM',
  'IM',
  'MIM',
  'ARE',
  'GENERIC',
] as const;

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

export const TRANSPARENCY_FLOWS = ['GLEB-A', 'GLEB-B', 'GLEB-E', 'GLEB-F', 'GLEB-H', 'GLEB-I'] as const;

export const ELHUB_FLOWS = ['PollForData', 'AcknowledgePoll'] as const;

export const FLOW_CODES: Record<ServiceName, readonly string[]> = {
  infs: INFS_FLOWS,
  msgs: [...INBOUND_FLOWS, ...EDIFACT_FLOWS],
  transparency: TRANSPARENCY_FLOWS,
  elhub: ELHUB_FLOWS,
};

/** The request attributes of all INFS flows. */
export const ATTRIBUTES = [
  'AgreementID',
  'AssetType',
  'BRP',
  'BusinessType',
  'ContractType',
  'Country',
  'Currency',
  'DataFlow',
  'DocumentType',
  'InArea',
  'InBRP',
  'InMGA',
  'InRE',
  'MBA',
  'MGA',
  'OutArea',
  'OutBRP',
  'OutMGA',
  'OutRE',
  'PU_TYPE',
  'PartyBRP',
  'PartyRE',
  'ProcessType',
  'ProductionType',
  'ProductionUnit',
  'ReasonCode',
  'RegulationObject',
  'SettlementMethodType',
  'TimeInterval',
  'TimeResolution',
] as const;
export type AttributeName = (typeof ATTRIBUTES)[number];

export const INFS_FAULTS = [
  'InvalidXml',
  'UnknownUserOrInvalidCredentials',
  'InsufficientPrivileges',
  'NoDataFound',
  'BadRequest',
  'TechnicalIssue',
] as const;
export type InfsFaultName = (typeof INFS_FAULTS)[number];

/** The faults that each service can give. */
export const FAULTS: Record<ServiceName, readonly string[]> = {
  infs: [
    ...INFS_FAULTS,
    'InvalidSecurity',
    'MustUnderstand',
    'MessageAddressingHeaderRequired',
    'InvalidAddressingHeader',
    'ActionNotSupported',
    'ActionMismatch',
    'DestinationUnreachable',
  ],
  msgs: ['FailedAuthentication', 'TechnicalIssue'],
  transparency: [],
  elhub: ['ElhubSOAPFault'],
};

export const RESULT_CODES = [
  'MESSAGE_RECEIVED',
  'DIRECTION_UNRESOLVED',
  'NOT_VALID_DATA_FLOW',
  'UNRESOLVED_DATA_FLOW',
  'NOT_UNIQUE_MESSAGE',
  'USER_IS_NOT_SENDER',
] as const;
export type ResultCode = (typeof RESULT_CODES)[number];

export const ACKNOWLEDGEMENTS = ['negative', 'late', 'doubled', 'missing'] as const;
export const CONNECTIONS = ['reset', 'close', 'hang'] as const;

/** The services that acknowledge what they take. */
export const ACKNOWLEDGING: readonly ServiceName[] = ['msgs', 'transparency'];
