import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { Agent, request } from 'node:http';
import { createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import autocannon from 'autocannon';
import { SOAP_12 } from '../support/client.js';

export const INFS_PATH = '/INFS/InformationService.svc';
const START_LIMIT_MS = 120_000;
const agent = new Agent({ keepAlive: true });

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * Reads the whole response. Its bytes are kept only when asked for, so that the client stays cheap.
 * It must have no explanation, or one that matches `explanation`.
 */
export function call(
  port,
  path,
  body,
  { method = body === undefined ? 'GET' : 'POST', keep = false, explanation = /^$/ } = {},
) {
  return new Promise((resolve, reject) => {
    const started = performance.now();
    const onResponse = (response) => {
      const pieces = [];
      let bytes = 0;
      response.on('error', reject).on('data', (piece) => {
        bytes += piece.length;
        if (keep) pieces.push(piece);
      });
      response.on('end', () => {
        const { statusCode, headers } = response;
        if (statusCode >= 300 || !explanation.test(headers['x-mock-explanation'] ?? ''))
          reject(new Error(`HTTP ${statusCode}: ${headers['x-mock-explanation']}`));
        else resolve({ ms: performance.now() - started, bytes, body: Buffer.concat(pieces) });
      });
    };
    request(
      { host: '127.0.0.1', port, path, method, agent, headers: { 'content-type': SOAP_12 } },
      onResponse,
    )
      .on('error', reject)
      .end(body);
  });
}

/** The median time of the calls after the first `warmUp`. */
export async function timed(count, ask, warmUp = 5) {
  const times = [];
  for (let index = 0; index < warmUp + count; index++) times.push((await ask(index)).ms);
  return median(times.slice(warmUp));
}

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a server, and times it up to its first valid answer to `probe`. */
export async function launch(commandOf, probe) {
  const port = await freePort();
  const [file, ...args] = commandOf(port, await freePort());
  const started = performance.now();
  const child = spawn(file, args.map(String), { stdio: 'ignore' });
  const exited = once(child, 'exit');
  const stop = () => (child.kill('SIGKILL'), exited);
  for (;;) {
    const answer = await call(port, INFS_PATH, probe, { keep: true }).catch((error) => error);
    if (answer.body?.includes('GetDataResult'))
      return { port, pid: child.pid, startMs: performance.now() - started, stop };
    if (child.exitCode !== null || performance.now() - started > START_LIMIT_MS) {
      await stop();
      throw new Error(`${[file, ...args].join(' ')} gave no answer: ${answer.message}`);
    }
    await setTimeout(5);
  }
}

/** Runs `work` on a server, which is stopped whatever happens. */
export async function using(commandOf, probe, work) {
  const server = await launch(commandOf, probe);
  try {
    return await work(server);
  } finally {
    await server.stop();
  }
}

export async function startTime(commandOf, probe, runs = 7) {
  const times = [];
  while (times.length < runs) times.push(await using(commandOf, probe, ({ startMs }) => startMs));
  return median(times);
}

/** The servers take turns, so that a slow minute of the machine's falls on all of them. */
export async function startTimes(commands, probe, runs = 11) {
  const times = commands.map(() => []);
  for (let run = 0; run < runs; run++)
    for (const [index, commandOf] of commands.entries())
      times[index].push(await using(commandOf, probe, ({ startMs }) => startMs));
  return times.map(median);
}

/** Requests a second on 10 connections, each of which goes through `bodies` from a place of its own. */
export async function load(port, bodies, extent) {
  let client = 0;
  const share = bodies.length / 10;
  const setupClient = (connection) => {
    const first = share * (client++ % 10);
    connection.setRequests(bodies.slice(first, first + share).map((body) => ({ body })));
  };
  const url = `http://127.0.0.1:${port}${INFS_PATH}`;
  const result = await autocannon({
    url,
    method: 'POST',
    headers: { 'content-type': SOAP_12 },
    connections: 10,
    setupClient,
    ...extent,
  });
  if (result.non2xx + result.errors > 0) throw new Error(`${result.non2xx + result.errors} requests failed`);
  return result['2xx'] / result.duration;
}

export const residentMiB = (pid) => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(pid)])) / 1024;

/** Linux only. */
export const peakMiB = (pid) =>
  Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) / 1024;

export function table(title, head, rows) {
  const cell = (value) =>
    typeof value === 'number'
      ? value.toLocaleString('en', { maximumFractionDigits: value < 20 ? 2 : 0 })
      : (value ?? '');
  console.log(
    `\n## ${title}\n\n${[head, head.map(() => '---'), ...rows].map((row) => `| ${row.map(cell).join(' | ')} |`).join('\n')}`,
  );
}
