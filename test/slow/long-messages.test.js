// A long message is judged with pauses, and its days are queued for confirmation in batches.
import { join } from 'node:path';
import { runExchange } from '#src/exchange/run.js';
import { sourceOf } from '#src/input/source.js';
import { closeWorld, openWorld } from '#src/server/world.js';
import { intake } from '#src/services/msgs/intake.js';
import t from 'tap';
import { upload } from '../support/client.js';
import { matches } from '../support/match.js';
import { NOW, folder, start } from '../support/mock.js';
import { MWH, bilateral } from '../support/readings.js';
import { biti, period, repeat } from '../support/reports.js';
import { minute } from '../support/series.js';

const HOUR_MS = 3_600_000;
const FROM = Date.parse('2025-12-01T00:00Z');
const FROZEN = { clock: { now: NOW, frozen: true } };

const hours = (first, count) => [first, first + count].map((hour) => minute(FROM + hour * HOUR_MS)).join('/');
const numbers = (count) => repeat(count).map((_, index) => index);
/** Hour n has 4(n + 1) MWh. */
const hourly = (hour, quantity = 4 * (hour + 1)) => period(hours(hour, 1), [quantity], 'PT1H');
const withSeries = (periods, header) =>
  biti({ interval: hours(0, 1000), header, series: periods.map((periods) => ({ periods })) });
const longMessage = (header) =>
  withSeries(
    numbers(450).map((hour) => hourly(hour)),
    header,
  );
