import { cimPublicationDocument } from '../../../documents/cim/format.js';
import type { Fields, ReadSeries, TimeSeries } from '../../../documents/model.js';
import { MONEY_DECIMALS } from '../../../documents/points.js';
import { publicationDocument } from '../../../documents/publication/format.js';
import { priceFields } from '../../../documents/series-fields.js';
import { CURRENCIES, DATA_PROVIDER, DOWN, NEMO, TSO, UP, describeCode } from '../../../codes/codes.js';
import type { Mba } from '../../../market/entities.js';
import { spanOfPrice } from '../../../series/price-types.js';
import { AUCTIONS, DOWN_PRICE, MAIN_DIRECTION, SPOT, UP_PRICE, series } from '../../../series/series.js';
import type { PriceType, Series } from '../../../series/series.js';
import { GATES } from '../../../settlement/gates.js';
import type { Span } from '../../../time/span.js';
import type { Inbound } from '../checks/inbound.js';
import { reject } from '../checks/rejection.js';
import { direction, priceColumn } from '../checks/samples.js';
import { codeOf, lookUp, oneOf, required } from '../checks/values.js';
import type { ExampleBuilder } from '../example-builder.js';
import type { InboundFlow } from '../flow.js';

const NEG = {
  inArea: 'InArea',
  outArea: 'OutArea',
  auction: 'ContractType',
  currency: 'Currency',
  unit: 'MeasureUnitPrice',
  price: 'Price',
};

const CIM: typeof NEG = {
  inArea: 'in_Domain.mRID',
  outArea: 'out_Domain.mRID',
  auction: 'contract_MarketAgreement.type',
  currency: 'currency_Unit.name',
  unit: 'price_Measure_Unit.name',
  price: 'price.amount',
};

const AFRR_PROCESS = 'A51';

/** An up or a down price is that of mFRR, unless the document's process is aFRR. */
function seriesFor(message: Inbound, report: ReadSeries, price: Series<'price'>): Series {
  const { id, type, currency } = price;
  const isAfrr = message.header.values.ProcessType?.text === AFRR_PROCESS;
  if (!isAfrr || (type !== UP_PRICE && type !== DOWN_PRICE)) return price;
  if (currency !== 'EUR')
    message.addFinding(
      'afrr-currency',
      `Settlement is in EUR, so an aFRR price in ${currency} enters no price or amount.`,
      report.values.Currency?.offset,
    );
  return series.afrrPrice(id, type === UP_PRICE ? UP : DOWN, currency);
}

function takePrices(report: ReadSeries, message: Inbound, names: typeof NEG, type: PriceType): void {
  const mba = lookUp(message.market, 'mbas', report, names.inArea);
  if (lookUp(message.market, 'mbas', report, names.outArea) !== mba)
    reject('area', `${names.inArea} and ${names.outArea} must be the same MBA.`, report.offset);
  if (message.role === TSO) message.demandTso(mba, report.offset);
  if (report.values[names.unit]) oneOf(report, names.unit, ['MWH'], 'quantity');
  const isDirection = type === MAIN_DIRECTION;
  const currency = isDirection ? 'EUR' : oneOf(report, names.currency, CURRENCIES);
  const auction = type === 'A69' ? oneOf(report, names.auction, AUCTIONS) : undefined;
  const target = seriesFor(message, report, series.price(mba.id, type, currency, auction));
  for (const period of message.periods(report)) {
    message.demandArea(mba, period.span, report.offset);
    message.demandExists({ validity: [spanOfPrice(mba, type)] }, `Business type ${type} in this MBA`, period);
    message.report(
      target,
      period,
      isDirection ? direction : priceColumn(names.price),
      message.role === TSO ? GATES.tsoData : GATES.pxData,
    );
  }
}

