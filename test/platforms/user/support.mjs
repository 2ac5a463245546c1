// The files of this folder are copied into a user's project, and run there by the Node under test.
import { once } from 'node:events';
import { request } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import spawn from 'cross-spawn';

export const isWindows = process.platform === 'win32';
export const PASSWORD = 'Passw0rd!';

/** Starts a program as a shell would find it, and gathers what it prints. */
export function launch(file, args, options) {
  const child = spawn(file, args, options);
  const program = { child, stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].setEncoding('utf8').on('data', (piece) => (program[name] += piece));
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

/** `fetch` cannot connect under Wine 8. */
async function send(url, options, body) {
  const [response] = await once(request(url, { ...options, agent: false }).end(body), 'response');
  return { text: await text(response), explanation: response.headers['x-mock-explanation'] };
}

export const textAt = async (url) => (await send(url)).text;

export const post = (url, body, headers = { 'content-type': 'application/soap+xml' }) =>
  send(url, { method: 'POST', headers }, body);

export const stopsAnswering = (url) =>
  until(() =>
    send(url).then(
      () => false,
      ({ code }) => code === 'ECONNREFUSED',
    ),
  );

export const exampleFrom = (url, flow) => textAt(`${url}/__mock/examples/${flow}`);

export const uploadExample = async (url) =>
  post(`${url}/MSGS/messagingServiceInputInterface`, await exampleFrom(url, 'BITI'));
