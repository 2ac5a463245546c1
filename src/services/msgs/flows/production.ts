import { productionDocument } from '../../../documents/ebix/format.js';
import { productionFields } from '../../../documents/series-fields.js';
import { DSO } from '../../../codes/codes.js';
import { during } from '../../../market/responsibility.js';
import { series } from '../../../series/series.js';
import { covers } from '../../../time/span.js';
import { meteredEnergy, reviewSign } from '../checks/metering.js';
import { lookUp, oneOf } from '../checks/values.js';
import { holderDuring } from '../example-builder.js';
import type { InboundFlow } from '../flow.js';

export const productionReport: InboundFlow = {
  code: 'RPMI',
  title: 'Production',
  formats: [productionDocument],
  recognisedBy: { DocumentType: ['E66'], EnergyBusinessProcess: ['E44'] },
  roles: [DSO],

  take(report, message) {
    oneOf(report, 'MeteringPointType', ['E18']);
    const unit = lookUp(message.market, 'productionUnits', report, 'MeteringPointUsedDomainLocation');
    for (const period of message.periods(report)) {
      // A unit that moves within the period needs both MGAs to be the sender's.
      const [gate] = during(unit.mga, period.span).map(({ value: mga, ...span }) =>
        message.demandMetering(mga, span, report.line),
      );
      message.demandExists(unit, 'The production unit', period);
      reviewSign(
        message,
        message.report(
          series.productionUnit(unit),
          period,
          { ...meteredEnergy(report), optional: true },
          gate,
        ),
        1,
        report.line,
      );
    }
  },

  example(builder) {
    const { market, yesterday } = builder;
    const unit = builder
      .mgas(yesterday)
      .flatMap((mga) =>
        market.within('productionUnits', mga).filter((it) => holderDuring(it.mga, yesterday) === mga),
      )
      .find(({ validity }) => covers(validity, yesterday));
    return (
      unit && {
        header: {},
        series: [
          builder.values(series.productionUnit(unit), yesterday, productionFields(unit), 'EnergyQuantity'),
        ],
      }
    );
  },
};
