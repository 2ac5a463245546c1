import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startMock } from 'esett-mock';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const BIN = join(ROOT, 'dist', 'bin.js');
export const REFERENCE = join(ROOT, '..', 'shared', 'reference');
export const PASSWORD = 'Passw0rd!';

/** A Monday, two weeks after the clocks went back. */
export const NOW = '2025-11-10T09:00:00Z';
export const YESTERDAY = '2025-11-08T23:00Z/2025-11-09T23:00Z';
export const TOMORROW = '2025-11-10T23:00Z/2025-11-11T23:00Z';

/** A mock in this process, with its clock frozen at NOW. It closes with the test. */
export async function start(t, { scenario = [], ...options } = {}) {
  const mock = await startMock({
    ...options,
    scenario: [{ clock: { now: NOW, frozen: true } }, scenario].flat(),
  });
  t.teardown(() => mock.close());
  return mock;
}

/** A folder with these files in it. It goes with the test. */
export function folder(t, files = {}) {
  const path = mkdtempSync(join(tmpdir(), 'esett-mock-'));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(path, name), content);
  t.teardown(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

/** Starts a program, and gathers what it prints. */
export function launch(file, args, { input, env, ...options } = {}) {
  const child = spawn(file, args, { ...options, env: { ...process.env, NODE_OPTIONS: '', ...env } });
  const output = { stdout: '', stderr: '' };
  for (const name of Object.keys(output))
    child[name].setEncoding('utf8').on('data', (text) => (output[name] += text));
  child.stdin.on('error', () => {}).end(input);
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal, ...output }));

  /** Resolves with the match, once the program has printed it. */
  async function printed(pattern) {
    for (;;) {
      const match = pattern.exec(output.stdout);
      if (match) return match;
      const end = await Promise.race([once(child.stdout, 'data').then(() => undefined), ended]);
      if (end && !pattern.test(output.stdout))
        throw new Error(`${file} ended without ${pattern}:\n${end.stdout}${end.stderr}`);
    }
  }
  return { child, output, ended, printed };
}

export const run = (file, args, options) => launch(file, args, options).ended;
export const cli = (args, options) => run(process.execPath, [BIN, ...args], options);

/** A mock in a process of its own, on a free port. It is killed with the test. */
export async function serve(t, args = [], { nodeArgs = [], ...options } = {}) {
  const program = launch(process.execPath, [...nodeArgs, BIN, 'serve', '--port', '0', ...args], options);
  t.teardown(async () => {
    // A process that is killed writes no coverage.
    if (process.env.NODE_V8_COVERAGE && program.child.kill('SIGTERM')) await program.ended;
    program.child.kill('SIGKILL');
  });
  const [, url] = await program.printed(/ready at (\S+)\n/);
  const infsUrl = `${url}/INFS/InformationService.svc`;
  return {
    ...program,
    url,
    infsUrl,
    msgsUrl: `${url}/MSGS/messagingServiceInputInterface`,
    openDataUrl: `${url}/opendata`,
  };
}

/** Calls the control API. An object is sent as JSON, and text as it is. */
export async function control({ url }, method, path, body, headers) {
  const isRaw = body === undefined || typeof body === 'string' || Buffer.isBuffer(body);
  const response = await fetch(`${url}/__mock${path}`, {
    method,
    headers,
    body: isRaw ? body : JSON.stringify(body),
  });
  const text = await response.text();
  const isJson = response.headers.get('content-type')?.includes('json');
  return { status: response.status, headers: response.headers, body: isJson ? JSON.parse(text) : text };
}
