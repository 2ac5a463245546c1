import type { Block } from '../../../documents/model.js';
import { ASSET_TYPES, RETIRED_ASSET_TYPES } from '../../../codes/codes.js';
import type { AssetType, Country } from '../../../codes/codes.js';
import { assetTypeAt } from '../../../market/milestones.js';
import { DOES_NOT_EXIST } from '../../../series/reported.js';
import type { Report } from '../../../series/reported.js';
import type { Inbound } from './inbound.js';
import type { CheckedPeriod } from './periods.js';
import { energy } from './samples.js';
import type { SampleColumn } from './samples.js';
import { oneOf, required } from './values.js';

export const meteredEnergy = (report: Block): SampleColumn => energy(report, 'UnitType', 'EnergyQuantity');

/** Holds the unit and the qualities of a period against the rules of its country. */
export function reviewMeterValues(
  message: Inbound,
  report: Block,
  { read }: CheckedPeriod,
  country: Country,
  level: 'aggregated' | 'meteringPoint',
): void {
  const { text: unit, offset } = required(report, 'UnitType');
  const hasQuality46 = read.columns.QuantityQuality?.includes(DOES_NOT_EXIST) ?? false;
  const isAggregated = level === 'aggregated';
  message.reviewCountryRules(country, { about: 'meterValues', unit, isAggregated, hasQuality46 }, offset);
}

/** The signs are assumed, so the other one is taken as it stands, with a finding. */
export function reviewSign(message: Inbound, { values }: Report, usual: 1 | -1, offset: number): void {
  if (!values.some((value) => value * usual < 0)) return;
  const { consumptionSign } = message.exchange.sandbox.scenario.settings;
  const text =
    usual > 0
      ? 'Production is negative, and so counts as consumption.'
      : `Consumption is not ${consumptionSign}, and so counts as production. The scenario's settings.consumptionSign flips this.`;
  message.addFinding('unusual-sign', text, offset);
}

export function assetTypeIn(block: Block, message: Inbound): AssetType {
  const given = oneOf(block, 'AssetType', [...ASSET_TYPES, ...Object.keys(RETIRED_ASSET_TYPES)]);
  const type = RETIRED_ASSET_TYPES[given] ?? given;
  const usual = assetTypeAt(type, message.now);
  if (usual !== given)
    message.addFinding(
      'retired-code',
      `AssetType is ${given}. At this date, use ${usual}.`,
      block.values.AssetType?.offset,
    );
  return type;
}
