import type { Exchange } from '../../../exchange/exchange.js';
import { series as seriesOf } from '../../../series/series.js';
import type { Series } from '../../../series/series.js';
import { formatSpan } from '../../../time/iso.js';
import { intersect, overlaps } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';

const CODE = 'hidden-by-scenario';

/** The key of the series in which a client sees a report. Some have no flow of their own. */
function shownIn(series: Series): string {
  if (series.kind === 'claim') return series.id;
  if (series.kind === 'delivered' || series.kind === 'misdelivery')
    return seriesOf.adjustment(series, series.direction).key;
  return series.kind === 'afrrPrice' ? seriesOf.price(series.id, 'Z75').key : series.key;
}

/** A scenario's `data` wins over reports. That is no fault of the client's, so it is advice and fails nothing. */
export function reviewHiddenValues(exchange: Exchange, series: Series, span: Span): void {
  const pin = exchange.sandbox.books.pins.get(shownIn(series))?.find((it) => overlaps(it.span, span));
  if (!pin || exchange.findings.some(({ code }) => code === CODE)) return;
  const period = formatSpan(intersect(pin.span, span));
  exchange.addAdvice(
    CODE,
    `The scenario's data fixes the values for ${period}, so this report does not show until that entry is removed.`,
  );
}
