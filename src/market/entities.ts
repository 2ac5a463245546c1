import type { Span } from '../time/span.js';
import type { Timeline } from '../time/timeline.js';
import type { Channels } from './channels.js';
import type { AssetType, Code, Country, PxProcess, Role } from '../codes/codes.js';
import type { PackageCode } from './packages.js';
import type { ReserveType } from './reserves.js';

export interface Entity {
  /** Its key in the market file. */
  id: string;
  /** The periods in which it exists, in order. No two touch, and something withdrawn has none. */
  validity: readonly Span[];
}

export interface Named extends Entity, Code {
  name: string;
}

export interface Party extends Named {
  country?: Country;
  roles: Timeline<Role>;
  /** The company's registration number. */
  businessId?: string;
  alternativeCode?: string;
  alternativeCodingScheme?: string;
  /** Makes this a datahub, which uses that DSO's code. */
  actsFor?: Party;
  channels?: Channels;
  /** The data packages that it subscribes to. */
  packages?: PackageCode[];
}

export const RIGHTS = ['read-write', 'read', 'none'] as const;

export interface User extends Entity {
  password: string;
  parties: Party[];
  externalInterface: (typeof RIGHTS)[number];
}

/** A market balance area. */
export interface Mba extends Named {
  country: Country;
  tso: Party;
}

/** A border on which the power exchange schedules flows. */
export interface Border extends Entity {
  mba: Mba;
  neighbour?: Mba;
  externalArea?: Named;
  brp: Timeline<Party>;
  directCurrent: boolean;
  capacityMw: number;
}

export const MGA_TYPES = [
  'DISTRIBUTION',
  'REGIONAL',
  'TRANSMISSION',
  'PRODUCTION',
  'NONCON',
  'BORDER',
] as const;

/** A metering grid area. */
export interface Mga extends Named {
  mgaType: (typeof MGA_TYPES)[number];
  mba: Timeline<Mba>;
  dso: Timeline<Party>;
  datahub: Timeline<Party>;
  imbalanceRetailer: Timeline<Party>;
}

/** Who answers for a retailer's consumption, and for its production, in one MGA. */
export interface Rbr extends Entity {
  retailer: Party;
  mga: Mga;
  consumption: Timeline<Party>;
  production: Timeline<Party>;
}

export interface Consumption extends Entity {
  mga: Mga;
  /** A retailer, or a BRP on which it is reported directly. */
  party: Party;
  settlementMethod: string;
  businessType: string;
  assetType?: AssetType;
  averageMw: number;
}

/** What a production unit and merged production have in common. `statesOf` reads it period by period. */
export interface Production extends Entity {
  mga: Timeline<Mga>;
  retailer: Timeline<Party>;
  assetType: Timeline<AssetType>;
  productionType: Timeline<string>;
  regulationObject: Timeline<RegulationObject>;
  capacityMw: Timeline<number>;
}

export interface ProductionUnit extends Production, Named {}

export interface RegulationObject extends Named {
  mba: Timeline<Mba>;
  brp: Timeline<Party>;
  bsp: Timeline<Party>;
}

interface Reserve extends Entity {
  businessType: ReserveType;
  reasonCode: string;
  averageMw: number;
}

export interface ActivatedReserve extends Reserve {
  regulationObject: RegulationObject;
  secondReasonCode?: string;
}

export interface CapacityReserve extends Reserve {
  mba: Mba;
  brp: Timeline<Party>;
  bsp: Timeline<Party>;
}

/** The metered flow between two MGAs, positive into `inMga`. */
export interface MgaExchange extends Entity {
  inMga: Mga;
  outMga: Mga;
  /** Without it, the exchange covers whatever `inMga` lacks. */
  averageMw?: number;
}

export interface ExchangeTrade extends Entity {
  exchange: MgaExchange;
  inRetailer: Party;
  outRetailer: Party;
}

/** A trade that is positive from `outParty` to `inParty`. Both are BRPs, or both retailers. */
export interface BilateralTrade extends Entity {
  mba: Mba;
  inParty: Party;
  outParty: Party;
  /** `1` between BRPs. */
  agreementId: string;
  averageMw: number;
}

/** A trade on the power exchange, positive for a purchase. */
export interface PxTrade extends Entity {
  mba: Mba;
  party: Party;
  processType: PxProcess;
  /** Without it, the trade covers the BRP's forecast position in the MBA. */
  averageMw?: number;
}

/** What eSett charges in one country. The weekly fee is in EUR, and the others in EUR/MWh. */
export interface Fees extends Entity {
  country: Country;
  weeklyFee: number;
  volumeFee?: number;
  imbalanceFee?: number;
  hourlyImbalanceFee?: number;
  peakLoadFee?: number;
}

/** A bank at which a party may hold its settlement account. */
export interface Bank extends Entity {
  name: string;
  bic: string;
  country: string;
}

/** The sections of a market, in the order in which they can refer to each other. */
export interface Sections {
  parties: Party;
  users: User;
  mbas: Mba;
  externalAreas: Named;
  borders: Border;
  mgas: Mga;
  rbrs: Rbr;
  regulationObjects: RegulationObject;
  consumption: Consumption;
  productionUnits: ProductionUnit;
  mergedProduction: Production;
  activatedReserves: ActivatedReserve;
  capacityReserves: CapacityReserve;
  exchanges: MgaExchange;
  exchangeTrades: ExchangeTrade;
  bilateralTrades: BilateralTrade;
  pxTrades: PxTrade;
  fees: Fees;
  banks: Bank;
}

export type Section = keyof Sections;
export type CodedSection = { [S in Section]: Sections[S] extends Code ? S : never }[Section];
export const CODED_SECTIONS = [
  'parties',
  'mbas',
  'externalAreas',
  'mgas',
  'regulationObjects',
  'productionUnits',
] as const satisfies CodedSection[];
