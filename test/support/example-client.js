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

/** The quantities in a document, whether it is printed as XML or as JSON. */
const quantitiesIn = (text) =>
  [...text.matchAll(/(?:In|Out)Qty(?: v=|":\{"attributes":\{"v":)"([^"]*)"/g)].map(([, v]) => v);

/** Runs one of the docs' programs as the docs say. */
export function testExampleClient(t, name, command) {
  for (const [transport, flags] of [
    ['HTTP', []],
    ['TLS', ['--tls', '--state-dir', 'state']],
    ['HTTP, with escaped content and other prefixes', ['--scenario', 'quirks.yaml']],
  ]) {
    t.test(`${name} fetches data, reads a fault and uploads over ${transport}`, async (t) => {
      const twin = await start(t);
      const query = { DataFlow: 'IM', TimeInterval: YESTERDAY, TimeResolution: 'PT15M', Currency: 'EUR' };
      const quantities = quantitiesIn((await getData(twin, 'brp1', query)).content);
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
      t.ok(quantities.length >= 2 * 96);
      t.strictSame(quantitiesIn(stdout), quantities, 'it got what a plain POST gets');
      t.match(stdout, /^Fault NoDataFound: No data was found/m);
      t.match(stdout, /^Upload MESSAGE_RECEIVED: [0-9a-f]{32}$/m);
    });
  }
}
