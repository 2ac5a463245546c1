// Elements keep only an offset. All else about a place is worked out from the text, once something is wrong.

export interface LineAndColumn {
  line: number;
  column?: number;
}

/** An offset into a text as `parseXml` reads it, or a line where no offset is known. */
export type Where = number | LineAndColumn;

export interface StartTag {
  /** The local name. */
  name: string;
  offset: number;
}

export interface XmlPlace extends Required<LineAndColumn> {
  /** The elements around the offset, from the root inwards. The last may start at it. */
  open: StartTag[];
  /** How many start tags come before the one at the offset, if one is there. */
  elementIndex?: number;
}

const START_TAG = /<(?:[^\s<>/:]+:)?([^\s<>/]+)(?:[^<>"']*(?:"[^"<]*"|'[^'<]*')){0,99}[^<>"']*>/y;
const SECTIONS = [
  ['<!--', '-->'],
  ['<![CDATA[', ']]>'],
  ['<?', '?>'],
];

/** XML reads each kind of line end as one line feed, and offsets count in the result. */
export const withLineFeeds = (text: string): string =>
  text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;

/** The start tag at an offset, and the offset after it. */
export function startTagAt(xml: string, offset: number): (StartTag & { end: number }) | undefined {
  START_TAG.lastIndex = offset;
  const name = START_TAG.exec(xml)?.[1];
  return name && !/^[!?]/.test(name) ? { name, offset, end: START_TAG.lastIndex } : undefined;
}

/** Counts lines on from the last offset that it was given, so offsets must not fall. */
export function lineCounter(text: string): (offset: number) => Required<LineAndColumn> {
  let line = 1;
  let start = 0;
  let end = text.indexOf('\n');
  return (offset) => {
    for (; end >= 0 && end < offset; end = text.indexOf('\n', start)) {
      start = end + 1;
      line++;
    }
    return { line, column: offset - start + 1 };
  };
}

export const lineOf = (xml: string, where: Where): number =>
  (typeof where === 'number' ? lineCounter(withLineFeeds(xml))(where) : where).line;

/** Reads the tags on from the last offset that it was given, so offsets must not fall. The XML may be ill-formed from there on. */
export function placeFinder(xml: string): (offset: number) => XmlPlace {
  const count = lineCounter(xml);
  const open: number[] = [];
  let startTags = 0;
  let at = xml.indexOf('<');

  /** Returns the end of the markup at `at`, and notes it unless it reaches beyond `limit`. */
  function pass(limit: number): number {
    const second = xml[at + 1];
    if (second === '!' || second === '?') {
      const [, closer = '>'] = SECTIONS.find(([opener]) => xml.startsWith(opener, at)) ?? [];
      const end = xml.indexOf(closer, at);
      return end < 0 ? Infinity : end + closer.length;
    }
    START_TAG.lastIndex = at;
    const end = second === '/' ? xml.indexOf('>', at) + 1 : START_TAG.test(xml) ? START_TAG.lastIndex : 0;
    if (end === 0 || end > limit) return Infinity;
    if (second === '/') open.pop();
    else {
      startTags++;
      if (xml[end - 2] !== '/') open.push(at);
    }
    return end;
  }

  return (offset) => {
    for (let end; at >= 0 && at < offset && (end = pass(offset)) <= offset;) at = xml.indexOf('<', end);
    const own = at >= 0 && at <= offset ? startTagAt(xml, at) : undefined;
    return {
      ...count(offset),
      open: [...open.flatMap((start) => startTagAt(xml, start) ?? []), ...(own ? [own] : [])],
      elementIndex: own?.offset === offset ? startTags : undefined,
    };
  };
}
