import { readFileSync } from 'node:fs';
import { assetPath } from '../input/assets.js';
import { sourceOf } from '../input/source.js';
import type { Source } from '../input/source.js';
import type { MarketFile } from './market-file.js';

/** The build checks seed/default.yaml and keeps it as JSON, so that a plain start loads no YAML or schema. */
export function defaultMarket(): Source<MarketFile> {
  const text = readFileSync(assetPath('dist', 'default-market.json'), 'utf8');
  return sourceOf(JSON.parse(text) as MarketFile, 'the default market');
}