const startsIn = ({ content }) => [...content.matchAll(/<TimeInterval v="([^/]+)/g)].map(([, from]) => from);

t.test('every value is stored, however the periods are spread over series', async (t) => {
  const mock = await start(t);
  const periods = numbers(450).map((hour) => hourly(hour));
  for (const [form, series] of [
    ['a series each', periods],
    ['one series', [periods.join('')]],
    [
      'falling, in two series',
      [periods.slice(230), periods.slice(0, 230)].map((part) => part.toReversed().join('')),
    ],
  ]) {
    const box = await mock.sandbox(FROZEN);
    t.strictSame((await upload(box, 'brp1', withSeries(series))).reasons, ['A01'], form);
    t.strictSame(
      await bilateral(box, { TimeInterval: hours(0, 450) }),
      numbers(450).flatMap((hour) => repeat(4, (hour + 1) * MWH)),
    );
  }
});

t.test('a mistake in a late period rejects the message, and keeps its line', async (t) => {
  const mock = await start(t);
  const periods = numbers(700).map((hour) => hourly(hour, hour === 650 ? 200_000 : 4));
  const document = withSeries([periods.join('')]);
  const line = document.split('\n').findIndex((text) => text.includes('"200000"')) + 1;
  t.match((await upload(mock, 'brp1', document)).explanation, new RegExp(`beyond 100000.*line ${line},`));
  const twice = withSeries([[...periods.slice(0, 600), hourly(3)].join('')]);
  t.match((await upload(mock, 'brp1', twice)).explanation, /already has values of this series/);
});

t.test('values with gaps between them are stored and confirmed with those gaps', async (t) => {
  const mock = await start(t);
  const send = (periods) =>
    upload(mock, 'brp1', biti({ interval: hours(0, 2400), series: [{ periods: periods.join('') }] }));
  await send([hourly(1, 400)]);
  const reported = numbers(1200).map((index) => 2 * index);
  const { messageId } = await send(reported.toReversed().map((hour) => hourly(hour)));
  t.strictSame(
    await bilateral(mock, { TimeInterval: hours(0, 3) }),
    [1, 100, 3].flatMap((value) => repeat(4, value * MWH)),
  );
  const confirmations = (await mock.mailbox('brp2', { dataFlow: 'BICO' })).filter(
    ({ confirms }) => confirms === messageId,
  );
  t.equal(confirmations.length, 2, 'a confirmation ends with the day of its thousandth Period');
  // The first three hours are one Period.
  t.strictSame(
    [...new Set(confirmations.flatMap(startsIn))].sort(),
    reported.filter((hour) => hour !== 2).map((hour) => minute(FROM + hour * HOUR_MS)),
  );
});

async function worldFor(t, options) {
  const sandbox = await openWorld({ scenario: FROZEN, ...options });
  t.teardown(() => closeWorld(sandbox));
  return sandbox;
}

const send = async (sandbox, content, steps) =>
  (await runExchange({ ...intake, ...steps }, sandbox, () => ({ content }), { channel: 'mail' })).entry;

/** `change` comes at the last moment, once the message has been judged ahead. */
const sendWithChange = (sandbox, content, change) =>
  send(sandbox, content, {
    async read(...input) {
      const reception = await intake.read(...input);
      await change();
      return reception;
    },
  });

const changeOf = (sandbox, patch) => () => sandbox.changeMarket(sourceOf(patch));

t.test('what changes before a long message is stored still counts', async (t) => {
  const header = { DocumentIdentification: 'long' };
  for (const [what, changeFor, explanation] of [
    [
      'the clock',
      (sandbox) => () => sandbox.clock.set(FROM + HOUR_MS),
      /The gate for 2025-12-01T00:00Z closed/,
    ],
    [
      'the market',
      (sandbox) => changeOf(sandbox, { bilateralTrades: { 'brp1-brp2-fi': { to: '2025-12-05' } } }),
      /There is no bilateral trade/,
    ],
    [
      'a later version',
      (sandbox) => () => send(sandbox, biti({ header: { ...header, DocumentVersion: 2 } })),
      /Version 2 of this document is accepted already/,
    ],
    ['the same message', (sandbox) => () => send(sandbox, longMessage(header)), /was received already/],
  ]) {
    const sandbox = await worldFor(t);
    t.match(
      (await sendWithChange(sandbox, longMessage(header), changeFor(sandbox))).explanation,
      new RegExp(explanation),
      what,
    );
  }
});

t.test('findings are noted once, and only for a message that is judged', async (t) => {
  const sandbox = await worldFor(t);
  const findingsWith = async (...scenario) => {
    const use = () => scenario.length > 0 && sandbox.use(scenario.map((data) => sourceOf(data)));
    const { findings } = await sendWithChange(sandbox, longMessage({ ProcessType: 'Z05' }), use);
    return findings.map(({ code }) => code);
  };
  t.strictSame(await findingsWith(), ['retired-code']);
  t.strictSame(await findingsWith({ data: [{ dataFlow: 'BIT', period: '2025-12-02', value: 1 }] }), [
    'retired-code',
    'hidden-by-scenario',
  ]);
  t.strictSame(await findingsWith({ rules: [{ respond: { resultCode: 'USER_IS_NOT_SENDER' } }] }), []);
});

t.test('a long message is accepted while its sender is renamed again and again', async (t) => {
  const sandbox = await worldFor(t);
  let renames = 0;
  const rename = () => changeOf(sandbox, { parties: { brp1: { name: `Name ${++renames}` } } })();
  const timer = setInterval(rename, 1);
  const entry = await sendWithChange(sandbox, longMessage(), rename).finally(() => clearInterval(timer));
  matches(t, entry, { acknowledgement: 'accepted' });
});

t.test('days that were not queued when the mock stopped are confirmed after the next start', async (t) => {
  const db = join(folder(t), 'esett.db');
  const sandbox = await openWorld({ scenario: FROZEN, db });
  // One hour on each of 1,200 days.
  const periods = numbers(1200).map((day) => hourly(24 * day, 4));
  const long = biti({ interval: hours(0, 24 * 1200), series: [{ periods: periods.join('') }] });
  const lastDay = biti({ interval: hours(24 * 1199, 1), resolution: 'PT1H', values: [8] });
  await send(sandbox, long, { finish: undefined });
  const { messageId } = await send(sandbox, lastDay, { finish: undefined });
  t.ok(sandbox.database.get('SELECT 1 FROM unqueued_days'), 'some are left');
  await closeWorld(sandbox);

  const mock = await start(t, { db });
  await mock.clock.advance('PT1S');
  const confirmations = await mock.mailbox('brp2', { dataFlow: 'BICO' });
  t.strictSame(
    [...new Set(confirmations.flatMap(startsIn))].sort(),
    numbers(1200).map((day) => minute(FROM + 24 * day * HOUR_MS)),
  );
  const last = confirmations.find((it) => startsIn(it).includes(minute(FROM + 24 * 1199 * HOUR_MS)));
  t.equal(last.confirms, messageId, 'the later message is the cause of its day');
});
