import { eicCheck } from '../codes/check-character.js';
import { RETAILER } from '../codes/codes.js';
import type { PxProcess } from '../codes/codes.js';
import { sourceOf } from '../input/source.js';
import type { Source } from '../input/source.js';
import { writeValidity } from '../market/dates.js';
import type { Mba, Mga, Party, Section } from '../market/entities.js';
import { mergeEntries } from '../market/market-file.js';
import type { Entry, MarketChanges, MarketFile } from '../market/market-file.js';
import type { Market } from '../market/market.js';
import { brpOfPxTrade, brpOfTradingRetailer, hasRole } from '../market/responsibility.js';
import { mbasOf } from '../market/validity.js';
import { common, subtract, union } from '../time/span.js';
import type { Span } from '../time/span.js';
import { spansOf } from '../time/timeline.js';
import { isClosing } from './forecast.js';
import { portfoliosOf, termsOfBalance, termsOfMga } from './terms.js';
import type { Term } from './terms.js';

const MAX_ID_LENGTH = 30;
/** A party has one trade of each process in an MBA, so a day-ahead trade of a fixed size leaves the others. */
const PROCESSES: PxProcess[] = ['A01', 'A19', 'A02'];

const spansIn = (terms: readonly Term[]): Span[] => union(terms.map(({ span }) => span));

/** The entries that a market lacks for its books to balance. */
class Balancer {
  readonly added: MarketFile = {};
  /** The MGAs that stand for the rest of the system. Nothing feeds them, so feeding from them closes no ring. */
  readonly #grids: Mga[];
  readonly #newGrids = new Map<Mba, string>();

  constructor(private readonly market: Market) {
    this.#grids = market.all('mgas').filter((mga) => {
      const feeds = market.within('exchanges', mga).filter(({ averageMw }) => averageMw === undefined);
      return mga.imbalanceRetailer.length === 0 && feeds.length > 0 && feeds.every((it) => it.outMga === mga);
    });
  }

  feed(mga: Mga): void {
    const { market } = this;
    const terms = termsOfMga(market, mga);
    if (terms.length === 0 || this.#grids.includes(mga)) return;
    const fed = spansIn(terms.filter((term) => isClosing(market, term)));
    const mbas = mbasOf(mga);
    for (const mba of new Set(mbas.map(({ value }) => value))) {
      const open = subtract(spansOf(mbas, mba), fed);
      if (open.length === 0) continue;
      // Two MGAs have only one exchange at a time.
      const neighbours = market
        .within('exchanges', mga)
        .flatMap((it) => (common(it.validity, open).length > 0 ? [it.inMga, it.outMga] : []));
      const outMga = this.#gridOf(mba, open, neighbours, mga.dso.at(0)?.value);
      if (outMga) this.#add('exchanges', `${mga.id}-feed`, { inMga: mga.id, outMga }, open);
    }
  }

  trade(brp: Party, mba: Mba): void {
    const { market } = this;
    const terms = termsOfBalance(market, brp.id, mba.id, 'single');
    const closers = terms.filter((term) => term.series.kind === 'pxTrade' && isClosing(market, term));
    let open = subtract(spansIn(terms), spansIn(closers));
    if (open.length === 0) return;

    const tradeAs = (party: Party, spans: readonly Span[]): void => {
      const own = market.within('pxTrades', party).filter((it) => it.mba === mba);
      for (const processType of PROCESSES) {
        const taken = own.flatMap((it) => (it.processType === processType ? it.validity : []));
        const free = subtract(common(open, spans), taken);
        if (free.length === 0) continue;
        this.#add('pxTrades', `${party.id}-${mba.id}`, { mba: mba.id, party: party.id, processType }, free);
        open = subtract(open, free);
      }
    };
    const spansFor = (party: Party): Span[] => spansOf(brpOfPxTrade(market, { party, mba }), brp);

    tradeAs(brp, spansFor(brp));
    if (hasRole(brp, RETAILER)) {
      // It trades as a retailer, and a retailer's trade counts only where it has a BRP for consumption.
      const unassigned = subtract(open, brpOfTradingRetailer(market, brp, mba));
      const occupied = market.within('rbrs', brp).flatMap((it) => (it.retailer === brp ? it.mga : []));
      const mga = unassigned.length > 0 && this.#gridOf(mba, unassigned, occupied);
      if (mga) {
        this.#add('rbrs', `${brp.id}-${mga}`, { retailer: brp.id, mga, consumption: brp.id }, unassigned);
        tradeAs(brp, unassigned);
      }
    }
    for (const retailer of new Set(market.within('rbrs', brp).map((it) => it.retailer)))
      if (retailer !== brp) tradeAs(retailer, spansFor(retailer));
  }

  /** The id of a grid that is in the MBA throughout `spans`. Without any DSO, there can be none. */
  #gridOf(mba: Mba, spans: Span[], except: Mga[], otherDso?: Party): string | undefined {
    const fits = (it: Mga): boolean =>
      !except.includes(it) && subtract(spans, spansOf(mbasOf(it), mba)).length === 0;
    const known = this.#grids.find(fits)?.id ?? this.#newGrids.get(mba);
    const dso = this.#grids.at(0)?.dso.at(0)?.value ?? otherDso;
    if (known || !dso) return known;
    const grid = { ...this.#newCode(mba), mba: mba.id, dso: dso.id };
    const id = this.#add('mgas', `${mba.id.toLowerCase()}-grid`, grid, mba.validity);
    this.#newGrids.set(mba, id);
    return id;
  }

  /** It follows the MBA's place in the market, so that it stays when other grids are added. */
  #newCode(mba: Mba): Entry {
    const mbas = this.market.all('mbas');
    for (let serial = mbas.indexOf(mba) + 1; ; serial += mbas.length) {
      const stem = `10Y-MOCK-G${String(serial).padStart(5, '0')}`;
      const code = { code: stem + eicCheck(stem), codingScheme: 'A01' };
      if (!code.code.endsWith('-') && !this.market.byCode('mgas', code)) return code;
    }
  }

  #add(section: Section, name: string, entry: Entry, validity: readonly Span[]): string {
    const entries = (this.added[section] ??= {});
    for (let count = 1; ; count++) {
      const suffix = count > 1 ? `-${count}` : '';
      const id = [...name].slice(0, MAX_ID_LENGTH - suffix.length).join('') + suffix;
      if (this.market.get(section, id) || Object.hasOwn(entries, id)) continue;
      entries[id] = mergeEntries(entry, writeValidity(validity));
      return id;
    }
  }
}

/**
 * What `balance: auto` adds: an exchange for each MGA that nothing feeds, and a PX trade for each BRP and MBA
 * that nothing covers. Each is valid only for as long as it is missing.
 */
export function balancingEntries(market: Market): Source<MarketFile> {
  const balancer = new Balancer(market);
  for (const mga of market.all('mgas')) balancer.feed(mga);
  for (const { brp, mba } of portfoliosOf(market)) balancer.trade(brp, mba);
  return sourceOf(balancer.added, 'balance: auto');
}

/** Of markets that are laid over each other, the last one to say so decides. */
export const asksForBalance = (markets: readonly Source<MarketChanges>[]): boolean =>
  markets.findLast(({ data }) => data.balance)?.data.balance === 'auto';
