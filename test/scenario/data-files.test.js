import { rmSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { containing, matches } from '../support/match.js';
import { control, folder, start } from '../support/mock.js';
import { MWH, column, imbalance, minus, read } from '../support/readings.js';
import { mbas, mgas, parties } from '../support/reports.js';

const mock = await start(t);
const trade = { dataFlow: 'BIT', filter: { MBA: 'FI', AgreementID: 1 } };
const load = { dataFlow: 'REC', filter: { MGA: 'fi-north', PartyRE: 're2' } };
const spot = { dataFlow: 'REP', filter: { BusinessType: 'A62' } };
const HOUR = '2025-11-09T10:00Z/2025-11-09T11:00Z';

const traded = async (box, TimeInterval = HOUR) =>
  column((await read(box, 'brp1', 'BIT', { AgreementID: '1', MBA: mbas.FI, TimeInterval }))[0], 'Qty');
const prices = async (box, MBA, Currency, BusinessType = 'A62') =>
  column((await read(box, 'brp1', 'REP', { MBA, Currency, BusinessType, TimeInterval: HOUR }))[0], 'Price');
const rows = (header, ...lines) => [header, ...lines].join('\n');

t.test('numbers from a file show, an empty cell is a gap, and the imbalance follows', async (t) => {
  const before = {
    trade: await traded(mock),
    imbalance: await imbalance(mock, 'brp1', { TimeInterval: HOUR }),
  };
  const csv =
    'Försäljning\r\n\r\nTid;Köp [kWh];Sälj\r\n9.11.2025 11:00;1 500,5;1\r\n9.11.2025 11:15;;2\r\n9.11.2025 11:45;-2;3\r\n';
  const path = folder(t, {
    'trade.csv': Buffer.from(csv, 'latin1'),
    's.json': JSON.stringify({
      clock: { now: '2025-11-10T09:00:00Z' },
      data: [
        { ...trade, file: 'trade.csv', column: 'köp', timeZone: 'Europe/Stockholm', resolution: 'PT15M' },
      ],
    }),
  });
  const box = await mock.sandbox(join(path, 's.json'));
  const expected = [1_500_500, before.trade[2], -2000];
  t.strictSame(await traded(box), expected, 'a time without a row keeps its value');
  t.strictSame(
    minus(await imbalance(box, 'brp1', { TimeInterval: HOUR }), before.imbalance),
    minus(expected.toSpliced(1, 0, 0), before.trade),
  );
  rmSync(join(path, 'trade.csv'));
  await box.reset();
  t.strictSame(await traded(box), expected, 'a reset does not need the file');
});

t.test('hours, quarters and units', async (t) => {
  const hours = rows('Time,x', '2025-11-09T10:00Z,6', '2025-11-09T11:00Z,8');
  const quarters = rows(
    'Time,x',
    ...['10:00', '10:15', '10:30', '10:45'].map((at, i) => `2025-11-09T${at}Z,${i + 1}`),
  );
  for (const [name, entry, expected] of [
    ['an hour is split', { csv: hours }, [1.5, 1.5, 1.5, 1.5]],
    ['ends', { csv: hours, timeMarks: 'end' }, [2, 2, 2, 2]],
    ['mean power in hours', { csv: hours, unit: 'MW' }, [1.5, 1.5, 1.5, 1.5]],
    ['mean power in quarters', { csv: quarters, unit: 'mw', factor: -2 }, [-0.5, -1, -1.5, -2]],
    [
      'hours, then quarters',
      { csv: `${hours}\n2025-11-09T12:00Z,1\n2025-11-09T12:15Z,1` },
      [1.5, 1.5, 1.5, 1.5],
    ],
    [
      'times in another column',
      { csv: 'x,Start UTC\n4,2025-11-09 10:00', timeColumn: 'start utc', resolution: 'PT1H' },
      [1, 1, 1, 1],
    ],
    ['written values', { period: HOUR, values: [200_000, 500], unit: 'kWh' }, [200, 0.5, 200, 0.5]],
  ]) {
    await mock.use({ data: [{ ...trade, ...entry }] });
    t.strictSame(
      await traded(mock),
      expected.map((mwh) => mwh * MWH),
      name,
    );
  }
});

t.test('the hours that the clocks repeat and skip', async (t) => {
  const autumn = ['01:00;4', '02:00;8', '02:00;12', '03:00;16'].map((row) => `26.10.2025 ${row}`);
  const spring = ['01:00;4', '02:00;', '03:00;8'].map((row) => `30.03.2025 ${row}`);
  for (const [lines, interval, expected] of [
    [autumn, '2025-10-25T23:00Z/2025-10-26T03:00Z', [1, 2, 3, 4]],
    [autumn.toReversed(), '2025-10-25T23:00Z/2025-10-26T03:00Z', [1, 2, 3, 4]],
    [spring, '2025-03-30T00:00Z/2025-03-30T02:00Z', [1, 2]],
  ]) {
    await mock.use({ data: [{ ...trade, csv: rows('Time CET/CEST;x', ...lines) }] });
    t.strictSame(
      await traded(mock, interval),
      expected.flatMap((mwh) => Array(4).fill(mwh * MWH)),
    );
  }
});

t.test('prices come back exactly in the currency that they were given in', async (t) => {
  const csv = rows(
    'Time;x',
    ...['00Z;851,23', '15Z;851,24', '30Z;-0,01', '45Z;0'].map((row) => `2025-11-09T10:${row}`),
  );
  const given = [85_123, 85_124, -1, 0];
  const calm = { dataFlow: 'REP', filter: { BusinessType: 'B22' }, period: HOUR, value: 0 };
  for (const [currency, entry, [least, most]] of [
    ['NOK', { unit: 'NOK/MWh' }, [9, 14]],
    ['SEK', { csv: csv.replace(';x', ';Spot (SEK/MWh)') }, [9, 14]],
    ['DKK', { filter: { ...spot.filter, Currency: 'DKK' } }, [7.4, 7.5]],
    ['EUR', {}, [1, 1]],
  ]) {
    await mock.use({ data: [{ ...spot, csv, ...entry }, calm] });
    t.strictSame(await prices(mock, mbas.NO1, currency), given, currency);
    t.strictSame(
      await prices(mock, mbas.NO1, currency, 'Z74'),
      given,
      'so is an imbalance price that equals it',
    );
    const rate = given[0] / (await prices(mock, mbas.NO1, 'EUR'))[0];
    t.ok(rate >= least && rate <= most, `a euro is ${rate} ${currency}`);
  }
  await mock.use({
    data: [
      { ...spot, csv, unit: 'DKK' },
      { ...spot, period: HOUR, value: 0 },
    ],
  });
  t.strictSame(await prices(mock, mbas.NO1, 'DKK'), [0, 0, 0, 0], 'a later entry in euros wins');
});

t.test('one file feeds many series', async (t) => {
  const firsts = async () => [
    (await prices(mock, mbas.FI, 'EUR'))[0],
    (await prices(mock, mbas.SE3, 'EUR'))[0],
  ];
  await mock.use({});
  const [, generated] = await firsts();
  const long = rows('Time,MBA,x', '2025-11-09T10:00Z,FI,1', `2025-11-09T10:00Z,${mbas.SE3.code},2`);
  for (const [name, entry, expected] of [
    [
      'by column',
      { csv: 'Time,a,b\n2025-11-09T10:00Z,1,2', columns: { a: { MBA: 'FI' }, b: { MBA: 'SE3' } } },
      [100, 200],
    ],
    ['by row', { csv: long }, [100, 200]],
    [
      'by row and filter',
      { csv: `${long}\n2025-11-09T10:00Z,DE,3`, filter: { ...spot.filter, MBA: 'FI' } },
      [100, generated],
    ],
    ['the one that it names', { csv: 'Time,MBA,x\n2025-11-09T10:00Z,fi,1' }, [100, generated]],
    ['by where', { csv: long.replace('MBA', 'Zone'), where: { Zone: 'fi' } }, [100, 100]],
  ]) {
    await mock.use({ data: [{ ...spot, ...entry }] });
    t.strictSame(await firsts(), expected, name);
  }
});

t.test("a file's readings are metered, and need the sign of consumption", async (t) => {
  const day = Array.from(
    { length: 96 * 9 },
    (_, i) => `${new Date(Date.UTC(2025, 10, 1, 0, 15 * i)).toISOString()},2`,
  );
  const entry = { ...load, csv: rows('Time,x', ...day) };
  await t.rejects(mock.use({ data: [entry] }), {
    message: /row 1, column B \("x"\): has no negative number.*factor: -1/,
  });
  await mock.use({ data: [{ ...entry, factor: -1 }] });
  const asked = {
    MGA: mgas['fi-north'],
    PartyRE: parties.re2,
    TimeInterval: '2025-11-01T00:00Z/2025-11-10T00:00Z',
  };
  const [{ points }] = await read(mock, 're2', 'REC', asked);
  t.strictSame(
    [points.length, ...new Set(points.flatMap((it) => [it.EnergyQuantity, it.QuantityQuality]))],
    [864, -2 * MWH, undefined],
  );
});

t.test('what is wrong or ambiguous is refused, with its place and its remedy', async (t) => {
  const at = (...lines) => rows('Time UTC;x', ...lines);
  const one = at('2025-11-09 10:00;1');
  for (const [entry, message] of [
    [
      { csv: 'Time;x\n2025-11-09 10:00;1' },
      /^data\[0\].csv: row 2, column A \("Time"\): .* does not say its time zone/,
    ],
    [{ csv: at('01/02/2025 10:00;1') }, /row 2, column A .* day or the month first. Add dateOrder/],
    [{ csv: at('13/02/2025 10:00;1', '02/14/2025 10:00;1') }, /row 3, column A .* not a day-first date/],
    [{ csv: at('2025-11-09 10:00;1,234') }, /row 2, column B .* could be 1234 or 1.234. Add decimal/],
    [{ csv: at('2025-11-09 10:00;n/a') }, /row 2, column B .* is not a number/],
    [{ csv: at('2025-11-09 10:00;200000') }, /row 2, column B .* such as kWh/],
    [{ csv: at('2025-11-09 10:05;1') }, /row 2, column A .* whole quarter/],
    [{ csv: at('2025-11-09 24:00;1') }, /row 2, column A .* timeMarks: end/],
    [{ csv: `${one}\nTotal;1` }, /row 3, column A .* "Total" is not a date/],
    [{ csv: `${one}\n2025-11-09 10:00;2` }, /row 3, column A .* same time as row 2/],
    [{ csv: `${one}\n2025-11-10 10:00;2` }, /row 3, column A .* 1440 minutes after/],
    [{ csv: at('26.10.2025 03:00;1'), timeZone: 'EET' }, /row 2, column A .* comes twice/],
    [{ csv: at('30.3.2025 02:00;1'), timeZone: 'CET' }, /row 2, column B .* skipped/],
    [{ csv: '2025-11-09T10:00Z;1\n2025-11-09T10:15Z;1' }, /row 1: has a time, where a header/],
    [{ csv: one.replace(';x', ';x [øre/kWh]') }, /row 1, column B .* not a known unit/],
    [{ csv: one, unit: 'NOK/MWh' }, /^data\[0\].unit: NOK\/MWh is not a unit of energy/],
    [{ csv: one, column: 'Time (UTC' }, /^data\[0\].column: .* Did you mean "Time UTC"/],
    [{ csv: 'Time;a;b\n2025-11-09T10:00Z;1;2' }, /needs a column, since .* has "a" and "b"/],
    [{ csv: one, period: '2025-11-08' }, /The file has times in 2025-11-09T10:00Z\/2025-11-09T10:15Z/],
    [{ csv: one, timeZone: 'Helsinki' }, /^data\[0\].timeZone: must be UTC/],
    [{ csv: one, columns: { x: { MBA: 'F1' } } }, /^data\[0\].columns.x.MBA: "F1" is not known/],
    [
      { ...spot, csv: 'Time;MBA;x\n2025-11-09T10:00Z;FI;1\n2025-11-09T10:00Z;DE;1' },
      /row 3, column B \("MBA"\): "DE" is not known/,
    ],
    [{ file: 'no-such.csv' }, /^data\[0\].file: no-such.csv cannot be read: there is no such file/],
    [{ period: HOUR, value: 1, column: 'x' }, /column: goes only with file or csv/],
  ])
    await t.rejects(mock.use({ data: [{ ...trade, ...entry }] }), { message }, String(message));
});

t.test('over HTTP a scenario carries its text, and names no file', async (t) => {
  const csv = 'Time,x\n2025-11-09T10:00Z,7';
  const file = join(folder(t, { 'a.csv': csv }), 'a.csv');
  for (const [method, path] of [
    ['PUT', '/scenario'],
    ['POST', '/sandboxes'],
  ])
    matches(t, await control(mock, method, path, { data: [{ ...trade, file }] }), {
      status: 400,
      body: {
        error: containing(
          'cannot name a file on the server, since it came over HTTP. Send the file\'s text as "csv"',
        ),
      },
    });
  await control(mock, 'PUT', '/scenario', { data: [{ ...trade, csv }] });
  t.equal((await traded(mock))[0], 7 * MWH);
});

t.test('day numbers load, and so do dates with their times in the next column', async (t) => {
  // 45970 is 2025-11-09, counted from 1899-12-30.
  for (const csv of [
    rows('Tid;Köp (kWh)', '45970,41667;100', '45970,42708;200', '45970,4375;300', '45970,44792;400'),
    rows('Datum;Tid;kWh', ...['00', '15', '30', '45'].map((at, i) => `9.11.2025;10:${at};${i + 1}00`)),
    rows('Dag;Tid;kWh', ...['00', '15', '30', '45'].map((at, i) => `2025-11-09;10:${at}-11:00;${i + 1}00`)),
  ]) {
    await mock.use({ data: [{ ...trade, csv, timeZone: 'UTC' }] });
    t.strictSame(await traded(mock), [100_000, 200_000, 300_000, 400_000]);
  }
});

t.test('a bad first row does not pass for the header', async (t) => {
  const good = ['2025-11-09 10:00;1', '2025-11-09 10:15;2'];
  for (const [csv, error] of [
    ...['Summa;500', ';100', '########;100', '2025-11-O9 09:45;100\nSumma;5'].map((bad) => [
      rows('Tid;Köp (kWh)', bad, ...good),
      /row 2, column A \("Tid"\).* a date and time/,
    ]),
    [rows('45970;100', '45970,5;200'), /row 1: has a time, where a header/],
    [rows('Dag;Tid;kWh', '9.11.2025;10:00;1', '9.11.2025;;2'), /row 3.* is not a date and time/],
    [rows('Dag;kWh', '9.11.2025;1', '9.11.2025;2'), /row 3.*It is a date alone/],
  ]) {
    const { body } = await control(mock, 'PUT', '/scenario', { data: [{ ...trade, csv, timeZone: 'UTC' }] });
    matches(t, body.error, error);
  }
});
