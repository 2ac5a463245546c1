import { quote } from '../text/suggest.js';
import { formatSeconds } from '../time/iso.js';
import type { XmlElement } from '../xml/element.js';
import { SECURITY_UTILITY } from './namespaces.js';

// WCF's defaults.
const CLOCK_SKEW_MS = 5 * 60_000;
const REPLAY_WINDOW_MS = 5 * 60_000;

const DATE_TIME = /^(\d{4}-\d\d-\d\d)T\d\d:\d\d:\d\d(?:\.\d+)?(Z|[+-]\d\d:\d\d)?$/;
const ADVICE = "Make a Timestamp for each request, in UTC, from the real time and not the mock's clock.";

export interface TimestampFlaw {
  explanation: string;
  at: XmlElement;
}

/** An xs:dateTime in milliseconds, or NaN. One without a zone counts as UTC, whatever the machine's zone. */
function parseDateTime(element: XmlElement): number {
  const text = element.text.trim();
  const [, date, zone] = DATE_TIME.exec(text) ?? [];
  // Date.parse rolls 30 February over into March.
  if (!date || new Date(date).getUTCDate() !== Number(date.slice(8))) return NaN;
  return Date.parse(zone ? text : `${text}Z`);
}

const isUtility = (element: XmlElement, name: string): boolean =>
  element.name === name && element.namespace === SECURITY_UTILITY;

/** Why WCF would refuse the Timestamp of a Security header at the real time `now`, if it has one and would. */
export function timestampFlaw(security: XmlElement, now: number): TimestampFlaw | undefined {
  const [timestamp, second] = security.children.filter((it) => isUtility(it, 'Timestamp')) as (
    XmlElement | undefined
  )[];
  if (!timestamp) return undefined;
  if (second) return { explanation: 'The Security header has two Timestamps. Send one.', at: second };

  const parts = timestamp.children;
  const stray = parts.find((it, index) => !isUtility(it, ['Created', 'Expires'][index]));
  if (stray || parts.length === 0) {
    const explanation = `A Timestamp must hold Created, then at most an Expires, both in ${SECURITY_UTILITY}.`;
    return { explanation, at: stray ?? timestamp };
  }
  const unreadable = parts.find((it) => Number.isNaN(parseDateTime(it)));
  if (unreadable) {
    const { name, text } = unreadable;
    const explanation = `The Timestamp's ${name} is ${quote(text)}. Write an xs:dateTime, such as ${formatSeconds(now)}.`;
    return { explanation, at: unreadable };
  }

  const [created, expires = Infinity] = parts.map(parseDateTime);
  if (created >= expires)
    return { explanation: "The Timestamp's Expires must be later than its Created.", at: parts[1] };
  const stale = (what: string, at: XmlElement, hint = ''): TimestampFlaw => ({
    explanation: `The Timestamp ${what}: its ${at.name} is ${quote(at.text.trim())}, and the real time is ${formatSeconds(now)}. ${hint}${ADVICE}`,
    at,
  });
  if (expires <= now - CLOCK_SKEW_MS) return stale('expired more than 5 minutes ago', parts[1]);
  if (created >= now + CLOCK_SKEW_MS)
    return stale(
      'is from more than 5 minutes in the future',
      parts[0],
      'Local time marked Z has this effect. ',
    );
  if (created <= now - REPLAY_WINDOW_MS - CLOCK_SKEW_MS)
    return stale('is more than 10 minutes old', parts[0]);
  return undefined;
}
