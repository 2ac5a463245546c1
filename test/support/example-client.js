import { join } from 'node:path';
import { exampleDocument, getData } from './client.js';
import { NOW, ROOT, YESTERDAY, cli, folder, start } from './mock.js';

export const CLIENTS = join(ROOT, 'docs', 'clients');

const SCENARIO = `
clock: { now: ${NOW}, frozen: true }
expect:
  - order:
      - { service: infs, dataFlow: IM, user: brp1, outcome: OK }
      - { service: infs, dataFlow: IM, user: brp1, outcome: NoDataFound }
      - { service: msgs, dataFlow: BITI, user: brp1, outcome: MESSAGE_RECEIVED, acknowledgement: accepted }
  - count: 3
`;

const quantitiesIn = (xml, name = '(?:In|Out)Qty') =>
  [...xml.matchAll(new RegExp(`${name} v="([^"]*)"`, 'g'))].map(([, v]) => v);

const wattHours = (quantities) => quantities.reduce((sum, it) => sum + Math.round(it * 1e6), 0);

/** How to compare what a client prints with the document that it fetched. */
const DOCUMENT = { printed: quantitiesIn, expected: quantitiesIn };
export const TOTALS = {
  printed: (text) => [...text.matchAll(/(?:in|out) (\S+) MWh/g)].map(([, total]) => wattHours([total])),
  expected: (xml) =>
    xml
      .split('<AccountTimeSeries>')
      .slice(1)
      .flatMap((series) => ['InQty', 'OutQty'].map((name) => wattHours(quantitiesIn(series, name)))),
};

/** Runs one of the docs' programs as the docs say. */
export function testExampleClient(t, name, command, { printed, expected } = DOCUMENT) {
  for (const [transport, flags] of [
    ['HTTP', []],
    ['TLS', ['--tls', '--state-dir', 'state']],
    ['HTTP, with escaped content and other prefixes', ['--scenario', 'quirks.yaml']],
  ]) {
    t.test(`${name} fetches data, reads a fault and uploads over ${transport}`, async (t) => {
      const twin = await start(t);
      const query = { DataFlow: 'IM', TimeInterval: YESTERDAY, TimeResolution: 'PT15M', Currency: 'EUR' };
      const { content } = await getData(twin, 'brp1', query);
      const cwd = folder(t, {
        'scenario.yaml': SCENARIO,
        'quirks.yaml': 'quirks: [escapedContent, otherPrefixes]',
        'trade.xml': await exampleDocument(twin, 'BITI'),
      });

      const { code, stdout, stderr } = await cli(
        ['exec', '--strict', '--scenario', 'scenario.yaml', ...flags, '--', ...command, 'trade.xml'],
        { cwd },
      );
      t.equal(code, 0, 'every expectation is met, with no finding', { stderr });
      t.ok(quantitiesIn(content).length >= 2 * 96 && expected(content).length > 0);
      t.strictSame(printed(stdout), expected(content), 'it got what a plain POST gets');
      t.match(stdout, /^Fault NoDataFound: No data was found/m);
      t.match(stdout, /^Upload MESSAGE_RECEIVED: [0-9a-f]{32}$/m);
    });
  }
}
