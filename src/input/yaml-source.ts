import { LineCounter, isCollection, isMap, isNode, isScalar, isSeq, parseDocument, visit } from 'yaml';
import type { Document, ErrorCode } from 'yaml';
import { decodeText, firstBadLine } from './decode.js';
import { InputError, messageOf } from './input-error.js';
import { readUserFile } from './read-file.js';
import { fieldName } from './source.js';
import type { Path, Source } from './source.js';

export const MAX_YAML_BYTES = 16 * 1024 * 1024;
const MAX_ALIASES = 100;
const MAX_DEPTH = 32;
const TOO_DEEP = `nests deeper than ${MAX_DEPTH} levels`;

const MESSAGES: Partial<Record<ErrorCode, string>> = {
  MULTIPLE_DOCS: 'holds several YAML documents. Keep one',
  MULTILINE_IMPLICIT_KEY: 'expected "key: value" here, with an ordinary space after the colon',
  RESOURCE_EXHAUSTION: TOO_DEEP,
};

function offsetOf(document: Document, path: Path): number | undefined {
  let node: unknown = document.contents;
  let offset = isNode(node) ? node.range?.[0] : undefined;
  for (const step of path) {
    const pair = isMap(node) && node.items.find(({ key }) => isScalar(key) && key.value === String(step));
    const marker = pair ? pair.key : isSeq(node) && typeof step === 'number' && node.items[step];
    if (!isNode(marker)) break;
    offset = marker.range?.[0];
    node = pair ? pair.value : marker;
  }
  return offset;
}

/** YAML cannot declare an encoding. What has no trace of UTF-8 was, in the Nordics, saved by Windows. */
function decodeYaml(bytes: Buffer, file: string | undefined, charset: string | undefined): string {
  const hasUtf8 = (): boolean => /\xc3[\x80-\xbf]|\xe2[\x80-\xbf]{2}/.test(bytes.toString('latin1'));
  const text =
    decodeText(bytes, [charset, 'utf-8']) ?? (hasUtf8() ? undefined : decodeText(bytes, ['windows-1252']));
  if (text !== undefined) return text;
  throw new InputError({
    file,
    line: firstBadLine(bytes),
    message: 'mixes UTF-8 with another encoding. Save it as UTF-8',
  });
}

/**
 * Reads YAML or JSON. Every value but null stays the text that was typed, so that a 13-digit code or a
 * leading zero survives. The schemas turn text into numbers and booleans where they want them.
 */
export function parseYaml(input: Buffer | string, file?: string, charset?: string): Source {
  const text = typeof input === 'string' ? input : decodeYaml(input, file, charset);
  const lineCounter = new LineCounter();
  const lineAt = (offset = 0): number => lineCounter.linePos(offset).line;
  const refuse = (offset: number | undefined, message: string): never => {
    throw new InputError({ file, line: lineAt(offset), message });
  };
  // The library's own check for repeated keys is quadratic, and its messages quote lines with passwords.
  const options = { lineCounter, merge: true, uniqueKeys: false, prettyErrors: false };
  const document = parseDocument(text.replace(/^\uFEFF/, '').replace(/\r(?!\n)/g, '\n'), options);
  for (const { pos, code, message } of document.errors) {
    refuse(pos[0], MESSAGES[code] ?? message);
  }
  visit(document, {
    Scalar(_, node) {
      if (['number', 'boolean'].includes(typeof node.value)) node.value = node.source;
    },
    Collection(_, node, ancestors) {
      if (ancestors.filter(isCollection).length >= MAX_DEPTH) refuse(node.range?.[0], TOO_DEEP);
      if (!isMap(node)) return;
      const seen = new Set<string | undefined>();
      for (const { key } of node.items) {
        if (!isScalar(key)) return refuse(node.range?.[0], 'has a key that is not plain text');
        if (seen.has(key.source)) refuse(key.range?.[0], `the key "${key.source}" is there twice`);
        if (key.source === '__proto__') refuse(key.range?.[0], 'the key "__proto__" is not allowed');
        seen.add(key.source);
      }
    },
    Alias(_, node, ancestors) {
      const isLoop = ancestors.some((ancestor) => isNode(ancestor) && ancestor.anchor === node.source);
      if (isLoop) refuse(node.range?.[0], `the alias *${node.source} refers to its own parent`);
    },
  });
  let data: unknown;
  try {
    data = document.toJS({ maxAliasCount: MAX_ALIASES });
  } catch (error) {
    const tooMany = /excessive alias/i.test(messageOf(error));
    throw new InputError({
      file,
      message: tooMany ? `expands aliases more than ${MAX_ALIASES} times` : messageOf(error),
    });
  }
  return {
    data: data ?? {},
    problem: (path, message) => ({
      file,
      line: lineAt(offsetOf(document, path)),
      field: fieldName(path),
      message,
    }),
  };
}

export function readYaml(file: string): Source {
  return parseYaml(readUserFile(file, MAX_YAML_BYTES), file);
}
