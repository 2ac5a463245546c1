import { XMLParser } from 'fast-xml-parser';
import { matches } from '../support/match.js';
import { PASSWORD } from '../support/mock.js';

// Documents written from the guide's tables, apart from the mock's own writer.

export const FINGRID = '10X1001A1001A264';
export const STATNETT = '10X1001A1001A38Y';
export const FI = '10YFI-1--------U';
export const SE1 = '10Y1001A1001A44P';
export const NORDIC = '10Y1001A1001A91G';
export const HOUR = '2025-11-10T07:00Z/2025-11-10T08:00Z';
export const STANDARD = 'standard_MarketProduct.marketProductType';
export const ORIGINAL = 'original_MarketProduct.marketProductType';
export const PROCESS = 'process.processType';
export const PRICE = 'procurement_Price.amount';
export const DECISION = 'allocationDecision_DateAndOrTime.dateTime';

const words = (text) => text.trim().split(/\s+/);
const PARTIES = `sender_MarketParticipant.mRID sender_MarketParticipant.marketRole.type
  receiver_MarketParticipant.mRID receiver_MarketParticipant.marketRole.type`;

/** The order of the official schemas' elements. */
const ORDER = {
  ReserveBid_MarketDocument: words(`mRID revisionNumber type ${PROCESS} ${PARTIES} createdDateTime
    reserveBid_Period.timeInterval domain.mRID subject_MarketParticipant.mRID
    subject_MarketParticipant.marketRole.type Bid_TimeSeries`),
  Bid_TimeSeries: words(`mRID auction.mRID businessType acquiring_Domain.mRID connecting_Domain.mRID
    provider_MarketParticipant.mRID quantity_Measure_Unit.name currency_Unit.name price_Measure_Unit.name divisible
    linkedBidsIdentification multipartBidIdentification exclusiveBidsIdentification blockBid status priority
    registeredResource.mRID flowDirection.direction stepIncrementQuantity energyPrice_Measure_Unit.name
    marketAgreement.type marketAgreement.mRID marketAgreement.createdDateTime activation_ConstraintDuration.duration
    resting_ConstraintDuration.duration minimum_ConstraintDuration.duration maximum_ConstraintDuration.duration
    ${STANDARD} ${ORIGINAL} validity_Period.timeInterval Period AvailableMBA_Domain AvailableBiddingZone_Domain Reason
    Linked_BidTimeSeries ProcuredFor_MarketParticipant SharedWith_MarketParticipant ExchangedWith_MarketParticipant`),
  Balancing_MarketDocument: words(`mRID revisionNumber type ${PROCESS} ${PARTIES} createdDateTime docStatus
    controlArea_Domain.mRID area_Domain.mRID ${DECISION} period.timeInterval TimeSeries`),
  TimeSeries: words(`mRID businessType acquiring_Domain.mRID connecting_Domain.mRID type_MarketAgreement.type
    ${STANDARD} ${ORIGINAL} mktPSRType.psrType flowDirection.direction currency_Unit.name quantity_Measure_Unit.name
    price_Measure_Unit.name curveType cancelledTS Period`),
  Point: words(`position quantity.quantity minimum_Quantity.quantity price.amount energy_Price.amount quantity
    secondaryQuantity unavailable_Quantity.quantity activation_Price.amount ${PRICE} min_Price.amount max_Price.amount
    imbalance_Price.amount imbalance_Price.category flowDirection.direction Financial_Price`),
};

function element(name, value, attributes = '') {
  if (value === undefined) return '';
  if (Array.isArray(value)) return value.map((each) => element(name, each)).join('');
  if (name.endsWith('imeInterval') && typeof value === 'string') {
    const [start, end] = value.split('/');
    return element(name, { start, end });
  }
  if (typeof value !== 'object') {
    const scheme = /(omain|Participant|Resource)\.mRID$/.test(name) ? ' codingScheme="A01"' : '';
    return `<${name}${scheme}>${value}</${name}>\n`;
  }
  const names = new Set([...(ORDER[name] ?? []), ...Object.keys(value)]);
  return `<${name}${attributes}>\n${[...names].map((each) => element(each, value[each])).join('')}</${name}>\n`;
}

const header = {
  revisionNumber: 1,
  'sender_MarketParticipant.mRID': FINGRID,
  'sender_MarketParticipant.marketRole.type': 'A04',
  'receiver_MarketParticipant.mRID': '10X1001A1001A450',
  'receiver_MarketParticipant.marketRole.type': 'A32',
  createdDateTime: '2025-11-10T08:30:00Z',
};
const balancing = { ...header, 'area_Domain.mRID': FI, 'period.timeInterval': HOUR };
const decided = { ...balancing, [PROCESS]: 'A51', [DECISION]: '2025-11-09T07:30:00Z' };
const curve = { curveType: 'A03', 'quantity_Measure_Unit.name': 'MAW' };
const up = { 'flowDirection.direction': 'A01' };
const euro = { 'currency_Unit.name': 'EUR' };
const border = { 'acquiring_Domain.mRID': FI, 'connecting_Domain.mRID': SE1 };
const crossZonal = { ...curve, ...euro, ...border, 'type_MarketAgreement.type': 'A01' };

