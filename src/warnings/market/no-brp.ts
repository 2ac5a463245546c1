import { PUMPED_STORAGE } from '../../codes/codes.js';
import type { Path, Source } from '../../input/source.js';
import type { Entity, Mba, Mga, Party, Section } from '../../market/entities.js';
import type { MarketFile } from '../../market/market-file.js';
import type { Market } from '../../market/market.js';
import { GO_LIVE } from '../../market/milestones.js';
import {
  brpOfConsumption,
  brpOfMergedProduction,
  brpOfMgaImbalance,
  brpOfPxTrade,
  brpOfUnit,
  brpsOfBilateralTrade,
  rbrOf,
  rbrTypeOfUnit,
} from '../../market/responsibility.js';
import { mbasOf, statesOf, validityIn, validityOfExchange } from '../../market/validity.js';
import { formatQuarter } from '../../time/iso.js';
import { ALWAYS, common, contains, hull, since, subtract } from '../../time/span.js';
import type { Quarter, Span } from '../../time/span.js';
import { valueAt } from '../../time/timeline.js';
import type { Timeline } from '../../time/timeline.js';
import type { Doubt } from '../doubt.js';

/** The relation that would give a series its BRP. */
interface Lacking {
  retailer: Party | undefined;
  area: Mga | Mba | undefined;
  type: 'consumption' | 'production';
}

interface Settled {
  path: [Section, string, ...string[]];
  entity: Entity;
  spans: readonly Span[];
  brps: Timeline<Party>;
  lacking: (at: Quarter) => Lacking;
}

const isAlways = (spans: readonly Span[]): boolean => spans.length === 1 && contains(spans[0], ALWAYS);

/** Each series that reaches its BRP through a retailer. */
function* settledThroughRetailers(market: Market): Iterable<Settled> {
  const forConsumption = (retailer: Party | undefined, area: Mga | Mba): Lacking => ({
    retailer,
    area,
    type: 'consumption',
  });
  for (const entity of market.all('consumption')) {
    const type = entity.businessType === PUMPED_STORAGE ? 'production' : 'consumption';
    // Most relations have no dates, and a large market has tens of thousands.
    const rbr = market.within('rbrs', entity.mga).find(({ retailer }) => retailer === entity.party);
    if (rbr && isAlways(rbr.validity) && isAlways(rbr[type])) continue;
    yield {
      path: ['consumption', entity.id],
      entity,
      spans: validityIn(entity),
      brps: brpOfConsumption(market, entity),
      lacking: () => ({ retailer: entity.party, area: entity.mga, type }),
    };
  }
  for (const section of ['productionUnits', 'mergedProduction'] as const) {
    const isUnit = section === 'productionUnits';
    for (const entity of market.all(section)) {
      const brps = (isUnit ? brpOfUnit : brpOfMergedProduction)(market, entity);
      yield {
        path: [section, entity.id],
        entity,
        spans: statesOf(entity).map(({ span }) => span),
        brps,
        lacking: (at) => ({
          retailer: valueAt(entity.retailer, at),
          area: valueAt(entity.mga, at),
          type: isUnit ? rbrTypeOfUnit(valueAt(entity.productionType, at) ?? '') : 'production',
        }),
      };
    }
  }
  for (const entity of market.all('mgas')) {
    yield {
      path: ['mgas', entity.id, 'imbalanceRetailer'],
      entity,
      spans: common(mbasOf(entity), entity.imbalanceRetailer),
      brps: brpOfMgaImbalance(market, entity),
      lacking: (at) => forConsumption(valueAt(entity.imbalanceRetailer, at), entity),
    };
  }
  for (const entity of market.all('pxTrades')) {
    const lacking = (): Lacking => forConsumption(entity.party, entity.mba);
    yield {
      path: ['pxTrades', entity.id],
      entity,
      spans: validityIn(entity),
      brps: brpOfPxTrade(market, entity),
      lacking,
    };
  }
  for (const entity of market.all('bilateralTrades')) {
    const { inBrp, outBrp } = brpsOfBilateralTrade(market, entity);
    for (const [key, brps] of [
      ['inParty', inBrp],
      ['outParty', outBrp],
    ] as const) {
      const lacking = (): Lacking => forConsumption(entity[key], entity.mba);
      yield { path: ['bilateralTrades', entity.id, key], entity, spans: validityIn(entity), brps, lacking };
    }
  }
  for (const entity of market.all('exchangeTrades')) {
    const { exchange } = entity;
    for (const [key, mga] of [
      ['inRetailer', exchange.inMga],
      ['outRetailer', exchange.outMga],
    ] as const) {
      yield {
        path: ['exchangeTrades', entity.id, key],
        entity,
        spans: common(entity.validity, validityOfExchange(exchange)),
        brps: rbrOf(market, entity[key], mga, 'consumption'),
        lacking: () => forConsumption(entity[key], mga),
      };
    }
  }
}

/** The first time without a BRP, in words. An entry without a start of its own is taken to start with its first BRP. */
function firstGap({ entity, spans, brps }: Settled): { at: Quarter; when: string } | undefined {
  if (spans.every((span) => brps.some((step) => contains(step, span)))) return undefined;
  const settled = common(spans, since(GO_LIVE));
  if (settled.length === 0) return undefined;
  const answered = common(settled, brps);
  if (answered.length === 0) return { at: hull(settled).to - 1, when: '' };
  const hasStart = entity.validity[0].from > ALWAYS.from && !('dso' in entity);
  const gap = subtract(settled, answered).find(({ from }) => hasStart || from > hull(answered).from);
  if (!gap) return undefined;
  const end = gap.to < ALWAYS.to ? ` to ${formatQuarter(gap.to)}` : ' on';
  return { at: gap.from, when: ` from ${formatQuarter(gap.from)}${end}` };
}

function adviceOn({ retailer, area, type }: Lacking): string {
  if (!retailer || !area) return 'It has no retailer then. Give it one, or end it with "to".';
  const [where, mga] = 'dso' in area ? [area.id, area.id] : [`any grid area of ${area.id}`, 'MGA'];
  return `${retailer.id} has no BRP for ${type} in ${where}. Under rbrs, add or extend { retailer: ${retailer.id}, mga: ${mga}, ${type}: BRP }, or change this entry.`;
}

/** Series that enter nobody's imbalance. `base` is the market that the user built on. */
export function* doubtsOfResponsibility(
  market: Market,
  source: Source,
  base: () => MarketFile,
): Iterable<Doubt> {
  for (const settled of settledThroughRetailers(market)) {
    const gap = firstGap(settled);
    if (!gap) continue;
    const lacking = settled.lacking(gap.at);
    const cause = (): Path | undefined => {
      const found = Object.entries({ ...base().rbrs, ...market.file.rbrs }).find(
        ([, { retailer, mga }]) => retailer === lacking.retailer?.id && mga === lacking.area?.id,
      );
      return found && ['rbrs', found[0]];
    };
    const message = `no balance responsible party (BRP) answers for it${gap.when}, so it enters nobody's imbalance. ${adviceOn(lacking)}`;
    yield { code: 'no-brp', source, path: settled.path, message, cause };
  }
}
