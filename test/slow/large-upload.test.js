// A request this large is read in a worker, and its bytes are freed once the document is out of it.
import t from 'tap';
import { post, uploadEnvelope } from '../support/client.js';
import { matches } from '../support/match.js';
import { start } from '../support/mock.js';
import { MWH, bilateral } from '../support/readings.js';
import { biti, repeat } from '../support/reports.js';
import { minute } from '../support/series.js';

const PADDING = ' '.repeat(9 * 1024 * 1024);
const VALUES = repeat(96).map((_, index) => index + 1);

/** As .NET sends it: escaped, with CR LF. */
const envelopeOf = (document, password) =>
  uploadEnvelope('brp1', '', password).replace('<![CDATA[]]>', () =>
    document
      .replace('<Period>', `${PADDING}$&`)
      .replaceAll('<', '&lt;')
      .replaceAll('>', '&gt;')
      .replaceAll('\n', '&#xD;\n'),
  );

const mock = await start(t);

t.test('a large, escaped document is stored', async (t) => {
  const { resultCode } = await post(mock.msgsUrl, envelopeOf(biti({ values: VALUES })));
  t.equal(resultCode, 'MESSAGE_RECEIVED');
  t.strictSame(
    await bilateral(mock),
    VALUES.map((value) => value * MWH),
  );
});

t.test('its mistakes keep their places', async (t) => {
  for (const [value, words] of [
    ['7,5', 'decimal point'],
    ['200000', 'beyond 100000'],
  ]) {
    const document = biti({ values: VALUES.with(89, value) });
    const line = document.split('\n').findIndex((text) => text.includes(`"${value}"`)) + 1;
    const { explanation } = await post(mock.msgsUrl, envelopeOf(document));
    t.match(explanation, new RegExp(`${words}.*position 90: line ${line},`));
  }
  matches(t, await post(mock.msgsUrl, envelopeOf(biti(), 'wrong')), { explanation: /password.*line 2,/ });
});

t.test('both threads that validate a long series find its mistakes', async (t) => {
  const values = repeat(150_000, 5);
  const from = Date.parse('2025-12-01T00:00Z');
  const document = biti({ interval: `${minute(from)}/${minute(from + values.length * 900_000)}`, values });
  for (const position of [20_000, 140_000]) {
    // Only the schema objects to an attribute too many.
    const wrong = document.replace(`<Pos v="${position}"`, '$& colour="red"');
    const line = wrong.split('\n').findIndex((text) => text.includes('colour')) + 1;
    const { explanation } = await post(mock.msgsUrl, uploadEnvelope('brp1', wrong));
    t.match(explanation, new RegExp(`colour.*position ${position}: line ${line},`));
  }
  matches(t, await post(mock.msgsUrl, uploadEnvelope('brp1', document)), { resultCode: 'MESSAGE_RECEIVED' });
});
