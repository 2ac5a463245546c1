import type { Section } from '../market/entities.js';
import { SPOT } from './series.js';
import type { Kind, Series } from './series.js';

/** Every fact is required, so that a new kind of series does not compile until each is decided. */
interface KindFacts {
  /** Energy is split over the quarters of an hour, and so is money. Power and prices hold for each quarter. */
  measures: 'energy' | 'power' | 'price' | 'money';
  /**
   * Where its values come from before anything is reported: they are generated from an entry in a section of the
   * market, calculated from other series, or there are none.
   */
  source: { generatedFrom: Section } | 'calculated' | 'reported';
  /** Whether generated values reach to the end of tomorrow. The others end with yesterday. */
  isKnownAhead: boolean | ((series: Series) => boolean);
  /** Whether two parties report it, so that its value is the match of their claims. */
  isMatched: boolean;
  /** Whether it is stored as negative, and follows the setting `consumptionSign` on the wire. */
  isConsumption: boolean;
  /** Its name in a BRP's imbalance, and whether it still counts there under single balance. */
  imbalanceTerm: { name: string; inSingleBalance: boolean } | null;
}

/** The kinds of series. The terms of an imbalance come first, in the order of the Handbook's formula. */
export const SERIES_KINDS = {
  consumption: {
    measures: 'energy',
    source: { generatedFrom: 'consumption' },
    isKnownAhead: false,
    isMatched: false,
    isConsumption: true,
    imbalanceTerm: { name: 'Consumption', inSingleBalance: true },
  },
  productionUnit: {
    measures: 'energy',
    source: { generatedFrom: 'productionUnits' },
    isKnownAhead: false,
    isMatched: false,
    isConsumption: false,
    imbalanceTerm: { name: 'Production', inSingleBalance: true },
  },
  mergedProduction: {
    measures: 'energy',
    source: { generatedFrom: 'mergedProduction' },
    isKnownAhead: false,
    isMatched: false,
    isConsumption: false,
    imbalanceTerm: { name: 'Merged production', inSingleBalance: true },
  },
  plan: {
    measures: 'energy',
    source: { generatedFrom: 'regulationObjects' },
    isKnownAhead: true,
    isMatched: false,
    isConsumption: false,
    imbalanceTerm: { name: 'Production plans', inSingleBalance: false },
  },
  bilateralTrade: {
    measures: 'energy',
    source: { generatedFrom: 'bilateralTrades' },
    isKnownAhead: true,
    isMatched: true,
    isConsumption: false,
    imbalanceTerm: { name: 'Bilateral trades', inSingleBalance: true },
  },
  pxTrade: {
    measures: 'energy',
    source: { generatedFrom: 'pxTrades' },
    isKnownAhead: true,
    isMatched: false,
    isConsumption: false,
    imbalanceTerm: { name: 'PX trades', inSingleBalance: true },
  },
  exchange: {
    measures: 'energy',
    source: { generatedFrom: 'exchanges' },
    isKnownAhead: false,
    isMatched: true,
    isConsumption: false,
    imbalanceTerm: { name: 'MGA exchange trades', inSingleBalance: true },
  },
  mgaImbalance: {
    measures: 'energy',
    source: 'calculated',
    isKnownAhead: false,
    isMatched: false,
    isConsumption: false,
    imbalanceTerm: { name: 'MGA imbalance', inSingleBalance: true },
  },
  adjustment: {
    measures: 'energy',
    source: 'calculated',
    isKnownAhead: false,
    isMatched: false,
    isConsumption: false,
    imbalanceTerm: { name: 'Imbalance adjustment', inSingleBalance: true },
  },
  imbalance: {
    measures: 'energy',
    source: 'calculated',
    isKnownAhead: false,
    isMatched: false,
    isConsumption: false,
    imbalanceTerm: null,
  },
  productionByType: {
    measures: 'energy',
    source: 'calculated',
    isKnownAhead: false,
    isMatched: false,
    isConsumption: false,
    imbalanceTerm: null,
  },
  pxFlow: {
    measures: 'energy',
    source: { generatedFrom: 'borders' },
    isKnownAhead: true,
    isMatched: false,
    isConsumption: false,
    imbalanceTerm: null,
  },
  activation: {
    measures: 'energy',
    source: { generatedFrom: 'activatedReserves' },
    isKnownAhead: false,
    isMatched: false,
    isConsumption: false,
    imbalanceTerm: null,
  },
  capacity: {
    measures: 'power',
    source: { generatedFrom: 'capacityReserves' },
    isKnownAhead: false,
    isMatched: false,
    isConsumption: false,
    imbalanceTerm: null,
  },
  price: {
    measures: 'price',
    source: { generatedFrom: 'mbas' },
    isKnownAhead: (series: Series): boolean =>
      series.kind === 'price' && (series.type === SPOT || series.type === 'A06'),
    isMatched: false,
    isConsumption: false,
    imbalanceTerm: null,
  },
  afrrPrice: {
    measures: 'price',
    source: { generatedFrom: 'mbas' },
    isKnownAhead: false,
    isMatched: false,
    isConsumption: false,
    imbalanceTerm: null,
  },
  claim: {
    measures: 'energy',
    source: 'reported',
    isKnownAhead: false,
    isMatched: false,
    isConsumption: false,
    imbalanceTerm: null,
  },
  delivered: {
    measures: 'energy',
    source: 'reported',
    isKnownAhead: false,
    isMatched: false,
    isConsumption: false,
    imbalanceTerm: null,
  },
  misdelivery: {
    measures: 'energy',
    source: 'reported',
    isKnownAhead: false,
    isMatched: false,
    isConsumption: false,
    imbalanceTerm: null,
  },
  amount: {
    measures: 'money',
    source: 'reported',
    isKnownAhead: false,
    isMatched: false,
    isConsumption: false,
    imbalanceTerm: null,
  },
} as const satisfies Record<Kind, KindFacts>;

type KindWith<Facts> = { [K in Kind]: (typeof SERIES_KINDS)[K] extends Facts ? K : never }[Kind];

export type GeneratedSeries = Series<KindWith<{ source: object }>>;
export type CalculatedSeries = Series<KindWith<{ source: 'calculated' }>>;
export type ImbalanceTermSeries = Series<KindWith<{ imbalanceTerm: object }>>;

export const factsOf = ({ kind }: Series): KindFacts => SERIES_KINDS[kind];

export const isGenerated = (series: Series): series is GeneratedSeries =>
  typeof factsOf(series).source === 'object';

export const isCalculated = (series: Series): series is CalculatedSeries =>
  factsOf(series).source === 'calculated';

/** Whether the value of an hour is the sum of its quarters. */
export const isAdditive = (series: Series): boolean => ['energy', 'money'].includes(factsOf(series).measures);
