export const ZONE = 'Europe/Stockholm';
const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

// Swedish dates read as ISO 8601 does.
const local = new Intl.DateTimeFormat('sv-SE', { timeZone: ZONE, dateStyle: 'short', timeStyle: 'medium' });

/** `2025-10-26 02:15:00` in CET/CEST. */
export const wallClock = (time: string | number): string => local.format(new Date(time));

/** `2025-10-26 02:15 CEST`. The zone tells the two 02:15 of that night apart. */
export function cet(time: string | number, { seconds = false } = {}): string {
  const wall = wallClock(time);
  const ahead = Date.parse(`${wall.replace(' ', 'T')}Z`) - new Date(time).getTime();
  return `${wall.slice(0, seconds ? 19 : 16)} ${ahead > 1.5 * HOUR_MS ? 'CEST' : 'CET'}`;
}

export const utc = (time: string | number, { seconds = false } = {}): string =>
  `${new Date(time).toISOString().slice(0, seconds ? 19 : 16)}Z`;

/** The date in CET/CEST. */
export const dateAt = (time: string | number): string => wallClock(time).slice(0, 10);

/** 00:00 CET/CEST, `days` after a date such as `2025-10-26`. */
export function localMidnight(date: string, days = 0): number {
  const winter = Date.parse(date) + days * DAY_MS - HOUR_MS;
  return wallClock(winter).includes(' 00:') ? winter : winter - HOUR_MS;
}

/** A bound of a relation, which is nearly always a midnight. */
const bound = (time: string): string => (time.length === 10 ? time : cet(time).replace(/ 00:00 .*/, ''));

export function validity({ from, to }: { from?: string; to?: string }): string {
  if (from && to) return `${bound(from)} until ${bound(to)}`;
  return from ? `from ${bound(from)}` : to ? `until ${bound(to)}` : 'always';
}