/** Finland's, if the sender may report it. */
function exampleArea({ market, party, role }: ExampleBuilder): Mba | undefined {
  const areas = market.all('mbas').filter(({ tso }) => role !== TSO || tso === party);
  return areas.find(({ country }) => country === 'FI') ?? areas.at(0);
}

function wholeEuros(
  builder: ExampleBuilder,
  mba: Mba,
  type: PriceType,
  span: Span,
  fields: Fields,
  element: string,
): TimeSeries {
  return builder.values(
    series.price(mba.id, type),
    span,
    fields,
    { element, decimals: MONEY_DECIMALS },
    { grain: 100 },
  );
}

export const spotPrice: InboundFlow = {
  code: 'SPTI',
  formats: [publicationDocument],
  recognisedBy: { DocumentType: ['A44'], ProcessType: ['A01', 'A02', 'Z15'] },
  roles: [NEMO, DATA_PROVIDER],
  viaSelectingService: true,

  take: (report, message) =>
    takePrices(report, message, NEG, oneOf(report, 'BusinessType', [SPOT, 'A69', 'A06'], 'businessType')),

  example(builder) {
    const mba = exampleArea(builder);
    const header = { DocumentType: 'A44', ProcessType: 'A01' };
    return (
      mba && {
        header,
        series: [wholeEuros(builder, mba, SPOT, builder.ahead, priceFields(mba, SPOT), NEG.price)],
      }
    );
  },
};

export const cimSpotPrice: InboundFlow = {
  code: 'SPCI',
  formats: [cimPublicationDocument],
  recognisedBy: { type: ['A52', 'A44'] },
  roles: [DATA_PROVIDER, NEMO],
  viaSelectingService: true,

  // The guidelines' own example has a German area, and A69 for a price with no auction.
  take(report, message) {
    const area = required(report, CIM.inArea);
    if (!message.market.byCode('mbas', codeOf(area))) {
      const isLast = report.offset === message.document.series.at(-1)?.offset;
      if (isLast && message.reports.length === 0)
        reject(
          'area',
          `${describeCode(codeOf(area))} is not a known MBA, and no other series has one.`,
          area.offset,
        );
      return message.addFinding(
        'foreign-area',
        `${describeCode(codeOf(area))} is not a Nordic MBA, so its prices were ignored.`,
        area.offset,
      );
    }
    const type = oneOf(report, 'businessType', [SPOT, 'A69'], 'businessType');
    takePrices(
      report,
      message,
      CIM,
      AUCTIONS.some((it) => it === report.values[CIM.auction]?.text) ? type : SPOT,
    );
  },

  example(builder) {
    const mba = exampleArea(builder);
    const fields = {
      businessType: SPOT,
      [CIM.inArea]: mba,
      [CIM.outArea]: mba,
      [CIM.currency]: 'EUR',
      [CIM.unit]: 'MWH',
      curveType: 'A01',
    };
    return (
      mba && {
        header: { type: 'A52' },
        series: [wholeEuros(builder, mba, SPOT, builder.ahead, fields, CIM.price)],
      }
    );
  },
};

const REGULATION_TYPES = [UP_PRICE, DOWN_PRICE, MAIN_DIRECTION, 'B23', 'B24', 'B25', 'Z74', 'Z75'] as const;

export const regulationPrices: InboundFlow = {
  code: 'REPI',
  formats: [publicationDocument],
  recognisedBy: { DocumentType: ['A44'], ProcessType: ['A30', AFRR_PROCESS] },
  roles: [TSO],

  take: (report, message) =>
    takePrices(report, message, NEG, oneOf(report, 'BusinessType', REGULATION_TYPES, 'businessType')),

  example(builder) {
    const mba = exampleArea(builder);
    const header = { DocumentType: 'A44', ProcessType: 'A30' };
    return (
      mba && {
        header,
        series: [
          wholeEuros(builder, mba, UP_PRICE, builder.yesterday, priceFields(mba, UP_PRICE), NEG.price),
        ],
      }
    );
  },
};
