import type { Route } from '../route.js';
import { FEE_AND_BANK_ROUTES } from './fees-and-banks.js';
import { GRID_AREA_ROUTES } from './grid-areas.js';
import { IMBALANCE_ROUTES } from './imbalances.js';
import { LOAD_PROFILE_ROUTES } from './load-profiles.js';
import { MBA_OPTION_ROUTES } from './mba-options.js';
import { PARTY_ROUTES } from './parties.js';
import { PRICE_ROUTES } from './prices.js';
import { VOLUME_ROUTES } from './volumes.js';
import { dataSetOf } from '../route.js';

/** By data set. The first route of each is its main one, which its example asks for. */
export const ROUTES: readonly Route[] = [
  ...PARTY_ROUTES,
  ...GRID_AREA_ROUTES,
  ...FEE_AND_BANK_ROUTES,
  ...PRICE_ROUTES,
  ...IMBALANCE_ROUTES,
  ...VOLUME_ROUTES,
  ...LOAD_PROFILE_ROUTES,
  ...MBA_OPTION_ROUTES,
].sort((a, b) => Number(dataSetOf(a).slice(-2)) - Number(dataSetOf(b).slice(-2)));
