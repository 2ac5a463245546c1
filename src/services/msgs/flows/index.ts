import type { InboundFlow } from '../flow.js';
import { withoutOverlap } from '../recognition.js';
import { bilateralTrade } from './bilateral-trade.js';
import { consumptionReport } from './consumption.js';
import { deliveredReserves } from './delivered-reserves.js';
import { mgaExchange } from './mga-exchange.js';
import { consumptionStructure, imbalanceRetailer } from './party-master-data.js';
import { cimSpotPrice, regulationPrices, spotPrice } from './prices.js';
import { productionPlanReport } from './production-plan.js';
import { productionUnit } from './production-unit.js';
import { productionReport } from './production.js';
import { externalPxFlow, pxFlow } from './px-flow.js';
import { pxTrade } from './px-trade.js';
import { activatedReserve, capacityReserve } from './reserves.js';
import { bilateralTradeStructure, pxTradeStructure } from './trade-structure.js';

/** The order is that of the docs, and decides nothing. */
export const INBOUND: readonly InboundFlow[] = withoutOverlap([
  bilateralTrade,
  pxTrade,
  pxFlow,
  externalPxFlow,
  spotPrice,
  cimSpotPrice,
  productionPlanReport,
  activatedReserve,
  capacityReserve,
  regulationPrices,
  productionReport,
  consumptionReport,
  mgaExchange,
  deliveredReserves,
  imbalanceRetailer,
  productionUnit,
  consumptionStructure,
  bilateralTradeStructure,
  pxTradeStructure,
]);

export const inboundFlow = (code: string | undefined): InboundFlow | undefined =>
  INBOUND.find((flow) => flow.code === code);
