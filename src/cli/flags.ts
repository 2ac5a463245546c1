import { existsSync } from 'node:fs';
import { Option } from 'commander';
import type { Command } from 'commander';
import { InputError } from '../input/input-error.js';
import { listOf, quote } from '../text/suggest.js';
import { checkOptions } from '../server/check-options.js';
import { DEFAULT_HOST, DEFAULT_PORT } from '../server/options.js';
import type { MockOptions } from '../server/options.js';

type Flag = [flags: string, description: string];

/** What a world is made of. The offline commands take these too. */
export const WORLD_FLAGS: Flag[] = [
  ['--scenario <file|name>', 'a scenario file, or the name of one that ships; repeatable'],
  ['--market <file|dir>', 'your market, as a file or a folder of CSV files; repeatable'],
  ['--seed <n>', 'the seed of generated values (default: 1)'],
  ['--now <time>', 'where the clock starts, such as 2025-11-10T09:00:00Z'],
  ['--strict', 'refuse whatever would be a finding'],
  ['--no-gates', 'lift the gate closures'],
  ['--schemas <dir>', 'a folder of official XSDs and WSDLs, to use in place of ours'],
];

export const DB_FLAG: Flag = ['--db <file>', 'keep the market, reports and messages in this file'];

export const ADDRESS_FLAGS: Flag[] = [
  ['--port <n>', `the HTTP port; 0 picks a free one (default: ${DEFAULT_PORT}, and 0 for exec)`],
  ['--host <address>', `the address to listen on (default: ${DEFAULT_HOST})`],
  ['--public-url <url>', 'the address to advertise, behind a proxy'],
  ['--tls', 'serve HTTPS, with a certificate from a local CA'],
];

export const SERVER_FLAGS: Flag[] = [
  ...WORLD_FLAGS,
  DB_FLAG,
  ...ADDRESS_FLAGS,
  ['--tls-cert <file>', 'serve HTTPS with your own PEM certificate'],
  ['--tls-key <file>', 'the PEM key of that certificate'],
  ['--state-dir <dir>', 'where the local CA and the SFTP host key are kept'],
  ['--token <token>', 'guard the control API and the console (generated unless on loopback)'],
  ['--watch', 'reload scenario files when they change'],
  ['--quiet', 'print only the addresses; for exec, report only a failed run'],
  ['--sftp-port <n>', 'take files over SFTP'],
  ['--sftp-legacy-kex', 'offer only diffie-hellman-group14-sha1, as the guidelines describe'],
  ['--smtp-port <n>', 'take mail'],
  ['--amqp-port <n>', 'take ECP/EDX messages over AMQP 1.0'],
  ['--max-sandboxes <n>', 'how many sandboxes may exist at once (default: 200)'],
  ['--sandbox-idle <duration>', 'how long an unused sandbox lives (default: 30m)'],
];

const flagsNamed = (...names: string[]): Flag[] =>
  SERVER_FLAGS.filter(([flag]) => names.includes(flag.split(' ')[0]));

export const RECORD_FLAGS: Flag[] = [
  ['--target <url>', 'the one address that requests go on to'],
  ['--out <dir>', 'the folder for the recordings and their scenario'],
  ['--ca <file>', "also trust this authority for the target's certificate"],
  ...flagsNamed('--port', '--tls', '--tls-cert', '--tls-key', '--state-dir'),
];

export const COMPARE_FLAGS: Flag[] = [
  ...flagsNamed('--scenario', '--strict'),
  ['--file-names', "name the files in the report, though a name may hold a party's code"],
];

export const variableOf = ({ long = '' }: Option): string =>
  `ESETT_MOCK_${long.slice(2).toUpperCase().replaceAll('-', '_')}`;

const isRepeatable = ({ long }: Option): boolean => long === '--scenario' || long === '--market';

export function addFlags(command: Command, flags: readonly Flag[]): Command {
  for (const [names, description] of flags) {
    const option = new Option(names, description);
    if (isRepeatable(option)) option.argParser((value, earlier?: string[]) => [...(earlier ?? []), value]);
    command.addOption(option);
  }
  return command.addHelpText(
    'after',
    '\nEach flag has a variable: ESETT_MOCK_PORT for --port, ESETT_MOCK_NO_GATES for --no-gates.',
  );
}

function variableText(option: Option): string | undefined {
  const text = process.env[variableOf(option)]?.trim();
  // Kubernetes and Docker's links set ESETT_MOCK_PORT=tcp://... wherever a service is named esett-mock.
  return option.long === '--port' && text?.startsWith('tcp://') ? undefined : text;
}

function fromVariable(option: Option, text: string): unknown {
  const refuse = (wanted: string): never => {
    throw new InputError({ field: variableOf(option), message: `must be ${wanted}, not ${quote(text)}` });
  };
  // One path may have a comma in it.
  if (option.long === '--market' && existsSync(text)) return text;
  if (isRepeatable(option)) return text.split(',').flatMap((name) => name.trim() || []);
  if (option.argChoices?.includes(text) === false) refuse(listOf(option.argChoices));
  if (option.required) return text;
  // Commander would take any value for true, even "false".
  if (!/^(1|true|yes|on|0|false|no|off)$/i.test(text)) refuse('true or false');
  return /^(1|true|yes|on)$/i.test(text) !== option.negate;
}

/** A command's flags, or else their variables. `own` names those that are not the mock's options. */
export function readFlags<Own extends object>(
  command: Command,
  ...own: (keyof Own)[]
): [MockOptions, Partial<Own>] {
  const options: Record<string, unknown> = {};
  const rest: Record<string, unknown> = {};
  const names = new Map<string, string>();
  for (const option of command.options) {
    const key = option.attributeName();
    const variable = command.getOptionValueSource(key) === 'cli' ? undefined : variableText(option);
    const value: unknown = variable ? fromVariable(option, variable) : command.getOptionValue(key);
    if (value === '')
      throw new InputError({ field: option.long, message: 'needs a value, and got an empty one' });
    const isNumber = option.flags.endsWith('<n>') && typeof value === 'string' && /^\d+$/.test(value);
    (own.includes(key as keyof Own) ? rest : options)[key] = isNumber ? Number(value) : value;
    names.set(key, variable ? variableOf(option) : (option.long ?? key));
  }
  checkOptions(options, (key) => names.get(key) ?? key);
  return [options, rest as Partial<Own>];
}
