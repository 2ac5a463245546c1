import { listOf } from '../../text/suggest.js';
import { TSO } from '../../codes/codes.js';
import { withNames } from '../../codes/naming.js';
import * as at from './names.js';
import * as note from './notes.js';
import { eic, optional, textOf, used } from './table.js';
import type { Condition, Row, Rows, Table } from './table.js';

// The six dependency tables of the implementation guide, version 1.8. What has no row is "not used".

const [RR, MFRR, AFRR, FCR] = ['A46', 'A47', 'A51', 'A52'];
/** Scheduled and direct mFRR, and aFRR by central and by local selection. */
const ACTIVATIONS = ['A60', 'A61', 'A67', 'A68'];
const WITHIN_DAY = ['PT60M', 'PT30M', 'PT15M'];
const MARKET_PRODUCTS = Array.from({ length: 16 }, (_, i) => `A${String(i + 1).padStart(2, '0')}`);
const CURRENCIES =
  'BAM BGN CHF CZK DKK EUR GBP HRK HUF ISK LEK LTL MKD NOK PLN RON RSD SAR SEK SKK TRY UAH USD'.split(' ');

const businessType = (...codes: string[]): Row => ({ ...used(...codes), cause: 'businessType' });
const currency: Row = { ...used(...CURRENCIES), cause: 'currency' };

const forBusiness = (...codes: string[]): Condition => ({
  text: `with businessType ${withNames('businessType', codes)}`,
  holds: ({ series }) => codes.includes(textOf(series, 'businessType') ?? ''),
});

const forStandardProduct: Condition = {
  text: `for a standard product, which has ${at.STANDARD}`,
  holds: ({ series }) => at.STANDARD in series.values,
};

const forPricedBid: Condition = {
  text: `in a bid that has a price, with ${at.CURRENCY}, ${at.PRICE_UNIT} and ${at.ENERGY_PRICE} together`,
  holds: ({ series: { values, periods } }) =>
    at.CURRENCY in values ||
    at.PRICE_UNIT in values ||
    periods.some(({ columns }) => at.ENERGY_PRICE in columns),
};

const header = (type: string, processes: string[], roles = [TSO]): Rows => ({
  mRID: used(),
  revisionNumber: used(),
  type: used(type),
  [at.PROCESS]: { ...used(...processes), cause: 'process' },
  [at.SENDER]: eic('sender'),
  [at.SENDER_ROLE]: { ...used(...roles), cause: 'sender' },
  [at.RECEIVER]: { ...eic('receiver'), codes: [at.PLATFORM.code] },
  [at.RECEIVER_ROLE]: { ...used(at.AGGREGATOR), cause: 'receiver' },
  createdDateTime: used(),
});

const BALANCING_SERIES: Rows = {
  mRID: used(),
  curveType: used('A01', 'A03'),
  cancelledTS: optional('A01', 'A02'),
  [at.QUANTITY_UNIT]: used('MAW'),
};

/** Balancing energy bids. */
export const BIDS: Table = {
  dataFlow: 'GLEB-B',
  article: '12.3.b',
  header: {
    ...header('A37', [AFRR, RR, MFRR], [TSO, at.MOL_RESPONSIBLE]),
    [at.SUBJECT]: eic('sender'),
    [at.SUBJECT_ROLE]: used('A27'),
  },
  series: {
    mRID: used(),
    'auction.mRID': used(),
    businessType: businessType('B74'),
    [at.ACQUIRING]: eic('domain'),
    [at.CONNECTING]: eic('domain'),
    [at.QUANTITY_UNIT]: used('MAW'),
    [at.CURRENCY]: { ...currency, only: forPricedBid },
    [at.PRICE_UNIT]: { ...used('MWH'), only: forPricedBid },
    divisible: used('A01', 'A02'),
    linkedBidsIdentification: optional(),
    multipartBidIdentification: optional(),
    exclusiveBidsIdentification: optional(),
    status: { ...used('A06', 'A11'), only: forStandardProduct },
    [at.DIRECTION]: used('A01', 'A02'),
    [at.STANDARD]: optional('A01', 'A05', 'A07'),
    [at.ORIGINAL]: optional('A02', 'A03', 'A04'),
    [at.VALIDITY]: used(),
    Reason: {
      ...optional(),
      only: { text: 'with status A11', holds: ({ series }) => textOf(series, 'status') === 'A11' },
    },
  },
  resolutions: WITHIN_DAY,
  point: { [at.BID_QUANTITY]: used(), [at.ENERGY_PRICE]: { ...used(), only: forPricedBid } },
  notes: [note.oneKindOfLink, note.reasonsOfUnavailableBid, note.productOfBid, note.validityOfBid],
};

