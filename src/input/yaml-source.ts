import { dirname } from 'node:path';
import type { Document, ErrorCode } from 'yaml';
import { quote } from '../text/suggest.js';
import { decodeUserText } from './decode.js';
import { InputError } from './input-error.js';
import { withFilesIn } from './named-file.js';
import { readPlainYaml } from './plain-yaml.js';
import { readUserFile } from './read-file.js';
import { fieldName } from './source.js';
import type { Path, Source } from './source.js';
import { QUOTE_PASSWORD, TOO_DEEP, YamlData, isPlainPassword } from './yaml-data.js';
import { yaml } from './yaml-library.js';

export const MAX_YAML_BYTES = 16 * 1024 * 1024;
/** What aliases may add to YAML that comes in a request. In a file, they may add as much as a file may hold. */
const MAX_ADDED_TO_REQUEST = 2 * 1024 * 1024;
/** The library needs about 400 bytes for each, so a request of nothing but short values could exhaust the memory. */
const MAX_TOKENS_IN_REQUEST = 2_000_000;

// In place of the library's words, which are obscure or quote the input, and so maybe a password.
const MESSAGES: Partial<Record<ErrorCode, string>> = {
  MULTIPLE_DOCS: 'holds several YAML documents. Keep one',
  MULTILINE_IMPLICIT_KEY: 'expected "key: value" here, with an ordinary space after the colon',
  BAD_DQ_ESCAPE: 'has a backslash that starts no known escape. Double it, or use single quotes',
  BAD_SCALAR_START: 'has a value that starts with a reserved character. Put it in quotes',
  TAG_RESOLVE_FAILED: 'has a tag that cannot be read. Put text that starts with ! in quotes',
  BAD_DIRECTIVE: 'has a directive that cannot be read',
  RESOURCE_EXHAUSTION: TOO_DEEP,
};

/** Where a path was written. `cut` is the step whose key may be the end of a password, as in `{password: a,b: c}`. */
function locate(document: Document, path: Path): { offset: number | undefined; cut?: number } {
  const { isMap, isNode, isScalar, isSeq } = yaml();
  let node: unknown = document.contents;
  let offset = isNode(node) ? node.range?.[0] : undefined;
  for (const [depth, step] of path.entries()) {
    const pairs = isMap(node) ? node.items : [];
    const index = pairs.findIndex(({ key }) => isScalar(key) && key.source === String(step));
    const marker =
      index >= 0 ? pairs[index].key : isSeq(node) && typeof step === 'number' && node.items[step];
    if (!isNode(marker)) break;
    offset = marker.range?.[0];
    const before = isPlainPassword(pairs[index - 1]) && pairs[index - 1].value;
    if (isMap(node) && node.flow && isNode(before) && before.range?.[1] === (offset ?? 0) - 1)
      return { offset, cut: depth };
    node = index >= 0 ? pairs[index].value : marker;
  }
  return { offset };
}

function checkTokens(text: string): void {
  if (text.length < MAX_TOKENS_IN_REQUEST / 4) return;
  const { Lexer } = yaml();
  const tokens = new Lexer().lex(text);
  for (let count = 0; !tokens.next().done; count++) {
    if (count < MAX_TOKENS_IN_REQUEST) continue;
    throw new InputError(
      `The body has more than ${MAX_TOKENS_IN_REQUEST} tokens, which is about 500,000 values. Send long series as the text of a data entry's "csv".`,
    );
  }
}

/** Reads all of YAML, and says what is wrong with it. */
export function parseWithLibrary(text: string, file?: string): Source {
  const { LineCounter, parseDocument } = yaml();
  const lineCounter = new LineCounter();
  const lineAt = (offset = 0): number => lineCounter.linePos(offset).line;
  const refuse = (offset: number | undefined, message: string): never => {
    throw new InputError({ file, line: lineAt(offset), message });
  };
  // The library's own check for repeated keys is quadratic, and its messages quote lines with passwords.
  const options = { lineCounter, merge: true, uniqueKeys: false, prettyErrors: false };
  const document = parseDocument(text.replace(/\r(?!\n)/g, '\n'), options);
  for (const { pos, code, message } of document.errors) {
    refuse(pos[0], MESSAGES[code] ?? message.split(/(?<=\w): /)[0]);
  }
  const reader = new YamlData(file ? MAX_YAML_BYTES : MAX_ADDED_TO_REQUEST, refuse);
  const data = reader.read(document.contents);
  const hide = (message: string): string =>
    [...reader.sharedPasswords].reduce(
      (safe, password) => safe.replaceAll(quote(password), 'a password'),
      message,
    );
  return {
    data: data ?? {},
    problem(path, message) {
      const { offset, cut } = locate(document, path);
      return {
        file,
        line: lineAt(offset),
        field: fieldName(path.slice(0, cut)),
        message:
          cut === undefined
            ? hide(message)
            : `what follows the password and its comma is wrong. ${QUOTE_PASSWORD}`,
      };
    },
  };
}

function parsePlain(text: string, file?: string): Source | undefined {
  const plain = readPlainYaml(text);
  if (!plain) return undefined;
  return {
    data: plain.data ?? {},
    problem: (path, message) => ({ file, line: plain.lineOf(path), field: fieldName(path), message }),
  };
}

/**
 * Reads YAML or JSON. Every value but null stays the text that was typed, so that a 13-digit code or a
 * leading zero survives. The schemas turn text into numbers and booleans where they want them.
 * Only YAML that is a `file` on this machine may name other files.
 */
export function parseYaml(input: Buffer | string, file?: string, charset?: string): Source {
  const whole = typeof input === 'string' ? input : decodeUserText(input, file, charset);
  const text = whole.replace(/^\uFEFF/, '');
  if (!file) checkTokens(text);
  const source = parsePlain(text, file) ?? parseWithLibrary(text, file);
  return file === undefined ? source : withFilesIn(dirname(file), source);
}

export function readYaml(file: string): Source {
  return parseYaml(readUserFile(file, MAX_YAML_BYTES), file);
}
