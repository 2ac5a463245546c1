import { parseCsv } from '../../input/csv-read.js';
import { InputError, describeProblem } from '../../input/input-error.js';
import { valueAtPath } from '../../input/source.js';
import type { Path, Source } from '../../input/source.js';
import { validate } from '../../input/validate.js';
import { suggest } from '../../text/suggest.js';
import { mergeEntries } from '../market-file.js';
import type { Entry, MarketInput } from '../market-file.js';
import { marketFileSchema } from '../schema.js';
import { sheets } from './columns.js';
import { comparable, findColumns, readSection } from './read-section.js';

/** The file with the keys of a market that are not sections. */
export const SETTINGS = 'settings';
const SETTING_NAMES = ['extends', 'balance'];

export interface CsvFile {
  /** The section that it is named for, with or without `.csv`. */
  name: string;
  /** What messages call it. */
  file: string;
  read(): Buffer | string;
}

const namesOfFiles = (): string[] => [...sheets().keys(), SETTINGS];

const stemOf = (name: string): string => name.replace(/\.[ct]sv$/i, '');

export const sectionOfFile = (name: string): string | undefined =>
  namesOfFiles().find((section) => comparable(section) === comparable(stemOf(name)));

function readSettings(input: Buffer | string, file: string): Source<Entry> {
  const table = parseCsv(input, file, (cells) => cells.some((it) => SETTING_NAMES.includes(comparable(it))));
  const at = findColumns(table, SETTING_NAMES);
  const [row = table.header, second] = table.rows;
  if (second)
    throw new InputError(table.problem(second, undefined, 'is one too many. Keep one row of values'));
  const given = table.rows.flatMap(({ cells }) =>
    [...at].map(([key, index]) => [key, cells[index].toLowerCase()]),
  );
  return {
    data: Object.fromEntries(given.filter(([, value]) => value)) as Entry,
    problem: ([key], message) => table.problem(row, at.get(String(key)), message),
  };
}

/** A market in CSV files. Unless its settings say otherwise, it extends the default market and balances itself. */
export function readCsvMarket(files: CsvFile[], place: string): Source<MarketInput> {
  const parts = new Map<string, Source<Entry> & { file: string }>();
  for (const it of files) {
    const { name, file } = it;
    const section = sectionOfFile(name);
    if (!section) {
      const message = `is not named for a section of the market. ${suggest(stemOf(name), namesOfFiles())}`;
      throw new InputError({ file, message });
    }
    const twin = parts.get(section);
    if (twin) throw new InputError({ file, message: `holds the same section as ${twin.file}. Keep one` });
    const sheet = sheets().get(section);
    parts.set(section, {
      file,
      ...(sheet ? readSection(sheet, it.read(), file) : readSettings(it.read(), file)),
    });
  }
  const { [SETTINGS]: settings, ...sections } = Object.fromEntries(
    [...parts].map(([name, it]) => [name, it.data]),
  );
  return validate(marketFileSchema, {
    data: { extends: 'default', balance: 'auto', ...settings, ...sections },
    problem(path, message) {
      const key = String(path.at(0));
      const problem = SETTING_NAMES.includes(key)
        ? parts.get(SETTINGS)?.problem(path, message)
        : parts.get(key)?.problem(path.slice(1), message);
      return problem ?? { file: place, message };
    },
  });
}

/**
 * Puts the entries under a market's `csv` in its place. The market's own keys lie over them.
 * `unused` are the settings that have no meaning where this market is used.
 */
export function expandCsv(
  source: Source<MarketInput>,
  unused: ('extends' | 'balance')[] = [],
): Source<MarketInput> {
  const { csv, ...own } = source.data;
  if (!csv) return source;
  const placeOf = (path: Path): string => describeProblem(source.problem(path, ''));
  const files = Object.entries(csv).map(([name, text]) => ({
    name,
    // Finding a line is slow, and the first unknown name ends the reading.
    get file() {
      return placeOf(['csv', name]);
    },
    read: () => text,
  }));
  const tables = readCsvMarket(files, placeOf(['csv']));
  for (const key of unused) delete tables.data[key];
  const wrote = (data: unknown, path: Path): boolean => valueAtPath(data, path) !== undefined;
  return {
    data: mergeEntries({ ...tables.data }, own, true),
    problem: (path, message) =>
      (wrote(tables.data, path.slice(0, 2)) && !wrote(own, path.slice(0, 3)) ? tables : source).problem(
        path,
        message,
      ),
  };
}
