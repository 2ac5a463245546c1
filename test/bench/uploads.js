// BENCH_AGAINST may name another built checkout, which is then measured too.
import { resolve } from 'node:path';
import { uploadEnvelope } from '../support/client.js';
import { BIN, NOW } from '../support/mock.js';
import { biti, period, repeat } from '../support/reports.js';
import { minute } from '../support/series.js';
import { withHealthChecks } from './health-checks.js';
import { call, median, peakMiB, residentMiB, table, using } from './measure.js';
import { dayOfPrices } from './work.js';

const RUNS = 3;
const MIB = 1024 * 1024;
const FROM = Date.parse('2025-12-01T00:00Z');

const quarters = (first, count) =>
  [first, first + count].map((quarter) => minute(FROM + quarter * 900_000)).join('/');
const quantities = (count) => repeat(count).map((_, index) => (10 + (index % 9000) / 100).toFixed(4));

/** One trade in quarters, for as many years as it takes to fill the size. */
function oneSeries(bytes) {
  const count = Math.floor(bytes / 57.3);
  return biti({ interval: quarters(0, count), values: quantities(count) });
}

/** The same trade, with a series for each day. */
function manySeries(bytes) {
  const days = Math.floor(bytes / 5750);
  const series = repeat(days).map((_, day) => ({ periods: period(quarters(96 * day, 96), quantities(96)) }));
  return biti({ interval: quarters(0, 96 * days), series });
}

/** The same, with a Period for each day in one series. */
function manyPeriods(bytes) {
  const days = Math.floor(bytes / 5400);
  const periods = repeat(days).map((_, day) => period(quarters(96 * day, 96), quantities(96)));
  return biti({ interval: quarters(0, 96 * days), series: [{ periods: periods.join('\n') }] });
}

/** A Period for every other quarter. */
function withGaps(bytes) {
  const count = Math.floor(bytes / 145);
  const periods = repeat(count).map((_, index) => period(quarters(2 * index, 1), [5]));
  return biti({ interval: quarters(0, 2 * count), series: [{ periods: periods.join('\n') }] });
}

function withLastQuantity(document, quantity) {
  const at = document.lastIndexOf('<Qty v="');
  return document.slice(0, at) + document.slice(at).replace(/"[^"]*"/, `"${quantity}"`);
}

const inCdata = (document) => uploadEnvelope('brp1', document);
const escaped = (document) =>
  inCdata('').replace('<![CDATA[]]>', () => document.replaceAll('<', '&lt;').replaceAll('>', '&gt;'));

const UPLOADS = [
  [0.5, 'CDATA', (bytes) => inCdata(oneSeries(bytes))],
  [5, 'CDATA', (bytes) => inCdata(oneSeries(bytes))],
  [5, 'CDATA, a gap after each value', (bytes) => inCdata(withGaps(bytes))],
  [50, 'CDATA', (bytes) => inCdata(oneSeries(bytes))],
  [50, 'Escaped text', (bytes) => escaped(oneSeries(bytes))],
  [50, 'CDATA, a series a day', (bytes) => inCdata(manySeries(bytes))],
  [50, 'CDATA, a Period a day', (bytes) => inCdata(manyPeriods(bytes))],
  [
    50,
    'CDATA, the last value too high',
    (bytes) => inCdata(withLastQuantity(oneSeries(bytes), 200_000)),
    /beyond/,
  ],
  [
    50,
    'CDATA, the last value no number',
    (bytes) => inCdata(withLastQuantity(oneSeries(bytes), 'x')),
    /decimal/,
  ],
];

function measureOnce(bin, body, explanation) {
  const command = (port) => [process.execPath, bin, '--port', port, '--now', NOW];
  return using(command, dayOfPrices(0), async ({ port, pid }) => {
    const idle = residentMiB(pid);
    const upload = () => call(port, '/MSGS/messagingServiceInputInterface', body, { explanation });
    const [{ ms }, slowest] = await withHealthChecks(port, upload);
    return [ms, peakMiB(pid) - idle, slowest];
  });
}

/** For each build, the median time and memory and the slowest health check of runs that are taken in turns. */
async function measure(bins, body, explanation) {
  const runs = bins.map(() => []);
  for (let run = 0; run < RUNS; run++)
    for (const [index, bin] of bins.entries()) runs[index].push(await measureOnce(bin, body, explanation));
  return runs.map((all) => {
    const [times, memory, waits] = [0, 1, 2].map((column) => all.map((run) => run[column]));
    return [median(times), median(memory), Math.max(...waits)];
  });
}

export async function uploads() {
  const other = process.env.BENCH_AGAINST;
  const bins = other ? [BIN, resolve(other, 'dist', 'bin.js')] : [BIN];
  const rows = [];
  for (const [size, form, write, explanation] of UPLOADS) {
    const body = Buffer.from(write(size * MIB));
    const [own, theirs] = await measure(bins, body, explanation);
    rows.push([size, form, 'This one', ...own]);
    if (!other) continue;
    rows.push(
      [size, form, other, ...theirs],
      [size, form, 'Ratio', ...own.map((figure, column) => figure / theirs[column])],
    );
  }
  table(
    'Uploads',
    [
      'Document (MiB)',
      'Sent as',
      'Build',
      'Time (ms)',
      'Peak memory over idle (MiB)',
      'Slowest health check (ms)',
    ],
    rows,
  );
}
