import t from 'tap';
import { CODES, during, get, urlOf } from '../opendata/client.js';
import { matches } from '../support/match.js';
import { NOW, control, serve, start } from '../support/mock.js';

const YEAR = { ...during('2023-12-31T23:00Z/2024-12-31T23:00Z'), mba: Object.values(CODES) };

t.test(
  'a year of quarters for all twelve areas is streamed, while other requests are answered',
  async (t) => {
    const mock = await serve(t, ['--now', NOW]);
    const response = await fetch(urlOf(mock, '/EXP14/Prices', YEAR));
    t.equal(response.headers.get('transfer-encoding'), 'chunked');
    let [rows, last, answered, isOver] = [0, 0, 0, false];
    const others = (async () => {
      while ((await get(mock, '/EXP06/Banks')).status === 200 && !isOver) answered++;
    })();
    for await (const piece of response.body) {
      for (let at = piece.indexOf(0x7b); at >= 0; at = piece.indexOf(0x7b, at + 1)) rows++;
      last = piece.at(-1);
    }
    isOver = true;
    await others;
    t.strictSame([rows, String.fromCharCode(last)], [366 * 96 * 12, ']']);
    t.ok(answered >= 10, `${answered} others were answered meanwhile`);
  },
);

t.test('long work for a few rows lets other requests in too', async (t) => {
  const mock = await serve(t, ['--now', NOW]);
  await get(mock, '/EXP06/Banks');
  let [answered, isOver] = [0, false];
  const years = get(mock, '/EXP13/Aggregate', {
    ...YEAR,
    start: '2021-12-31T23:00:00.000Z',
    resolution: 'year',
  });
  void years.finally(() => (isOver = true));
  while ((await get(mock, '/EXP06/Banks')).status === 200 && !isOver) answered++;
  t.equal((await years).body.filter(({ mba }) => mba === 'FI').length, 3);
  t.ok(answered >= 10, `${answered} others were answered meanwhile`);
});

t.test('a client that leaves, or a sandbox that goes, ends the answer and is no failure', async (t) => {
  const mock = await start(t);
  const left = await fetch(urlOf(mock, '/EXP14/Prices', YEAR));
  await left.body.cancel();
  const box = await mock.sandbox();
  const orphan = await fetch(urlOf(box, '/EXP16/Volumes', YEAR));
  await control(mock, 'DELETE', `/sandboxes/${box.id}`);
  await orphan.arrayBuffer().catch(() => {});
  matches(t, await mock.verify(), { passed: true });
  t.equal((await get(mock, '/EXP06/Banks')).status, 200);
});

t.test('the responsibilities end at 10,000 rows, with advice', async (t) => {
  const ids = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index}`);
  const entries = (list, entryOf) => Object.fromEntries(list.map((id) => [id, entryOf(id)]));
  const [retailers, areas] = [ids('r', 71), ids('a', 71)];
  const market = {
    extends: 'default',
    parties: entries(retailers, (code) => ({ code, codingScheme: 'NSE', roles: ['A12'] })),
    mgas: entries(areas, (code) => ({ code, codingScheme: 'NSE', mba: 'SE2', dso: 'dso2' })),
    rbrs: entries(
      retailers.flatMap((retailer) => areas.map((mga) => `${retailer}-${mga}`)),
      (id) => ({
        retailer: id.split('-')[0],
        mga: id.split('-')[1],
        consumption: 'brp1',
        production: 'brp1',
      }),
    ),
  };
  matches(
    t,
    await get(await start(t, { market }), '/EXP04/RetailerBalanceResponsibility', { mba: CODES.SE2 }),
    {
      body: { length: 10_000 },
      findings: /first 10000 of 10082 rows/,
    },
  );
});
