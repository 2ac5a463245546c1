import { existsSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { FileVerdict } from '../exchange/dry-run.js';
import { InputError, describeProblem } from '../input/input-error.js';
import { readUserFile } from '../input/read-file.js';
import type { Source } from '../input/source.js';
import { decodeText } from '../input/decode.js';
import { parseYaml } from '../input/yaml-source.js';
import { oneLine } from '../journal/describe.js';
import { sectionOfFile } from '../market/csv/read.js';
import { SECTIONS } from '../market/fields.js';
import { Market } from '../market/market.js';
import { messagingService } from '../services/msgs/service.js';
import { SERVICES } from '../services/registry.js';
import { isFolder, joinMarkets, loadMarket, readMarket } from '../sandbox/load-market.js';
import { Sandbox } from '../sandbox/sandbox.js';
import { readScenarios } from '../scenario/load.js';
import type { MockOptions } from '../server/options.js';
import { closeWorld, openWorld } from '../server/world.js';
import { printOfficialFiles } from './print-official-files.js';
import { checkMessage } from './check-message.js';

async function checkSettings(source: Source, sandbox: Sandbox): Promise<FileVerdict> {
  const keys = typeof source.data === 'object' ? Object.keys(source.data ?? {}) : [];
  const isMarket = keys.some((key) => ['extends', 'balance', 'csv', ...SECTIONS].includes(key));
  if (isMarket) new Market(joinMarkets([await readMarket(source)]));
  else sandbox.use(readScenarios(source));
  return { kind: isMarket ? 'market' : 'scenario', errors: [], findings: [] };
}

async function checkFile(file: string, sandbox: Sandbox): Promise<FileVerdict> {
  try {
    // One file of a market's folder refers to the others, so it is checked with them.
    const isPart = /\.[ct]sv$/i.test(file) && sectionOfFile(basename(file)) && existsSync(file);
    if (isPart || isFolder(file)) {
      new Market(await loadMarket(isPart ? dirname(file) : file));
      return { kind: 'market', errors: [], findings: [] };
    }
    const bytes = readUserFile(file, messagingService.maxBytes);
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
export async function check(files: string[], options: MockOptions): Promise<number> {
  const world = await openWorld(options);
  printOfficialFiles(world);
  let failed = false;
  for (const file of files) {
    const sandbox = new Sandbox(world.template, {
      id: file,
      scenarios: world.startScenarios,
      now: world.template.now,
    });
    const { kind, errors, findings, stack } = await checkFile(file, sandbox);
    sandbox.close();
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
