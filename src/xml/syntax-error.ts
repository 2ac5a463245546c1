import { findPasswords } from '../text/redact.js';
import { XmlError, asSentence } from './element.js';
import type { XmlElement } from './element.js';
import { lineCounter } from './place.js';

/** Where the parser stood when it gave up. */
export interface ParserState {
  xml: string;
  /** The text between these offsets holds the mistake. */
  from: number;
  to: number;
  /** The innermost element that has not been closed. */
  open: XmlElement | undefined;
}

interface Mistake {
  offset: number;
  /** Quotes nothing from the input. */
  kind: string;
  /** The same with names, where they help. */
  detail?: string;
}

const SECTIONS: Record<string, [closer: string, name: string] | undefined> = {
  '<!--': ['-->', 'a comment'],
  '<![CDATA[': [']]>', 'a CDATA section'],
  '<?': ['?>', 'a processing instruction'],
};

/** saxes reads on from these to the next `;` or to the end, and so reports them far from where they are. */
function unfinished({ xml, from, to }: ParserState): Mistake | undefined {
  const starts = /<!--|<!\[CDATA\[|<\?|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/g;
  starts.lastIndex = from;
  for (let match; (match = starts.exec(xml)) && match.index < to;) {
    const offset = match.index;
    const section = SECTIONS[match[0]];
    if (!section) {
      const entity = /^&\w+;/.exec(xml.slice(offset, offset + 40))?.[0];
      const detail =
        entity && `the entity ${entity} is not defined. Write the character itself, or its number`;
      return { offset, kind: 'an & starts no known entity. Write it as &amp;', detail };
    }
    const end = xml.indexOf(section[0], starts.lastIndex);
    if (end < 0) return { offset, kind: `${section[1]} is never closed with ${section[0]}` };
    starts.lastIndex = end;
  }
  return undefined;
}

function mistakeOf(message: string, state: ParserState): Mistake {
  const { xml, from, to, open } = state;
  const offset = Math.max(to - 1, 0);
  const [kind] = message.replace(/\.$/, '').split(/: |(?<=^the namespace) of /);
  const start = open && lineCounter(xml)(open.offset);
  const opened = start && `${open.name}, which opens on line ${start.line}, column ${start.column}`;
  switch (kind) {
    case 'unexpected close tag': {
      const detail = `the end tag ${xml.slice(xml.lastIndexOf('<', offset), to)} does not match ${opened}`;
      return { offset, kind: 'an end tag does not match its start tag', detail };
    }
    case 'unclosed tag':
      return { offset, kind: 'it ends too early', detail: `it ends inside ${opened}` };
    case 'disallowed character': {
      if (xml[offset] === '<')
        return { offset, kind: 'an attribute value holds a <, or lacks its closing quote' };
      const code = xml.charCodeAt(offset).toString(16).toUpperCase().padStart(4, '0');
      const detail = `XML cannot hold ${code === '0000' ? 'a zero byte' : `the character U+${code}`}`;
      return { offset, kind: 'a character that XML cannot hold', detail };
    }
    case 'text data outside of root node': {
      const stray = from + Math.max(xml.slice(from, to).search(/(?<=^|>)\s*[^\s<]/), 0);
      const text =
        from === 0 ? 'a start tag was expected, but text comes first' : 'text follows the root element';
      return { offset: stray + Math.max(xml.slice(stray, to).search(/\S/), 0), kind: text };
    }
    case 'the namespace':
      return { offset, kind: 'a namespace is not a valid URI', detail: message };
    case 'unbound namespace prefix':
      return {
        offset,
        kind,
        detail: `the prefix ${message.slice(kind.length + 2, -1)} has no xmlns declaration`,
      };
    default:
      return { offset, kind, detail: message };
  }
}

function touchesPassword({ xml, from }: ParserState, offset: number): boolean {
  for (const [start, end] of findPasswords(xml.slice(0, offset + 40))) {
    if (start <= offset && end >= from) return true;
  }
  return false;
}

/** Turns a complaint of saxes into an explanation with the place of the mistake, and without any password. */
export function explainSyntaxError(message: string, state: ParserState): XmlError {
  const { xml } = state;
  const earlier = message.startsWith('text data outside') ? undefined : unfinished(state);
  const { offset, kind, detail = kind } = earlier ?? mistakeOf(message, state);
  const { line, column } = lineCounter(xml)(offset);
  if (touchesPassword(state, offset))
    return new XmlError(`The XML is not well-formed (${kind}). If a password has & or <, escape it`, {
      line,
    });
  const cause = detail.replace(/\s+/g, ' ').slice(0, 200);
  const explanation = asSentence(`The XML is not well-formed: ${cause}`);
  return new XmlError(`The XML is not well-formed at column ${column}: ${cause}`, offset, explanation);
}
