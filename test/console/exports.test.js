import { join } from 'node:path';
import { parse as parseCsv } from 'csv-parse/sync';
import t from 'tap';
import { parse } from 'yaml';
import { getData, upload } from '../support/client.js';
import { containing, lacks, matches } from '../support/match.js';
import { YESTERDAY, control, folder, start } from '../support/mock.js';
import { biti } from '../support/reports.js';

const IM = { DataFlow: 'IM', TimeInterval: YESTERDAY, TimeResolution: 'P1D', Currency: 'EUR' };
const mock = await start(t);
const textOf = async (box, query = '') => (await control(box, 'GET', `/scenario.yaml${query}`)).body;
const save = (box, text) => control(box, 'PUT', '/scenario.yaml', text);

t.test('the scenarios in force are exported as one', async (t) => {
  const [first, second, added] = [503, 502, 500].map((http) => ({ respond: { http } }));
  const box = await mock.sandbox([
    {
      description: 'One.',
      rules: [first],
      limits: { valuesPerRequest: 1, valuesPerMinute: 2 },
      quirks: 'all',
    },
    {
      description: 'Two.',
      rules: [second],
      limits: { valuesPerRequest: 3 },
      quirks: [],
      clock: { now: new Date('2025-01-01') },
    },
  ]);
  await control(box, 'POST', '/scenario/rules', { rules: [added] });
  t.strictSame(parse(await textOf(box)), {
    description: 'One. Two.',
    clock: { now: '2025-01-01T00:00:00.000Z' },
    rules: [added, first, second],
    limits: { valuesPerRequest: 3, valuesPerMinute: 2 },
    quirks: 'all',
  });
  t.equal((await save(box, '')).status, 204);
  t.strictSame([await textOf(box), (await control(box, 'GET', '/scenario')).body.keys], ['', []]);
});

t.test(
  'an entry that one scenario removes and the next writes anew keeps none of its old keys',
  async (t) => {
    const trade = { mba: 'FI', inParty: 'brp1', outParty: 'brp2' };
    const box = await mock.sandbox(
      [null, trade].map((it) => ({ market: { bilateralTrades: { 'brp1-brp2-fi': it } } })),
    );
    await save(box, await textOf(box));
    t.strictSame((await control(box, 'GET', '/market')).body.bilateralTrades['brp1-brp2-fi'], trade);
  },
);

t.test('an edit shows no password, keeps them all, and leaves the clock', async (t) => {
  const outgoing = { url: 'http://127.0.0.1:1/a', username: 'esett', password: 'S3cret-out' };
  const box = await mock.sandbox({
    clock: { now: '2025-11-10T09:00:00Z', frozen: true },
    market: {
      users: { acme: { password: 'S3cret!pw', parties: ['brp1'] } },
      parties: { brp2: { channels: { webservice: { outgoing } } } },
    },
  });
  await box.clock.advance('PT1H');
  const text = await textOf(box, '?editing=true');
  lacks(t, text, 'S3cret');
  t.equal((await save(box, `${text}description: Edited\n`)).status, 204);
  t.equal((await getData(box, 'brp1', IM, { user: 'acme', password: 'S3cret!pw' })).status, 200);
  matches(t, parse(await textOf(box)), {
    description: 'Edited',
    market: { parties: { brp2: { channels: { webservice: { outgoing } } } } },
  });
  t.equal((await control(box, 'GET', '/clock')).body.now, '2025-11-10T10:00:00Z');

  t.match(
    (await save(box, text.replace('acme', 'other'))).body.error,
    /^line \d+: market.users.other.password: is masked/,
  );
  t.match((await save(box, text.replace(':1/a', ':1/b'))).body.error, /not sent to a new address/);
  await save(box, text.replace('T09:', 'T07:'));
  t.equal((await control(box, 'GET', '/clock')).body.now, '2025-11-10T07:00:00Z');
});

