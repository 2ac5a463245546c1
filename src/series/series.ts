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

/** What names a series of each kind, beside its id. `kinds.ts` says how each kind behaves. */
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
  /** The volume-weighted price of aFRR energy. The prices B20 and B21 above are those of mFRR. */
  afrrPrice: { direction: Direction; currency: Currency };
  /** What one side reported of a trade or an exchange. */
  claim: { side: Side };
  delivered: { businessType: string; direction: Direction };
  /** What a BSP delivered beyond what was activated, on its BRP's account. A shortfall is negative. */
  misdelivery: { businessType: string; direction: Direction };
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
  let key = `${kind}/${id}`;
  for (const name in details) if (details[name]) key += `/${String(details[name])}`;
  return { kind, id, key, ...details };
}

export const series = {
  consumption: ({ id }: Entity): Series<'consumption'> => of('consumption', id, {}),
  productionUnit: ({ id }: Entity): Series<'productionUnit'> => of('productionUnit', id, {}),
  mergedProduction: ({ id }: Entity): Series<'mergedProduction'> => of('mergedProduction', id, {}),
  exchange: ({ id }: Entity): Series<'exchange'> => of('exchange', id, {}),
  bilateralTrade: ({ id }: Entity): Series<'bilateralTrade'> => of('bilateralTrade', id, {}),
  pxTrade: ({ id }: Entity): Series<'pxTrade'> => of('pxTrade', id, {}),
  pxFlow: (border: Entity, process: PxProcess, side: Side, businessType: string): Series<'pxFlow'> =>
    of('pxFlow', border.id, { process, side, businessType }),
  plan: (regulationObject: Entity): Series<'plan'> => of('plan', regulationObject.id, {}),
  activation: ({ id }: Pick<Entity, 'id'>, direction: Direction): Series<'activation'> =>
    of('activation', id, { direction }),
  capacity: ({ id }: Pick<Entity, 'id'>, direction: Direction): Series<'capacity'> =>
    of('capacity', id, { direction }),
  price: (mba: string, type: PriceType, currency: Currency = 'EUR', auction?: string): Series<'price'> =>
    of('price', mba, { type, currency, auction }),
  afrrPrice: (mba: string, direction: Direction, currency: Currency = 'EUR'): Series<'afrrPrice'> =>
    of('afrrPrice', mba, { direction, currency }),
  claim: (subject: Series, side: Side): Series<'claim'> => of('claim', subject.key, { side }),
  delivered: (regulationObject: Entity, businessType: string, direction: Direction): Series<'delivered'> =>
    of('delivered', regulationObject.id, { businessType, direction }),
  misdelivery: (
    regulationObject: Entity,
    businessType: string,
    direction: Direction,
  ): Series<'misdelivery'> => of('misdelivery', regulationObject.id, { businessType, direction }),
  adjustment: (regulationObject: Pick<Entity, 'id'>, direction: Direction): Series<'adjustment'> =>
    of('adjustment', regulationObject.id, { direction }),
  mgaImbalance: ({ id }: Entity): Series<'mgaImbalance'> => of('mgaImbalance', id, {}),
  imbalance: (brp: Entity, mba: Entity, balance: Balance): Series<'imbalance'> =>
    of('imbalance', brp.id, { mba: mba.id, balance }),
  productionByType: (mga: Entity, assetType: AssetType): Series<'productionByType'> =>
    of('productionByType', mga.id, { assetType }),
  amount: (reserves: Series): Series<'amount'> => of('amount', reserves.key, {}),
} satisfies { [K in Kind]: (...parts: never[]) => Series<K> };

/** What the two sides reported of a trade or an exchange, the In side first. */
export const claimsOf = (subject: Series): Series<'claim'>[] => [
  series.claim(subject, 'in'),
  series.claim(subject, 'out'),
];
