import type { Document, Format, TimeSeries } from '../../../documents/model.js';
import type { Quirks } from '../../../documents/quirks.js';
import { TimeSlice } from '../../../time/time-slice.js';

/** The one that ends a file. */
const LINE_BREAK = 1;

/** Parts a document's series so that no file has more than `maxBytes`, unless one series alone does. */
export async function splitSeries(
  format: Format,
  { header, series }: Document,
  quirks: Quirks,
  maxBytes: number,
): Promise<TimeSeries[][]> {
  const bytesWith = (...some: TimeSeries[]): number => {
    let bytes = 0;
    for (const piece of format.write({ header, series: some }, quirks)) bytes += Buffer.byteLength(piece);
    return bytes;
  };
  const frame = bytesWith();
  const parts: TimeSeries[][] = [];
  const timeSlice = new TimeSlice();
  let room = 0;
  for (const each of series) {
    const bytes = bytesWith(each) - frame;
    if (bytes > room) {
      parts.push([]);
      room = maxBytes - frame - LINE_BREAK;
    }
    parts[parts.length - 1].push(each);
    room -= bytes;
    if (timeSlice.isOver) await timeSlice.yield();
  }
  return parts;
}

/** A document as the text of a file. Other requests get their turn meanwhile. */
export async function writeFile(format: Format, document: Document, quirks: Quirks): Promise<string> {
  const pieces: string[] = [];
  const timeSlice = new TimeSlice();
  for (const piece of format.write(document, quirks)) {
    pieces.push(piece.toString());
    if (timeSlice.isOver) await timeSlice.yield();
  }
  return [...pieces, '\n'].join('');
}
