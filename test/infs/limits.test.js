import t from 'tap';
import { MBA, SOAP_12, eic, requestOf } from '../support/client.js';
import { matches } from '../support/match.js';
import { NOW, TOMORROW, start } from '../support/mock.js';
import { ask, outcomeOf, query } from './support/ask.js';
import { QUARTER, QUARTER_ISP, days, interval } from './support/time.js';

const mock = await start(t);
const limited = (limits) => mock.sandbox({ clock: { now: NOW, frozen: true }, limits });

/** The attributes that ask for one series of this many prices. */
const series = (count) => ({
  MBA: eic(MBA.FI),
  TimeResolution: 'PT15M',
  TimeInterval: interval(QUARTER_ISP, QUARTER_ISP + count * QUARTER),
});
const prices = (box, count, as) => ask(box, 'brp1', 'REP', series(count), as);

t.test('74,000 values a request and 740,000 a minute, exactly', async (t) => {
  matches(t, await prices(mock, 74_001), {
    fault: 'BadRequest',
    reason: /too long.*74000/,
    explanation: /would return 74,001\. Ask for a shorter interval/,
  });
  // All at once and with their bodies read later, so that the minute holds them on a slow machine too.
  const body = await requestOf(mock, 'brp1', query('REP', series(74_000)));
  const request = { method: 'POST', headers: { 'content-type': SOAP_12 }, body };
  const responses = await Promise.all(Array.from({ length: 10 }, () => fetch(mock.infsUrl, request)));
  matches(t, await prices(mock, 1), {
    fault: 'BadRequest',
    reason: /740000 values a minute/,
    explanation: /has had 740,000 in the last minute, and asks for 1 more\. Wait \d+ s/,
  });
  const counts = responses.map(async (response) => (await response.text()).split('<Pos ').length - 1);
  t.strictSame(await Promise.all(counts), Array(10).fill(74_000));
});

t.test('a value is one position of one series', async (t) => {
  const FI = { MBA: eic(MBA.FI) };
  for (const [why, count, ...request] of [
    ['however many numbers it has', 24, 'brp1', 'IM', FI],
    ['each series counts', 2 * 96, 'brp1', 'IBA', { ...FI, TimeResolution: 'PT15M' }],
    ['an autumn day is longer', 25, 're1', 'MGT', { TimeInterval: days('2025-10-26') }],
    [
      'widened periods count',
      2,
      're1',
      'MGT',
      { TimeInterval: days('2025-01-31', 2), TimeResolution: 'P1M' },
    ],
    ['time without data does not', 24, 're1', 'MGT', { TimeInterval: days('2025-11-09', 365) }],
    [
      'nor does a gap',
      2 * 12,
      'brp1',
      'REP',
      { ...FI, BusinessType: 'A69', ContractType: 'A16', TimeInterval: days('2025-06-02', 2) },
    ],
  ]) {
    const outcomes = [];
    for (const valuesPerRequest of [count - 1, count])
      outcomes.push(outcomeOf(await ask(await limited({ valuesPerRequest }), ...request)));
    t.strictSame(outcomes, ['BadRequest', 'OK'], why);
  }
});

t.test('the minute slides, for each user apart', async (t) => {
  const box = await limited({ valuesPerRequest: 80, valuesPerMinute: 100 });
  const outcome = async (...request) => outcomeOf(await prices(box, ...request));
  t.equal(await outcome(70), 'OK');
  await box.clock.advance('30s');
  t.strictSame([await outcome(81), await outcome(31)], ['BadRequest', 'BadRequest']);
  t.equal((await ask(box, 'brp1', 'IM', { TimeInterval: TOMORROW })).fault, 'NoDataFound');
  t.equal(await outcome(30), 'OK', 'refusals cost nothing');
  t.equal(await outcome(1), 'BadRequest');
  t.equal(
    await outcome(80, { user: 'provider' }),
    'OK',
    'another user of the same party has a minute of its own',
  );
  t.equal(outcomeOf(await ask(box, 'brp1', 'ARE')), 'OK', 'structure has no values');
  await box.clock.advance('30s');
  t.equal(await outcome(71), 'BadRequest', 'the later request still counts');
  t.equal(await outcome(70), 'OK', 'and the first no longer does');
  await box.clock.set(NOW);
  t.equal(await outcome(1), 'BadRequest', 'turning the clock back frees nothing');
  await box.reset();
  t.equal(await outcome(80), 'OK', 'a reset does');
});

t.test('the minute drains with real time while the clock is frozen', async (t) => {
  const box = await limited({ valuesPerMinute: 10 });
  await prices(box, 10);
  await box.clock.advance('59s');
  await new Promise((resolve) => setTimeout(resolve, 1100));
  t.equal(outcomeOf(await prices(box, 10)), 'OK');
});

t.test('a request of a century is counted before anything is generated', async (t) => {
  const changes = { TimeInterval: '2000-01-01T00:00Z/2100-01-01T00:00Z', TimeResolution: 'PT15M' };
  matches(t, await ask(await limited({}), 'nemo', 'PXF', changes), {
    fault: 'BadRequest',
    reason: /too long/,
  });
});
