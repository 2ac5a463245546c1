// The files of this folder are copied into a user's project, and run there by the Node under test.
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import spawn from 'cross-spawn';

export const isWindows = process.platform === 'win32';
export const PASSWORD = 'Passw0rd!';

/** Starts a program as a shell would find it, and gathers what it prints. */
export function launch(file, args, options) {
  const child = spawn(file, args, options);
  const program = { child, stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (text) => (program[name] += text));
  let hasEnded = false;
  program.ended = once(child, 'close').then(([code]) => {
    hasEnded = true;
    return { code, stdout: program.stdout, stderr: program.stderr };
  });
  program.printed = (pattern) =>
    until(() => {
      const match = pattern.exec(program.stdout);
      if (!match && hasEnded)
        throw new Error(`${file} ended without ${pattern}:\n${program.stdout}${program.stderr}`);
      return match;
    });
  return program;
}

/** Polls until `probe` gives something. */
export async function until(probe) {
  for (const deadline = Date.now() + 120_000; Date.now() < deadline; await setTimeout(50)) {
    const found = await probe();
    if (found) return found;
  }
  throw new Error(`Waited in vain for ${probe}`);
}

export const stopsAnswering = (url) =>
  until(() =>
    fetch(url).then(
      () => false,
      () => true,
    ),
  );

export async function post(url, body, headers = { 'content-type': 'application/soap+xml' }) {
  const response = await fetch(url, { method: 'POST', headers, body });
  return {
    status: response.status,
    text: await response.text(),
    explanation: response.headers.get('x-mock-explanation'),
  };
}

export const exampleFrom = async (url, flow) => (await fetch(`${url}/__mock/examples/${flow}`)).text();

export const uploadExample = async (url) =>
  post(`${url}/MSGS/messagingServiceInputInterface`, await exampleFrom(url, 'BITI'));
