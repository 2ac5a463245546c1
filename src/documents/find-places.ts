import { TimeSlice } from '../time/time-slice.js';
import { placeFinder, startTagAt, withLineFeeds } from '../xml/place.js';
import type { StartTag, Where, XmlPlace } from '../xml/place.js';
import { parseXml } from '../xml/parse.js';
import type { Place } from './describe-place.js';

// These go by the text alone, so that they also serve a document that is ill-formed further on.

const SERIES = /TimeSeries$|Details$/;
const SERIES_ID = /Identification$|^mRID$/;
const POINT = /^(Interval|Point|ObservationIntervalObservationPeriod)$/;
const POSITION = /^(Pos|position|Sequence)$/;
const MAX_NAME_LENGTH = 80;
const MAX_LEAF_LENGTH = 2000;
const CHARACTERS_IN_STEP = 512 * 1024;

/** The value of an element's first child, if that has such a name. Every format puts the id and the position there. */
function firstValue(xml: string, parent: StartTag | undefined, name: RegExp): string | undefined {
  const start = parent && startTagAt(xml, parent.offset)?.end;
  if (!start || xml[start - 2] === '/') return undefined;
  const rest = xml.slice(start, start + MAX_LEAF_LENGTH).replace(/<!--[^]*?-->/g, '');
  const leaf = startTagAt(rest, rest.indexOf('<'));
  if (!leaf || !name.test(leaf.name)) return undefined;
  const attribute = /\sv\s*=\s*(["'])(.*?)\1/.exec(rest.slice(leaf.offset, leaf.end))?.[2];
  const value = attribute ?? /^[^<]*/.exec(rest.slice(leaf.end))?.[0];
  try {
    return parseXml(`<v>${value}</v>`).text.trim().slice(0, MAX_NAME_LENGTH) || undefined;
  } catch {
    return undefined;
  }
}

function placeOf(xml: string, { line, column, open, elementIndex }: XmlPlace): Omit<Place, 'in'> {
  // What looks like an element inside a password is part of that password.
  if (open.slice(0, -1).some(({ name }) => /password/i.test(name))) return { line };
  const position = firstValue(
    xml,
    open.findLast(({ name }) => POINT.test(name)),
    POSITION,
  );
  return {
    line,
    column,
    element: open.at(-1)?.name.slice(0, MAX_NAME_LENGTH),
    elementIndex,
    series: firstValue(
      xml,
      open.find(({ name }) => SERIES.test(name)),
      SERIES_ID,
    ),
    position: position && /^\d{1,9}$/.test(position) ? Number(position) : undefined,
  };
}

async function withLineFeedsInSteps(text: string, timeSlice: TimeSlice): Promise<string> {
  const parts: string[] = [];
  for (let from = 0, to; from < text.length; from = to) {
    to = from + CHARACTERS_IN_STEP;
    if (text[to] === '\n') to++;
    parts.push(withLineFeeds(text.slice(from, to)));
    if (timeSlice.isOver) await timeSlice.yield();
  }
  return parts.join('');
}

/** The places of offsets into a long text, with pauses for other requests. */
export async function findPlacesWithPauses(
  text: string,
  within: Place['in'],
  offsets: readonly number[],
): Promise<Map<number, Place>> {
  const timeSlice = new TimeSlice();
  const xml = text.includes('\r') ? await withLineFeedsInSteps(text, timeSlice) : text;
  const find = placeFinder(xml);
  const found = new Map<number, Place>();
  let reached = 0;
  for (const offset of offsets.toSorted((a, b) => a - b)) {
    while (reached + CHARACTERS_IN_STEP < offset) {
      find((reached += CHARACTERS_IN_STEP));
      if (timeSlice.isOver) await timeSlice.yield();
    }
    found.set(offset, { in: within, ...placeOf(xml, find((reached = offset))) });
  }
  return found;
}

/** The place of each of `wheres`. The text is read once, and only as far as the last of them. */
export function findPlaces(
  text: string,
  within: Place['in'],
  wheres: readonly (Where | undefined)[],
): (Place | undefined)[] {
  const xml = withLineFeeds(text);
  const find = placeFinder(xml);
  const offsets = wheres.filter((where) => typeof where === 'number').sort((a, b) => a - b);
  const found = new Map(offsets.map((offset) => [offset, placeOf(xml, find(offset))]));
  return wheres.map((where) => {
    const place =
      typeof where === 'number' ? found.get(where) : where && { line: where.line, column: where.column };
    return place && { in: within, ...place };
  });
}
