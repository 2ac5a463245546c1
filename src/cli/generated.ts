import * as z from 'zod';
import { withCodeNames } from '../codes/schema.js';
import { assetPath } from '../input/assets.js';
import { loadMarket } from '../sandbox/load-market.js';
import { Market } from '../market/market.js';
import { marketFileSchema } from '../market/schema.js';
import { scenarioSchema } from '../scenario/schema.js';
import { codeReference } from './code-reference.js';
import { flowMistakes } from './flow-mistakes.js';
import { flowReference } from './flow-reference.js';

const forEditors = (schema: z.ZodType): string =>
  JSON.stringify(
    z.toJSONSchema(schema, { target: 'draft-7', unrepresentable: 'any', override: withCodeNames }),
  );

/** The files that the build derives from the source, by their name in dist/. */
export async function generatedFiles(): Promise<Record<string, string>> {
  const market = new Market(await loadMarket(assetPath('seed', 'default.yaml')));
  const mistakes = flowMistakes(market);
  if (mistakes.length > 0) throw new Error(mistakes.join('\n'));
  return {
    'default-market.json': JSON.stringify(market.file),
    'scenario.schema.json': forEditors(scenarioSchema),
    'market.schema.json': forEditors(marketFileSchema),
    'flows.md': flowReference(),
    'codes.md': codeReference(),
  };
}
