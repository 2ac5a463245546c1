import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import t from 'tap';
import { SOAP_12, getDataEnvelope } from '../support/client.js';
import { start } from '../support/mock.js';
import { mbas, parties } from '../support/reports.js';

const mock = await start(t, { scenario: { limits: { valuesPerMinute: 1e9 } } });

/** Resolves with the response as soon as it begins, and leaves it unread. */
async function askPrices(MBA) {
  const body = getDataEnvelope(
    { user: 'brp1', sender: parties.brp1, role: 'A08' },
    {
      DataFlow: 'REP',
      BusinessType: 'A62',
      Currency: 'EUR',
      MBA,
      TimeResolution: 'PT15M',
      TimeInterval: '2023-06-01T22:00Z/2025-06-01T22:00Z',
    },
  );
  const call = request(mock.infsUrl, { method: 'POST', agent: false, headers: { 'content-type': SOAP_12 } });
  return (await once(call.end(body), 'response'))[0];
}

const documentIn = (answer) => answer.slice(answer.indexOf('<![CDATA['));
const documentOf = async (response) => documentIn(await text(response));

t.test('large answers share buffers, and never their content', async (t) => {
  const areas = Object.values(mbas).slice(0, 3);
  const alone = [];
  for (const area of areas) alone.push(await documentOf(await askPrices(area)));
  t.equal(new Set(alone).size, 3, 'the areas have different prices');
  const positions = alone[0].match(/(?<=<Pos v=")\d+/g);
  t.equal(positions.length, 731 * 96, 'two years, with a leap day');
  t.ok(
    positions.every((position, index) => Number(position) === index + 1),
    'in order',
  );

  const unread = await askPrices(areas[0]);
  (await askPrices(areas[1])).destroy();
  const together = await Promise.all(areas.map(async (area) => documentOf(await askPrices(area))));
  t.ok(
    together.every((document, index) => document === alone[index]),
    'at the same time',
  );
  t.ok((await documentOf(unread)) === alone[0], 'for a client that read late');

  const [first] = (await mock.journal({ bodies: true })).entries;
  t.equal(first.response.body.length, 256 * 1024);
  t.ok(alone[0].startsWith(documentIn(first.response.body)), 'in the journal');
});
