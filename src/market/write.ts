import { yaml } from '../input/yaml-library.js';
import type { MarketFile } from './market-file.js';

/** A market as a file to edit, one entry a line. */
export function writeMarket(file: MarketFile & { extends?: 'default' }): string {
  const { Document, isMap, visit } = yaml();
  const sections = Object.entries(file).filter(([, entries]) => Object.keys(entries).length > 0);
  // Quoted as YAML 1.1 needs it, so that other tools do not read NO as false.
  const document = new Document(Object.fromEntries(sections), {
    aliasDuplicateObjects: false,
    compat: 'yaml-1.1',
  });
  visit(document, {
    Pair(_, { key, value }, ancestors) {
      if (ancestors.length === 4 && isMap(value)) value.flow = true;
      if (ancestors.length === 2 && ancestors[1] && isMap(ancestors[1]) && ancestors[1].items[0].key !== key)
        Object.assign(key as object, { spaceBefore: true });
    },
  });
  return document.toString({ lineWidth: 0, singleQuote: true });
}
