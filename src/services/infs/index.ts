import type { ServiceDescriptor } from '../descriptor.js';

export const INFS_PATH = '/INFS/InformationService.svc';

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

export const INFS = {
  name: 'infs',
  title: 'Information Service',
  paths: [INFS_PATH],
  hasWsdl: true,
  flows: INFS_FLOWS,
  attributes: ATTRIBUTES,
  formerFlows: { PROD_MGA_PUT: 'GENERIC' },
  faults: [
    ...INFS_FAULTS,
    'InvalidSecurity',
    'MustUnderstand',
    'MessageAddressingHeaderRequired',
    'InvalidAddressingHeader',
    'ActionNotSupported',
    'ActionMismatch',
    'DestinationUnreachable',
  ],
  resultCodes: [],
  acknowledges: false,
  recognises: ({ root }) => root === 'GetData',
  replays: ({ root, markup }) => root !== '' && !markup.includes('uploadResponse'),
  takesUnknown: 'envelope',
} as const satisfies ServiceDescriptor;
