import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DateTime } from 'luxon';
import { startMock } from 'esett-mock';
import { NOW } from '../support/mock.js';
import { mgas } from '../support/reports.js';
import { table } from './measure.js';

const SERIES = 100;
const QUARTERS = 365 * 96;

/** A hundred consumption series that a filter can tell apart, each in a grid area of its own. */
function market() {
  const ids = Array.from({ length: SERIES }, (_, index) => `area-${index}`);
  const each = (entryOf) => Object.fromEntries(ids.map((id, index) => [id, entryOf(id, index)]));
  return {
    mgas: each((id, index) => ({ ...mgas['fi-north'], name: id, code: `AREA${index}`, codingScheme: 'NFI' })),
    consumption: each((mga) => ({ mga, party: 're1', averageMw: 10 })),
    rbrs: each((mga) => ({ retailer: 're1', mga, consumption: 'brp1' })),
  };
}

/** As Excel saves it in Finland: local times, semicolons and decimal commas. */
function yearOfReadings(ids) {
  const start = Date.parse('2024-11-01T00:00+02:00');
  const rows = Array.from({ length: QUARTERS }, (_, quarter) => {
    const time = DateTime.fromMillis(start + quarter * 900_000, { zone: 'Europe/Helsinki' });
    const values = ids.map((_, index) => `${(quarter * 7 + index * 131) % 9000},${(quarter + index) % 100}`);
    return [time.toFormat('d.M.yyyy H.mm'), ...values].join(';');
  });
  return [['Time', ...ids].join(';'), ...rows, ''].join('\r\n');
}

async function cost(work) {
  const [before, started] = [process.cpuUsage(), performance.now()];
  await work();
  const { user, system } = process.cpuUsage(before);
  return [performance.now() - started, (user + system) / 1000];
}

export async function numbers(folder) {
  const changes = market();
  const ids = Object.keys(changes.mgas);
  const file = join(folder, 'year.csv');
  writeFileSync(file, yearOfReadings(ids));
  const entry = { dataFlow: 'REC', file, timeZone: 'Europe/Helsinki', unit: 'kWh', factor: -1 };
  const columns = Object.fromEntries(ids.map((MGA) => [MGA, { MGA }]));
  const rows = [];
  for (const [name, data] of [
    ['One entry with 100 columns', [{ ...entry, columns }]],
    ['100 entries', ids.map((MGA) => ({ ...entry, column: MGA, filter: { MGA } }))],
  ]) {
    const mock = await startMock({ now: NOW, market: { extends: 'default', ...changes } });
    let sandbox;
    rows.push([name, ...(await cost(async () => (sandbox = await mock.sandbox({ data }))))]);
    rows.push(['A reset after that', ...(await cost(() => sandbox.reset()))]);
    await mock.close();
  }
  const size = (statSync(file).size / 1e6).toFixed(0);
  table(
    `A year of quarters for ${SERIES} series, from ${size} MB of CSV`,
    ['Work', 'Time (ms)', 'CPU time (ms)'],
    rows,
  );
}
