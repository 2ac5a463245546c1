import { mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { assetPath } from '../input/assets.js';
import { InputError } from '../input/input-error.js';
import { describeFileError } from '../input/read-file.js';
import { quote, suggest } from '../text/suggest.js';

interface Template {
  /** What to do next. `folder` is where the files went, as the user would type it. */
  next(folder: string): string;
  /** Files that a project may well have already, and to which the template's lines are then added. */
  appended?: readonly string[];
  /** Where the files go unless the user names a folder. Without it, into the working folder. */
  folder?: string;
}

const inFolder = (folder: string): string => (folder === '.' ? '' : ` in ${folder}`);

/** The files of each are in `templates/`. */
const TEMPLATES: Readonly<Record<string, Template>> = {
  company: {
    next: (folder) =>
      `Put your own company in these files, and serve it with: npx esett-mock --market ${folder}`,
    folder: 'company',
  },
  pytest: {
    next: (folder) => `Run the tests${inFolder(folder)} with: npx esett-mock exec -- python3 -m pytest`,
    appended: [join('tests', 'conftest.py')],
  },
  junit: {
    next: (folder) =>
      `Your build needs JUnit 5 (org.junit.jupiter:junit-jupiter). Run the tests${inFolder(folder)} with: npx esett-mock exec -- mvn test`,
  },
};

interface Change {
  file: string;
  content: Buffer;
  old: Buffer | undefined;
}

function contentOf(file: string): Buffer | undefined {
  try {
    return readFileSync(file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new InputError({ file, message: `cannot be written: ${describeFileError(error)}` });
  }
}

/** Git may have changed the line ends since the file was written. */
const textOf = (bytes: Buffer): string => bytes.toString().replaceAll('\r\n', '\n');

function changesOf(kind: string, folder: string): Change[] {
  const from = assetPath('templates', kind);
  const names = readdirSync(from, { recursive: true, encoding: 'utf8' }).sort();
  const files = names.filter((name) => statSync(join(from, name)).isFile() && !name.includes('__pycache__'));
  return files.flatMap((name): Change[] => {
    const file = join(folder, name);
    const [content, old] = [readFileSync(join(from, name)), contentOf(file)];
    if (!old) return [{ file, content, old }];
    if (textOf(old).includes(textOf(content))) return [];
    if (TEMPLATES[kind].appended?.includes(name))
      return [{ file, content: Buffer.concat([old, Buffer.from('\n'), content]), old }];
    throw new InputError({
      file,
      message:
        'exists, and differs from what would be written. Nothing was changed. Move it away, or name another folder',
    });
  });
}

/** Writes all of the files, or none. */
function apply(changes: readonly Change[]): void {
  changes.forEach(({ file, content }, index) => {
    try {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, content);
    } catch (error) {
      for (const done of changes.slice(0, index))
        if (done.old) writeFileSync(done.file, done.old);
        else rmSync(done.file);
      throw new InputError({ file, message: `cannot be written: ${describeFileError(error)}` });
    }
  });
}

export function init(name: string | undefined, named?: string): void {
  const kinds = Object.keys(TEMPLATES);
  const kind = kinds.find((it) => it === name?.toLowerCase());
  if (!kind)
    throw new InputError(
      `${name ? `There is no template ${quote(name)}.` : 'Say what to write.'} ${suggest(name ?? '', kinds)}`,
    );
  const folder = named ?? TEMPLATES[kind].folder ?? '.';
  const changes = changesOf(kind, folder);
  apply(changes);
  for (const { file, old } of changes) console.log(`${old ? 'Added to' : 'Wrote'} ${file}`);
  if (changes.length === 0) console.log('The files are there already.');
  console.log(TEMPLATES[kind].next(folder));
}
