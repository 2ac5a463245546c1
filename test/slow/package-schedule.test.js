import t from 'tap';
import { parse } from '../support/client.js';
import { blocksOf } from '../support/docs.js';
import { matches } from '../support/match.js';
import { control, start } from '../support/mock.js';
import { DUE, filesOf, subscribing, timesOf } from '../packages/support.js';

const mock = await start(t);
/** brp1 gets the smallest of its packages. */
const sandboxAt = (now, frozen = true) =>
  mock.sandbox({ clock: { now, frozen }, ...subscribing({ brp1: ['PRP'] }) });

t.test('nobody is subscribed by default', async (t) => {
  const box = await mock.sandbox({ clock: { now: '2025-11-10T11:00:00Z', frozen: true } });
  await box.clock.set(DUE);
  t.strictSame((await control(box, 'GET', '/messages/outbound')).body, []);
});

t.test('a package goes out at 13:00, once, and only to its subscriber', async (t) => {
  const box = await sandboxAt('2025-11-10T11:00:00Z');
  await box.clock.set('2025-11-10T11:59:59Z');
  t.strictSame(await box.mailbox('brp1'), []);
  t.strictSame(await box.clock.advance('1s'), { now: DUE, frozen: true });
  await box.clock.advance('1h');
  matches(t, (await control(box, 'GET', '/messages/outbound')).body, {
    length: 1,
    0: {
      party: 'brp1',
      dataFlow: 'PRP',
      time: DUE,
      fileName: /^20251110_PRP_44X-00000000004B_44X-MOCK-BRP1--K_[\da-f]{32}\.xml$/,
      package: { code: 'PRP', part: 1, parts: 1 },
    },
  });
});

t.test('a running clock sends it unasked', async (t) => {
  const box = await sandboxAt('2025-11-10T11:59:59.7Z', false);
  matches(t, await box.mailbox('brp1', { package: 'PRP', wait: '20s' }), [{ time: DUE }]);
});

for (const [name, from, expected] of [
  [
    'forward',
    '2025-03-29T11:00:00Z',
    [
      ['2025-03-29T12:00:00Z', '2025-03-14T23:00Z/2025-03-28T23:00Z', 14 * 96],
      ['2025-03-30T11:00:00Z', '2025-03-15T23:00Z/2025-03-29T23:00Z', 14 * 96],
      ['2025-03-31T11:00:00Z', '2025-03-16T23:00Z/2025-03-30T22:00Z', 14 * 96 - 4],
    ],
  ],
  [
    'back',
    '2025-10-25T10:00:00Z',
    [
      ['2025-10-25T11:00:00Z', '2025-10-10T22:00Z/2025-10-24T22:00Z', 14 * 96],
      ['2025-10-26T12:00:00Z', '2025-10-11T22:00Z/2025-10-25T22:00Z', 14 * 96],
      ['2025-10-27T12:00:00Z', '2025-10-12T22:00Z/2025-10-26T23:00Z', 14 * 96 + 4],
    ],
  ],
]) {
  t.test(`the time and the days are local as the clocks go ${name}`, async (t) => {
    const box = await sandboxAt(from);
    await box.clock.set(expected[2][0]);
    const found = (await filesOf(box, 'brp1')).map(({ time, content }) => {
      const [period] = /<Period>[^]*?<\/Period>/.exec(content);
      return [time, /<TimeInterval v="(.*?)"/.exec(period)[1], period.match(/<Pos /g).length];
    });
    t.strictSame(found, expected);
  });
}

t.test('a long jump sends the latest seven days, each with its own date, and names the rest', async (t) => {
  const box = await sandboxAt('2025-11-10T09:00:00Z');
  const { skippedPackages } = await box.clock.advance('P20D');
  t.strictSame({ skippedPackages }, JSON.parse(blocksOf('data-packages.md', 'json')[0]));
  t.strictSame(
    (await filesOf(box, 'brp1')).map(({ fileName, content }) => [
      fileName.slice(0, 8),
      parse(content.replace(/<Period>[^]*<\/Period>/, '')).CreationDateTime.v,
    ]),
    [23, 24, 25, 26, 27, 28, 29].map((day) => [`202511${day}`, `2025-11-${day}T12:00:00Z`]),
  );
  t.equal((await box.clock.advance('1m')).skippedPackages, undefined);
});

t.test('a subscription starts at the next 13:00, and ends at once', async (t) => {
  const box = await mock.sandbox({ clock: { now: '2025-11-10T11:00:00Z', frozen: true } });
  const subscribe = (packages) => control(box, 'PATCH', '/market', subscribing({ brp1: packages }).market);
  await box.clock.set(DUE);
  t.equal((await subscribe(['Production plan', 'PRP'])).status, 204);
  await box.clock.advance('P1D');
  await subscribe([]);
  await box.clock.advance('P1D');
  await subscribe(['PRP']);
  await box.clock.advance('1m');
  t.strictSame(await timesOf(box, 'brp1'), ['2025-11-11T12:00:00Z']);
});

t.test('time that did not pass sends nothing, and time that passes again does', async (t) => {
  const box = await sandboxAt('2025-11-10T11:00:00Z');
  await box.use({ clock: { now: '2025-11-12T12:00:00Z', frozen: true }, ...subscribing({ brp1: ['PRP'] }) });
  await box.clock.set('2025-11-12T11:00:00Z');
  t.strictSame(await timesOf(box, 'brp1'), []);
  await box.clock.advance('1h');
  t.strictSame(await timesOf(box, 'brp1'), ['2025-11-12T12:00:00Z']);
  await box.reset();
  await box.clock.set(DUE);
  t.strictSame(await timesOf(box, 'brp1'), [DUE]);
});

t.test('a reset in the middle of a round leaves nothing of it', async (t) => {
  const box = await mock.sandbox({
    clock: { now: '2025-11-10T11:00:00Z', frozen: true },
    ...subscribing({ brp1: ['PRP', 'REC', 'REP', 'RPM'] }),
  });
  const jump = box.clock.advance('P3D');
  await box.mailbox('brp1', { package: 'PRP', wait: '20s' });
  await box.reset();
  await jump;
  t.strictSame(await box.mailbox('brp1'), []);
  t.equal((await box.verify()).passed, true);
});
