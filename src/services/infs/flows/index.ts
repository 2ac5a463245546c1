import type { InfsFlow } from '../flow.js';
import { activatedReserves } from './activated-reserves.js';
import { areaRelations } from './area-relations.js';
import { bilateralTrades } from './bilateral-trades.js';
import { capacityReserves } from './capacity-reserves.js';
import { consumption } from './consumption.js';
import { imbalanceAdjustment } from './imbalance-adjustment.js';
import { consumptionImbalance, imbalanceFlow, productionImbalance } from './imbalance.js';
import { mergedProduction } from './merged-production.js';
import { mgaExchangeTrades } from './mga-exchange-trades.js';
import { mgaExchanges } from './mga-exchanges.js';
import { mgaImbalanceFlow } from './mga-imbalance.js';
import { prices } from './prices.js';
import { productionByTypeFlow } from './production-by-type.js';
import { productionPlan } from './production-plan.js';
import { production } from './production.js';
import { pxFlows, pxFlowsToTso } from './px-flows.js';
import { pxTrades } from './px-trades.js';

/** In the order of the guide's chapters. */
export const FLOWS: readonly InfsFlow[] = [
  activatedReserves,
  capacityReserves,
  mergedProduction,
  bilateralTrades,
  pxTrades,
  pxFlows,
  pxFlowsToTso,
  mgaExchanges,
  mgaExchangeTrades,
  consumption,
  production,
  productionPlan,
  imbalanceAdjustment,
  prices,
  consumptionImbalance,
  productionImbalance,
  imbalanceFlow,
  mgaImbalanceFlow,
  areaRelations,
  productionByTypeFlow,
];

export const flowNamed = (name: string): InfsFlow | undefined =>
  FLOWS.find(({ code, formerName }) => name === code || name === formerName);
