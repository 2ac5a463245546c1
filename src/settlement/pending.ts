import type { Series } from '../series/series.js';
import { dayAt, daySpan, dayStart, daysIn } from '../time/cet.js';
import type { Day } from '../time/cet.js';
import { intersect, isEmpty, quarterAt, since, startOf } from '../time/span.js';
import type { Quarter, Span } from '../time/span.js';
import { unsettledPart } from './books.js';
import type { Books } from './books.js';
import { LAST_ARRIVAL_DAY, meteringScheduleOf } from './metering-schedule.js';
import { publishedAt } from './publication.js';
import { meteringErrors } from './revisions.js';

/** Generated values that eSett does not have yet. */
export interface Pending {
  span: Span;
  /** They are on their usual way, or their grid area is late, or the first version of the metering lacks them. */
  cause: 'unpublished' | 'late' | 'missing';
  /** When the first of them comes. */
  comes: Quarter;
}

function unpublishedIn(books: Books, series: Series, day: Day, part: Span): Pending | undefined {
  const now = quarterAt(books.now);
  if (publishedAt(books, series, part.to - 1) <= now) return undefined;
  let { from } = part;
  while (publishedAt(books, series, from) <= now) from++;
  const cause = meteringScheduleOf(books, series, day)?.isLate ? 'late' : 'unpublished';
  return { span: { from, to: part.to }, cause, comes: publishedAt(books, series, from) };
}

/** The parts of `span` that `publication` and `revisions` still hold back, in order. */
export function pendingOf(books: Books, series: Series, span: Span): Pending[] {
  const unsettled = unsettledPart(books, span);
  if (isEmpty(unsettled)) return [];
  const hasPublication = books.realism.has('publication');
  // Nothing is published beyond tomorrow, however far the span reaches.
  const today = dayAt(books.now);
  const horizon = dayStart(today + 2);
  const pending: Pending[] = [];
  const recent = { from: dayStart(today - LAST_ARRIVAL_DAY), to: horizon };
  for (const day of daysIn(intersect(unsettled, recent))) {
    const part = intersect(unsettled, daySpan(day));
    const unpublished = hasPublication && unpublishedIn(books, series, day, part);
    if (unpublished) {
      pending.push(unpublished);
      continue;
    }
    for (const error of meteringErrors(books, series, day)) {
      const gap = intersect(error.span, part);
      if (error.quality === 'missing' && !isEmpty(gap))
        pending.push({ span: gap, cause: 'missing', comes: error.until });
    }
  }
  const later = intersect(span, since(horizon));
  if (hasPublication && !isEmpty(later))
    pending.push({ span: later, cause: 'unpublished', comes: publishedAt(books, series, later.from) });
  return pending;
}

/** When the last of the values in `span` comes, or the present quarter if none is held back. */
export function completeAt(books: Books, series: Series, span: Span): Quarter {
  const times = pendingOf(books, series, span).map(({ cause, comes, span: { to } }) =>
    cause === 'missing' ? comes : publishedAt(books, series, to - 1),
  );
  // What arrives may have a gap of its own.
  return times.length === 0
    ? quarterAt(books.now)
    : completeAt({ ...books, now: startOf(Math.max(...times)) }, series, span);
}
