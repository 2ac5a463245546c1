// The statistics of `history`, against the published figures that docs/price-history.md cites.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { ask, mean, numbersIn } from '../infs/support/ask.js';
import { interval, midnight } from '../infs/support/time.js';
import { ROOT, start } from '../support/mock.js';
import { sandboxWith } from '../support/realism.js';
import { mbas } from '../support/reports.js';

const box = await sandboxWith(await start(t), ['history'], '2027-02-01T00:00Z');
const between = (from, to) => interval(midnight(from), midnight(to));

async function prices(mba, BusinessType, TimeInterval, TimeResolution = 'PT1H', Currency = 'EUR') {
  const changes = { BusinessType, MBA: mbas[mba], TimeInterval, TimeResolution, Currency };
  return numbersIn((await ask(box, 'brp1', 'REP', changes)).content, 'Price');
}
const spotIn = (mba, year, currency) =>
  prices(mba, 'A62', between(`${year}-01-01`, `${year + 1}-01-01`), 'PT1H', currency);

/** The quarters of Open Data from October of the year `first` to the next September. */
async function yearOf(mba, first = 2025) {
  const period = `start=${first}-09-30T22:00:00.000Z&end=${first + 1}-09-30T22:00:00.000Z`;
  const rows = await (await fetch(`${box.openDataUrl}/EXP14/Prices?${period}&mba=${mbas[mba].code}`)).json();
  return rows.map((row) => ({
    ...row,
    price: row.imblSalesPrice,
    way: row.mainDirRegPowerPerMBA,
    spread: row.imblSpotDifferencePrice,
    spot: Math.round(100 * (row.imblSalesPrice - row.imblSpotDifferencePrice)) / 100,
  }));
}
const year = {};
for (const mba of 'NO1 NO2 NO3 NO4 NO5 SE2 SE3 DK1 FI'.split(' ')) year[mba] = await yearOf(mba);
const NORWAY = ['NO1', 'NO2', 'NO3', 'NO4', 'NO5'];

const share = (all, holds) => all.filter(holds).length / all.length;
const median = (all) => all.toSorted((a, b) => a - b)[all.length >> 1];
const inRange = (t, value, least, most, what) =>
  t.ok(least <= value && value <= most, `${what}: ${value} is from ${least} to ${most}`);
const near = (t, value, figure, tolerance, what) =>
  inRange(t, value, figure * (1 - tolerance), figure * (1 + tolerance), what);

t.test('each year of each MBA has the mean that the docs state', async (t) => {
  const rows = readFileSync(join(ROOT, 'docs', 'price-history.md'), 'utf8').matchAll(
    /^\| ([A-Z]{2}\d?) +\|(.*)\|$/gm,
  );
  const errors = [];
  for (const [, mba, cells] of rows) {
    for (const [index, figure] of cells.match(/[\d.]+/g).entries()) {
      // eSett has settled Denmark since February 2021, and the others since May 2017.
      if (2017 + index <= (mba.startsWith('DK') ? 2021 : 2017)) continue;
      const generated = mean(await spotIn(mba, 2017 + index));
      near(t, generated, Number(figure), 0.1, `${mba} in ${2017 + index}`);
      errors.push(Math.abs(generated / figure - 1));
    }
  }
  t.equal(errors.length, 10 * 9 + 2 * 5);
  t.ok(share(errors, (error) => error < 0.05) > 0.8, 'most are within 5%');
});

t.test('the months of the energy crisis stand out, and kroner have the rate of their year', async (t) => {
  const month = async (mba, from, to) => mean(await prices(mba, 'A62', between(from, to)));
  near(t, await month('DK1', '2022-08-01', '2022-09-01'), 454, 0.25, 'Denmark in August 2022');
  near(t, await month('DK1', '2022-02-01', '2022-03-01'), 108, 0.25, 'Denmark in February 2022');
  for (const [when, rate] of [
    [2018, 9.5975],
    [2024, 11.629],
  ])
    near(t, mean(await spotIn('NO1', when, 'NOK')) / mean(await spotIn('NO1', when)), rate, 0.015, 'NOK');
});

t.test('neighbours often share a price, and some hours are negative', async (t) => {
  // Fingrid had congestion with Sweden in 20.6% and 40.1% of the hours.
  for (const [when, figure] of [
    [2018, 0.794],
    [2019, 0.599],
  ]) {
    const [fi, se3] = [await spotIn('FI', when), await spotIn('SE3', when)];
    near(
      t,
      share(fi, (price, i) => price === se3[i]),
      figure,
      0.1,
      `FI with SE3 in ${when}`,
    );
  }
  const shared = (a, b) => share(year[a], ({ spot }, i) => spot === year[b][i].spot);
  t.ok(shared('NO1', 'NO5') > 0.7, 'also in quarters');
  t.ok(shared('NO3', 'NO4') < 0.2, 'but seldom where the levels are far apart');
  for (const [when, hours] of [
    [2024, 375],
    [2025, 441],
  ])
    near(t, (await spotIn('DK1', when)).filter((price) => price < 0).length, hours, 0.3, `DK1 in ${when}`);
});

