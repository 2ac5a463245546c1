import { plannedResourceDocument } from '../../../documents/planned-resource/format.js';
import { planFields } from '../../../documents/series-fields.js';
import { TSO } from '../../../codes/codes.js';
import { brpsOfObject } from '../../../market/responsibility.js';
import { isAllowedIn } from '../../../market/country-rules.js';
import { series } from '../../../series/series.js';
import { GATES } from '../../../settlement/gates.js';
import { spansOf } from '../../../time/timeline.js';
import { energy } from '../checks/samples.js';
import { oneOf, partyIn, regulationObjectIn } from '../checks/values.js';
import { holderDuring } from '../example-builder.js';
import type { InboundFlow } from '../flow.js';

const PLAN = { about: 'productionPlan' } as const;

export const productionPlanReport: InboundFlow = {
  code: 'PRPI',
  formats: [plannedResourceDocument],
  recognisedBy: { DocumentType: ['A14'] },
  roles: [TSO],

  take(report, message) {
    const { market, header } = message;
    oneOf(header, 'ProcessType', ['A17'], 'process');
    oneOf(report, 'BusinessType', ['A01'], 'businessType');
    const { owner, mba } = regulationObjectIn(market, report, 'ResourceObject', 'ConnectingArea');
    message.demandTso(mba, report.offset);
    message.reviewCountryRules(mba.country, PLAN, report.offset);
    const held = spansOf(brpsOfObject(owner), partyIn(market, report, 'ResourceProvider'));
    for (const period of message.periods(report)) {
      message.demandObjectIn(owner, mba, period.span, report.offset);
      message.demand(
        held,
        period.span,
        'party',
        'ResourceProvider is not the BRP of the regulation object',
        report.offset,
      );
      message.report(series.plan(owner), period, energy(report, 'MeasurementUnit', 'Qty'), GATES.tsoData);
    }
  },

  example(builder) {
    for (const owner of builder.market.all('regulationObjects')) {
      const brp = holderDuring(brpsOfObject(owner), builder.ahead);
      const mba = holderDuring(owner.mba, builder.ahead);
      if (!brp || !mba || mba.tso !== builder.party || !isAllowedIn(mba.country, PLAN)) continue;
      const values = builder.values(series.plan(owner), builder.ahead, planFields(owner, mba, brp), 'Qty');
      return { header: { DocumentType: 'A14', ProcessType: 'A17' }, series: [values] };
    }
    return undefined;
  },
};