/** The current balancing state. */
const STATE: Table = {
  dataFlow: 'GLEB-A',
  article: '12.3.a',
  header: header('A86', ['A16']),
  series: {
    ...BALANCING_SERIES,
    businessType: businessType('B33'),
    [at.DIRECTION]: used('A01', 'A02', 'A03'),
  },
  resolutions: ['PT1M'],
  point: { quantity: used() },
  notes: [note.cancellation],
};

/** Aggregated balancing energy bids. */
const AGGREGATED_BIDS: Table = {
  dataFlow: 'GLEB-E',
  article: '12.3.e',
  header: header('A24', [AFRR, RR, MFRR, ...ACTIVATIONS], [TSO, at.MOL_RESPONSIBLE]),
  series: {
    ...BALANCING_SERIES,
    businessType: businessType('A14'),
    [at.DIRECTION]: used('A01', 'A02'),
    [at.STANDARD]: optional('A01'),
    [at.ORIGINAL]: optional('A02', 'A04'),
  },
  resolutions: WITHIN_DAY,
  point: {
    quantity: {
      ...optional(),
      only: {
        text: `with another ${at.PROCESS} than ${listOf(ACTIVATIONS)}`,
        holds: ({ header }) => !ACTIVATIONS.includes(textOf(header, at.PROCESS) ?? ''),
      },
    },
    secondaryQuantity: {
      ...optional(),
      only: {
        text: `for another product than a standard one, when ${at.PROCESS} is ${AFRR} or ${MFRR}`,
        holds: (subject) =>
          !forStandardProduct.holds(subject) ||
          ![AFRR, MFRR].includes(textOf(subject.header, at.PROCESS) ?? ''),
      },
    },
    [at.UNAVAILABLE]: { ...optional(), only: forStandardProduct },
  },
  notes: [note.cancellation, note.someQuantity],
};

/** Procured balancing capacity. */
const PROCURED_CAPACITY: Table = {
  dataFlow: 'GLEB-F',
  article: '12.3.f',
  header: { ...header('A15', [FCR, AFRR, RR, MFRR]), [at.DECISION]: used() },
  series: {
    ...BALANCING_SERIES,
    businessType: businessType('B95'),
    'mktPSRType.psrType': optional('A03', 'A04', 'A05'),
    [at.PRICE_UNIT]: used('MAW'),
    [at.CURRENCY]: currency,
    [at.DIRECTION]: used('A01', 'A02', 'A03'),
    [at.AGREEMENT]: optional('A01', 'A02', 'A03', 'A04', 'A06', 'A13'),
    // This table alone opens both to the whole code list.
    [at.STANDARD]: optional(...MARKET_PRODUCTS),
    [at.ORIGINAL]: optional(...MARKET_PRODUCTS),
  },
  resolutions: WITHIN_DAY,
  point: { quantity: used(), [at.PROCUREMENT_PRICE]: used() },
  notes: [note.cancellation],
};

/** The two tables on cross-zonal capacity differ in which business types have a quantity, and which an amount. */
const crossZonal = (dataFlow: string, article: string, quantities: string[], amounts: string[]): Table => ({
  dataFlow,
  article,
  header: { ...header('A38', [FCR, AFRR, RR, MFRR]), [at.DECISION]: used() },
  series: {
    ...BALANCING_SERIES,
    businessType: businessType(...quantities, ...amounts),
    [at.ACQUIRING]: eic('domain'),
    [at.CONNECTING]: eic('domain'),
    [at.CURRENCY]: currency,
    [at.AGREEMENT]: used('A01', 'A02', 'A06'),
  },
  resolutions: ['P7D', 'P1D', ...WITHIN_DAY],
  point: {
    quantity: { ...used(), only: forBusiness(...quantities) },
    [at.PROCUREMENT_PRICE]: { ...used(), only: forBusiness(...amounts) },
  },
  notes: [note.cancellation, note.wholeInterval, note.regionOnBothSides],
});

export const ALLOCATION = crossZonal('GLEB-H', '12.3.h', ['C19'], ['A48', 'A47', 'A87']);
export const USE_OF_ALLOCATION = crossZonal('GLEB-I', '12.3.i', ['B96', 'A41'], ['B97', 'B98']);

/** The tables that a Balancing_MarketDocument's type tells apart. */
export const BALANCING_TABLES = [STATE, AGGREGATED_BIDS, PROCURED_CAPACITY, ALLOCATION];
