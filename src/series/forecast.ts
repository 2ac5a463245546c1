import type { Country } from '../codes/codes.js';
import type { Mga, Production } from '../market/entities.js';
import type { Market } from '../market/market.js';
import { brpOfPxTrade } from '../market/responsibility.js';
import { ALWAYS, clip, intersect, isEmpty, since, subtract } from '../time/span.js';
import type { Span } from '../time/span.js';
import { slices } from '../time/timeline.js';
import { generatedFrom } from './history/products.js';
import { isGenerated } from './kinds.js';
import type { GeneratedSeries } from './kinds.js';
import { PRODUCTION } from './profiles.js';
import type { Profile } from './profiles.js';
import type { Realism } from './realism.js';
import type { Series } from './series.js';
import { productionIn, termsOfBalance, termsOfMga } from './terms.js';
import type { Term } from './terms.js';

/** What a series is expected to be: a sum of profiles. Trades and plans are made from it. */
export type Forecast = readonly { profile: Profile; country: Country; megawatts: number; span: Span }[];

const NO_REALISM: Realism = new Set();

const countryOf = (mga: Mga): Country => mga.mba.at(0)?.value.country ?? 'FI';

const single = (profile: Profile, country: Country, megawatts: number): Forecast => [
  { profile, country, megawatts, span: ALWAYS },
];

function ofProduction(it: Production | undefined): Forecast {
  if (!it) return [];
  const { mga, assetType, capacityMw } = it;
  return slices(ALWAYS, { area: mga, type: assetType, megawatts: capacityMw }).flatMap(
    ({ span, area, type, megawatts = 0 }) =>
      area && type ? { profile: PRODUCTION[type].profile, country: countryOf(area), megawatts, span } : [],
  );
}

/** A series without an average of its own closes the sum that it is in. */
export function isClosing(market: Market, { series, sign }: Term): boolean {
  if (series.kind === 'pxTrade') return market.get('pxTrades', series.id)?.averageMw === undefined;
  return (
    series.kind === 'exchange' && sign > 0 && market.get('exchanges', series.id)?.averageMw === undefined
  );
}

/** The terms that `closer` has to cancel. Where several series could close a sum, the first one does. */
export function termsToClose(market: Market, terms: readonly Term[], closer: Series): Term[] {
  const isRival = (term: Term): boolean => term.series.kind === closer.kind && isClosing(market, term);
  const rivals = terms.filter(isRival);
  const own = rivals.filter(({ series }) => series.key === closer.key);
  const earlier = rivals.slice(0, rivals.indexOf(own[0]));
  const turns = subtract(
    own.map(({ span }) => span),
    earlier.map(({ span }) => span),
  );
  return terms
    .filter((term) => !isRival(term))
    .flatMap((term) => clip(turns, term.span).map((span) => ({ ...term, span })));
}

function sum(market: Market, terms: readonly Term[], factor: number, realism: Realism): Forecast {
  const parts = new Map<string, Forecast[number]>();
  for (const term of terms) {
    for (const part of forecastOf(market, term.series, realism)) {
      const span = intersect(part.span, term.span);
      if (isEmpty(span)) continue;
      const key = `${part.profile}/${part.country}/${span.from}/${span.to}`;
      const megawatts = (parts.get(key)?.megawatts ?? 0) + factor * term.sign * part.megawatts;
      parts.set(key, { ...part, megawatts, span });
    }
  }
  return [...parts.values()];
}

function makeForecast(market: Market, series: GeneratedSeries, realism: Realism): Forecast {
  switch (series.kind) {
    case 'consumption': {
      const it = market.get('consumption', series.id);
      return it ? single('load', countryOf(it.mga), -it.averageMw) : [];
    }
    case 'productionUnit':
      return ofProduction(market.get('productionUnits', series.id));
    case 'mergedProduction':
      return ofProduction(market.get('mergedProduction', series.id));
    case 'bilateralTrade': {
      const it = market.get('bilateralTrades', series.id);
      return it ? single('contract', it.mba.country, it.averageMw) : [];
    }
    case 'exchange': {
      const it = market.get('exchanges', series.id);
      if (it?.averageMw !== undefined) return single('load', countryOf(it.inMga), it.averageMw);
      return it ? sum(market, termsToClose(market, termsOfMga(market, it.inMga), series), -1, realism) : [];
    }
    case 'pxTrade': {
      const it = market.get('pxTrades', series.id);
      if (!it) return [];
      if (it.averageMw === undefined) {
        const brps = new Set(brpOfPxTrade(market, it).map(({ value }) => value.id));
        const terms = [...brps].flatMap((brp) =>
          termsToClose(market, termsOfBalance(market, brp, it.mba.id, 'single'), series),
        );
        return sum(market, terms, -1, realism);
      }
      // Intraday trades answer surprises, so none is expected.
      const sign = { A01: 1, Z15: -1, A02: 0, A19: 0 }[it.processType];
      return sign ? single('contract', it.mba.country, sign * it.averageMw) : [];
    }
    case 'plan': {
      const owner = market.get('regulationObjects', series.id);
      return sum(market, owner ? productionIn(market, owner) : [], 1, realism);
    }
    case 'pxFlow':
    case 'activation':
    case 'capacity':
    case 'price':
    case 'afrrPrice':
      return [];
  }
}

/** With `history`, nothing is expected of a product before its start, so nobody trades or plans for it. */
export function forecastOf(market: Market, series: Series, realism: Realism = NO_REALISM): Forecast {
  return market.memo(`${realism.has('history') ? 'historical ' : ''}forecast of ${series.key}`, () => {
    if (!isGenerated(series)) return [];
    const exists = since(generatedFrom(market, series, realism));
    return makeForecast(market, series, realism).map((part) => ({
      ...part,
      span: intersect(part.span, exists),
    }));
  });
}
