import { signatureOf } from '../../documents/model.js';
import type { Role } from '../../codes/codes.js';
import type { Party } from '../../market/entities.js';
import type { Market } from '../../market/market.js';
import { QUARTER_ISP } from '../../market/milestones.js';
import type { Books } from '../../settlement/books.js';
import { coverageOf } from '../../settlement/coverage.js';
import { ALWAYS, clip, intersect, isEmpty, since, union } from '../../time/span.js';
import type { Span } from '../../time/span.js';
import type { Offer, SeriesFlow } from './flow.js';
import type { Query } from './query.js';
import { seriesIdsOf } from '../../documents/series-ids.js';

/** One series of a response. */
export interface Selected {
  id: string;
  offer: Offer;
  spans: Span[];
}

interface Catalogue {
  all: Offer[];
  byViewer: Map<string, Offer[]>;
  /** Offers that look the same in a document become Periods of one series. */
  signatures: Map<Offer, string>;
  /** The identification of each offer, by role and party. */
  ids: Map<string, Map<Offer, string>>;
}

function catalogueOf(market: Market, flow: SeriesFlow): Catalogue {
  return market.memo(flow, () => {
    const all = [...flow.offers(market)].filter(({ span }) => !isEmpty(span));
    const byViewer = new Map<string, Offer[]>();
    for (const offer of all) {
      const keys = offer.viewers.flatMap(([role, party]) =>
        party ? `${role} ${party === 'all' ? '*' : party.id}` : [],
      );
      for (const key of new Set(keys)) {
        const offers = byViewer.get(key) ?? [];
        if (offers.push(offer) === 1) byViewer.set(key, offers);
      }
    }
    return { all, byViewer, signatures: new Map(), ids: new Map() };
  });
}

export const allOffers = (market: Market, flow: SeriesFlow): readonly Offer[] =>
  catalogueOf(market, flow).all;

/** All that a party may see of a flow. Nothing else reaches a response. */
export function offersFor(market: Market, flow: SeriesFlow, party: Party, role: Role): readonly Offer[] {
  const { byViewer } = catalogueOf(market, flow);
  return [...(byViewer.get(`${role} ${party.id}`) ?? []), ...(byViewer.get(`${role} *`) ?? [])];
}

export function passesFilters(flow: SeriesFlow, { filters }: Offer, values: Query['values']): boolean {
  return flow.attributes.every(({ name, multiple }) => {
    const wanted = values[name];
    if (!wanted || !(name in filters)) return true;
    const actual = filters[name];
    const has = (value: string): boolean =>
      typeof actual === 'object' ? actual.includes(value) : actual === value;
    return multiple === 'all' ? wanted.every(has) : wanted.some(has);
  });
}

/** The series that a query asks for, with the spans in which its sender may see each. */
export function wantedOf(flow: SeriesFlow, query: Query): { id: string; offer: Offer; open: Span[] }[] {
  const { market, party, role, entitled, resolution } = query;
  const windows = clip(entitled, resolution === 'PT15M' ? since(QUARTER_ISP) : ALWAYS);
  const known = catalogueOf(market, flow).ids;
  const viewer = `${role} ${party.id}`;
  let ids = known.get(viewer);
  if (!ids)
    known.set(viewer, (ids = seriesIdsOf(offersFor(market, flow, party, role), flow.hasUniqueIds ?? false)));
  const wanted = [];
  for (const [offer, id] of ids) {
    if (!passesFilters(flow, offer, query.values)) continue;
    const open = clip(windows, intersect(offer.span, flow.window?.(offer, query) ?? ALWAYS));
    wanted.push({ id, offer, open });
  }
  return wanted;
}

/** The series of a response, and where each has values. Nothing is generated yet. */
export function select(flow: SeriesFlow, query: Query, books: Books): Selected[] {
  const { market, now } = query;
  const { signatures } = catalogueOf(market, flow);
  const selected = new Map<string, Selected>();
  for (const { id, offer, open } of wantedOf(flow, query)) {
    const spans = open.flatMap((span) => coverageOf(books, offer.series, span, now));
    if (spans.length === 0) continue;
    const signature = signatures.get(offer) ?? signatureOf(offer.fields);
    signatures.set(offer, signature);
    const same = selected.get(id + signature);
    if (same) same.spans = union([...same.spans, ...spans]);
    else selected.set(id + signature, { id, offer, spans });
  }
  return [...selected.values()];
}
