import { consumptionDocument, mergedProductionDocument } from '../../../documents/ebix/format.js';
import type { ReadSeries } from '../../../documents/model.js';
import { consumptionFields } from '../../../documents/series-fields.js';
import {
  BRP,
  CONSUMPTION_TYPES,
  DSO,
  PRODUCTION_TYPES,
  RETAILER,
  SETTLEMENT_METHODS,
  describeCode,
} from '../../../codes/codes.js';
import type { Role } from '../../../codes/codes.js';
import type { Consumption, Mga, Party } from '../../../market/entities.js';
import { brpOfConsumption, brpOfMergedProduction, isRetailer } from '../../../market/responsibility.js';
import { statesOf } from '../../../market/validity.js';
import { isAllowedIn } from '../../../market/country-rules.js';
import type { Statement } from '../../../market/country-rules.js';
import { series } from '../../../series/series.js';
import { common, covers } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { spansOf } from '../../../time/timeline.js';
import type { Timeline } from '../../../time/timeline.js';
import { countryOf } from '../checks/inbound.js';
import type { Inbound } from '../checks/inbound.js';
import { assetTypeIn, meteredEnergy, reviewMeterValues, reviewSign } from '../checks/metering.js';
import { reject } from '../checks/rejection.js';
import { lookUp, oneOf, partyIn } from '../checks/values.js';
import type { InboundFlow } from '../flow.js';

const SUPPLIER = 'BalanceSupplierInvolvedEnergyParty';
const RESPONSIBLE = 'BalanceResponsibleInvolvedEnergyParty';

/** A report need not name the BRP. If it does, it must be the right one. */
function checkBrp(report: ReadSeries, message: Inbound, brps: Timeline<Party>, span: Span): void {
  if (!report.values[RESPONSIBLE]) return;
  const named = partyIn(message.market, report, RESPONSIBLE);
  message.demand(
    spansOf(brps, named),
    span,
    'party',
    `${describeCode(named)} is not the BRP of this series`,
    report.offset,
  );
}

function statementOf({ businessType, settlementMethod, assetType }: Consumption, role: Role): Statement {
  return { about: 'consumption', businessType, settlementMethod, assetType, role };
}

function takeConsumption(report: ReadSeries, message: Inbound, mga: Mga): void {
  const { market, exchange } = message;
  const party = partyIn(
    market,
    report,
    report.values[RESPONSIBLE] && !report.values[SUPPLIER] ? RESPONSIBLE : SUPPLIER,
  );
  const method = oneOf(report, 'SettlementMethodType', SETTLEMENT_METHODS);
  const type = oneOf(report, 'BusinessType', CONSUMPTION_TYPES, 'businessType');
  const assetType = report.values.AssetType && oneOf(report, 'AssetType', ['B25']);
  const factor = exchange.sandbox.scenario.settings.consumptionSign === 'negative' ? 1 : -1;
  for (const period of message.periods(report)) {
    const gate = message.demandMetering(mga, period.span, report.offset);
    const it = market
      .within('consumption', mga)
      .find(
        (each) =>
          each.party === party &&
          each.settlementMethod === method &&
          each.businessType === type &&
          each.assetType === assetType &&
          covers(each.validity, period.span),
      );
    if (!it) {
      const text = `${describeCode(party)} has no consumption of type ${type} and method ${method} in this MGA for the whole period.`;
      reject('party', text, report.offset, 'Register it with CONI, or add it to the market.');
    }
    checkBrp(report, message, brpOfConsumption(market, it), period.span);
    const country = countryOf(mga, period.span);
    const role = report.values[SUPPLIER] && isRetailer(party) ? RETAILER : BRP;
    message.reviewCountryRules(country, statementOf(it, role), report.offset);
    reviewMeterValues(message, report, period, country, 'aggregated');
    reviewSign(
      message,
      message.report(series.consumption(it), period, { ...meteredEnergy(report), factor }, gate),
      -1,
      report.offset,
    );
  }
}

function takeMergedProduction(report: ReadSeries, message: Inbound, mga: Mga): void {
  const { market } = message;
  const retailer = partyIn(market, report, SUPPLIER);
  const assetType = assetTypeIn(report, message);
  const type = oneOf(report, 'ProductionType', PRODUCTION_TYPES);
  for (const period of message.periods(report)) {
    const gate = message.demandMetering(mga, period.span, report.offset);
    const it = market.within('mergedProduction', mga).find((each) => {
      const spans = statesOf(each).flatMap((state) =>
        state.mga === mga && state.assetType === assetType && state.productionType === type ? state.span : [],
      );
      return covers(common(spans, spansOf(each.retailer, retailer)), period.span);
    });
    if (!it) {
      const text = `${describeCode(retailer)} has no merged production of these types in this MGA for the whole period.`;
      reject('party', text, report.offset, 'Add it to the market, under mergedProduction.');
    }
    checkBrp(report, message, brpOfMergedProduction(market, it), period.span);
    const country = countryOf(mga, period.span);
    message.reviewCountryRules(
      country,
      { about: 'mergedProduction', productionType: type, assetType },
      report.offset,
    );
    reviewMeterValues(message, report, period, country, 'aggregated');
    reviewSign(
      message,
      message.report(series.mergedProduction(it), period, { ...meteredEnergy(report), optional: true }, gate),
      1,
      report.offset,
    );
  }
}

export const consumptionReport: InboundFlow = {
  code: 'RECI',
  formats: [consumptionDocument, mergedProductionDocument],
  recognisedBy: { DocumentType: ['E31'], EnergyBusinessProcess: ['E44'] },
  roles: [DSO],

  take(report, message) {
    const mga = lookUp(message.market, 'mgas', report, 'MeteringGridAreaUsedDomainLocation');
    const take =
      oneOf(report, 'MeteringPointType', ['E17', 'E18']) === 'E17' ? takeConsumption : takeMergedProduction;
    take(report, message, mga);
  },

  example(builder) {
    const { market, yesterday, sandbox } = builder;
    const it = builder
      .mgas(yesterday)
      .flatMap((mga) => market.within('consumption', mga))
      .find(
        (each) =>
          covers(each.validity, yesterday) &&
          isAllowedIn(
            countryOf(each.mga, yesterday),
            statementOf(each, isRetailer(each.party) ? RETAILER : BRP),
          ),
      );
    if (!it) return undefined;
    const parties = isRetailer(it.party) ? [it.party] : [undefined, it.party];
    const fields = { ...consumptionFields(it, ...parties), AssetType: it.assetType };
    const factor = sandbox.scenario.settings.consumptionSign === 'negative' ? 1 : -1;
    return {
      header: {},
      series: [builder.meterValues(series.consumption(it), countryOf(it.mga, yesterday), fields, factor)],
    };
  },
};
