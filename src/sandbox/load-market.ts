import { existsSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../input/input-error.js';
import { sourceOf } from '../input/source.js';
import type { Source } from '../input/source.js';
import { defaultMarket } from '../market/load.js';
import { layer } from '../market/market-file.js';
import type { MarketInput } from '../market/market-file.js';
import { Market } from '../market/market.js';
import type { MarketSource } from '../market/market.js';
import { asksForBalance, balancingEntries } from '../series/balance.js';

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    // Reading it as a file says why.
    return false;
  }
}

/** Checks the keys and values of one market. */
export async function readMarket(source: Source): Promise<Source<MarketInput>> {
  const [{ validate }, { marketFileSchema }, { expandCsv }] = await Promise.all([
    import('../input/validate.js'),
    import('../market/schema.js'),
    import('../market/csv/read.js'),
  ]);
  return expandCsv(validate(marketFileSchema, source));
}

async function readInput(input: string | MarketInput): Promise<Source<MarketInput>> {
  if (typeof input !== 'string') return readMarket(sourceOf(input, 'market'));
  if (isFolder(input)) return (await import('../market/csv/folder.js')).readMarketFolder(input);
  if (/\.[ct]sv$/i.test(input))
    throw new InputError({
      file: input,
      message: `is only a part of a market. Name its folder, ${dirname(input)}`,
    });
  if (!existsSync(input) && (await import('../scenario/load.js')).shippedNames().includes(input))
    throw new InputError(
      `"${input}" is a scenario that ships, and a market is wanted here. Give it with --scenario or the option "scenario".`,
    );
  return readMarket((await import('../input/yaml-source.js')).readYaml(input));
}

/** Lays later markets over earlier ones. The first says what they extend. They are balanced once, together. */
export function joinMarkets(markets: Source<MarketInput>[]): MarketSource {
  const [first] = markets;
  const isExtension = first.data.extends === 'default';
  if (!isExtension && !first.data.parties) {
    throw new InputError(
      first.problem([], 'has no parties. To build on the default market, add "extends: default"'),
    );
  }
  const layers = [isExtension ? defaultMarket() : sourceOf({}), ...markets];
  if (!asksForBalance(markets)) return layer(layers);
  const basis = new Market(layer(layers));
  return { ...layer([...layers, balancingEntries(basis)]), basis };
}

/** The market in files, in folders of CSV files, or in objects of a file's shape. */
export async function loadMarket(
  inputs: string | MarketInput | readonly (string | MarketInput)[],
): Promise<MarketSource> {
  const markets: Source<MarketInput>[] = [];
  for (const input of [inputs].flat()) markets.push(await readInput(input));
  return markets.length > 0 ? joinMarkets(markets) : defaultMarket();
}
