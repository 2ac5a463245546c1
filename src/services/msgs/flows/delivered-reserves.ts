import { cimActivationDocuments } from '../../../documents/cim/format.js';
import { BSP, DOWN, DSO, NORDIC_DOMAIN, TSO, UP } from '../../../codes/codes.js';
import type { Party, RegulationObject } from '../../../market/entities.js';
import type { Market } from '../../../market/market.js';
import type { ReserveType } from '../../../market/reserves.js';
import { brpsOfObject, during } from '../../../market/responsibility.js';
import { isAllowedIn } from '../../../market/country-rules.js';
import { series } from '../../../series/series.js';
import { productionIn } from '../../../series/terms.js';
import { GATES } from '../../../settlement/gates.js';
import { settlesMisdelivery } from '../../../settlement/imbalance.js';
import { quote } from '../../../text/suggest.js';
import { common, contains } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { spansOf } from '../../../time/timeline.js';
import { energy } from '../checks/samples.js';
import { oneOf, partyIn, regulationObjectIn, required } from '../checks/values.js';
import { holderDuring } from '../example-builder.js';
import type { InboundFlow } from '../flow.js';

/** CIM has codes of its own for FCR, aFRR and mFRR. */
const TYPES: Record<string, ReserveType> = {
  A95: 'A11',
  A96: 'A12',
  A97: 'A10',
  A10: 'A10',
  A11: 'A11',
  A12: 'A12',
};

/** The status "delta" makes a series a misdelivery (Handbook 5.4.2.1). */
const DELTA = 'A73';
const ACTIVATED = 'A07';

/** When a party may report for a regulation object: as its TSO, its BSP, or the datahub of one of its units. */
function mandateOf(market: Market, owner: RegulationObject, party: Party): Span[] {
  const asHub = productionIn(market, owner).flatMap(({ mga, span }) =>
    common(spansOf(mga.datahub, party), span),
  );
  const asTso = owner.mba.filter(({ value }) => value.tso === party);
  return [...asTso, ...spansOf(owner.bsp, party), ...asHub];
}

export const deliveredReserves: InboundFlow = {
  code: 'DERI',
  formats: cimActivationDocuments,
  recognisedBy: { type: ['A83'] },
  roles: [BSP, TSO, DSO],

  take(report, message) {
    const { market, party } = message;
    const type = TYPES[oneOf(report, 'businessType', Object.keys(TYPES), 'businessType')];
    const { owner, mba } = regulationObjectIn(
      market,
      report,
      'registeredResource.mRID',
      'connecting_Domain.mRID',
    );
    const direction = oneOf(report, 'flowDirection.direction', [UP, DOWN]);
    const provided = spansOf(
      during(owner.bsp, owner.validity),
      partyIn(market, report, 'resourceProvider_MarketParticipant.mRID'),
    );
    const status = required(report, 'marketObjectStatus.status');
    const isMisdelivery = status.text === DELTA;
    if (!isMisdelivery && status.text !== ACTIVATED)
      message.addFinding(
        'odd-status',
        `The status ${quote(status.text)} is taken to mean delivered energy. Use ${ACTIVATED} for that, and ${DELTA} for a misdelivery.`,
        status.offset,
      );
    if (isMisdelivery && !settlesMisdelivery(mba))
      message.addFinding(
        'misdelivery-outside-finland',
        `The status ${DELTA} marks a misdelivery, which only Finland settles. This one enters no imbalance.`,
        status.offset,
      );
    else
      message.reviewCountryRules(
        mba.country,
        { about: 'deliveredReserves', businessType: type },
        report.offset,
      );
    const target = (isMisdelivery ? series.misdelivery : series.delivered)(owner, type, direction);
    for (const period of message.periods(report)) {
      message.demandObjectIn(owner, mba, period.span, report.offset);
      message.demand(
        mandateOf(market, owner, party),
        period.span,
        'sender',
        'The sender is not the TSO, the BSP or the datahub of the regulation object',
        report.offset,
      );
      message.demand(
        provided,
        period.span,
        'party',
        'The resource provider is not the BSP of the regulation object',
        report.offset,
      );
      message.demand(
        brpsOfObject(owner),
        period.span,
        'party',
        'The regulation object has no BRP',
        report.offset,
      );
      const reading = { ...energy(report, 'measurement_Unit.name', 'quantity'), unsigned: !isMisdelivery };
      message.report(target, period, reading, GATES.deliveredReserves);
    }
  },

  example(builder) {
    const { market, party, yesterday } = builder;
    for (const owner of market.all('regulationObjects')) {
      const mba = holderDuring(owner.mba, yesterday);
      const bsp = holderDuring(owner.bsp, yesterday);
      if (
        !bsp ||
        !mba ||
        !isAllowedIn(mba.country, { about: 'deliveredReserves', businessType: 'A12' }) ||
        !holderDuring(brpsOfObject(owner), yesterday) ||
        !mandateOf(market, owner, party).some((span) => contains(span, yesterday))
      )
        continue;
      const fields = {
        'resourceProvider_MarketParticipant.mRID': bsp,
        businessType: 'A96',
        'acquiring_Domain.mRID': NORDIC_DOMAIN,
        'connecting_Domain.mRID': mba,
        'measurement_Unit.name': 'MWH',
        'flowDirection.direction': UP,
        'marketObjectStatus.status': ACTIVATED,
        'registeredResource.mRID': owner,
      };
      return {
        header: { type: 'A83' },
        series: [builder.values(series.delivered(owner, 'A12', UP), yesterday, fields, 'quantity')],
      };
    }
    return undefined;
  },
};
