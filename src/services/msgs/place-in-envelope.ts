import type { Place } from '../../journal/entry.js';
import { decodeXml } from '../../xml/decode.js';
import { lineCounter, withLineFeeds } from '../../xml/place.js';
import { openingTag } from '../descriptor.js';

const ENTITY = /&(?:#(x[\da-fA-F]+|\d+)|\w+);/y;

/** Each character of the text from `start` on, with its offset. Tags, comments and CDATA markers are no text. */
function* charactersOf(xml: string, start: number): Generator<[character: string, offset: number]> {
  for (let at = start; at < xml.length;) {
    ENTITY.lastIndex = at;
    const entity = xml[at] === '&' ? ENTITY.exec(xml) : null;
    if (entity) {
      for (const unit of (entity[1] ? String.fromCodePoint(Number(`0${entity[1]}`)) : '&').split(''))
        yield [unit, at];
      at += entity[0].length;
    } else if (xml[at] !== '<') yield [xml[at], at++];
    else {
      const isSection = xml.startsWith('<![CDATA[', at);
      const closer = isSection ? ']]>' : xml.startsWith('<!--', at) ? '-->' : '>';
      const end = xml.indexOf(closer, at);
      if (end < 0) return;
      if (isSection) for (at += '<![CDATA['.length; at < end; at++) yield [xml[at], at];
      at = end + closer.length;
    }
  }
}

/** Where a place in an uploaded document is in the envelope that carries it, escaped or as CDATA. */
export function placeInEnvelope(envelope: Buffer, place: Place): Place {
  const xml = withLineFeeds(decodeXml(envelope));
  let [line, column, previous] = [1, 1, ''];
  for (const [character, offset] of charactersOf(xml, Math.max(xml.search(openingTag('uploadRequest')), 0))) {
    // The document is trimmed, and its CR LF is one line end.
    if (!previous && /\s/.test(character)) continue;
    const isSameEnd = previous === '\r' && character === '\n';
    previous = character;
    if (isSameEnd) continue;
    if (line === place.line && column === (place.column ?? 1)) {
      const found = lineCounter(xml)(offset);
      return { ...place, line: found.line, column: place.column && found.column };
    }
    if (character === '\n' || character === '\r') [line, column] = [line + 1, 1];
    else column++;
  }
  return place;
}
