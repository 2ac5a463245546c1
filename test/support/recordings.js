import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { BIN, folder, launch } from './mock.js';
import { warmCli } from './warm-cli.js';

/** `esett-mock record` in a process of its own, on a free port. It is killed with the test. */
export async function record(t, target, { args = [], out = folder(t), env } = {}) {
  const words = ['record', '--port', '0', '--target', target, '--out', out, ...args];
  const program = launch(process.execPath, [BIN, ...words], { env });
  t.teardown(() => program.child.kill('SIGKILL'));
  const [, url] = await program.printed(/ready at (\S+)\n/);
  return {
    ...program,
    url,
    out,
    infsUrl: `${url}/INFS/InformationService.svc`,
    msgsUrl: `${url}/MSGS/messagingServiceInputInterface`,
    scenario: join(out, 'scenario.yaml'),
    files: () =>
      Object.fromEntries(readdirSync(out).map((name) => [name, readFileSync(join(out, name), 'utf8')])),
  };
}

/** Runs `compare` on texts, and gives the part of its report for each. */
export async function compareTexts(t, texts, args = []) {
  const files = texts.map((text, index) => [`${String(index).padStart(5, '0')}.xml`, text]);
  return compare([folder(t, Object.fromEntries(files)), ...args]);
}

export async function compare(args) {
  const result = await warmCli(['compare', ...args]);
  return { ...result, reports: result.stdout.split(/^(?=Message \d|Compared )/m).slice(0, -1) };
}

/** The reports that say anything but that there is no difference. */
export const unlike = ({ reports }) => reports.filter((report) => !/^.*: no difference\n/.test(report));

/** A text with one change, which must change it. */
export function changed(text, from, to) {
  const result = text.replace(from, to);
  if (result === text) throw new Error(`${from} changed nothing`);
  return result;
}
