import { exchangeDocument } from '../../../documents/ebix/format.js';
import { exchangeFields } from '../../../documents/series-fields.js';
import { DSO, describeCode } from '../../../codes/codes.js';
import { validityOfExchange } from '../../../market/validity.js';
import { series } from '../../../series/series.js';
import { GATES, stricterGate } from '../../../settlement/gates.js';
import { covers } from '../../../time/span.js';
import { countryOf } from '../checks/inbound.js';
import { meteredEnergy, reviewMeterValues } from '../checks/metering.js';
import { reject } from '../checks/rejection.js';
import { lookUp, oneOf } from '../checks/values.js';
import type { InboundFlow } from '../flow.js';

const PLACES = [
  'MeteringGridAreaUsedDomainLocation',
  'InAreaUsedDomainLocation',
  'OutAreaUsedDomainLocation',
];

export const mgaExchange: InboundFlow = {
  code: 'MGXI',
  formats: [exchangeDocument],
  recognisedBy: { DocumentType: ['E31'], EnergyBusinessProcess: ['E44'] },
  roles: [DSO],

  take(report, message) {
    const { market } = message;
    oneOf(report, 'MeteringPointType', ['E20']);
    const [own, inMga, outMga] = PLACES.map((name) => lookUp(market, 'mgas', report, name));
    if (own !== inMga && own !== outMga)
      reject('area', `${PLACES[0]} must be the In or the Out area.`, report.values[PLACES[0]]?.offset);
    for (const period of message.periods(report)) {
      const gate = stricterGate(
        message.demandMetering(own, period.span, report.offset),
        GATES.meteredData[countryOf(own === inMga ? outMga : inMga, period.span)],
        period.span.from,
      );
      const exchange = market
        .within('exchanges', inMga)
        .find(
          (it) =>
            (it.inMga === inMga ? it.outMga : it.inMga) === outMga &&
            covers(validityOfExchange(it), period.span),
        );
      if (!exchange)
        reject(
          'area',
          `${describeCode(inMga)} and ${describeCode(outMga)} are not neighbours for the whole period.`,
          report.offset,
        );
      reviewMeterValues(message, report, period, countryOf(own, period.span), 'aggregated');
      const claim = series.claim(series.exchange(exchange), own === exchange.inMga ? 'in' : 'out');
      message.report(
        claim,
        period,
        { ...meteredEnergy(report), factor: inMga === exchange.inMga ? 1 : -1 },
        gate,
      );
      message.confirm({
        dataFlow: 'MGCO',
        subject: exchange.id,
        span: period.span,
        gate: GATES.exchangeConfirmation,
      });
    }
  },

  example(builder) {
    const { market, yesterday } = builder;
    for (const own of builder.mgas(yesterday)) {
      const open = market.within('exchanges', own).filter((it) => covers(validityOfExchange(it), yesterday));
      // One with a neighbour's MGA shows matching best.
      const it = open.find(({ averageMw }) => averageMw !== undefined) ?? open.at(0);
      if (it)
        return {
          header: {},
          series: [
            builder.meterValues(
              series.exchange(it),
              countryOf(own, yesterday),
              exchangeFields(own, it.inMga, it.outMga),
            ),
          ],
        };
    }
    return undefined;
  },
};
