import type { InboundFlow } from '../flow.js';
import { bilateralTrade } from './bilateral-trade.js';
import { consumption } from './consumption.js';
import { deliveredReserves } from './delivered-reserves.js';
import { mgaExchange } from './mga-exchange.js';
import { consumptionStructure, imbalanceRetailer } from './party-master-data.js';
import { cimSpotPrice, regulationPrices, spotPrice } from './prices.js';
import { productionPlan } from './production-plan.js';
import { productionUnit } from './production-unit.js';
import { production } from './production.js';
import { externalPxFlow, pxFlow } from './px-flow.js';
import { pxTrade } from './px-trade.js';
import { activatedReserve, capacityReserve } from './reserves.js';
import { bilateralTradeStructure, pxTradeStructure } from './trade-structure.js';

/** A document belongs to the first flow that recognises it. */
export const INBOUND: readonly InboundFlow[] = [
  bilateralTrade,
  pxTrade,
  pxFlow,
  externalPxFlow,
  spotPrice,
  cimSpotPrice,
  productionPlan,
  activatedReserve,
  capacityReserve,
  regulationPrices,
  production,
  consumption,
  mgaExchange,
  deliveredReserves,
  imbalanceRetailer,
  productionUnit,
  consumptionStructure,
  bilateralTradeStructure,
  pxTradeStructure,
];

export const inboundFlow = (code: string | undefined): InboundFlow | undefined =>
  INBOUND.find((flow) => flow.code === code);
