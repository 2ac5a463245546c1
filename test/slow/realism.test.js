// What must hold at every moment with `publication` and `revisions`, as a client sees it.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import t from 'tap';
import { FEW_RUNS, FLOWS, ask, read, sum } from '../infs/support/ask.js';
import { checkImbalances, checkMgaImbalances } from '../infs/support/books.js';
import { Structure } from '../infs/support/structure.js';
import { DAY, HOUR, QUARTER, days, interval, local, midnight } from '../infs/support/time.js';
import { example, parse, post } from '../support/client.js';
import { blocksOf } from '../support/docs.js';
import { run, start } from '../support/mock.js';
import { column, net } from '../support/readings.js';
import { pointsBySeries, sandboxWith, skipTo, versions } from '../support/realism.js';
import { mbas, mgas } from '../support/reports.js';
import { seriesOf } from '../support/series.js';

const BOTH = ['publication', 'revisions'];
const mock = await start(t);
const market = new Structure();
const [box, other] = [await mock.sandbox(), await mock.sandbox()];

const plusDays = (date, count) => local(midnight(date)).plus({ days: count }).toISODate();
const aDate = fc.oneof(
  { weight: 3, arbitrary: fc.integer({ min: 0, max: 700 }).map((count) => plusDays('2024-07-01', count)) },
  { weight: 1, arbitrary: fc.constantFrom('2025-03-30', '2025-10-26') },
);
/** Milliseconds from the start of a delivery day. */
const after = (from, to) => fc.integer({ min: from * DAY, max: to * DAY });
const anHourOf = (date, hour) => ({
  TimeInterval: interval(midnight(date) + hour * HOUR, midnight(date) + (hour + 1) * HOUR),
  TimeResolution: 'PT15M',
});
const anHour = fc.integer({ min: 0, max: 22 });

const always = (numRuns, arbitraries, rule) =>
  fc.assert(fc.asyncProperty(...arbitraries, rule), {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns,
    ...FEW_RUNS,
  });

const ASKERS = { ACR: 'bsp1', MGX: 'dso1', GENERIC: 'tso-fi' };
const REQUESTS = 'ACR MPR BIT PXT PXF MGX MGT REC RPM PRP IBA REP IM MIM GENERIC'
  .split(' ')
  .flatMap((flow) => FLOWS[flow].variants.map((variant) => [ASKERS[flow] ?? 'brp1', flow, variant]));
const everything = async (where, times, requests = REQUESTS) => {
  const answers = [];
  for (const [party, flow, variant] of requests)
    answers.push(pointsBySeries(await read(where, party, flow, { ...variant, ...times })));
  return answers;
};

t.test('the books close at every moment', async (t) => {
  const seen = new Set();
  const world = { mock: box, market };
  const check = async (realism, now, times, brp) => {
    await skipTo(box, realism, now);
    await checkImbalances(world, market.get('parties', brp), times, 'EUR', seen);
    await checkMgaImbalances(world, market.get('parties', 'dso1'), times, seen);
  };
  const realism = fc.constantFrom(BOTH, ['revisions'], 'all');
  const brp = fc.constantFrom('brp1', 'brp2', 'brp3');
  await always(12, [realism, aDate, after(2.5, 7), anHour, brp], (kinds, date, ms, hour, party) =>
    check(kinds, midnight(date) + ms, anHourOf(date, hour), party),
  );
  t.strictSame([...seen].sort(), ['IM deficit', 'IM surplus', 'MIM deficit', 'MIM surplus']);

  // Chance alone would seldom hit what is late or missing.
  for (const cause of ['Late', 'Missing']) {
    let found;
    for (let date = '2025-01-01'; !found && date < '2025-04-01'; date = plusDays(date, 1)) {
      const now = midnight(date) + 2 * DAY + 12 * HOUR;
      await skipTo(box, BOTH, now);
      const changes = { TimeInterval: days(date), TimeResolution: 'P1D', MBA: mbas.FI };
      const { findings } = await ask(box, 'brp1', 'IM', changes);
      const [, from] = new RegExp(`counts metering .* as 0.*${cause}.*? in (\\d\\S+Z)/`).exec(findings) ?? [];
      if (from)
        found = [
          now,
          { TimeInterval: interval(Date.parse(from), Date.parse(from) + HOUR), TimeResolution: 'PT15M' },
        ];
    }
    t.ok(found, `an imbalance says that it lacks metering: ${cause}`);
    await check(BOTH, ...found, 'brp1');
  }
});

