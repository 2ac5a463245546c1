import { CODES, during, urlOf } from '../opendata/client.js';
import { call, median, peakMiB, table, timed, using } from './measure.js';
import { dayOfPrices, plainCommand } from './work.js';

const DAY_MS = 86_400_000;
const ALL = Object.values(CODES);

/** Each request differs with its index, so that no cache could answer. */
function pathOf(route, index, days, mba) {
  const from = Date.parse('2023-06-01T22:00Z') + index * DAY_MS;
  const interval = [from, from + days * DAY_MS].map((ms) => new Date(ms).toISOString()).join('/');
  return urlOf({ openDataUrl: '/opendata' }, route, { ...during(interval), mba });
}

/** A year for all areas, and how long small requests take while it is being sent. */
async function year(port, route, index) {
  let isOver = false;
  const large = call(port, pathOf(route, index, 365, ALL)).finally(() => (isOver = true));
  const waits = [];
  while (!isOver) waits.push((await call(port, pathOf('/EXP14/Prices', waits.length % 700, 1, CODES.FI))).ms);
  return [(await large).ms, median(waits), Math.max(...waits)];
}

async function refusal(port, index) {
  const started = performance.now();
  const { status } = await fetch(`http://127.0.0.1:${port}${pathOf('/EXP14/Prices', index, 800, ALL)}`);
  if (status !== 400) throw new Error(`A request past the limit got ${status}.`);
  return { ms: performance.now() - started };
}

export async function openData() {
  await using(plainCommand(), dayOfPrices(0), async ({ port, pid }) => {
    const day = (index) => call(port, pathOf('/EXP14/Prices', index, 1, CODES.FI));
    const rows = [
      ['The first request, which loads the service', (await day(0)).ms],
      ['One day of prices for one area', await timed(201, day, 100)],
      ['Refusing a request past the limit', await timed(21, (index) => refusal(port, index))],
    ];
    for (const route of ['/EXP14/Prices', '/EXP13/ImbalancePowerVolume']) {
      const runs = [];
      while (runs.length < 3) runs.push(await year(port, route, runs.length));
      const [whole, usual, longest] = [0, 1, 2].map((column) => runs.map((run) => run[column]));
      rows.push([`A year of ${route} for twelve areas`, median(whole), median(usual), Math.max(...longest)]);
    }
    const memory = process.platform === 'linux' ? `, with a peak of ${Math.round(peakMiB(pid))} MiB` : '';
    table(
      `Open Data${memory}`,
      ['Work', 'Median (ms)', 'A small request meanwhile (ms)', 'The slowest of those (ms)'],
      rows,
    );
  });
}
