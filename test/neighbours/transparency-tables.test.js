import t from 'tap';
import { matches } from '../support/match.js';
import { start } from '../support/mock.js';
import { BASE, DECISION, FI, FINGRID, ORIGINAL, PRICE, PROCESS, STANDARD } from './transparency-client.js';
import { documentOf, judgeWith, submit } from './transparency-client.js';

// Each row of the guide's six tables. What an article uses is in BASE.

const mock = await start(t);
const party = { mRID: FINGRID };
const schemed = (xml) => xml.replaceAll(`<mRID>${FINGRID}`, `<mRID codingScheme="A01">${FINGRID}`);

/** A valid value for every optional element of the two schemas. */
const ELEMENTS = {
  bid: {
    series: {
      'provider_MarketParticipant.mRID': FINGRID,
      linkedBidsIdentification: 'link',
      multipartBidIdentification: 'link',
      exclusiveBidsIdentification: 'link',
      blockBid: 'A01',
      priority: 1,
      'registeredResource.mRID': 'unit',
      stepIncrementQuantity: 1,
      'energyPrice_Measure_Unit.name': 'MWH',
      'marketAgreement.type': 'A01',
      'marketAgreement.mRID': 'agreement',
      'marketAgreement.createdDateTime': '2025-01-01T00:00:00Z',
      ...Object.fromEntries(
        ['activation', 'resting', 'minimum', 'maximum'].map((it) => [
          `${it}_ConstraintDuration.duration`,
          'PT15M',
        ]),
      ),
      [ORIGINAL]: 'A02',
      AvailableBiddingZone_Domain: party,
      Linked_BidTimeSeries: { mRID: 'other' },
      ProcuredFor_MarketParticipant: party,
      SharedWith_MarketParticipant: party,
      ExchangedWith_MarketParticipant: party,
    },
    point: { 'minimum_Quantity.quantity': 1, 'price.amount': 1 },
  },
  balancing: {
    header: { docStatus: { value: 'A02' }, [DECISION]: '2025-11-09T07:30:00Z' },
    series: {
      'acquiring_Domain.mRID': FI,
      'connecting_Domain.mRID': FI,
      'type_MarketAgreement.type': 'A01',
      [STANDARD]: 'A01',
      [ORIGINAL]: 'A02',
      'mktPSRType.psrType': 'A04',
      'flowDirection.direction': 'A01',
      'currency_Unit.name': 'EUR',
      'price_Measure_Unit.name': 'MAW',
      cancelledTS: 'A01',
    },
    point: {
      secondaryQuantity: 1,
      'unavailable_Quantity.quantity': 1,
      ...Object.fromEntries(
        ['activation', 'procurement', 'min', 'max', 'imbalance'].map((it) => [`${it}_Price.amount`, 1]),
      ),
      'imbalance_Price.category': 'A04',
      'flowDirection.direction': 'A01',
      Financial_Price: { amount: 1, direction: 'A01' },
    },
  },
};

const MAY_BE_USED = {
  A: ['cancelledTS'],
  B: ['linkedBidsIdentification', 'multipartBidIdentification', 'exclusiveBidsIdentification', ORIGINAL],
  E: ['cancelledTS', STANDARD, ORIGINAL, 'secondaryQuantity'],
  F: ['cancelledTS', 'mktPSRType.psrType', 'type_MarketAgreement.type', STANDARD, ORIGINAL],
  H: ['cancelledTS'],
  I: ['cancelledTS'],
};

