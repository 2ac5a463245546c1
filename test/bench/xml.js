import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { XMLParser } from 'fast-xml-parser';
import { ROOT } from '../support/mock.js';
import { biti, repeat } from '../support/reports.js';
import { median, table } from './measure.js';
import { dayOfPrices } from './work.js';

/** Why requests are not read with fast-xml-parser. */
export async function xml(folder) {
  const outfile = join(folder, 'tree.mjs');
  buildSync({ entryPoints: [join(ROOT, 'src', 'xml', 'tree.ts')], bundle: true, format: 'esm', outfile });
  const { buildTree } = await import(pathToFileURL(outfile));
  const parser = new XMLParser({ ignoreAttributes: false, parseTagValue: false, preserveOrder: true });
  const time = (count, read) =>
    median(
      repeat(count).map(() => {
        const started = performance.now();
        read();
        return performance.now() - started;
      }),
    );
  const inputs = [
    ['A request', dayOfPrices(0), 5000],
    ['35,000 values', biti({ values: repeat(35_000, 1) }), 9],
  ];
  const rows = inputs.map(([name, text, count]) => [
    name,
    time(count, () => buildTree(text, Infinity)),
    time(count, () => parser.parse(text)),
  ]);
  table('Reading XML', ['Input', 'Our tree builder (ms)', 'fast-xml-parser (ms)'], rows);
}
