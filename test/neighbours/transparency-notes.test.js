import fc from 'fast-check';
import t from 'tap';
import { start } from '../support/mock.js';
import { FI, NORDIC, ORIGINAL, PROCESS, SE1, STANDARD, STATNETT } from './transparency-client.js';
import { documentOf, judgeWith, seriesOf, submit } from './transparency-client.js';

const mock = await start(t);

t.test('bid links exclude each other', async (t) => {
  const { rejects } = judgeWith(t, mock);
  const [linked, multipart, exclusive] = ['linkedBids', 'multipartBid', 'exclusiveBids'].map(
    (it) => `${it}Identification`,
  );
  for (const [a, b] of [
    [linked, multipart],
    [linked, exclusive],
    [multipart, exclusive],
  ])
    await rejects('B', { series: { [a]: '1', [b]: '2' } }, `A77 s1: ${a} and ${b} exclude each other`);
});

t.test('reasons on unavailable bids', async (t) => {
  const { accepts, rejects } = judgeWith(t, mock);
  const bid = (process, value, ...codes) => ({
    header: { [PROCESS]: process },
    series: { status: { value }, Reason: codes.map((code) => ({ code, text: 'why' })) },
  });
  for (const codes of [[], ['B55'], ['B56'], ['B57']]) await accepts('B', bid('A47', 'A11', ...codes));
  for (const codes of [['B46'], ['B47'], ['B55', 'B46']]) await accepts('B', bid('A46', 'A11', ...codes));
  await accepts('B', bid('A46', 'A06'));
  await rejects('B', bid('A47', 'A06', 'B55'), 'A77 s1: Reason is used only with status A11');
  await rejects('B', bid('A47', 'A11', 'B46'), 'A77 s1: Reason code is "B46"');
  await rejects('B', bid('A47', 'A11', 'B55', 'B56'), 'A77 s1: Reason occurs 2 times');
  await rejects('B', bid('A46', 'A11', 'B46', 'B55', 'B56'), 'A77 s1: Reason occurs 3 times');
  await rejects('B', bid('A46', 'A11'), 'A69 s1: An unavailable standard RR bid needs');
  await rejects('B', bid('A46', 'A11', 'B55'), 'A69 s1: An unavailable standard RR bid needs');
  await rejects('B', bid('A46', 'A11', 'B46', 'B47'), 'A77 s1: An unavailable standard RR bid needs');
});

t.test('the product and the price of a bid', async (t) => {
  const { accepts, doubts, rejects } = judgeWith(t, mock);
  const specific = { [STANDARD]: undefined, [ORIGINAL]: 'A02' };
  await accepts('B', { series: { ...specific, status: undefined } });
  await rejects('B', { series: specific }, 'A77 s1: status is used only for a standard product');
  await doubts('B', { series: { [STANDARD]: undefined, status: undefined } }, /has neither/);
  await doubts('B', { header: { [PROCESS]: 'A51' }, series: { [STANDARD]: 'A05' } }, /is an mFRR product/);
  const series = { 'currency_Unit.name': undefined, 'price_Measure_Unit.name': undefined };
  await accepts('B', { series, point: { 'energy_Price.amount': undefined } }, 'a bid with no price');
  await accepts('B', { point: { 'energy_Price.amount': -500 } });
  await doubts('B', { point: { 'quantity.quantity': -5 } }, /quantity.quantity is negative/);
});

t.test('the quantities of aggregated bids follow the process type', async (t) => {
  const { accepts, doubts, rejects } = judgeWith(t, mock);
  const activated = { quantity: undefined, secondaryQuantity: 5 };
  const standard = { [STANDARD]: 'A01' };
  for (const process of ['A60', 'A61', 'A67', 'A68']) {
    const header = { [PROCESS]: process };
    await accepts('E', { header, series: standard, point: activated });
    await rejects('E', { header }, 'A77 s1: quantity is used only with another process.processType');
  }
  for (const header of [{ [PROCESS]: 'A51' }, { [PROCESS]: 'A47' }]) {
    await accepts('E', { header, series: { [ORIGINAL]: 'A02' }, point: activated });
    await rejects(
      'E',
      { header, series: standard, point: activated },
      'A77 s1: secondaryQuantity is used only',
    );
  }
  await accepts('E', {
    series: standard,
    point: { secondaryQuantity: 5, 'unavailable_Quantity.quantity': 1 },
  });
  await doubts('E', { point: { quantity: undefined } }, /none of the three quantities/);
});

t.test('a series is cancelled with A01, as the code list has it', async (t) => {
  const { accepts, doubts, rejects } = judgeWith(t, mock);
  await accepts('F', { series: { cancelledTS: 'A01', Period: undefined } });
  await doubts('F', { series: { cancelledTS: 'A02' } }, /A02 means no/);
  await rejects('F', { series: { cancelledTS: 'A02', Period: undefined } }, 'A69 s1: Period is missing');
});

