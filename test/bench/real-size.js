// BENCH_AGAINST may name another built checkout, which is then measured too.
import { existsSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { writeMarketFolder } from '#src/market/csv/folder.js';
import { writeCsvMarket } from '#src/market/csv/write.js';
import { writeMarket } from '#src/market/write.js';
import { BIN, NOW, PASSWORD, control } from '../support/mock.js';
import { call, median, peakMiB, residentMiB, table, timed, using } from './measure.js';
import { realMarket } from './real-market.js';
import { dayOfPrices } from './work.js';

const STARTS = 3;
const SANDBOXES = 5;

function writeForms(folder) {
  const market = realMarket();
  const [json, yaml, csv] = ['real.json', 'real.yaml', 'real'].map((name) => join(folder, name));
  writeFileSync(json, JSON.stringify(market, null, 2));
  writeFileSync(yaml, writeMarket(market));
  writeMarketFolder(csv, writeCsvMarket(market, { extends: 'default', balance: 'auto' }));
  return { JSON: json, YAML: yaml, CSV: csv };
}

async function addUser(port, index) {
  const users = { [`tester-${index}`]: { password: PASSWORD, parties: ['brp-1'] } };
  const started = performance.now();
  const { status } = await control({ url: `http://127.0.0.1:${port}` }, 'POST', '/sandboxes', {
    market: { users },
  });
  if (status !== 201) throw new Error(`The sandbox got HTTP ${status}`);
  return { ms: performance.now() - started };
}

async function measure(bin, market) {
  const command = (port) => [process.execPath, bin, '--port', port, '--now', NOW, '--market', market];
  const runs = [];
  while (runs.length < STARTS) {
    await using(command, dayOfPrices(0), async ({ port, pid, startMs }) => {
      const memory = [residentMiB(pid), peakMiB(pid)];
      // The first request to the control API loads it, which takes as long with any route and any market.
      const loading = await call(port, '/__mock/clock');
      const first = await addUser(port, 'first');
      runs.push([
        startMs,
        ...memory,
        loading.ms,
        first.ms,
        await timed(SANDBOXES, (index) => addUser(port, index), 0),
      ]);
    });
  }
  return runs[0].map((_, column) => median(runs.map((run) => run[column])));
}

export async function realSize(folder) {
  const other = process.env.BENCH_AGAINST;
  const builds = [['This one', BIN], ...(other ? [[other, resolve(other, 'dist', 'bin.js')]] : [])];
  const rows = [];
  for (const [form, market] of Object.entries(writeForms(folder))) {
    for (const [name, bin] of builds) {
      // Release 1.0 reads no CSV.
      if (form === 'CSV' && !existsSync(join(bin, '..', '..', 'templates', 'company'))) continue;
      rows.push([form, name, ...(await measure(bin, market))]);
    }
  }
  table(
    'A market of 550 parties, 600 MGAs and 56,000 RBRs',
    [
      'Form',
      'Build',
      'Start (ms)',
      'Memory (MiB)',
      'Peak (MiB)',
      'Loading the control API (ms)',
      'First sandbox with a user (ms)',
      'Later ones (ms)',
    ],
    rows,
  );
}
