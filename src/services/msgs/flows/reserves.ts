import type { Document, Fields, ReadSeries } from '../../../documents/model.js';
import { reserveAllocationDocument } from '../../../documents/reserve-allocation/format.js';
import { allocationFields, reasonFields } from '../../../documents/series-fields.js';
import { BRP, BSP, DOWN, TSO, UP, describeRole } from '../../../codes/codes.js';
import type { ActivatedReserve, CapacityReserve, Party } from '../../../market/entities.js';
import { BSP_GO_LIVE } from '../../../market/milestones.js';
import { RESERVES, RESERVE_TYPES, capacityDirections, reasonMismatch } from '../../../market/reserves.js';
import type { ReserveType } from '../../../market/reserves.js';
import { holdersOfReserves } from '../../../market/responsibility.js';
import { mbasOf, validityIn } from '../../../market/validity.js';
import { series } from '../../../series/series.js';
import type { Series } from '../../../series/series.js';
import { GATES } from '../../../settlement/gates.js';
import { common, contains, covers } from '../../../time/span.js';
import type { Span } from '../../../time/span.js';
import { spansOf } from '../../../time/timeline.js';
import type { Inbound } from '../checks/inbound.js';
import type { CheckedPeriod } from '../checks/periods.js';
import { reject } from '../checks/rejection.js';
import { amount, energy, power } from '../checks/samples.js';
import type { SampleColumn } from '../checks/samples.js';
import { newId } from '../checks/structure.js';
import { lookUp, oneOf, partyIn, regulationObjectIn, required } from '../checks/values.js';
import { holderDuring } from '../example-builder.js';
import type { ExampleBuilder } from '../example-builder.js';
import type { InboundFlow } from '../flow.js';

// A TSO may report any valid combination of codes. One that the market lacks is added to it.

function codesOf(
  report: ReadSeries,
  { header }: Inbound,
): { businessType: ReserveType; reasonCode: string; secondReasonCode?: string } {
  const businessType = oneOf(report, 'BusinessType', RESERVE_TYPES, 'businessType');
  oneOf(header, 'ProcessType', [RESERVES[businessType].processType], 'process');
  if (report.values.Currency) oneOf(report, 'Currency', ['EUR']);
  const reasons = report.groups.Reason ?? reject('missing', 'Reason is missing.', report.offset);
  const [reasonCode, secondReasonCode] = reasons.map((reason) => required(reason, 'ReasonCode').text);
  const mismatch = reasonMismatch(businessType, reasonCode, secondReasonCode);
  if (mismatch) reject('businessType', mismatch, reasons[0].offset);
  return { businessType, reasonCode, secondReasonCode };
}

const heldBy = (party: Party, ...[owners, spans]: Parameters<typeof holdersOfReserves>): Span[] =>
  holdersOfReserves(owners, spans).flatMap((holder) => (holder.party === party ? [holder.span] : []));

function reportReserves(
  message: Inbound,
  reserves: Series,
  period: CheckedPeriod,
  reading: SampleColumn,
): void {
  message.report(reserves, period, { ...reading, unsigned: true }, GATES.tsoData);
  const factor = message.exchange.sandbox.scenario.settings.paymentSign === 'negative' ? 1 : -1;
  message.report(series.amount(reserves), period, { ...amount, factor }, GATES.tsoData);
}

function exampleOf(
  builder: ExampleBuilder,
  documentType: string,
  reserve: ActivatedReserve | CapacityReserve,
  values: Series,
  fields: Fields,
): Document {
  const { businessType, reasonCode } = reserve;
  const Reason = reasonFields(
    reasonCode,
    'secondReasonCode' in reserve ? reserve.secondReasonCode : undefined,
  );
  return {
    header: { DocumentType: documentType, ProcessType: RESERVES[businessType].processType },
    series: [
      builder.values(values, builder.yesterday, { ...fields, BusinessType: businessType, Reason }, 'Qty'),
    ],
  };
}

