import type { Document, Fields } from '../../documents/model.js';
import { ESETT, ISR } from '../../codes/codes.js';
import type { Exchange } from '../../exchange/exchange.js';
import { aggregate, countPositions } from '../../settlement/aggregate.js';
import type { Books } from '../../settlement/books.js';
import { hull } from '../../time/span.js';
import { Budget } from './budget.js';
import { adviseOnDays } from './day-advice.js';
import { infsFault } from './faults.js';
import type { InfsFlow } from './flow.js';
import { explainNoData } from './no-data.js';
import { explainPending, explainPendingTerms } from './not-yet.js';
import type { Query } from './query.js';
import { select } from './select.js';
import type { Selected } from './select.js';

/** What an answer will hold. No value has been worked out yet. */
export interface AnswerPlan {
  flow: InfsFlow;
  query: Query;
  books: Books;
  header: Fields;
  selected: Selected[];
  valueCount: number;
}

/** Refuses a query that has no data, or is beyond the limits on size and rate. */
export function planAnswer(flow: InfsFlow, query: Query, id: string, exchange: Exchange): AnswerPlan {
  const { sandbox, facts } = exchange;
  const { party, role, span, resolution, now } = query;
  const books = sandbox.booksAt(now);
  const offset = query.offsetOf('TimeInterval');
  const addressing = {
    id,
    created: new Date(now),
    sender: ESETT,
    senderRole: ISR,
    receiver: party,
    receiverRole: role,
    interval: span,
  };
  const header = flow.format.header(addressing);

  if ('structure' in flow) {
    const structure = flow.structure(query);
    if (!structure)
      throw infsFault(
        'NoDataFound',
        'The market has no such relation in that period. Change the Country, or leave the TimeInterval out.',
        offset,
      );
    return { flow, query, books, header: { ...header, ...structure }, selected: [], valueCount: 0 };
  }

  const selected = select(flow, query, books);
  const pending = explainPending(flow, query, books);
  if (selected.length === 0)
    throw infsFault('NoDataFound', pending ?? explainNoData(flow, query, books), offset);
  const valueCount = selected.reduce((count, { spans }) => count + countPositions(spans, resolution), 0);
  sandbox.part(Budget).check(facts.user ?? '', valueCount, offset);
  for (const words of [pending, explainPendingTerms(selected, books)])
    if (words) exchange.addAdvice('data-to-come', words);
  const advice = adviseOnDays(query, () => selected.map(({ spans }) => hull(spans)));
  if (advice) exchange.addAdvice('other-time-zone', advice);
  exchange.answered = { asked: span, span: hull(selected.map(({ spans }) => hull(spans))), now };
  return { flow, query, books, header, selected, valueCount };
}

export async function answer({ flow, query, books, header, selected }: AnswerPlan): Promise<Document> {
  if ('structure' in flow) return { header, series: [] };
  const { resolution } = query;
  const readings = selected.map(({ offer, spans }) => ({
    spans,
    measures: flow.columns(offer.series, query),
  }));
  const periods = await aggregate(books, readings, resolution);
  const shown = hull(selected.map(({ spans }) => hull(spans)));
  return {
    // In Node 20, a literal that starts with a spread and goes on is ten times slower than this.
    header: Object.assign({}, header, flow.header(query, shown, selected[0].offer)),
    series: selected.map(({ id: seriesId, offer }, index) => ({
      fields: { [flow.format.seriesId]: seriesId, ...offer.fields, ...flow.fields?.(offer, query) },
      resolution,
      columns: readings[index].measures,
      periods: periods[index],
    })),
  };
}
