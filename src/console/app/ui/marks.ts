import type { Place } from '../types.js';
import { isEdifactText } from './markup.js';

/** A remark on a place in a body. */
export interface Mark {
  place: Place;
  tone: 'bad' | 'warn';
  message: string;
}

/** Offsets in a text. `isExact` is false where only the line is known. */
export interface Extent {
  start: number;
  end: number;
  isExact: boolean;
}

const MASK = '********';
/** What begins with `<`. A comment, a CDATA section and an instruction are taken whole, since no tag counts inside them. */
const MARKUP = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<\?[^]*?(?:\?>|$)|<(?<opens>[^/!])/g;
const START_TAG = /<(?:[^<>"']|"[^<"]*"|'[^<']*')*>/y;
const TEXT_AND_END = /[^<]{0,400}<\/[^<>]*>/y;
const SEGMENT = /(?:\?.|[^?'\r\n])*'?/y;

function endOf(pattern: RegExp, text: string, from: number): number | undefined {
  pattern.lastIndex = from;
  return pattern.test(text) ? pattern.lastIndex : undefined;
}

/** An element that holds only a value is marked whole, and any other by its start tag. */
function elementAt(text: string, elementIndex: number): Extent | undefined {
  let count = 0;
  for (const { index: start, groups } of text.matchAll(MARKUP)) {
    if (groups?.opens === undefined || count++ < elementIndex) continue;
    const tagEnd = endOf(START_TAG, text, start) ?? start + 1;
    const end = text[tagEnd - 2] === '/' ? tagEnd : (endOf(TEXT_AND_END, text, tagEnd) ?? tagEnd);
    return { start, end, isExact: true };
  }
  return undefined;
}

export function lineAt(text: string, line: number): Extent | undefined {
  let [start, count] = [0, 1];
  for (const { index: end, 0: lineBreak } of text.matchAll(/\r\n?|\n|$/g)) {
    if (count++ === line) return { start, end, isExact: false };
    start = end + lineBreak.length;
  }
  return undefined;
}

/** Undefined if the place lies beyond the part of the text that was kept. */
export function extentOf(text: string, { line, column, elementIndex }: Place): Extent | undefined {
  if (elementIndex !== undefined) return elementAt(text, elementIndex);
  const whole = lineAt(text, line);
  if (!whole || column === undefined) return whole;
  const start = Math.max(0, Math.min(whole.start + column, whole.end) - 1);
  if (isEdifactText(text)) return { start, end: endOf(SEGMENT, text, start) ?? start + 1, isExact: true };
  // A mask is seldom as long as its password, so a column behind one is only near the place.
  return { start, end: start + 1, isExact: !text.slice(whole.start, start).includes(MASK) };
}
