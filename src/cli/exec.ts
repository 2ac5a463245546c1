import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../input/input-error.js';
import { describeFileError } from '../input/read-file.js';
import type { Warning } from '../input/warning.js';
import { INFS_PATH } from '../services/infs/index.js';
import { MSGS_PATH } from '../services/msgs/index.js';
import { OPEN_DATA_PATH } from '../services/opendata/index.js';
import { awaitDeliveries } from '../sandbox/await-deliveries.js';
import { ROOT } from '../sandbox/sandbox.js';
import type { Sandbox } from '../sandbox/sandbox.js';
import { StandingChecks } from '../scenario/standing-checks.js';
import type { Check } from '../scenario/verdict.js';
import { followWarnings } from '../server/follow-warnings.js';
import type { MockOptions } from '../server/options.js';
import { startServer } from '../server/start.js';
import type { Server } from '../server/start.js';
import { Tally, writeJunit } from './report.js';
import { printOfficialFiles } from './print-official-files.js';
import { runCommand } from './run-command.js';

const SCENARIO_UNUSED =
  'warning: every request went to a sandbox, where --scenario does not apply. Give the scenario to the sandbox, as with @pytest.mark.esett or @Esett.';

function environmentOf(server: Server): NodeJS.ProcessEnv {
  const { root } = server.sandboxes;
  const url = server.urlOf(root);
  const { sftpUrl, smtpUrl, amqpUrl } = server.channelUrls(root);
  return {
    ...process.env,
    ESETT_MOCK_URL: url,
    ESETT_INFS_URL: url + INFS_PATH,
    ESETT_MSGS_URL: url + MSGS_PATH,
    ESETT_OPENDATA_URL: url + OPEN_DATA_PATH,
    ESETT_SFTP_URL: sftpUrl,
    ESETT_SMTP_URL: smtpUrl,
    ESETT_AMQP_URL: amqpUrl,
    ESETT_MOCK_TOKEN: server.token,
    ESETT_MOCK_CA_FILE: server.caFile,
  };
}

function writeReportFile(file: string, content: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, content);
  } catch (error) {
    throw new InputError({ file, message: `cannot be written: ${describeFileError(error)}` });
  }
}

const commandCheck = (failure: string | undefined): Check => ({
  name: 'the command',
  passed: !failure,
  message: failure ?? 'It exited with code 0.',
  nearest: [],
});

/** Returns the command's own code if it failed, 1 if a check did, and otherwise 0. */
export async function exec(
  command: string[],
  options: MockOptions,
  { quiet, junit }: { quiet?: boolean; junit?: string },
  ofVariables: Warning[],
): Promise<number> {
  const started = performance.now();
  // A run that dies, or never starts, must not leave an earlier run's verdict behind.
  if (junit) writeReportFile(junit, writeJunit([commandCheck('The run did not finish.')], 0));
  const server = await startServer(options, ofVariables);
  if (!quiet) printOfficialFiles(server.sandboxes.root);
  try {
    const tally = new Tally();
    const standing = new StandingChecks(options.strict ?? false);
    const asked = new Set<'root' | 'sandbox'>();
    const checks: Check[] = [];
    const unfiredRules: Check[] = [];
    const collect = ({ id, name = `sandbox ${id}`, scenario }: Sandbox): void => {
      const named = (check: Check): Check =>
        id === ROOT ? check : { ...check, name: `${name}: ${check.name}` };
      checks.push(...scenario.checks().map(named));
      unfiredRules.push(...scenario.unfiredRules().map(named));
    };
    // Every sandbox counts, also one that the command deletes, and a reset wipes no finding or failure.
    server.sandboxes.forEach((sandbox) => {
      sandbox
        .on('close', () => collect(sandbox))
        .on('entry', (entry) => {
          tally.observe(entry);
          asked.add(sandbox.id === ROOT ? 'root' : 'sandbox');
          standing.observe(entry);
        });
    });

    const warningsTold = followWarnings(server.sandboxes, (line, { id, name = `sandbox ${id}` }) =>
      tally.warn(line, id === ROOT ? undefined : name),
    );

    const { code, failure } = await runCommand(command, environmentOf(server));
    await Promise.all(server.sandboxes.all.map(awaitDeliveries));
    await warningsTold();
    if (!asked.has('root') && asked.has('sandbox') && [options.scenario ?? []].flat().length > 0)
      tally.warn(SCENARIO_UNUSED, undefined);
    await server.close();
    checks.unshift(commandCheck(failure));
    checks.push(...standing.checks());
    const passed = checks.every((check) => check.passed);
    if (!quiet || !passed) console.error(tally.report(checks, unfiredRules));
    if (junit) writeReportFile(junit, writeJunit(checks, (performance.now() - started) / 1000));
    return code || (passed ? 0 : 1);
  } finally {
    await server.close();
  }
}
