import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../input/input-error.js';
import { describeFileError, readUserFile } from '../../input/read-file.js';
import type { Source } from '../../input/source.js';
import { MAX_YAML_BYTES } from '../../input/yaml-source.js';
import type { MarketInput } from '../market-file.js';
import { readCsvMarket, sectionOfFile } from './read.js';

/** Office programs and macOS leave files that start with `~` or a dot beside the real ones. */
const namesIn = (folder: string): string[] =>
  readdirSync(folder)
    .filter((name) => !/^[.~]/.test(name))
    .sort();

const isCsv = (name: string): boolean => /\.[ct]sv$/i.test(name);

export function readMarketFolder(folder: string): Source<MarketInput> {
  let all: string[];
  try {
    all = namesIn(folder);
  } catch (error) {
    throw new InputError({ file: folder, message: `cannot be read: ${describeFileError(error)}` });
  }
  const names = all.filter(isCsv);
  const sections = new Set(names.map(sectionOfFile));
  for (const name of all) {
    // Left out without a word, it would seem to be in force.
    const section = sectionOfFile(name.replace(/(\.csv)?\.(txt|xls[xm]?|ods|numbers)$/i, ''));
    if (section && name.includes('.') && !sections.has(section))
      throw new InputError({ file: join(folder, name), message: `is not read. Save it as ${section}.csv` });
  }
  if (names.length === 0) {
    const message = 'holds no CSV files, such as parties.csv. "esett-mock init company" writes some to edit';
    throw new InputError({ file: folder, message });
  }
  const files = names.map((name) => {
    const file = join(folder, name);
    return { name, file, read: () => readUserFile(file, MAX_YAML_BYTES) };
  });
  return readCsvMarket(files, folder);
}

/** Writes all of the files or none. Other CSV files in the folder would become part of the market, so it may have none. */
export function writeMarketFolder(folder: string, files: Record<string, string>): void {
  const written: string[] = [];
  try {
    mkdirSync(folder, { recursive: true });
    const other = namesIn(folder).find(isCsv);
    if (other) throw new Error(`it already holds ${other}. Name a new folder`);
    for (const [name, text] of Object.entries(files)) {
      written.push(join(folder, name));
      writeFileSync(join(folder, name), text);
    }
  } catch (error) {
    for (const file of written) rmSync(file, { force: true });
    const isFile = (error as NodeJS.ErrnoException).code === 'EEXIST';
    const cause = isFile ? 'it is a file' : describeFileError(error);
    throw new InputError({ file: folder, message: `cannot be written: ${cause}` });
  }
}
