import { XMLParser } from 'fast-xml-parser';
import { parseAnyXml } from '../../build/xml/parse-any.js';
import { MAX_ELEMENTS, parseXml } from '../../build/xml/parse.js';
import { biti, repeat } from '../support/reports.js';
import { table } from './measure.js';
import { dayOfPrices } from './work.js';

/** Why ordinary XML has a parser of its own, and other XML is not read with fast-xml-parser. */
export function xml() {
  const parser = new XMLParser({ ignoreAttributes: false, parseTagValue: false, preserveOrder: true });
  function time(count, read) {
    for (let run = 0; run < count; run++) read();
    const before = process.cpuUsage();
    for (let run = 0; run < count; run++) read();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1000 / count;
  }
  const inputs = [
    ['A request', dayOfPrices(0), 5000],
    ['35,000 values', biti({ values: repeat(35_000, 1) }), 3],
  ];
  const rows = inputs.map(([name, text, count]) => [
    name,
    time(count, () => parseXml(text)),
    time(count, () => parseAnyXml(text, MAX_ELEMENTS)),
    time(count, () => parser.parse(text)),
  ]);
  table(
    'Reading XML',
    ['Input', 'The plain parser (ms)', 'saxes and our tree (ms)', 'fast-xml-parser (ms)'],
    rows,
  );
}
