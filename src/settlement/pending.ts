import type { Series } from '../series/series.js';
import { dayAt, daySpan, dayStart, daysIn } from '../time/cet.js';
import type { Day } from '../time/cet.js';
import { intersect, isEmpty, quarterAt, since, until } from '../time/span.js';
import type { Quarter, Span } from '../time/span.js';
import { unsettledPart } from './books.js';
import type { Books } from './books.js';
import { meteringScheduleOf } from './metering-schedule.js';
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
  const horizon = dayStart(dayAt(books.now) + 2);
  const pending: Pending[] = [];
  for (const day of daysIn(intersect(unsettled, until(horizon)))) {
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
