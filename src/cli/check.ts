import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { FileVerdict } from '../exchange/dry-run.js';
import { InputError, describeProblem } from '../input/input-error.js';
import { readUserFile } from '../input/read-file.js';
import type { Source } from '../input/source.js';
import { describeWarning } from '../input/warning.js';
import type { Warning } from '../input/warning.js';
import { decodeText } from '../input/decode.js';
import { parseYaml } from '../input/yaml-source.js';
import { oneLine } from '../journal/describe.js';
import { sectionOfFile } from '../market/csv/read.js';
import type { MarketFile } from '../market/market-file.js';
import { Market } from '../market/market.js';
import { MARKET_KEYS } from '../market/wrong-kind.js';
import { messagingService } from '../services/msgs/service.js';
import { SERVICES } from '../services/registry.js';
import { isFolder, joinMarkets, loadMarket, readMarket } from '../sandbox/load-market.js';
import { Sandbox } from '../sandbox/sandbox.js';
import { readScenarios } from '../scenario/load.js';
import type { MockOptions } from '../server/options.js';
import { closeWorld, openWorld } from '../server/world.js';
import { printOfficialFiles } from './print-official-files.js';
import { reviewSandbox, warningsOf } from '../warnings/index.js';
import { warningsOfMarket } from '../warnings/market/index.js';
import { checkMessage } from './check-message.js';

interface Checked extends FileVerdict {
  warnings?: Warning[];
}

function checkMarket(source: Source<MarketFile>, { clock }: Sandbox): Checked {
  const warnings = warningsOfMarket(new Market(source), source, clock.now(), Infinity);
  return { kind: 'market', errors: [], findings: [], warnings };
}

async function checkSettings(source: Source, sandbox: Sandbox): Promise<Checked> {
  const keys = typeof source.data === 'object' ? Object.keys(source.data ?? {}) : [];
  if (keys.some((key) => MARKET_KEYS.includes(key)))
    return checkMarket(joinMarkets([await readMarket(source)]), sandbox);
  sandbox.use(readScenarios(source));
  return { kind: 'scenario', errors: [], findings: [], warnings: (await reviewSandbox(sandbox)).own };
}

async function checkFile(file: string, sandbox: Sandbox): Promise<Checked> {
  try {
    // One file of a market's folder refers to the others, so it is checked with them.
    const isPart = /\.[ct]sv$/i.test(file) && sectionOfFile(basename(file)) && existsSync(file);
    if (isPart || isFolder(file))
      return checkMarket(await loadMarket(isPart ? dirname(file) : file), sandbox);
    const bytes = readUserFile(file, messagingService.maxBytes);
    if (/\.[ct]sv$/i.test(file))
      throw new InputError(
        'is not named for a section of a market, as parties.csv is. To check a file of numbers, check the scenario whose "data" names it',
      );
    const start = decodeText(bytes.subarray(0, 1024), ['utf-8']) ?? bytes.toString('latin1', 0, 1024);
    const isMessage =
      /\.(xml|edi)$/i.test(file) ||
      /^[^\w#{<]*(<|UN[AB])/.test(start) ||
      SERVICES.some((it) => it.recognises({ start, markup: start, root: '' }));
    return await (isMessage ? checkMessage(bytes, sandbox) : checkSettings(parseYaml(bytes, file), sandbox));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { kind: '', errors: error.problems, findings: [] };
  }
}

/** Gives each file the server's own verdict, in a world of its own and with no rules. Returns 1 if any has an error. */
export async function check(files: string[], options: MockOptions, ofVariables: Warning[]): Promise<number> {
  const world = await openWorld(options, { warnings: ofVariables, closedChannels: {} });
  // A file may be named twice, as by a flag and among the files.
  const printed = new Set<string>();
  const warn = (warnings: Warning[]): void => {
    for (const line of warnings.map(describeWarning)) if (!printed.has(line)) console.log(oneLine(line));
    for (const it of warnings) if (it.file ?? it.field) printed.add(describeWarning(it));
  };
  warn(await warningsOf(world));
  printOfficialFiles(world);
  let failed = false;
  for (const file of files) {
    const sandbox = new Sandbox(world.template, {
      id: file,
      scenarios: world.startScenarios,
      now: world.template.now,
    });
    const { kind, errors, findings, stack, warnings = [] } = await checkFile(file, sandbox);
    sandbox.close();
    warn(warnings);
    const lines = [...errors, ...findings.map((it) => ({ ...it, message: `finding: ${it.message}` }))].map(
      (problem) => describeProblem({ file, ...problem }),
    );
    for (const line of errors.length > 0 ? lines : [...lines, `${file}: ok (${kind})`])
      console.log(oneLine(line));
    if (stack) console.error(stack);
    failed ||= errors.length > 0;
  }
  await closeWorld(world);
  return failed ? 1 : 0;
}