for (const article of Object.keys(BASE)) {
  t.test(`12.3.${article.toLowerCase()}: used and unused attributes`, async (t) => {
    const { accepts } = judgeWith(t, mock);
    await accepts(article, {});
    matches(t, (await mock.journal({ limit: 1 })).entries, [{ dataFlow: `GLEB-${article}`, failed: false }]);

    for (const [level, elements] of Object.entries(ELEMENTS[article === 'B' ? 'bid' : 'balancing'])) {
      for (const [name, value] of Object.entries(elements).filter(
        ([name]) => !(name in BASE[article][level]),
      )) {
        const { causes } = await submit(mock, schemed(documentOf(article, { [level]: { [name]: value } })));
        const refusal = `A77${level === 'header' ? '' : ' s1'}: ${name} is (not used|used only)`;
        const isPermitted = MAY_BE_USED[article].includes(name);
        matches(
          t,
          causes.join('|'),
          isPermitted ? /^$/ : new RegExp(`^${refusal}[^|]*$`),
          `with ${level} ${name}`,
        );
      }
    }
    for (const level of ['header', 'series', 'point']) {
      for (const name of Object.keys(BASE[article][level])) {
        // The first two may be left out, and a Balancing_MarketDocument without a type has no table.
        if (
          name === STANDARD ||
          (article === 'E' && level === 'point') ||
          (name === 'type' && article !== 'B')
        )
          continue;
        const { causes } = await submit(mock, documentOf(article, { [level]: { [name]: undefined } }));
        const missing = `A69${level === 'header' ? '' : ' s1'}: ${name} is missing.`;
        t.ok(
          causes.some((cause) => cause.startsWith(missing)),
          `without ${level} ${name}`,
          { causes },
        );
      }
    }
  });
}

const ROLE = 'sender_MarketParticipant.marketRole.type';
const WITHIN_DAY = 'PT60M PT30M PT15M';
const RESERVES = 'A52 A51 A46 A47';

/** Article, level, attribute, the codes that it permits, some that it does not, and the reason for those. */
const CODES = [
  ['A', 'header', PROCESS, 'A16', 'A47', 'A79'],
  ['B', 'header', PROCESS, 'A51 A46 A47', 'A52 A60', 'A79'],
  ['E', 'header', PROCESS, 'A51 A46 A47', 'A52 A16', 'A79'],
  ...[...'FHI'].map((it) => [it, 'header', PROCESS, RESERVES, 'A60 A16', 'A79']),
  ...[...'BE'].map((it) => [it, 'header', ROLE, 'A04 A35', 'A46', 'A78']),
  ...[...'AFHI'].map((it) => [it, 'header', ROLE, 'A04', 'A35', 'A78']),
  ['A', 'header', 'type', 'A86', 'A37 A85', 'A77'],
  ['B', 'header', 'type', 'A37', 'A24', 'A77'],
  ['A', 'header', 'receiver_MarketParticipant.mRID', '10X1001A1001A450', '44X-00000000004B', 'A53'],
  ['B', 'header', 'receiver_MarketParticipant.marketRole.type', 'A32', 'A33', 'A53'],
  ['B', 'header', 'subject_MarketParticipant.marketRole.type', 'A27', 'A04', 'A77'],
  ['A', 'series', 'businessType', 'B33', 'A14', 'A62'],
  ['B', 'series', 'businessType', 'B74', 'B75', 'A62'],
  ['E', 'series', 'businessType', 'A14', 'B74', 'A62'],
  ['F', 'series', 'businessType', 'B95', 'A14', 'A62'],
  ...[...'AF'].map((it) => [it, 'series', 'flowDirection.direction', 'A01 A02 A03', 'A04', 'A77']),
  ...[...'BE'].map((it) => [it, 'series', 'flowDirection.direction', 'A01 A02', 'A03', 'A77']),
  ...[...'ABEFHI'].map((it) => [it, 'series', 'quantity_Measure_Unit.name', 'MAW', 'MWH', 'A77']),
  ...[...'BFHI'].map((it) => [it, 'series', 'currency_Unit.name', 'EUR NOK SEK DKK', 'XXX', 'A61']),
  ['B', 'series', 'price_Measure_Unit.name', 'MWH', 'MAW', 'A77'],
  ['F', 'series', 'price_Measure_Unit.name', 'MAW', 'MWH', 'A77'],
  ['B', 'series', 'divisible', 'A01 A02', 'A03', 'A77'],
  ['B', 'series', STANDARD, 'A01 A05 A07', 'A02 A06', 'A77'],
  ['B', 'series', ORIGINAL, 'A02 A03 A04', 'A01', 'A77'],
  ['E', 'series', STANDARD, 'A01', 'A05', 'A77'],
  ['E', 'series', ORIGINAL, 'A02 A04', 'A03', 'A77'],
  ['F', 'series', STANDARD, 'A01 A11', 'A17', 'A77'],
  ['F', 'series', ORIGINAL, 'A02 A04 A13', 'Z01', 'A77'],
  ['F', 'series', 'mktPSRType.psrType', 'A03 A04 A05', 'B16', 'A77'],
  ['F', 'series', 'type_MarketAgreement.type', 'A01 A02 A03 A04 A13 A06', 'A05', 'A77'],
  ...[...'HI'].map((it) => [it, 'series', 'type_MarketAgreement.type', 'A01 A02 A06', 'A03 A13', 'A77']),
  ...[...'EFHI'].map((it) => [it, 'series', 'curveType', 'A01 A03', 'A02', 'A77']),
  ['A', 'period', 'resolution', 'PT1M', 'PT15M', 'A41'],
  ['B', 'period', 'resolution', 'PT60M', 'PT1M PT1H P1D', 'A41'],
  ...[...'EF'].map((it) => [it, 'period', 'resolution', WITHIN_DAY, 'PT1M PT1H P1D', 'A41']),
  ...[...'HI'].map((it) => [it, 'period', 'resolution', WITHIN_DAY, 'PT1M P1M', 'A41']),
];