t.test('from the last gate on, every flow is as it is without realism', async (t) => {
  await always(3, [aDate, anHour, fc.constantFrom([], ['history'])], async (date, hour, history) => {
    const gate = local(midnight(date)).plus({ days: 13 }).set({ hour: 12 }).toMillis();
    await skipTo(box, [...BOTH, ...history], gate);
    await skipTo(other, history, gate);
    const final = await everything(box, anHourOf(date, hour));
    t.ok(final.filter(({ size }) => size > 0).length > 20, 'nearly all requests have data');
    assert.deepEqual(final, await everything(other, anHourOf(date, hour)));
  });
});

t.test('publication alone holds values back, and what it announces comes when it says', async (t) => {
  let explained = 0;
  // Intraday volumes and results build up, and are checked below.
  const requests = REQUESTS.filter(
    ([, flow, { ProcessType }]) => !['IM', 'MIM'].includes(flow) && !['A02', 'A19'].includes(ProcessType),
  );
  const realism = fc.constantFrom(['publication'], BOTH);
  await always(
    70,
    [realism, aDate, after(-1.5, 2.4), anHour, fc.constantFrom(...requests)],
    async (kinds, date, ms, hour, [party, flow, variant]) => {
      const changes = { ...variant, ...anHourOf(date, hour) };
      const held = async (where) => {
        const { document, explanation, findings } = await ask(where, party, flow, changes);
        const points = seriesOf(document).flatMap((it) => it.points);
        return { points, all: pointsBySeries(seriesOf(document)), said: `${explanation} ${findings}` };
      };
      await skipTo(other, [], midnight(date) + 20 * DAY);
      await skipTo(box, kinds, midnight(date) + ms);
      const [final, early] = [await held(other), await held(box)];
      if (kinds !== BOTH)
        for (const [name, points] of early.all) assert.deepEqual(points, final.all.get(name));
      const times = Array.from(
        early.said.matchAll(/They come (?:at|between \S+ and) (\S+Z)\./g),
        ([, time]) => Date.parse(time),
      );
      assert.equal(times.length > 0, early.points.length < final.points.length, early.said);
      if (times.length === 0) return;
      explained++;
      await skipTo(box, kinds, Math.max(...times) - 1);
      assert.ok((await held(box)).points.length < final.points.length);
      await skipTo(box, kinds, Math.max(...times));
      assert.equal((await held(box)).points.length, final.points.length);
    },
  );
  t.ok(explained > 20, `${explained} answers were explained`);
});

t.test('intraday volumes grow as trades are made, and are complete at delivery', async (t) => {
  const date = '2025-11-09';
  await skipTo(other, [], midnight(date) + 20 * DAY);
  for (const [ProcessType, steps] of [
    ['A02', 3],
    ['A19', 5],
  ]) {
    const changes = { ProcessType, ...anHourOf(date, 18) };
    const volume = async (where) =>
      sum((await read(where, 'brp1', 'PXT', changes)).flatMap((it) => column(it, 'Qty').map(Math.abs)));
    const volumes = [];
    for (const hour of [-10, -8, -1, 10, 11, 14, 16, 17, 18]) {
      await skipTo(box, ['publication'], midnight(date) + hour * HOUR);
      volumes.push(await volume(box));
    }
    t.strictSame(
      volumes,
      volumes.toSorted((a, b) => a - b),
    );
    t.strictSame([volumes[0], new Set(volumes).size, volumes.at(-1)], [0, steps + 1, await volume(other)]);
  }
});

