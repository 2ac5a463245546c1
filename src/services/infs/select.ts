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

/** What one party sees of a flow. */
interface View {
  ids: Map<Offer, string>;
  /** The offers that pass one filter, by its name and value, so that a request need not try them all. */
  narrowed: Map<string, Offer[]>;
}

interface Catalogue {
  all: Offer[];
  byViewer: Map<string, Offer[]>;
  /** Offers that look the same in a document become Periods of one series. */
  signatures: Map<Offer, string>;
  /** By role and party. */
  views: Map<string, View>;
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
    return { all, byViewer, signatures: new Map(), views: new Map() };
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

function viewOf(flow: SeriesFlow, { market, party, role }: Query): View {
  const { views } = catalogueOf(market, flow);
  const viewer = `${role} ${party.id}`;
  let view = views.get(viewer);
  if (!view) {
    const ids = seriesIdsOf(offersFor(market, flow, party, role), flow.hasUniqueIds ?? false);
    views.set(viewer, (view = { ids, narrowed: new Map() }));
  }
  return view;
}

/** The offers that pass the first filter with a single value. Values have been checked, so there are few to keep. */
function candidatesOf(flow: SeriesFlow, { ids, narrowed }: View, values: Query['values']): Iterable<Offer> {
  const name = flow.attributes.find((it) => values[it.name]?.length === 1)?.name;
  if (!name) return ids.keys();
  const key = `${name} ${values[name]?.[0]}`;
  let offers = narrowed.get(key);
  if (!offers) {
    offers = [...ids.keys()].filter((offer) => passesFilters(flow, offer, { [name]: values[name] }));
    narrowed.set(key, offers);
  }
  return offers;
}

/** The series that a query asks for, with the spans in which its sender may see each. */
export function wantedOf(flow: SeriesFlow, query: Query): { id: string; offer: Offer; open: Span[] }[] {
  const { entitled, resolution, values } = query;
  const windows = clip(entitled, resolution === 'PT15M' ? since(QUARTER_ISP) : ALWAYS);
  const view = viewOf(flow, query);
  const wanted = [];
  for (const offer of candidatesOf(flow, view, values)) {
    if (!passesFilters(flow, offer, values)) continue;
    const open = clip(windows, intersect(offer.span, flow.window?.(offer, query) ?? ALWAYS));
    wanted.push({ id: view.ids.get(offer) as string, offer, open });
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
