// npm run bench [-- PART...]. It prints the tables of docs/performance.md.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { BIN } from '../support/mock.js';
import { repeat } from '../support/reports.js';
import {
  INFS_PATH,
  call,
  load,
  median,
  residentMiB,
  startTime,
  startTimes,
  table,
  timed,
  using,
} from './measure.js';
import { openData } from './open-data.js';
import { numbers } from './numbers.js';
import { orders } from './orders.js';
import { canned, installPeers } from './peers.js';
import { realSize } from './real-size.js';
import { realism } from './realism.js';
import { uploads } from './uploads.js';
import {
  dayOfPrices,
  largestResponse,
  mockCommand,
  oneSeries,
  plainCommand,
  threeYearsOfImbalance,
} from './work.js';
import { xml } from './xml.js';

const folder = mkdtempSync(join(tmpdir(), 'esett-mock-bench-'));
const probe = dayOfPrices(0);
const days = repeat(10_000).map((_, index) => dayOfPrices(index));
const mock = mockCommand(folder);

async function savedResponse(name, request) {
  const { body } = await using(mock, probe, ({ port }) => call(port, INFS_PATH, request, { keep: true }));
  writeFileSync(join(folder, name), body);
  return join(folder, name);
}

/** As on a new machine. Node 20 has no compile cache, so every start is such a one there. */
const withEmptyCache = (command) => (port) => [
  'env',
  `NODE_COMPILE_CACHE=${mkdtempSync(join(folder, 'cache-'))}`,
  ...command(port),
];

async function serving(withPeers) {
  const file = await savedResponse('day.xml', probe);
  const servers = [
    { name: 'esett-mock', command: mock, start: plainCommand() },
    { name: 'esett-mock with a scenario file', start: mock },
    ...(parseInt(process.versions.node) >= 22
      ? [
          { name: 'esett-mock, with an empty compile cache', start: withEmptyCache(plainCommand()) },
          { name: 'The same with a scenario file', start: withEmptyCache(mock) },
        ]
      : []),
    { name: 'Bare Node', command: canned('node', file) },
    { name: 'Bare Fastify', command: canned('fastify', file) },
    ...(withPeers ? installPeers(folder, file) : []),
  ];
  const starts = await startTimes(
    servers.map(({ command, start = command }) => start),
    probe,
  );
  const rows = servers.map(({ name }, index) => [name, starts[index]]);
  for (const [index, { command, warmUp = 10 }] of servers.entries()) {
    if (!command) continue;
    await using(command, probe, async ({ port, pid }) => {
      await load(port, days, { duration: warmUp });
      rows[index].push(await load(port, days, { duration: 10 }), residentMiB(pid));
    });
  }
  table(
    'Start, and one day of prices',
    ['Server', 'Start (ms)', 'Requests/s', 'Memory after load (MiB)'],
    rows,
  );
}

async function large() {
  const file = await savedResponse('large.xml', largestResponse(0));
  const time = (command, requestOf, count, warmUp) =>
    using(command, probe, ({ port }) =>
      timed(count, (index) => call(port, INFS_PATH, requestOf(index)), warmUp),
    );
  async function row(work, command, requestOf) {
    const [first, early] = [[], []];
    for (let run = 0; run < 5; run++)
      await using(command, probe, async ({ port }) => {
        const ask = (index) => call(port, INFS_PATH, requestOf(index));
        first.push((await ask(0)).ms);
        early.push(await timed(6, (index) => ask(index + 1), 1));
      });
    return [work, median(first), median(early), await time(command, requestOf, 39, 8)];
  }
  const bare = await row(
    `Bare Node sends the same ${(statSync(file).size / 1e6).toFixed(1)} MB`,
    canned('node', file),
    () => probe,
  );
  const prices = await row('74,000 prices', mock, largestResponse);
  table(
    'Large responses',
    ['Work', 'First in a new process (ms)', 'Requests 3 to 8 (ms)', 'Warm (ms)'],
    [
      bare,
      prices,
      ['74,000 prices, in times bare Node', ...[1, 2, 3].map((column) => prices[column] / bare[column])],
      await row("A BRP's imbalance by month, over three years", mock, threeYearsOfImbalance),
    ],
  );
}

async function memory() {
  const rows = [];
  await using(mock, probe, async ({ port, pid }) => {
    rows.push(['Idle (MiB)', residentMiB(pid)]);
    for (const count of [25, 50, 75, 100]) {
      await load(port, days, { amount: 25_000 });
      rows.push([`After ${count},000 requests (MiB)`, residentMiB(pid)]);
    }
  });
  await using(plainCommand(), probe, async ({ port, pid }) => {
    const create = () => call(port, '/__mock/sandboxes', '');
    await create();
    const before = residentMiB(pid);
    rows.push(
      ['Creating a sandbox (ms)', await timed(190, create)],
      ['Each idle sandbox (MiB)', (residentMiB(pid) - before) / 195],
    );
  });
  table('Memory and sandboxes', ['Measure', 'Value'], rows);
}

async function markets() {
  const rows = [];
  // The default market has 3 BRPs and 16 MGAs, and the generated ones come on top of it.
  for (const [name, brps, mgas] of [
    ['Default', 0, 0],
    ['Ten times', 27, 144],
    ['Nordic', 147, 984],
  ]) {
    const file = join(folder, 'market.yaml');
    const sizes = brps ? ['--brps', String(brps), '--mgas', String(mgas)] : [];
    writeFileSync(file, execFileSync(process.execPath, [BIN, 'market', ...sizes], { maxBuffer: Infinity }));
    const command = mockCommand(folder, '--market', file);
    const requestMs = await using(command, probe, ({ port }) =>
      timed(301, (index) => call(port, INFS_PATH, oneSeries(index)), 300),
    );
    rows.push([
      name,
      brps + 3,
      mgas + 16,
      statSync(file).size / 1024,
      await startTime(command, probe, 5),
      requestMs,
    ]);
  }
  table(
    'Market size',
    ['Market', 'BRPs', 'MGAs', 'File (KiB)', 'Start (ms)', "One day of a BRP's imbalance (ms)"],
    rows,
  );
}

const PARTS = {
  peers: () => serving(true),
  alone: () => serving(false),
  large,
  memory,
  markets,
  'real-size': () => realSize(folder),
  realism: () => realism(folder),
  numbers: () => numbers(folder),
  uploads,
  orders,
  opendata: openData,
  xml,
};
const asked = process.argv.slice(2);
try {
  console.log(`Node ${process.versions.node}, ${cpus().length} cores of ${cpus()[0].model}`);
  for (const name of asked.length > 0 ? asked : Object.keys(PARTS).filter((part) => part !== 'alone')) {
    if (!(name in PARTS))
      throw new Error(`There is no part "${name}". Use ${Object.keys(PARTS).join(', ')}.`);
    await PARTS[name]();
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