t.test("a year of Norway's imbalance prices is like the real one", async (t) => {
  const REAL = {
    NO1: [94.8, 5.1],
    NO2: [97.6, 7.16],
    NO3: [72.3, 9.08],
    NO4: [31.9, 6.45],
    NO5: [96.2, 4.23],
  };
  for (const [mba, [level, distance]] of Object.entries(REAL)) {
    const all = year[mba];
    t.equal(all.length, 35_040);
    near(t, mean(all.map(({ price }) => price)), level, 0.1, `${mba}, the mean`);
    near(t, median(all.map(({ spread }) => Math.abs(spread))), distance, 0.3, `${mba}, the median distance`);
    inRange(
      t,
      share(all, ({ way }, i) => way === all[i + 1]?.way),
      0.84,
      0.88,
      `${mba}, the same direction`,
    );
  }
  for (const other of ['NO2', 'NO5'])
    inRange(
      t,
      share(year.NO1, ({ way }, i) => way === year[other][i].way),
      0.83,
      0.92,
      `NO1 as ${other}`,
    );
  const sorted = Float64Array.from(NORWAY.flatMap((mba) => year[mba].map(({ price }) => price))).sort();
  inRange(t, sorted[0], -3000, -1000, 'the lowest');
  inRange(t, sorted.at(-1), 5000, 9500, 'the highest');
});

t.test('in each country, few quarters lack a direction or are extreme', async (t) => {
  for (const [mba, all] of Object.entries(year)) {
    inRange(
      t,
      share(all, ({ way }) => way === 0),
      0.007,
      0.013,
      `${mba}, no direction`,
    );
    inRange(t, all.filter(({ price }) => price >= 1000).length, 1, 20, `${mba}, in the thousands`);
    t.ok(
      all.every((it) => it.downRegPrice <= it.spot && it.spot <= it.upRegPrice),
      'down <= spot <= up',
    );
    t.ok(
      all.every(({ way, spread }) => way !== 0 || spread === 0),
      'no direction gives the spot price',
    );
  }
  for (const mba of ['SE2', 'SE3']) {
    const all = year[mba];
    near(
      t,
      share(all, ({ way, spread }) => way !== 0 && spread === 0),
      49 / 384,
      0.1,
      `${mba}, at spot`,
    );
    const distance = median(all.map(({ spread }) => Math.abs(spread))) / mean(all.map(({ spot }) => spot));
    inRange(t, distance, 0.24, 0.4, `${mba}, the median distance`);
  }
});

t.test('aFRR sometimes sets the price in Denmark and Finland, by the rules of the Handbook', async (t) => {
  const pricesOf = (it) =>
    it.way > 0 ? [it.upRegPrice, it.upRegPriceFrrA] : [it.downRegPrice, it.downRegPriceFrrA];
  const marginal = (it) => (it.way > 0 ? Math.max : Math.min)(...pricesOf(it));
  const isWeighted = ({ timestamp }) => timestamp >= '2026-06-01';
  const [dk, fi] = [year.DK1, year.FI].map((all) => all.filter(({ way }) => way !== 0));
  for (const all of [dk, fi.filter((it) => !isWeighted(it))]) {
    t.ok(all.every((it) => it.price === marginal(it)));
    inRange(
      t,
      share(all, (it) => it.price !== pricesOf(it)[0]),
      0.25,
      0.35,
      'set by aFRR',
    );
  }
  const sides = fi
    .filter(isWeighted)
    .map((it) => (it.price - pricesOf(it)[0]) * (it.price - pricesOf(it)[1]));
  t.ok(sides.every((side) => side <= 0) && share(sides, (side) => side < 0) > 0.2, 'then a mean of the two');
  t.ok([...year.NO1, ...year.SE3].every((it) => it.upRegPriceFrrA === null && it.downRegPriceFrrA === null));
});

t.test('how often a price with a direction is the day-ahead price depends on aFRR', async (t) => {
  const weighted = year.FI.filter(({ timestamp }) => timestamp >= '2026-06-01');
  const marginal = year.FI.filter(({ timestamp }) => timestamp < '2026-06-01');
  const atSpot = (all) => share(all, ({ way, spread }) => way !== 0 && spread === 0);
  const notMfrr = (all) =>
    share(all, (it) => it.way !== 0 && it.price !== (it.way > 0 ? it.upRegPrice : it.downRegPrice));
  for (const all of [year.NO1, year.NO4, await yearOf('FI', 2022), await yearOf('DK1', 2023)]) {
    near(t, atSpot(all), 0.13, 0.15, 'without aFRR');
    inRange(
      t,
      share(all, ({ way }) => way === 0),
      0.005,
      0.015,
      'no direction',
    );
    t.equal(notMfrr(all), 0);
  }
  for (const all of [year.DK1, marginal]) inRange(t, atSpot(all), 0, 0.01, 'the marginal price');
  near(t, atSpot(weighted), 0.07, 0.2, 'the weighted price');
  near(t, notMfrr(weighted), 0.5, 0.1, 'the weighted price is not that of mFRR');
});

t.test('the Information Service has the imbalance prices of Open Data', async (t) => {
  for (const mba of ['FI', 'DK1', 'NO4']) {
    const fromInfs = await prices(mba, 'Z74', between('2025-10-01', '2026-10-01'), 'PT15M');
    t.ok(fromInfs.length === 35_040 && fromInfs.every((price, i) => price === year[mba][i].price), mba);
  }
});
