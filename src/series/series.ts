import type { AssetType, Currency, Direction, PxProcess } from '../codes/codes.js';
import type { Entity } from '../market/entities.js';

// Energy is in whole watt-hours a quarter, capacity in watts, and prices and amounts in cents.

export const PRICE_TYPES = [
  'A06',
  'A62',
  'A69',
  'B20',
  'B21',
  'B22',
  'B23',
  'B24',
  'B25',
  'Z74',
  'Z75',
] as const;
export type PriceType = (typeof PRICE_TYPES)[number];
export const SPOT = 'A62';
export const UP_PRICE = 'B20';
export const DOWN_PRICE = 'B21';
/** 1 is up, -1 down and 0 neither. */
export const MAIN_DIRECTION = 'B22';
export const AUCTIONS = ['A14', 'A15', 'A16'] as const;

export type Balance = 'single' | 'consumption' | 'production';
export type Side = 'in' | 'out';

interface Details {
  consumption: object;
  productionUnit: object;
  mergedProduction: object;
  exchange: object;
  bilateralTrade: object;
  pxTrade: object;
  /** `side` says whether it runs into or out of the border's own MBA. */
  pxFlow: { process: PxProcess; side: Side; businessType: string };
  plan: object;
  activation: { direction: Direction };
  capacity: { direction: Direction };
  price: { type: PriceType; currency: Currency; auction?: string };
  /** What one side reported of a trade or an exchange. */
  claim: { side: Side };
  delivered: { businessType: string; direction: Direction };
  adjustment: { direction: Direction };
  mgaImbalance: object;
  imbalance: { mba: string; balance: Balance };
  productionByType: { assetType: AssetType };
  /** What was reported as paid for reserves. */
  amount: object;
}

export type Kind = keyof Details;

/** Names a series. `key` is unique, and is what reported values are stored under. */
export type Series<K extends Kind = Kind> = {
  [Each in K]: { kind: Each; id: string; key: string } & Details[Each];
}[K];

function of<K extends Kind>(kind: K, id: string, details: Details[K]): Series<K> {
  const key = [kind, id, ...(Object.values(details) as unknown[]).filter(Boolean)].join('/');
  return { kind, id, key, ...details };
}

export const series = {
  consumption: ({ id }: Entity): Series => of('consumption', id, {}),
  productionUnit: ({ id }: Entity): Series => of('productionUnit', id, {}),
  mergedProduction: ({ id }: Entity): Series => of('mergedProduction', id, {}),
  exchange: ({ id }: Entity): Series => of('exchange', id, {}),
  bilateralTrade: ({ id }: Entity): Series => of('bilateralTrade', id, {}),
  pxTrade: ({ id }: Entity): Series => of('pxTrade', id, {}),
  pxFlow: (border: Entity, process: PxProcess, side: Side, businessType: string): Series =>
    of('pxFlow', border.id, { process, side, businessType }),
  plan: (regulationObject: Entity): Series => of('plan', regulationObject.id, {}),
  activation: ({ id }: Pick<Entity, 'id'>, direction: Direction): Series =>
    of('activation', id, { direction }),
  capacity: ({ id }: Pick<Entity, 'id'>, direction: Direction): Series => of('capacity', id, { direction }),
  price: (mba: string, type: PriceType, currency: Currency = 'EUR', auction?: string): Series<'price'> =>
    of('price', mba, { type, currency, auction }),
  claim: (subject: Series, side: Side): Series => of('claim', subject.key, { side }),
  delivered: (regulationObject: Entity, businessType: string, direction: Direction): Series =>
    of('delivered', regulationObject.id, { businessType, direction }),
  adjustment: (regulationObject: Entity, direction: Direction): Series =>
    of('adjustment', regulationObject.id, { direction }),
  mgaImbalance: ({ id }: Entity): Series => of('mgaImbalance', id, {}),
  imbalance: (brp: Entity, mba: Entity, balance: Balance): Series<'imbalance'> =>
    of('imbalance', brp.id, { mba: mba.id, balance }),
  productionByType: (mga: Entity, assetType: AssetType): Series =>
    of('productionByType', mga.id, { assetType }),
  amount: (reserves: Series): Series => of('amount', reserves.key, {}),
};
