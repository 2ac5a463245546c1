import { withName } from './naming.js';

export const CODING_SCHEMES = ['A01', 'A10', 'NDK', 'NFI', 'NNO', 'NSE'] as const;
export type CodingScheme = (typeof CODING_SCHEMES)[number];

export const COUNTRIES = ['DK', 'FI', 'NO', 'SE'] as const;
export type Country = (typeof COUNTRIES)[number];

export const CURRENCIES = ['EUR', 'NOK', 'SEK', 'DKK'] as const;
export type Currency = (typeof CURRENCIES)[number];

/** How a party, an area or an object is named on the wire. */
export interface Code {
  code: string;
  codingScheme: string;
}

export const describeCode = ({ code, codingScheme }: Code): string =>
  `${code} (${codingScheme || 'no scheme'})`;

export const ESETT: Code = { code: '44X-00000000004B', codingScheme: 'A01' };
export const SELECTING_SERVICE: Code = { code: '45V000000000066Q', codingScheme: 'A01' };
export const NORDIC_DOMAIN: Code = { code: '10Y1001A1001A91G', codingScheme: 'A01' };
export const ACTIVE_ENERGY = '8716867000030';

export const TSO = 'A04';
export const BRP = 'A08';
export const NEMO = 'A11';
export const RETAILER = 'A12';
export const DSO = 'A18';
export const DATA_PROVIDER = 'A36';
export const BSP = 'A46';
/** eSett's own role: imbalance settlement responsible. */
export const ISR = 'A05';
/** The role in which eSett addresses a DSO or a datahub in some documents. No party of a market has it. */
export const METERED_DATA_AGGREGATOR = 'A09';

/** The roles that a party of a market can have. */
export const ROLES = [TSO, BRP, NEMO, RETAILER, DSO, DATA_PROVIDER, BSP] as const;
export type Role = (typeof ROLES)[number];

export const describeRole = (role: Role): string => withName('role', role);

export const ASSET_TYPES = ['B14', 'B16', 'B18', 'B19', 'B20', 'B25', 'B31', 'B37'] as const;
export type AssetType = (typeof ASSET_TYPES)[number];

/** The codes that were used until October 2025, and what replaced them. */
export const RETIRED_ASSET_TYPES: Readonly<Record<string, AssetType>> = {
  Z04: 'B37',
  Z05: 'B19',
  Z06: 'B31',
};

export const NORMAL = 'Z01';
export const MINOR = 'Z02';
export const PRODUCTION_TYPES = [NORMAL, MINOR] as const;

export const SETTLEMENT_METHODS = ['E01', 'E02', 'E15'] as const;
export const PUMPED_STORAGE = 'A07';
export const CONSUMPTION_TYPES = ['A04', PUMPED_STORAGE, 'A15', 'A72', 'B27', 'B28', 'B36'] as const;

export const PX_PROCESSES = ['A01', 'A02', 'A19', 'Z15'] as const;
export type PxProcess = (typeof PX_PROCESSES)[number];

export const UP = 'A01';
export const DOWN = 'A02';
export const UP_AND_DOWN = 'A03';
export type Direction = typeof UP | typeof DOWN | typeof UP_AND_DOWN;