t.test(
  'an answer depends on the clock alone, whatever was asked before and whichever way it moved',
  async (t) => {
    const date = '2025-10-26';
    const requests = [
      ['brp1', 'IM', { Currency: 'EUR', MBA: mbas.FI }],
      ['dso2', 'REC', { MGA: mgas['fi-west'] }],
    ];
    const byMonth = { TimeInterval: days('2025-09-01', 91), TimeResolution: 'P1M' };
    const moved = await sandboxWith(mock, BOTH, midnight(date));
    const totals = new Set();
    await always(12, [after(0, 22)], async (ms) => {
      const now = midnight(date) + ms;
      await moved.clock.set(new Date(now).toISOString());
      await skipTo(box, BOTH, now);
      const answers = await everything(moved, byMonth, requests);
      assert.deepEqual(answers, await everything(box, byMonth, requests));
      // A day's total is never kept.
      const [daily] = await read(moved, 'brp1', 'IM', {
        ...requests[0][2],
        TimeInterval: days('2025-10-01', 31),
        TimeResolution: 'P1D',
      });
      const october = net({ points: [...answers[0].values()][0] })[1];
      assert.equal(october, sum(net(daily)));
      totals.add(october);
    });
    t.ok(totals.size > 5, 'the month does change');
  },
);

t.test('results that fall due in one jump of the clock hold the values of their own moments', async (t) => {
  const jumped = await sandboxWith(mock, BOTH, '2025-10-25T12:00Z');
  await jumped.clock.set('2025-10-31T12:00:00Z');
  for (const [pushed, flow, party] of [
    ['SERO', 'IM', 'brp1'],
    ['MGIO', 'MIM', 'dso1'],
  ]) {
    const documents = (await jumped.mailbox(party, { dataFlow: pushed })).map(({ content }) =>
      parse(content),
    );
    const intermediate = seriesOf(documents.find(({ DocumentStatus }) => DocumentStatus.v === 'A01'));
    t.strictSame(intermediate[0].periods, [days('2025-10-24', 6)]);
    const expected = new Map();
    for (let date = '2025-10-24'; date <= '2025-10-29'; date = plusDays(date, 1)) {
      await skipTo(box, BOTH, local(midnight(date)).plus({ days: 2 }).set({ hour: 10 }).toMillis());
      for (const { id, points } of await read(box, party, flow, {
        TimeInterval: days(date),
        TimeResolution: 'PT15M',
      }))
        expected.set(id, [...(expected.get(id) ?? []), ...points]);
    }
    const byId = (all) => new Map(all.map(({ id, points }) => [id, points]));
    t.strictSame(byId(intermediate), expected);
    const later = await read(jumped, party, flow, {
      TimeInterval: days('2025-10-24', 6),
      TimeResolution: 'PT15M',
    });
    t.strictNotSame(byId(later), expected, 'they have been corrected since');
  }
});

