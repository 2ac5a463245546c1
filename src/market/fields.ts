import {
  ASSET_TYPES,
  BRP,
  BSP,
  CODING_SCHEMES,
  CONSUMPTION_TYPES,
  COUNTRIES,
  DSO,
  NORMAL,
  PRODUCTION_TYPES,
  PX_PROCESSES,
  RETAILER,
  SETTLEMENT_METHODS,
  TSO,
} from '../codes/codes.js';
import type { Role } from '../codes/codes.js';
import type { CodeList } from '../codes/names.js';
import { MGA_TYPES, RIGHTS } from './entities.js';
import type { Section, Sections } from './entities.js';
import { REASON_CODES, RESERVE_TYPES, SECOND_REASON_CODES } from './reserves.js';

/** One key of a market entry. The file's schema, its checks and its reference page all read this. */
export type Field = {
  required?: boolean;
  fallback?: unknown;
  /** It can change over time, and has a value whenever its entry is valid. A relation may otherwise have gaps. */
  continuous?: boolean;
} & (
  | { kind: 'text'; maxLength: number }
  | { kind: 'choice'; choices: readonly string[]; list?: CodeList }
  | { kind: 'megawatts' | 'euros' | 'flag' | 'roles' | 'channels' | 'packages' }
  | { kind: 'reference' | 'references' | 'relation'; section: Section; roles?: Role[] }
);

const required = (field: Field): Field => ({ ...field, required: true });
const continuous = (field: Field): Field => ({ ...field, continuous: true });
const text = (maxLength: number): Field => ({ kind: 'text', maxLength });
const choice = (list: CodeList | undefined, choices: readonly string[], fallback?: string): Field => ({
  kind: 'choice',
  list,
  choices,
  fallback,
});
const megawatts = (fallback?: number): Field => ({ kind: 'megawatts', fallback });
const euros: Field = { kind: 'euros' };
const one = (section: Section): Field => ({ kind: 'reference', section });
const relation = (section: Section): Field => ({ kind: 'relation', section });
const party = (...roles: Role[]): Field => ({ kind: 'reference', section: 'parties', roles });
const datedParty = (role: Role): Field => ({ kind: 'relation', section: 'parties', roles: [role] });

const named = {
  name: text(200),
  code: required(text(18)),
  codingScheme: required(choice('codingScheme', CODING_SCHEMES)),
};

const production = {
  mga: required(continuous(relation('mgas'))),
  retailer: required(datedParty(RETAILER)),
  assetType: required(continuous(choice('assetType', ASSET_TYPES))),
  productionType: continuous(choice('productionType', PRODUCTION_TYPES, NORMAL)),
  regulationObject: relation('regulationObjects'),
  capacityMw: continuous(megawatts(10)),
};

const reserve = {
  businessType: required(choice('reserveType', RESERVE_TYPES)),
  reasonCode: required(choice('reserveReason', REASON_CODES)),
  averageMw: megawatts(1),
};

export const FIELDS: { [S in Section]: Record<Exclude<keyof Sections[S], 'id' | 'validity'>, Field> } = {
  parties: {
    ...named,
    code: required(text(16)),
    country: choice('country', COUNTRIES),
    roles: required({ kind: 'roles' }),
    businessId: text(50),
    alternativeCode: text(16),
    alternativeCodingScheme: choice('codingScheme', CODING_SCHEMES),
    actsFor: party(DSO),
    channels: { kind: 'channels' },
    packages: { kind: 'packages' },
  },
  users: {
    password: required(text(200)),
    parties: required({ kind: 'references', section: 'parties' }),
    externalInterface: choice(undefined, RIGHTS, 'read-write'),
  },
  mbas: { ...named, country: required(choice('country', COUNTRIES)), tso: required(party(TSO)) },
  externalAreas: named,
  borders: {
    mba: required(one('mbas')),
    neighbour: one('mbas'),
    externalArea: one('externalAreas'),
    brp: datedParty(BRP),
    directCurrent: { kind: 'flag', fallback: false },
    capacityMw: megawatts(1000),
  },
  mgas: {
    ...named,
    mba: required(relation('mbas')),
    dso: required(datedParty(DSO)),
    datahub: datedParty(DSO),
    imbalanceRetailer: datedParty(RETAILER),
    mgaType: { kind: 'choice', choices: MGA_TYPES, fallback: 'DISTRIBUTION' },
  },
  rbrs: {
    retailer: required(party(RETAILER)),
    mga: required(one('mgas')),
    consumption: datedParty(BRP),
    production: datedParty(BRP),
  },
  regulationObjects: {
    ...named,
    mba: required(continuous(relation('mbas'))),
    brp: required(datedParty(BRP)),
    bsp: datedParty(BSP),
  },
  consumption: {
    mga: required(one('mgas')),
    party: required(party(RETAILER, BRP)),
    settlementMethod: choice('settlementMethod', SETTLEMENT_METHODS, 'E02'),
    businessType: choice('consumptionType', CONSUMPTION_TYPES, 'A04'),
    assetType: choice('assetType', ['B25']),
    averageMw: megawatts(10),
  },
  productionUnits: { ...named, code: required(text(35)), ...production },
  mergedProduction: production,
  activatedReserves: {
    regulationObject: required(one('regulationObjects')),
    ...reserve,
    secondReasonCode: choice('reserveReason', SECOND_REASON_CODES),
  },
  capacityReserves: { mba: required(one('mbas')), brp: datedParty(BRP), bsp: datedParty(BSP), ...reserve },
  exchanges: { inMga: required(one('mgas')), outMga: required(one('mgas')), averageMw: megawatts() },
  exchangeTrades: {
    exchange: required(one('exchanges')),
    inRetailer: required(party(RETAILER)),
    outRetailer: required(party(RETAILER)),
  },
  bilateralTrades: {
    mba: required(one('mbas')),
    inParty: required(party(BRP, RETAILER)),
    outParty: required(party(BRP, RETAILER)),
    agreementId: { ...text(35), fallback: '1' },
    averageMw: megawatts(10),
  },
  pxTrades: {
    mba: required(one('mbas')),
    party: required(party(BRP, RETAILER)),
    processType: choice('processType', PX_PROCESSES, 'A01'),
    averageMw: megawatts(),
  },
  fees: {
    country: required(choice('country', COUNTRIES)),
    weeklyFee: required(euros),
    volumeFee: euros,
    imbalanceFee: euros,
    hourlyImbalanceFee: euros,
    peakLoadFee: euros,
  },
  banks: { name: text(200), bic: required(text(11)), country: required(text(2)) },
};

export const SECTIONS = Object.keys(FIELDS) as Section[];

export type Reference = Extract<Field, { section: Section }>;

/** The keys of a section that name other entries. */
export const referencesOf = (section: Section): (Reference & { key: string })[] =>
  Object.entries<Field>(FIELDS[section]).flatMap(([key, field]) =>
    'section' in field ? { key, ...field } : [],
  );

/** Users and parties have no dates of their own. A party's roles have. */
export const isDated = (section: Section): boolean => section !== 'users' && section !== 'parties';