t.test('permitted codes and resolutions', async (t) => {
  const { accepts, rejects } = judgeWith(t, mock);
  for (const [article, level, name, good, bad, reason] of CODES) {
    const place = level === 'header' ? '' : ' s1';
    for (const code of good.split(' ')) await accepts(article, { [level]: { [name]: code } });
    for (const code of bad.split(' '))
      await rejects(
        article,
        { [level]: { [name]: code } },
        `${reason}${place}: ${name} is "${code}". It must be`,
      );
  }
  await accepts('B', { period: { resolution: 'PT30M' }, positions: [1, 2] });
  await accepts('B', { period: { resolution: 'PT15M' }, positions: [1, 2, 3, 4] });
  await rejects(
    'B',
    { series: { status: { value: 'A10' } } },
    'A77 s1: status is "A10". It must be A06 (Available) or A11 (Unavailable)',
  );
});

t.test('the business type of cross-zonal capacity decides between a quantity and an amount', async (t) => {
  const { accepts, rejects } = judgeWith(t, mock);
  const amount = { quantity: undefined, [PRICE]: 3 };
  for (const [article, businessType] of ['H A48', 'H A47', 'H A87', 'I B97', 'I B98'].map((it) =>
    it.split(' '),
  )) {
    await accepts(article, { series: { businessType }, point: amount });
    await rejects(
      article,
      { series: { businessType } },
      'A77 s1: quantity is used only',
      `A69 s1: ${PRICE} is missing`,
    );
  }
  for (const [article, businessType] of ['H C19', 'I B96', 'I A41'].map((it) => it.split(' '))) {
    await accepts(article, { series: { businessType } });
    const change = { series: { businessType }, point: amount };
    await rejects(article, change, `A77 s1: ${PRICE} is used only`, 'A69 s1: quantity is missing');
  }
  await rejects(
    'H',
    { series: { businessType: 'B95' }, point: { quantity: undefined } },
    'A62 s1: businessType is "B95"',
  );
});

t.test('the older versions', async (t) => {
  const { accepts, rejects } = judgeWith(t, mock);
  const header = { 'area_Domain.mRID': undefined, 'controlArea_Domain.mRID': FI };
  for (const article of 'AEFHI') await accepts(article, { version: '4:0', header });
  await accepts('B', { version: '7:1' });
  await rejects(
    'B',
    { version: '7:1', series: { AvailableMBA_Domain: party } },
    'A77 s1: AvailableMBA_Domain is not used',
  );
  await rejects(
    'A',
    { header },
    "A94: Element 'controlArea_Domain.mRID': This element is not expected",
    'A77: controlArea_Domain.mRID is not used',
    'A69: area_Domain.mRID is missing',
  );
  const mRID = 'x'.repeat(36);
  await accepts('B', { header: { mRID } });
  await rejects(
    'B',
    { version: '7:1', header: { mRID: mRID.toUpperCase() } },
    "A94: Element 'mRID': [facet 'maxLength']",
  );
  await rejects('B', { version: '7:6' }, 'A94: ReserveBid_MarketDocument is in the namespace');
});
