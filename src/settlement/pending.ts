import type { Series } from '../series/series.js';
import { dayAt, dayOf, daySpan, dayStart } from '../time/cet.js';
import type { Day } from '../time/cet.js';
import {
  QUARTERS_PER_HOUR,
  intersect,
  isEmpty,
  overlaps,
  quarterAt,
  since,
  wholeHours,
} from '../time/span.js';
import type { Quarter, Span } from '../time/span.js';
import { followsClock } from './books.js';
import type { Books } from './books.js';
import { intermediateResultsAt } from './gates.js';
import { LAST_ARRIVAL_DAY } from './metering-schedule.js';
import { pxProcessOf, publishedAt, tradingSteps } from './publication.js';
import { Revisions } from './revisions.js';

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
  let comes = publishedAt(books, series, from);
  while (comes <= now) comes = publishedAt(books, series, ++from);
  const cause = intermediateResultsAt(day) <= books.now ? 'late' : 'unpublished';
  return { span: { from, to: part.to }, cause, comes };
}

/** The parts of `span` that `publication` and `revisions` still hold back, in order. */
export function pendingOf(books: Books, series: Series, span: Span): Pending[] {
  if (!followsClock(books) || isEmpty(span)) return [];
  const hasPublication = books.realism.has('publication');
  const today = dayAt(books.now);
  const pending: Pending[] = [];
  let revisions: Revisions | undefined;
  // Nothing is published beyond tomorrow, however far the span reaches.
  const last = Math.min(dayOf(span.to - 1), today + 1);
  for (let day = Math.max(dayOf(span.from), today - LAST_ARRIVAL_DAY); day <= last; day++) {
    const part = intersect(span, daySpan(day));
    const unpublished = hasPublication && unpublishedIn(books, series, day, part);
    const gap = unpublished ? undefined : (revisions ??= new Revisions(books, series)).gapOn(day);
    if (unpublished) pending.push(unpublished);
    else if (gap && gap.until > quarterAt(books.now) && overlaps(gap.span, part))
      pending.push({ span: intersect(gap.span, part), cause: 'missing', comes: gap.until });
  }
  const later = intersect(span, since(dayStart(today + 2)));
  if (hasPublication && !isEmpty(later))
    pending.push({ span: later, cause: 'unpublished', comes: publishedAt(books, series, later.from) });
  return pending;
}

/** When the last of some pending values comes. What arrives may have a gap of its own. */
export function completeAt(books: Books, series: Series, { span, cause, comes }: Pending): Quarter {
  if (cause === 'missing') return comes;
  const revisions = new Revisions(books, series);
  const last = dayOf(span.to - 1);
  let complete = comes;
  for (let day = Math.max(dayOf(span.from), last - LAST_ARRIVAL_DAY); day <= last; day++) {
    const gap = revisions.gapOn(day);
    complete = Math.max(
      complete,
      publishedAt(books, series, Math.min(span.to, dayStart(day + 1)) - 1),
      gap && overlaps(gap.span, span) ? gap.until : 0,
    );
  }
  return complete;
}

/** The hours of `span` whose intraday volumes are published but still grow, each with the time of its last trade. */
export function openForTrading(books: Books, series: Series, span: Span): { span: Span; closes: Quarter }[] {
  const process = books.realism.has('publication') && pxProcessOf(books, series);
  if (process !== 'A02' && process !== 'A19') return [];
  const now = quarterAt(books.now);
  const ahead = wholeHours(intersect(span, since(now)));
  const open = [];
  for (let from = ahead.from; from < ahead.to; from += QUARTERS_PER_HOUR) {
    const times = tradingSteps(process, from).map(({ at }) => at);
    if (times[0] > now) break;
    const closes = Math.max(...times);
    if (closes > now) open.push({ span: intersect(span, { from, to: from + QUARTERS_PER_HOUR }), closes });
  }
  return open;
}
