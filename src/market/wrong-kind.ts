import type { KeyAdvice } from '../input/validate.js';
import { SECTIONS } from './fields.js';

// A market and a scenario are both YAML, and are easily given in each other's place.

export const MARKET_KEYS: readonly string[] = ['extends', 'balance', 'csv', ...SECTIONS];
const SCENARIO_KEYS: readonly string[] = [
  'include',
  'clock',
  'limits',
  'settings',
  'rules',
  'expect',
  'market',
  'data',
  'quirks',
];

const UNDER_MARKET = 'put its sections under the key "market" of a scenario';

/** What to say of an unknown key where a scenario is wanted. */
export const marketAsScenario: KeyAdvice = (key, given) => {
  if (!MARKET_KEYS.includes(key)) return undefined;
  if (!given.some((it) => SCENARIO_KEYS.includes(it)))
    return `this is a market, and a scenario is wanted here. Give it with --market or the option "market", send its sections to PATCH /__mock/market, or ${UNDER_MARKET}`;
  return key === 'extends'
    ? 'belongs in a market file. A scenario always builds on the market in force, so leave it out'
    : 'is a key of a market. In a scenario, put it under the key "market"';
};

/** What to say of an unknown key where a market, or changes to one, are wanted. */
export const scenarioAsMarket: KeyAdvice = (key, given) => {
  if (key === 'extends')
    return 'belongs in a market file. These changes always build on the market in force, so leave it out';
  if (!SCENARIO_KEYS.includes(key)) return undefined;
  return given.some((it) => MARKET_KEYS.includes(it))
    ? `belongs at the top of a scenario, and what is beside it is a market. Keep the two apart, or take the market and ${UNDER_MARKET}`
    : 'this is a scenario, and a market is wanted here. Give it with --scenario or the option "scenario", or send it to PUT /__mock/scenario';
};
