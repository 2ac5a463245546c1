import { productionDocument } from '../../../documents/ebix/format.js';
import { productionFields } from '../../../documents/series-fields.js';
import { DSO } from '../../../codes/codes.js';
import { series } from '../../../series/series.js';
import { contains } from '../../../time/span.js';
import { meteredEnergy, reviewSign } from '../checks/metering.js';
import { lookUp, oneOf } from '../checks/values.js';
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
      const gate = message.demandMetering(unit.mga, period.span, report.line);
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
      .flatMap((mga) => market.within('productionUnits', mga))
      .find(({ span }) => contains(span, yesterday));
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