t.test('an edit may name the files that the scenario has read, and an export holds their text', async (t) => {
  const path = folder(t, {
    'scenario.yaml': 'rules: [{ respond: { document: { file: down.html, status: 502 } } }]',
    'down.html': '<p>Down</p>',
    'other.html': '<p>Private</p>',
  });
  const box = await mock.sandbox(join(path, 'scenario.yaml'));
  const text = await textOf(box, '?editing=true');
  t.equal((await save(box, text.replace('502', '504'))).status, 204);
  matches(t, await getData(box, 'brp1', IM), { status: 504, text: containing('<p>Down</p>') });
  t.match(
    (await save(box, text.replace('down.html', 'other.html'))).body.error,
    /cannot name a file on the server/,
  );
  t.strictSame(parse(await textOf(box)).rules[0].respond.document, { status: 504, text: '<p>Down</p>' });
});

t.test('a CSV file of values is in force after an edit, and in an export', async (t) => {
  const csv = 'time;Årlig\n2025-11-08T23:00Z;1,5\n2025-11-08T23:15Z;2,5\n';
  const path = folder(t, {
    'scenario.yaml': 'data: [{ dataFlow: BIT, filter: { MBA: FI }, file: values.csv, column: Årlig }]',
    'values.csv': Buffer.from(csv, 'latin1'),
  });
  const box = await mock.sandbox(join(path, 'scenario.yaml'));
  t.equal((await save(box, await textOf(box, '?editing=true'))).status, 204);
  const exported = await textOf(box);
  t.equal(parse(exported).data[0].csv, csv);
  t.equal((await control(box, 'PUT', '/scenario', exported)).status, 200);
});

t.test('values become CSV, in which text stays text', async (t) => {
  const csvOf = async (answer, query = '') =>
    (await control(mock, 'POST', `/values.csv${query}`, answer)).body;
  const times = { starts: ['2025-01-01T00:00Z'], ends: ['2025-01-01T01:00Z'] };
  const series = [
    { id: '=1+1', fields: { Party: '7080009990024' }, ...times, columns: [{ name: 'Qty', values: [-1.5] }] },
    { id: 'Å; "b"', fields: { '@Area': 'FI' }, ...times, columns: [{ name: 'Price', values: [2] }] },
  ];
  t.strictSame((await csvOf({ series }, '?decimal=comma')).split('\r\n'), [
    "Series;Start (UTC);End (UTC);Qty;Price;Party;'@Area",
    "'=1+1;2025-01-01T00:00Z;2025-01-01T01:00Z;-1,5;;'7080009990024;",
    '"Å; ""b""";2025-01-01T00:00Z;2025-01-01T01:00Z;;2;;FI',
    '',
  ]);
  t.equal(parseCsv(await csvOf({ series: [{ ...series[0], starts: ['=A1'] }] }))[1][1], "'=A1");
  t.match((await csvOf('a,b')).error, /not JSON/);
  const wide = { ...series[0], id: 'x'.repeat(50_000), starts: Array(1000).fill('') };
  t.match((await csvOf({ series: [wide] })).error, /more than 32 MB/);
});

t.test('an acknowledgement has its sign, and a confirmation its report', async (t) => {
  const box = await mock.sandbox({ clock: { now: '2025-11-10T09:00:00Z', frozen: true } });
  const good = await upload(box, 'brp1', biti());
  const bad = await upload(box, 'brp1', biti({ values: [1] }));
  const rows = (await control(box, 'GET', '/messages/outbound')).body.reverse();
  t.strictSame(
    rows.map(({ dataFlow, party, acknowledgement, inReplyTo, confirms }) => [
      dataFlow,
      party,
      acknowledgement,
      inReplyTo,
      confirms,
    ]),
    [
      ['ACK', 'brp1', 'accepted', good.messageId, undefined],
      ['BICO', 'brp1', undefined, undefined, good.messageId],
      ['BICO', 'brp2', undefined, undefined, good.messageId],
      ['ACK', 'brp1', 'rejected', bad.messageId, undefined],
    ],
  );
  const { confirmations } = (await control(box, 'GET', `/messages/inbound/${good.messageId}`)).body;
  t.strictSame(confirmations, rows.slice(1, 3));
});
