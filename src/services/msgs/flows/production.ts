import { productionDocument } from '../../../documents/ebix/format.js';
import { productionFields } from '../../../documents/series-fields.js';
import { DSO } from '../../../codes/codes.js';
import { during } from '../../../market/responsibility.js';
import { isAllowedIn } from '../../../market/country-rules.js';
import type { Statement } from '../../../market/country-rules.js';
import { statesOf } from '../../../market/validity.js';
import type { ProductionState } from '../../../market/validity.js';
import { series } from '../../../series/series.js';
import { contains, intersect, overlaps } from '../../../time/span.js';
import { countryOf } from '../checks/inbound.js';
import { meteredEnergy, reviewMeterValues, reviewSign } from '../checks/metering.js';
import { lookUp, oneOf } from '../checks/values.js';
import type { InboundFlow } from '../flow.js';

/** A market's capacity only sizes the generated values, so a report is not held against it. */
function statementOf({ productionType, assetType }: ProductionState): Statement {
  return { about: 'productionUnit', productionType, assetType };
}

export const productionReport: InboundFlow = {
  code: 'RPMI',
  formats: [productionDocument],
  recognisedBy: { DocumentType: ['E66'], EnergyBusinessProcess: ['E44'] },
  roles: [DSO],

  take(report, message) {
    oneOf(report, 'MeteringPointType', ['E18']);
    const unit = lookUp(message.market, 'productionUnits', report, 'MeteringPointUsedDomainLocation');
    for (const period of message.periods(report)) {
      // A unit that moves within the period needs both MGAs to be the sender's.
      const [gate] = during(unit.mga, period.span).map(({ value: mga, ...span }) =>
        message.demandMetering(mga, span, report.offset),
      );
      message.demandExists(unit, 'The production unit', period);
      for (const state of statesOf(unit).filter(({ span }) => overlaps(span, period.span))) {
        const country = countryOf(state.mga, intersect(state.span, period.span));
        message.reviewCountryRules(country, statementOf(state), report.offset);
        reviewMeterValues(message, report, period, country, 'meteringPoint');
      }
      reviewSign(
        message,
        message.report(
          series.productionUnit(unit),
          period,
          { ...meteredEnergy(report), optional: true },
          gate,
        ),
        1,
        report.offset,
      );
    }
  },

  example(builder) {
    const { market, yesterday } = builder;
    for (const mga of builder.mgas(yesterday)) {
      const country = countryOf(mga, yesterday);
      const mayReport = (state: ProductionState): boolean =>
        state.mga === mga && contains(state.span, yesterday) && isAllowedIn(country, statementOf(state));
      const unit = market.within('productionUnits', mga).find((it) => statesOf(it).some(mayReport));
      if (!unit) continue;
      const values = builder.meterValues(series.productionUnit(unit), country, productionFields(unit));
      return { header: {}, series: [values] };
    }
    return undefined;
  },
};
