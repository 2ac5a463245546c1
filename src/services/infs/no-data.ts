import { describeRole } from '../../codes/codes.js';
import { describeValue } from '../../codes/naming.js';
import { GO_LIVE, QUARTER_ISP } from '../../market/milestones.js';
import { productOf } from '../../series/history/products.js';
import type { Books } from '../../settlement/books.js';
import { horizonOf } from '../../settlement/coverage.js';
import { formatQuarter, formatSeconds, formatSpan } from '../../time/iso.js';
import { ALWAYS, hull, overlaps } from '../../time/span.js';
import type { SeriesFlow } from './flow.js';
import type { Query } from './query.js';
import { offersFor, passesFilters } from './select.js';

/** Says which of the sender, the filters and the interval left nothing to return. */
export function explainNoData(flow: SeriesFlow, query: Query, books: Books): string {
  const { market, party, role, values, span, resolution, now } = query;
  const visible = offersFor(market, flow, party, role);
  if (visible.length === 0)
    return `${party.id} has no ${flow.code} series as ${describeRole(role)}. ${flow.visibility}`;

  const wanted = visible.filter((offer) => passesFilters(flow, offer, values));
  if (wanted.length === 0) {
    const filters = Object.entries(values).filter(([name]) => name in visible[0].filters);
    const words = filters
      .map(([name, given]) => `${name} ${given.map((it) => describeValue(name, it)).join(', ')}`)
      .join(' and ');
    return `None of the ${flow.code} series that ${party.id} may see has ${words}. Change or remove a filter. ${flow.visibility}`;
  }
  if (resolution === 'PT15M' && span.to <= QUARTER_ISP)
    return `Quarters exist from ${formatQuarter(QUARTER_ISP)}. Ask for PT1H.`;

  const current = wanted.filter((offer) => overlaps(offer.span, span));
  if (current.length === 0 || span.to <= GO_LIVE) {
    const { from, to } = hull(wanted.map((offer) => offer.span));
    const extent = `from ${formatQuarter(Math.max(from, GO_LIVE))}${to < ALWAYS.to ? ` until ${formatQuarter(to)}` : ''}`;
    return `${party.id} has these ${flow.code} series ${extent}, and none in ${formatSpan(span)}. Change the TimeInterval.`;
  }
  const horizon = current.reduce((latest, { series }) => Math.max(latest, horizonOf(series, now)), 0);
  if (span.from >= horizon) {
    return `${flow.code} has data until ${formatQuarter(horizon)}, as the mock's clock is at ${formatSeconds(now)}. Ask for an earlier period, or move the clock.`;
  }
  const [first] = current
    .map(({ series }) => productOf(books.generating, series, books.realism) ?? { name: '', from: 0 })
    .sort((a, b) => a.from - b.from);
  if (span.to <= first.from)
    return `Values of ${first.name} begin at ${formatQuarter(first.from)}, as settings.realism has history. Ask for a later period.`;
  if (current.every((offer) => !overlaps(flow.window?.(offer, query) ?? ALWAYS, span)))
    return `These series are not given at ${resolution} for that period. Ask for PT15M.`;
  if (current.every(({ filters }) => filters.ContractType === 'A16'))
    return 'The third intraday auction has prices only from 12:00 to 24:00 CET/CEST. Ask for that part of the day.';
  return `The series exist, but have no values in ${formatSpan(span)}. Either none has been reported yet, or the scenario removes them.`;
}
