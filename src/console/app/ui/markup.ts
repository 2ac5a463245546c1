// Bodies are read as text and never parsed: they may be ill-formed or cut off, which is when they matter most.

/** A longer line is broken at its tags or segments, since many clients send everything on one line. */
export const LONG_LINE = 400;
const MAX_ROW = 2000;
const MAX_INDENT = 16;

const ENTITIES: Partial<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

export function unescapeXml(text: string): string {
  return text.replace(
    /&(?:#(x[\da-fA-F]{1,6}|\d{1,7})|(\w{2,4}));/g,
    (entity, code?: string, name?: string) => {
      if (!code) return ENTITIES[name ?? ''] ?? entity;
      const point = Number(`0${code}`);
      return point <= 0x10ffff ? String.fromCodePoint(point) : entity;
    },
  );
}

/** The document that a SOAP envelope carries as text, and where. It is trimmed as the mock trims it, so line numbers agree. */
export function carriedIn(body: string): { text: string; start: number; end: number } | undefined {
  const envelope = body.search(/<([\w.-]+:)?Body[\s>]/);
  const start =
    envelope < 0 ? -1 : body.slice(envelope).search(/>\s*(<!\[CDATA\[|&lt;|&#60;|&#x3c;|UN[AB])/i);
  if (start < 0) return undefined;
  let text = '';
  let at = envelope + start + 1;
  while (at < body.length) {
    const isSection = body.startsWith('<![CDATA[', at);
    if (!isSection && body[at] === '<') break;
    const found = body.indexOf(isSection ? ']]>' : '<', at);
    const end = found < 0 ? body.length : found;
    text += isSection ? body.slice(at + 9, end) : unescapeXml(body.slice(at, end));
    at = isSection ? end + 3 : end;
  }
  return { text: text.trim(), start: envelope + start + 1, end: at };
}

export const innerDocument = (body: string): string | undefined => carriedIn(body)?.text;

export const isEdifactText = (text: string): boolean => /^\s*UN[AB]/.test(text);

export interface MarkupRow {
  text: string;
  /** Its offset in the whole text. */
  start: number;
  /** Counted from 1. */
  line: number;
  /** The depth at which a part of a long line is shown. */
  indent: number;
}

function indented(line: string): [piece: string, indent: number][] {
  let depth = 0;
  return line.split(/(?=<)(?<=>\s*)/).map((piece) => {
    if (piece.startsWith('</')) depth = Math.max(0, depth - 1);
    const indent = Math.min(depth, MAX_INDENT);
    if (/^\s*<[^/?!]/.test(piece) && !piece.trimEnd().endsWith('/>') && !piece.includes('</')) depth++;
    return [piece, indent];
  });
}

function piecesOf(line: string, edifact: boolean): [piece: string, indent: number][] {
  if (edifact) return line.split(/(?<=[^?]')/).map((segment) => [segment, 0]);
  if (line.length <= LONG_LINE) return [[line, 0]];
  return line.startsWith('[{') ? line.split(/(?<=\},)(?=\{)/).map((item) => [item, 0]) : indented(line);
}

export function rowsOf(text: string): MarkupRow[] {
  const rows: MarkupRow[] = [];
  const edifact = isEdifactText(text);
  let start = 0;
  for (const [index, whole] of text
    .trimEnd()
    .split(/(?<=\n|\r(?!\n))/)
    .entries()) {
    let offset = start;
    for (const [piece, indent] of piecesOf(whole.replace(/\r?\n$|\r$/, ''), edifact)) {
      for (let at = 0; at === 0 || at < piece.length; at += MAX_ROW)
        rows.push({ text: piece.slice(at, at + MAX_ROW), start: offset + at, line: index + 1, indent });
      offset += piece.length;
    }
    start += whole.length;
  }
  return rows;
}

const XML =
  /(?<note><!--.*?(?:-->|$)|<!\[CDATA\[|\]\]>)|(?<tag><[/?]?[\w.:-]+|[/?]?>)|(?<name>(?<=\s)[\w.:-]+=(?=["']))|(?<value>(?<==)(?:"[^"]*"|'[^']*'))/g;
const EDIFACT = /(?<tag>^[A-Z]{3})|(?<note>(?<!\?)[+:'])/g;

/** A row in pieces, each with its kind if it has one. */
export function tokensOf(row: string, edifact: boolean): [text: string, kind?: string][] {
  const tokens: [string, string?][] = [];
  let end = 0;
  for (const { 0: text, index, groups = {} } of row.matchAll(edifact ? EDIFACT : XML)) {
    if (index > end) tokens.push([row.slice(end, index)]);
    tokens.push([text, Object.keys(groups).find((kind) => groups[kind])]);
    end = index + text.length;
  }
  return [...tokens, [row.slice(end)]];
}