t.test(
  'metering comes by D+2 10:00 but for a few days, and is final by the gate of its country',
  async (t) => {
    await skipTo(box, BOTH, '2025-01-01');
    const gates = {
      'consumption/re3-fi-west': (date) => midnight(plusDays(date, 12)) - HOUR,
      'consumption/re3-no-east': (date) =>
        local(midnight(plusDays(date, 13)))
          .set({ hour: 12 })
          .toMillis(),
      // A day in CEST starts in the Swedish day before.
      'consumption/re3-se-south': (date) =>
        Date.parse(`${plusDays(date, local(midnight(date)).isInDST ? 12 : 13)}T00:00+01:00`),
    };
    const counts = { days: 0, late: 0, gap: 0, estimate: 0 };
    for (const [series, gateOf] of Object.entries(gates)) {
      for (let date = '2025-01-01'; date < '2026'; date = plusDays(date, 4)) {
        const { versions: all } = await versions(box, 'REC', series, date);
        const [first, last] = [all[0], all.at(-1)];
        assert.ok(Date.parse(first.time) >= midnight(plusDays(date, 1)) + 5 * HOUR);
        assert.ok(Date.parse(last.time) < gateOf(date), `${series} on ${date}`);
        assert.ok(first.qualities.includes('21') && !last.qualities.includes('21'));
        assert.ok(last.values.every((value) => value < 0));
        counts.days++;
        counts.late +=
          Date.parse(first.time) >
          local(midnight(plusDays(date, 2)))
            .set({ hour: 10 })
            .toMillis();
        counts.gap += first.values.includes(null);
        counts.estimate += first.qualities.includes('56');
      }
    }
    // docs/realism.md gives 5%, 5% and 15%. The bounds are three standard deviations.
    for (const [name, share] of Object.entries({ late: 0.05, gap: 0.05, estimate: 0.15 })) {
      const spread = 3 * Math.sqrt(counts.days * share * (1 - share));
      t.ok(
        Math.abs(counts[name] - counts.days * share) < spread,
        `${counts[name]} of ${counts.days}: ${name}`,
      );
    }
  },
);

t.test('now and then an imbalance price is corrected days later, and the prices stay in order', async (t) => {
  const prices = async (where, TimeInterval, BusinessType, TimeResolution = 'PT15M') =>
    read(where, 'brp1', 'REP', { TimeInterval, TimeResolution, BusinessType, MBA: mbas.FI });
  await skipTo(other, [], '2026-02-01');
  const corrected = [];
  for (let date = '2025-01-01'; date < '2026'; date = plusDays(date, 2)) {
    // Two days at a time, neither of which has been corrected yet.
    await skipTo(box, ['revisions'], midnight(plusDays(date, 2)) + QUARTER);
    const [[first], [final]] = [
      await prices(box, days(date, 2), 'Z74', 'PT1H'),
      await prices(other, days(date, 2), 'Z74', 'PT1H'),
    ];
    if (String(column(first, 'Price')) === String(column(final, 'Price'))) continue;
    corrected.push(date);
    const all = await prices(box, days(date, 2), ['A62', 'B20', 'B21', 'Z74']);
    const [spot, up, down, imbalance] = all.map((it) => column(it, 'Price'));
    assert.ok(spot.every((price, i) => down[i] <= price && price <= up[i]));
    assert.ok(imbalance.every((price, i) => [spot[i], up[i], down[i]].includes(price)));
    await skipTo(box, ['revisions'], midnight(plusDays(date, 12)));
    assert.deepEqual((await prices(box, days(date, 2), 'Z74', 'PT1H'))[0].points, final.points);
  }
  t.ok(corrected.length >= 4 && corrected.length <= 26, `on ${corrected.length} days of a year, 4% expected`);
});

t.test('every example finds data, at any moment', async (t) => {
  await always(3, [aDate, after(0, 1)], async (date, ms) => {
    await skipTo(box, 'all', midnight(date) + ms);
    for (const flow of Object.keys(FLOWS)) {
      const { status, explanation } = await post(box.infsUrl, await example(box, flow));
      t.equal(status, 200, `${flow}: ${explanation}`);
    }
  });
});

t.test('the commands of docs/realism.md go as told', async (t) => {
  const own = await start(t, { scenario: 'real-life' });
  const [, change, list] = blocksOf('realism.md', 'sh');
  const shell = async (script) =>
    (
      await run('sh', ['-e', '-c', script.replaceAll('http://127.0.0.1:8480', own.url)], {
        env: { ESETT_MOCK_URL: '' },
      })
    ).stdout;
  const output = await shell(change);
  const told =
    /^Not published yet: .* They come at 2025-11-11T09:00Z\n.*"A01"\n(Sett.*)\n.*"A02"\n(Sett.*)\n$/;
  t.ok(told.test(output), output);
  t.not(...told.exec(output).slice(1));
  t.match(await shell(list), /^\["imbalance\/.*\]\{"unit":"MWh".*"amount":/);
});
