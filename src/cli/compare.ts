import { readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Comparison, Difference } from '../comparison/comparer.js';
import { STAND_IN } from '../comparison/dry-run-recorded.js';
import { InputError, messageOf } from '../input/input-error.js';
import { describeFileError } from '../input/read-file.js';
import { sourceOf } from '../input/source.js';
import { oneLine } from '../journal/describe.js';
import { compareFile } from '../recorder/compare-file.js';
import { RECORDING_ENDING } from '../recorder/recording.js';
import { Sandbox } from '../sandbox/sandbox.js';
import type { Scenario } from '../scenario/scenario.js';
import type { MockOptions } from '../server/options.js';
import { closeWorld, openWorld, scenariosOf } from '../server/world.js';

const MESSAGE_FILE = /\.(xml|edi|json)$/i;
const [ALIKE, DIFFERENT, UNREADABLE] = [0, 1, 2];

/** A folder's recordings and messages, at any depth. The bodies of a recording are read with it. */
function filesAt(path: string): string[] {
  let names: string[];
  try {
    if (!statSync(path).isDirectory()) return [path];
    names = readdirSync(path, { recursive: true, encoding: 'utf8' }).sort();
  } catch (error) {
    throw new InputError({ file: path, message: `cannot be read: ${describeFileError(error)}` });
  }
  const all = new Set(names);
  const isBody = (name: string): boolean =>
    !name.endsWith(RECORDING_ENDING) &&
    all.has(name.replace(/\.(request|response)\.\w+$/, RECORDING_ENDING)) &&
    /\.(request|response)\.\w+$/.test(name);
  const files = names.filter(
    (name) => MESSAGE_FILE.test(name) && !isBody(name) && !basename(name).startsWith('.'),
  );
  if (files.length === 0)
    throw new InputError({ file: path, message: 'holds no recording, and no .xml, .edi or .json file' });
  return files.map((name) => join(path, name));
}

const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? '' : 's'}`;

const linesOfDifference = ({ place, message, row, setting }: Difference): string[] => [
  `  ${oneLine(`${place}: ${message}`)}`,
  `    Refutes ${row} in docs/fidelity.md.${setting ? ` To match eSett: ${setting}` : ''}`,
];

function linesOf(label: string, { kind, differences, verdict, skipped }: Comparison): string[] {
  const result = skipped
    ? `not compared. ${skipped}`
    : differences.length > 0
      ? count(differences.length, 'difference')
      : 'no difference';
  return [
    `${label}, ${kind}: ${result}`,
    ...differences.flatMap(linesOfDifference),
    ...(verdict ? [`  ${verdict}`] : []),
  ];
}

/** Returns 1 if the mock differs from any message, and otherwise 2 if one could not be read or none was compared. */
export async function compare(
  paths: string[],
  options: MockOptions,
  { fileNames }: { fileNames?: boolean },
): Promise<number> {
  // The rest of a scenario may rest on the user's market, and changes no format.
  const formats = (await scenariosOf(options)).map(({ data: { quirks, settings } }): Scenario => ({
    quirks,
    settings,
  }));
  const scenarios = [...formats, { guests: [STAND_IN] }].map((it) => sourceOf(it));
  const world = await openWorld({ strict: options.strict });
  const sandboxAt = (now?: number): Sandbox => new Sandbox(world.template, { id: 'compare', scenarios, now });
  const totals = { messages: 0, compared: 0, different: 0, unreadable: 0 };
  const unlessUnreadable = async (work: () => Promise<void>): Promise<void> => {
    try {
      await work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      console.error(oneLine(messageOf(error)));
      totals.unreadable++;
    }
  };
  async function report(file: string): Promise<void> {
    // eSett's file names hold the party's code.
    const label = `Message ${++totals.messages}${fileNames ? ` (${oneLine(file)})` : ''}`;
    const comparison = await compareFile(file, sandboxAt);
    console.log(linesOf(label, comparison).join('\n'));
    totals.compared += Number(!comparison.skipped);
    totals.different += Number(comparison.differences.length > 0);
  }
  for (const path of paths)
    await unlessUnreadable(async () => {
      for (const file of filesAt(path)) await unlessUnreadable(() => report(file));
    });
  await closeWorld(world);
  const { compared, different, unreadable } = totals;
  const rest = unreadable > 0 ? ` ${unreadable} could not be read.` : '';
  const verdict = compared > 0 ? ` The mock differs from ${different || 'none'}.` : '';
  console.log(`Compared ${count(compared, 'message')}.${verdict}${rest}`);
  return different > 0 ? DIFFERENT : unreadable > 0 || compared === 0 ? UNREADABLE : ALIKE;
}