t.test('any positions, under both curve types', async (t) => {
  const some = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 5 });
  const positions = fc.oneof(some, fc.shuffledSubarray([1, 2, 3, 4], { minLength: 3 }));
  const seen = new Set();
  await fc.assert(
    fc.asyncProperty(fc.constantFrom('A01', 'A03'), positions, async (curveType, positions) => {
      const needed = curveType === 'A01' ? [1, 2, 3, 4] : [1];
      const isValid =
        new Set(positions).size === positions.length &&
        !positions.includes(5) &&
        needed.every((it) => positions.includes(it));
      const change = { series: { curveType }, period: { resolution: 'PT15M' }, positions };
      const { causes } = await submit(mock, documentOf('F', change));
      seen.add(`${curveType} ${isValid}`);
      return isValid ? causes.length === 0 : causes.length === 1 && causes[0].startsWith('A49 s1: position');
    }),
    { seed: 7, numRuns: 120 },
  );
  t.equal(seen.size, 4, 'each type was both accepted and rejected');
});

t.test('periods', async (t) => {
  const { accepts, doubts, rejects } = judgeWith(t, mock);
  const at = (from, to) => `2025-11-10T${from}Z/2025-11-10T${to}Z`;
  const part = (from, to) => seriesOf('A', '', { period: { timeInterval: at(from, to) } }).Period;
  await rejects('B', { period: { resolution: 'PT30M' } }, 'A49 s1: position 2 is missing');
  await accepts('A', { series: { Period: [part('07:07', '07:31'), part('07:00', '07:07')] } });
  await rejects(
    'A',
    { series: { Period: [part('07:06', '07:31'), part('07:00', '07:07')] } },
    'A04 s1: timeInterval',
  );
  await rejects(
    'A',
    { period: { timeInterval: at('07:30', '08:01') } },
    `A04 s1: timeInterval ${at('07:30', '08:01')} is not within`,
  );
  await rejects('A', { period: { timeInterval: at('07:30', '07:30') } }, 'A04 s1: timeInterval is');
  await rejects(
    'B',
    { series: { 'validity_Period.timeInterval': at('08:00', '07:00') } },
    'A04 s1: validity_Period',
  );
  await rejects('E', { period: { timeInterval: at('07:00', '07:45') } }, 'A41 s1: timeInterval');
  await doubts(
    'E',
    { period: { timeInterval: at('07:05', '07:20'), resolution: 'PT15M' } },
    /does not start on a step/,
  );
  for (const article of 'HI') {
    const period = { timeInterval: at('07:00', '07:30'), resolution: 'PT30M' };
    await rejects(article, { period }, `A04 s1: timeInterval is "${period.timeInterval}". It must equal`);
  }

  const over = (timeInterval, resolution, count) => ({
    header: { 'period.timeInterval': timeInterval },
    series: { curveType: 'A01' },
    period: { timeInterval, resolution },
    positions: Array.from({ length: count }, (_, index) => index + 1),
  });
  const [longDay, shortWeek] = ['2025-10-25T22:00Z/2025-10-26T23:00Z', '2025-03-23T23:00Z/2025-03-30T22:00Z'];
  for (const shape of [
    [longDay, 'P1D', 1],
    [longDay, 'PT60M', 25],
    [shortWeek, 'P7D', 1],
    [shortWeek, 'P1D', 7],
  ])
    await accepts('H', over(...shape), shape.join(' '));
  await rejects('H', over(longDay, 'PT60M', 24), 'A49 s1: position 25 is missing');
  await rejects('H', over('2025-11-01T22:00Z/2025-11-02T23:00Z', 'P1D', 1), 'A41 s1: timeInterval');
});

t.test('parties, areas and ids', async (t) => {
  const { accepts, rejects } = judgeWith(t, mock);
  const [area, from] = ['area_Domain.mRID', 'connecting_Domain.mRID'];
  await rejects(
    'A',
    { header: { 'sender_MarketParticipant.mRID': STATNETT } },
    'A78: sender_MarketParticipant.mRID',
  );
  await rejects(
    'B',
    { header: { 'subject_MarketParticipant.mRID': STATNETT } },
    'A78: subject_MarketParticipant.mRID',
  );
  await rejects(
    'A',
    { header: { [area]: SE1 } },
    `A80: ${area} is "${SE1}". It must be an area that the sender covers`,
  );
  await accepts('E', { header: { [area]: SE1, 'sender_MarketParticipant.marketRole.type': 'A35' } });
  await rejects('H', { series: { [from]: FI.replace('U', 'V') } }, `A80 s1: ${from} is`);
  await accepts('H', {
    header: { [area]: NORDIC },
    series: { [from]: NORDIC, 'acquiring_Domain.mRID': NORDIC },
  });
  await rejects(
    'H',
    { series: { [from]: NORDIC } },
    'A80 s1: acquiring_Domain.mRID and connecting_Domain.mRID must both',
  );
  await rejects('A', { all: [seriesOf('A', 'twin'), seriesOf('A', 'twin')] }, 'A55 twin: mRID');
  await rejects('A', { all: [] }, 'A69: The document has no time series');
  await rejects('A', { header: { mRID: '' } }, 'A69: mRID is missing');
  await rejects(
    'A',
    { point: { quantity: '1,5' } },
    "A94 s1: Element 'quantity': '1,5' is not a valid value",
  );
});
