import fc from 'fast-check';
import { DateTime } from 'luxon';
import t from 'tap';
import { isHoliday, nextWorkingDay } from '#src/settlement/calendar.js';
import { GATES, finalResultsAt } from '#src/settlement/gates.js';
import { CENTRAL_EUROPEAN, EASTERN_EUROPEAN, SWEDISH_NORMAL } from '#src/time/zones.js';
import { holds } from '../support/property.js';

const DAY_MS = 86_400_000;
const QUARTER_MS = 900_000;
const day = (date) => Date.parse(date) / DAY_MS;
const date = (number) => new Date(number * DAY_MS).toISOString().slice(0, 10);
const anyQuarter = fc.integer({ min: day('2015-01-01') * 96, max: day('2099-01-01') * 96 });

const holidaysOf = (year) =>
  Array.from({ length: 365 }, (_, index) => day(`${year}-01-01`) + index)
    .filter(isHoliday)
    .map((it) => date(it).slice(5));

t.test("the holidays of 2026 are those of the Handbook's Appendix 2", async (t) => {
  t.equal(
    holidaysOf(2026).join(' '),
    '01-01 01-06 04-02 04-03 04-06 05-01 05-14 05-15 05-17 05-25 06-05 06-06 06-19 10-30 12-06 12-24 12-25 12-26 12-31',
  );
});

t.test('the holidays that move do so in any year', async (t) => {
  // Among them the earliest and the latest Easter of the century, and the two years in which Gauss's formula needs its exceptions.
  for (const easter of [
    '2017-04-16',
    '2019-04-21',
    '2024-03-31',
    '2025-04-20',
    '2035-03-25',
    '2038-04-25',
    '2049-04-18',
    '2076-04-19',
  ]) {
    const around = Array.from({ length: 15 }, (_, index) => index - 9);
    t.strictSame(
      around.filter((days) => isHoliday(day(easter) + days)),
      [-3, -2, 1],
      easter,
    );
  }
  const inMonths = (year, ...months) => holidaysOf(year).filter((it) => months.includes(it.slice(0, 2)));
  t.strictSame(inMonths(2025, '06', '10', '11'), ['06-05', '06-06', '06-09', '06-20', '10-31']);
  t.strictSame(inMonths(2027, '06', '10', '11'), ['06-05', '06-06', '06-25', '11-05']);
  t.strictSame(
    [isHoliday(day('2023-05-05')), isHoliday(day('2024-04-26'))],
    [true, false],
    'Great Prayer Day',
  );
});

t.test('the next working day passes weekends and holidays', async (t) => {
  for (const [from, next] of [
    ['2025-11-20', '2025-11-21'],
    ['2025-11-21', '2025-11-24'],
    ['2026-04-01', '2026-04-07'],
    ['2026-12-23', '2026-12-28'],
    ['2026-12-30', '2027-01-04'],
  ])
    t.equal(date(nextWorkingDay(day(from))), next);
  t.equal(finalResultsAt(day('2026-12-10')), Date.parse('2026-12-27T23:00Z'));
  t.equal(finalResultsAt(day('2025-11-04')), Date.parse('2025-11-17T23:00Z'));
});

t.test("each zone's days are those of the time zone database", async (t) => {
  for (const [own, zone] of [
    [CENTRAL_EUROPEAN, 'Europe/Oslo'],
    [EASTERN_EUROPEAN, 'Europe/Helsinki'],
    [SWEDISH_NORMAL, 'UTC+1'],
  ]) {
    // Half of the inputs lie within a day of a clock change.
    const nearChange = fc.tuple(
      fc.constantFrom('2025-10-26', '2026-03-29'),
      fc.integer({ min: -96, max: 96 }),
    );
    holds(
      t,
      zone,
      [
        fc.oneof(
          anyQuarter,
          nearChange.map(([at, by]) => day(at) * 96 + by),
        ),
      ],
      (quarter) => {
        const local = DateTime.fromMillis(quarter * QUARTER_MS, { zone });
        return (
          date(own.dayOf(quarter)) === local.toISODate() &&
          own.dayStart(own.dayOf(quarter)) * QUARTER_MS === local.startOf('day').toMillis()
        );
      },
    );
  }
});

t.test('each gate closes when the Handbook says', async (t) => {
  // For noon UTC on Wednesday 15 July 2026. Midnight is at 21:00Z in Finland, 22:00Z in Denmark and Norway, and 23:00Z in Sweden.
  const afterDelivery = { DK: '07-27T22:00', FI: '07-22T21:00', NO: '07-27T22:00', SE: '07-25T23:00' };
  const closures = {
    bilateralTrade: { DK: '07-15T11:40', FI: '07-15T12:00', NO: '07-15T11:15', SE: '07-15T11:15' },
    bilateralAcceptance: '07-16T22:00',
    meteredData: { DK: '07-28T10:00', FI: '07-26T21:00', NO: '07-28T10:00', SE: '07-27T23:00' },
    exchangeConfirmation: '07-28T10:00',
    deliveredReserves: '07-28T10:00',
    pxData: '07-28T10:00',
    tsoData: '07-28T10:00',
    consumptionStructure: afterDelivery,
    normalProductionUnit: { ...afterDelivery, FI: '07-14T21:00' },
    minorProductionUnit: afterDelivery,
    imbalanceRetailer: { ...afterDelivery, FI: '07-14T21:00', SE: '07-14T23:00' },
    imbalanceRetailerEnd: { DK: '06-30T22:00', FI: '06-30T21:00', NO: '06-30T22:00', SE: '06-30T23:00' },
    bilateralTradeStructure: { DK: '07-11T22:00', FI: '07-11T21:00', NO: '07-11T22:00', SE: '07-11T23:00' },
    pxTradeStructure: '07-28T10:00',
    preliminaryLoadshares: '06-29T23:00',
    loadProfile: '07-27T23:00',
    finalLoadshares: '09-30T23:00',
  };
  const noon = Date.parse('2026-07-15T12:00Z') / QUARTER_MS;
  const describe = (it) =>
    it.closesAt
      ? new Date(it.closesAt(noon)).toISOString().slice(5, 16)
      : Object.fromEntries(Object.entries(it).map(([name, each]) => [name, describe(each)]));
  t.strictSame(describe(GATES), closures);
  t.equal(
    GATES.bilateralTrade.NO.closesAt(Date.parse('2023-01-10T10:45Z') / QUARTER_MS),
    Date.parse('2023-01-10T09:15Z'),
    'an ISP of an hour has one gate',
  );
});

t.test('a later quarter never closes earlier, so the first quarter of a period decides', async (t) => {
  const gates = Object.values(GATES).flatMap((it) => (it.closesAt ? it : Object.values(it)));
  holds(t, 'for every gate', [anyQuarter, fc.nat(200)], (quarter, later) =>
    gates.every((gate) => gate.closesAt(quarter) <= gate.closesAt(quarter + later)),
  );
});
