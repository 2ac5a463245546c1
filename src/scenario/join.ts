import { sourceOf } from '../input/source.js';
import { difference, layer, mergeEntries } from '../market/market-file.js';
import type { MarketFile, MarketPatch } from '../market/market-file.js';
import { listFrom } from './match.js';
import type { Scenario, Scenarios } from './scenario.js';

function joinMarkets(patches: MarketPatch[], base: MarketFile): MarketPatch | undefined {
  if (patches.length < 2) return patches.at(0);
  const merged = patches.reduce((all, patch) => mergeEntries(all, patch, true) as MarketPatch);
  // Where one scenario removes an entry and the next writes it anew, the old keys must stay away.
  const [before, after] = [[], patches].map((own) => layer([base, ...own].map((it) => sourceOf(it))).data);
  return mergeEntries(merged, difference(before, after), true);
}

/** One scenario that does what these do together, over the market `base`. */
export function joinScenarios(scenarios: Scenarios, base: MarketFile): Scenario {
  const all = scenarios.map(({ data }) => data);
  let joined: Record<string, unknown> = {};
  for (const scenario of all) {
    const before = joined;
    joined = mergeEntries(before, { ...scenario, clock: undefined, market: undefined });
    for (const [key, list] of Object.entries(scenario))
      if (Array.isArray(list) && Array.isArray(before[key])) joined[key] = [before[key], list].flat();
  }
  const { quirks, ...rest } = joined as Scenario;
  const named = new Set(all.flatMap((it) => listFrom(it.quirks)));
  const clocks = all.flatMap(({ clock }) => clock ?? []);
  const whole: Scenario = {
    description: undefined,
    clock: clocks.length > 0 ? clocks.reduce((first, later) => ({ ...first, ...later })) : undefined,
    ...rest,
    quirks: named.has('all') ? 'all' : quirks && [...named],
    market: joinMarkets(
      all.flatMap(({ market }) => market ?? []),
      base,
    ),
    // It names a file beside the one that it was written in.
    $schema: undefined,
  };
  whole.description = all.flatMap(({ description }) => description ?? []).join(' ') || undefined;
  return Object.fromEntries(Object.entries(whole).filter(([, value]) => value !== undefined));
}