export const activatedReserve: InboundFlow = {
  code: 'ACRI',
  formats: [reserveAllocationDocument],
  recognisedBy: { DocumentType: ['A38'] },
  roles: [TSO],

  take(report, message) {
    const { market } = message;
    const codes = codesOf(report, message);
    const { owner, mba } = regulationObjectIn(market, report, 'ReserveObject', 'AcquiringArea');
    message.demandTso(mba, report.offset);
    const direction = oneOf(report, 'Direction', [UP, DOWN]);
    const held = heldBy(partyIn(market, report, 'TenderingParty'), owner, owner.validity);
    const known = market
      .within('activatedReserves', owner)
      .filter(
        (it) =>
          it.businessType === codes.businessType &&
          it.reasonCode === codes.reasonCode &&
          it.secondReasonCode === codes.secondReasonCode,
      );
    const added = { id: newId('activated', owner.id, ...Object.values(codes)) };
    if (known.length === 0)
      message.draft.edit('activatedReserves', added.id, (entry) =>
        entry.set({ regulationObject: owner.id, ...codes }),
      );

    for (const period of message.periods(report)) {
      message.demandObjectIn(owner, mba, period.span, report.offset);
      message.demand(
        held,
        period.span,
        'party',
        "TenderingParty is not the regulation object's BSP, or its BRP before the BSP go-live,",
        report.offset,
      );
      const reserve = known.find(({ validity }) => covers(validity, period.span)) ?? known.at(0);
      if (reserve) message.demandExists(reserve, 'This kind of reserve', period);
      reportReserves(
        message,
        series.activation(reserve ?? added, direction),
        period,
        energy(report, 'MeasureUnitQuantity', 'Qty'),
      );
    }
  },

  example(builder) {
    for (const reserve of builder.market.all('activatedReserves')) {
      const owner = reserve.regulationObject;
      const holder = holdersOfReserves(owner, common(reserve.validity, owner.validity)).find(({ span }) =>
        contains(span, builder.yesterday),
      );
      const mba = holderDuring(mbasOf(owner), builder.yesterday);
      if (!holder || mba?.tso !== builder.party) continue;
      return exampleOf(
        builder,
        'A38',
        reserve,
        series.activation(reserve, UP),
        allocationFields(holder.party, mba, UP, owner),
      );
    }
    return undefined;
  },
};

export const capacityReserve: InboundFlow = {
  code: 'CREI',
  formats: [reserveAllocationDocument],
  recognisedBy: { DocumentType: ['A81'] },
  roles: [TSO],

  take(report, message) {
    const { market } = message;
    const { businessType, reasonCode } = codesOf(report, message);
    const mba = lookUp(market, 'mbas', report, 'AcquiringArea');
    message.demandTso(mba, report.offset);
    const direction = oneOf(report, 'Direction', capacityDirections(reasonCode));
    const provider = partyIn(market, report, 'TenderingParty');

    for (const period of message.periods(report)) {
      const { span, read } = period;
      if (span.from < BSP_GO_LIVE && span.to > BSP_GO_LIVE)
        reject('interval', 'The interval spans the BSP go-live.', read.offset);
      const role = span.from < BSP_GO_LIVE ? BRP : BSP;
      if (!covers(spansOf(provider.roles, role), span))
        reject(
          'party',
          `For this period, TenderingParty must have the role ${describeRole(role)}.`,
          report.offset,
        );
      message.demandArea(mba, span, report.offset);
      const isThis = (it: CapacityReserve): boolean =>
        it.mba === mba && it.reasonCode === reasonCode && covers(heldBy(provider, it, it.validity), span);
      const known = market.within('capacityReserves', provider).find(isThis);
      const id = known?.id ?? newId('capacity', mba.id, provider.id, reasonCode);
      if (!known)
        message.draft.edit('capacityReserves', id, (entry) =>
          entry.set({
            mba: mba.id,
            [role === BRP ? 'brp' : 'bsp']: provider.id,
            businessType,
            reasonCode,
          }),
        );
      reportReserves(
        message,
        series.capacity({ id }, direction),
        period,
        power(report, 'MeasureUnitQuantity', 'Qty'),
      );
    }
  },

  example(builder) {
    for (const reserve of builder.market.all('capacityReserves')) {
      const holder = holdersOfReserves(reserve, validityIn(reserve)).find(({ span }) =>
        contains(span, builder.yesterday),
      );
      if (!holder || reserve.mba.tso !== builder.party) continue;
      const [direction] = capacityDirections(reserve.reasonCode);
      return exampleOf(
        builder,
        'A81',
        reserve,
        series.capacity(reserve, direction),
        allocationFields(holder.party, reserve.mba, direction),
      );
    }
    return undefined;
  },
};
