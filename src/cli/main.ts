import { createRequire } from 'node:module';
import { Command, Option } from 'commander';
import { StorageError } from '../db/storage-error.js';
import { InputError, messageOf } from '../input/input-error.js';
import { withSourceStack } from '../input/source-stack.js';
import { describeWarning } from '../input/warning.js';
import {
  ADDRESS_FLAGS,
  COMPARE_FLAGS,
  DB_FLAG,
  RECORD_FLAGS,
  SERVER_FLAGS,
  WORLD_FLAGS,
  addFlags,
  readFlags,
} from './flags.js';
import type { RecordFlags } from './record.js';
import { stopWithNpm } from './stop-with-npm.js';
import { unknownVariables } from './variables.js';
import { expandWildcards } from './wildcards.js';

const { version } = createRequire(import.meta.url)('esett-mock/package.json') as { version: string };

/** Each command loads when it runs, and returns the exit code. */
function buildProgram(finish: (code: number) => void): Command {
  const program = new Command('esett-mock')
    .description('An unofficial mock of eSett, for contract testing. With no command, it serves.')
    .version(version)
    .enablePositionalOptions()
    .configureOutput({
      // Commander puts its suggestion on a second line.
      outputError: (text, write) => write(`${text.trim().replaceAll('\n', ' ')}\n`),
    });

  const serve = program.command('serve').description('run until SIGINT or SIGTERM');
  addFlags(serve, SERVER_FLAGS).action(async () =>
    finish(
      await (
        await import('./serve.js')
      ).serve(...readFlags<{ quiet: boolean }>(serve, 'quiet'), unknownVariables(program)),
    ),
  );

  const exec = program
    .command('exec')
    .description('start on a free port, run a command, verify, and stop')
    .usage('[options] -- <command...>')
    .argument('<command...>')
    .passThroughOptions();
  addFlags(exec, [...SERVER_FLAGS, ['--junit <file>', 'write the verdict as JUnit XML']]).action(
    async (command: string[]) =>
      finish(
        await (
          await import('./exec.js')
        ).exec(
          command,
          ...readFlags<{ quiet: boolean; junit: string }>(exec, 'quiet', 'junit'),
          unknownVariables(program),
        ),
      ),
  );

  const check = program
    .command('check')
    .description('check requests, documents, scenarios and markets, with no server')
    .argument('<file...>');
  addFlags(check, WORLD_FLAGS).action(async (files: string[]) => {
    const named = process.platform === 'win32' ? files.flatMap(expandWildcards) : files;
    finish(await (await import('./check.js')).check(named, readFlags(check)[0], unknownVariables(program)));
  });

  const example = program
    .command('example')
    .description('print a request or an upload that is valid now')
    .argument('[flow]', 'without it, the flows are listed');
  example.addOption(
    new Option('--format <format>', 'document leaves the envelope off').choices(['envelope', 'document']),
  );
  addFlags(example, [['--user <name>', 'who sends it'], ...WORLD_FLAGS, ...ADDRESS_FLAGS]).action(
    async (flow?: string) =>
      (await import('./print.js')).printExample(
        flow,
        ...readFlags<{ user: string; format: string }>(example, 'user', 'format'),
      ),
  );

  program
    .command('init')
    .description('write files to start from into a project')
    .argument(
      '[template]',
      'company for a market in CSV files; pytest or junit for a test helper with a first test',
    )
    .argument('[folder]', 'where to write them (default: this folder, or ./company)')
    .action(async (template?: string, folder?: string) => (await import('./init.js')).init(template, folder));

  program
    .command('scenarios')
    .description('list the scenarios that ship')
    .action(async () => (await import('./print.js')).printScenarios());

  const market = program
    .command('market')
    .description('print the market as a file to edit, or generate a larger one');
  const marketFlags: typeof WORLD_FLAGS = [
    ['--brps <n>', 'generate this many more BRPs'],
    ['--mgas <n>', 'generate this many more MGAs'],
    ['--csv <dir>', 'write it into this folder, as CSV files'],
  ];
  addFlags(market, [...marketFlags, ...WORLD_FLAGS.slice(0, 3), DB_FLAG]).action(async () =>
    (await import('./market.js')).printMarket(
      ...readFlags<{ brps: unknown; mgas: unknown; csv: string }>(market, 'brps', 'mgas', 'csv'),
    ),
  );

  const record = program
    .command('record')
    .description('pass requests on to eSett, and save each exchange for replay');
  addFlags(record, RECORD_FLAGS).action(async () =>
    finish(
      await (await import('./record.js')).record(...readFlags<RecordFlags>(record, 'target', 'out', 'ca')),
    ),
  );

  const compare = program
    .command('compare')
    .description('say where the mock differs from recordings, or from messages that eSett sent')
    .argument('<file|dir...>');
  addFlags(compare, COMPARE_FLAGS).action(async (paths: string[]) => {
    const named = process.platform === 'win32' ? paths.flatMap(expandWildcards) : paths;
    const flags = readFlags<{ fileNames: boolean }>(compare, 'fileNames');
    finish(await (await import('./compare.js')).compare(named, ...flags));
  });

  // The other commands show these among their own warnings.
  for (const command of [example, market])
    command.hook('preAction', () =>
      unknownVariables(program).forEach((it) => console.error(describeWarning(it))),
    );
  return program;
}

export async function main([node, script, ...words]: string[]): Promise<void> {
  // A reader that has gone, as after `| head`, is no failure of ours.
  for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
  process.on('uncaughtExceptionMonitor', withSourceStack);
  stopWithNpm();
  const hasCommand =
    words.length > 0 && (!words[0].startsWith('-') || /^(-h|--help|-V|--version)$/.test(words[0]));
  try {
    await buildProgram((code) => (process.exitCode = code)).parseAsync([
      node,
      script,
      ...(hasCommand ? words : ['serve', ...words]),
    ]);
  } catch (error) {
    console.error(
      error instanceof InputError || error instanceof StorageError
        ? messageOf(error)
        : withSourceStack(error),
    );
    process.exitCode = 1;
  }
}