/** For each article, a document with what is used and no more. A bid has a price and a standard product. */
export const BASE = {
  A: {
    header: { ...balancing, type: 'A86', [PROCESS]: 'A16' },
    series: { ...curve, ...up, businessType: 'B33' },
    period: { resolution: 'PT1M' },
    point: { quantity: 12 },
  },
  B: {
    header: {
      ...header,
      type: 'A37',
      [PROCESS]: 'A47',
      'reserveBid_Period.timeInterval': HOUR,
      'domain.mRID': FI,
      'subject_MarketParticipant.mRID': FINGRID,
      'subject_MarketParticipant.marketRole.type': 'A27',
    },
    series: {
      ...{ 'auction.mRID': 'auction', businessType: 'B74', ...border, 'quantity_Measure_Unit.name': 'MAW' },
      ...{ ...euro, 'price_Measure_Unit.name': 'MWH', divisible: 'A01', status: { value: 'A06' }, ...up },
      ...{ [STANDARD]: 'A01', 'validity_Period.timeInterval': HOUR },
    },
    point: { 'quantity.quantity': 10, 'energy_Price.amount': 55.5 },
  },
  E: {
    header: { ...balancing, type: 'A24', [PROCESS]: 'A46' },
    series: { ...curve, ...up, businessType: 'A14' },
    point: { quantity: 300 },
  },
  F: {
    header: { ...decided, type: 'A15' },
    series: { ...curve, ...up, ...euro, businessType: 'B95', 'price_Measure_Unit.name': 'MAW' },
    point: { quantity: 30, [PRICE]: 9.5 },
  },
  H: {
    header: { ...decided, type: 'A38' },
    series: { ...crossZonal, businessType: 'C19' },
    point: { quantity: 80 },
  },
  I: {
    header: { ...decided, type: 'A38' },
    series: { ...crossZonal, businessType: 'B96' },
    point: { quantity: 60 },
  },
};

export function seriesOf(article, mRID, { series, period, point, positions = [1] } = {}) {
  const base = BASE[article];
  const Point = positions.map((position) => ({ position, ...base.point, ...point }));
  const Period = { timeInterval: HOUR, resolution: 'PT60M', ...base.period, ...period, Point };
  return { mRID, ...base.series, Period, ...series };
}

let count = 0;

/** `change` has `header`, `series`, `period`, `point` and `positions` for the series "s1", or `all` the series. */
export function documentOf(article, { version, all, ...change } = {}) {
  const [root, name, namespace] =
    article === 'B'
      ? ['ReserveBid_MarketDocument', 'Bid_TimeSeries', `451-7:reservebiddocument:${version ?? '7:2'}`]
      : ['Balancing_MarketDocument', 'TimeSeries', `451-6:balancingdocument:${version ?? '4:1'}`];
  const series = all ?? [...(article === 'I' ? [seriesOf('H', 'h1')] : []), seriesOf(article, 's1', change)];
  const content = { mRID: `document-${++count}`, ...BASE[article].header, ...change.header, [name]: series };
  return element(root, content, ` xmlns="urn:iec62325.351:tc57wg16:${namespace}"`);
}

export const basic = (user, password = PASSWORD) =>
  `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;

const parser = new XMLParser({
  parseTagValue: false,
  isArray: (name) => /^(Reason|Rejected_TimeSeries)$/.test(name),
});

/** `verdict` is A01 or A02. `causes` are lines such as "A77 s1: blockBid is not used", without their line numbers. */
export async function submit({ url }, body, { user = 'tso-fi', headers, ...options } = {}) {
  const response = await fetch(`${url}/transparency/submit`, {
    method: 'POST',
    body,
    headers: { 'content-type': 'application/xml', authorization: basic(user), ...headers },
    ...options,
  });
  const text = await response.text();
  const ack = text.startsWith('<') ? parser.parse(text).Acknowledgement_MarketDocument : undefined;
  const [verdict, ...general] = ack?.Reason ?? [];
  const line = (id, reason) => `${reason.code}${id}: ${reason.text.replace(/^Line \d+: /, '')}`;
  return {
    status: response.status,
    headers: response.headers,
    explanation: response.headers.get('x-mock-explanation'),
    findings: response.headers.get('x-mock-findings'),
    text,
    ack,
    verdict: verdict?.code,
    causes: [
      ...general.map((reason) => line('', reason)),
      ...(ack?.Rejected_TimeSeries ?? []).flatMap(({ mRID, Reason }) =>
        Reason.map((it) => line(` ${mRID}`, it)),
      ),
    ],
  };
}

/** Assertions on a mock. A rejection must have exactly the causes that start with `starts`. */
export const judgeWith = (t, mock) => ({
  async accepts(article, change, name = `${article} takes ${JSON.stringify(change)}`) {
    const { verdict, causes, findings } = await submit(mock, documentOf(article, change));
    t.strictSame({ verdict, causes, findings }, { verdict: 'A01', causes: [], findings: null }, name);
  },
  async doubts(article, change, pattern) {
    matches(
      t,
      await submit(mock, documentOf(article, change)),
      { verdict: 'A01', findings: pattern },
      String(pattern),
    );
  },
  async rejects(article, change, ...starts) {
    const { verdict, causes } = await submit(mock, documentOf(article, change));
    const found = causes.map((cause, index) => (cause.startsWith(starts[index]) ? starts[index] : cause));
    t.strictSame([verdict, ...found], ['A02', ...starts], `${article}: ${starts[0]}`);
  },
});
