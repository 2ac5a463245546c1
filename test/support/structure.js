// What the tests of dated structure share. They use the days of December 2025, by their number.
import { upload } from './client.js';
import { read } from './readings.js';

/** 00:00 CET on a day of December 2025. */
export const december = (day) => new Date(Date.UTC(2025, 11, day, -1)).toISOString().replace('.000', '');

export const daysOf = (first, last) => `${december(first)}/${december(last + 1)}`.replaceAll(':00Z', 'Z');

/** The series of a flow over the first days of December, with one value a day. */
export const readDays = (box, party, flow, attributes, last = 9) =>
  read(box, party, flow, { TimeInterval: daysOf(1, last), TimeResolution: 'P1D', ...attributes });

export const dayOfPoint = ({ time }) => new Date(Date.parse(time) + 3_600_000).getUTCDate();

/** Those of the first nine days on which a party gets a value. */
export const daysShown = async (...request) =>
  (await readDays(...request)).flatMap(({ points }) => points.map(dayOfPoint)).sort((a, b) => a - b);

/** The reasons of the acknowledgement, followed by the codes of any findings. */
export async function verdictOn(box, user, document) {
  const { reasons } = await upload(box, user, document);
  const { entries } = await box.journal({ service: 'msgs' });
  return [...reasons, ...entries.at(-1).findings.map(({ code }) => code)];
}

/** A sandbox in which all of December has been delivered. Start its mock with `gates: false`. */
export async function afterDecember(t, mock, scenario = {}) {
  const box = await mock.sandbox({ clock: { now: '2026-01-05T09:00:00Z', frozen: true }, ...scenario });
  t.teardown(() => box.close());
  return box;
}
