import { readFileSync } from 'node:fs';
import { assetPath } from '../input/assets.js';
import { InputError } from '../input/input-error.js';
import { sourceOf } from '../input/source.js';
import type { Source } from '../input/source.js';
import { layer } from './market-file.js';
import type { MarketFile, MarketPatch } from './market-file.js';

/** The build checks seed/default.yaml and keeps it as JSON, so that a plain start loads no YAML or schema. */
export function defaultMarket(): Source<MarketFile> {
  const text = readFileSync(assetPath('dist', 'default-market.json'), 'utf8');
  return sourceOf(JSON.parse(text) as MarketFile, 'the default market');
}

/** Checks the keys and values of a market file, and lays it over the default one if it extends that. */
export async function readMarket(source: Source): Promise<Source<MarketFile>> {
  const [{ validate }, { marketFileSchema }] = await Promise.all([
    import('../input/validate.js'),
    import('./schema.js'),
  ]);
  const file = validate(marketFileSchema, source);
  if (!file.data.extends && !file.data.parties) {
    throw new InputError(
      file.problem([], 'has no parties. To build on the default market, add "extends: default"'),
    );
  }
  return layer([file.data.extends ? defaultMarket() : sourceOf({}), file]);
}

/** The market in a file, or in an object of the same shape. */
export async function loadMarket(market: string | MarketPatch): Promise<Source<MarketFile>> {
  if (typeof market !== 'string') return readMarket(sourceOf(market, 'market'));
  const { readYaml } = await import('../input/yaml-source.js');
  return readMarket(readYaml(market));
}
