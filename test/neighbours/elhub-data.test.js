import t from 'tap';
import { getData } from '../support/client.js';
import { matches } from '../support/match.js';
import { start } from '../support/mock.js';
import { ELHUB, RE1, drain, poll } from './elhub-client.js';

const NO_SOUTH = '50Y-MOCK-NO-S--6';
const documentsOf = async (mock, options) =>
  (await drain(mock, options)).flatMap(({ documents }) => documents);
const monthOf = ({ series }) => series[0].Start.slice(0, 7);
const retailer = { name: 'Nord', code: '7080000000012', codingScheme: 'A10', country: 'NO', roles: ['A12'] };

t.test('re1 gets every finished month of its Norwegian MGA, once and in order', async (t) => {
  const mock = await start(t);
  const documents = await documentsOf(mock);
  // May 2017 to October 2025.
  const months = Array.from({ length: 102 }, (_, i) =>
    new Date(Date.UTC(2017, 4 + i)).toISOString().slice(0, 7),
  );
  t.strictSame(documents.map(monthOf), months);
  const kinds = documents.map(({ series }) =>
    series.map((it) => `${it.mga} ${it.BusinessType} ${it.Direction}`).join(),
  );
  t.strictSame(
    [...new Set(kinds)],
    [['RE01 Out', 'RE02 Out', 'RE03 In'].map((it) => `${NO_SOUTH} ${it}`).join()],
  );

  matches(t, documents.at(-1), {
    Header: {
      DocumentType: 'E66',
      Creation: '2025-11-10T10:00:00+01:00',
      JuridicalSenderEnergyParty: { Identification: ELHUB },
      JuridicalRecipientEnergyParty: { Identification: RE1 },
    },
    ProcessEnergyContext: { EnergyBusinessProcess: 'BRS-NO-503', EnergyBusinessProcessRole: 'DDQ' },
  });
  matches(t, documents.at(-1).series[0], {
    Currency: 'NOK',
    ResolutionDuration: 'P1D',
    Start: '2025-10-01T00:00:00+02:00',
    End: '2025-11-01T00:00:00+01:00',
    ProductIncludedProductCharacteristics: { UnitType: 'kWh' },
    BalanceSupplierInvolvedEnergyParty: { Identification: RE1 },
  });
  const days = (month) => documents[months.indexOf(month)].series[0].Observation.length;
  t.strictSame(['2024-02', '2025-02', '2025-03', '2025-10'].map(days), [29, 28, 31, 31]);

  const series = documents.flatMap((it) => it.series);
  const observations = series.flatMap((it) => it.Observation);
  t.strictSame(
    observations.filter(
      (it) => !/^-?\d+\.\d{3} -?\d+\.\d\d$/.test(`${it.BalanceVolume} ${it.BalanceAmount}`),
    ),
    [],
  );
  t.ok(
    [1, -1].every((sign) => observations.some((it) => sign * it.BalanceVolume > 0)),
    'corrections go both ways',
  );
  const ids = [...series, ...documents.map((it) => it.Header)].map((it) => it.Identification);
  t.equal(new Set(ids).size, 4 * 102, 'ids are unique');

  await mock.clock.set('2025-11-30T22:59:59Z');
  t.match((await poll(mock)).text, /<PollForDataResponse [^>]*xsi:nil="true"/, 'November has a second left');
  await mock.clock.set('2025-11-30T23:00:00Z');
  t.strictSame((await documentsOf(mock)).map(monthOf), ['2025-11']);
});

t.test('an amount is the volume at the prices that the Information Service gives', async (t) => {
  const MW = 12;
  const mock = await start(t, {
    scenario: {
      // Level consumption weighs all quarters alike.
      data: [
        { dataFlow: 'REC', filter: { MGA: 'no-south' }, period: '2025-10-01/2025-11-01', value: -MW / 4 },
      ],
    },
  });
  const { series } = (await documentsOf(mock)).at(-1);
  const DAYS = [
    [1, '2025-09-30T22:00Z/2025-10-01T22:00Z', 96],
    [26, '2025-10-25T22:00Z/2025-10-26T23:00Z', 100],
  ];
  // re1 has three interval-settled series there, and one profiled.
  for (const [{ Observation }, BusinessType, count, spread] of [
    [series[0], 'Z75', 3, 0.005],
    [series[1], 'A62', 1, 0.04],
  ]) {
    for (const [day, TimeInterval, quarters] of DAYS) {
      const MBA = { code: '10YNO-2--------T', codingScheme: 'A01' };
      const query = {
        DataFlow: 'REP',
        MBA,
        BusinessType,
        Currency: 'NOK',
        TimeInterval,
        TimeResolution: 'PT15M',
      };
      const { content } = await getData(mock, 'brp1', query);
      const prices = [...content.matchAll(/<Price v="([^"]+)"/g)].map(([, price]) => Number(price));
      t.equal(prices.length, quarters);
      const { BalanceVolume, BalanceAmount } = Observation[day - 1];
      const expected = ((BalanceVolume / 1000) * prices.reduce((a, b) => a + b)) / quarters;
      t.ok(
        Math.abs(expected) > 1 && Math.abs(BalanceAmount - expected) <= 0.00501,
        `${BalanceAmount} is ${expected}`,
      );
      t.ok(Math.abs(BalanceVolume) <= spread * count * MW * 250 * quarters, 'the volume is within its share');
    }
  }
});

t.test('a supplier gets the days on which it had something, and the seed decides the values', async (t) => {
  const market = {
    parties: { nord: retailer },
    rbrs: { nord: { retailer: 'nord', mga: 'no-south', consumption: 'brp1' } },
    consumption: {
      nord: { mga: 'no-south', party: 'nord', averageMw: 5, from: '2025-08-20', to: '2025-09-11' },
    },
  };
  const [first, same, other] = await Promise.all(
    [1, 1, 2].map(async (seed) =>
      documentsOf(await start(t, { seed, scenario: { market } }), { sender: retailer.code }),
    ),
  );
  t.strictSame(
    first.flatMap(({ series }) => series.map((it) => [it.Start, it.End, it.Observation.length])),
    [
      ['2025-08-20T00:00:00+02:00', '2025-09-01T00:00:00+02:00', 12],
      ['2025-09-01T00:00:00+02:00', '2025-09-11T00:00:00+02:00', 10],
    ],
  );
  t.strictSame(same, first);
  t.strictNotSame(other[0].series[0].Observation, first[0].series[0].Observation);
});

t.test('a month with 10,000 series comes as two documents', async (t) => {
  const market = { extends: 'default', parties: { nord: retailer }, mgas: {}, rbrs: {}, consumption: {} };
  for (let i = 0; i < 5000; i++) {
    const mga = `grid-${i}`;
    market.mgas[mga] = { code: mga, codingScheme: 'NNO', mba: 'NO1', dso: 'dso3', from: '2025-10-31' };
    market.rbrs[mga] = { retailer: 'nord', mga, consumption: 'brp2' };
    for (const settlementMethod of ['E01', 'E02'])
      market.consumption[`${mga}-${settlementMethod}`] = {
        mga,
        party: 'nord',
        settlementMethod,
        averageMw: 1,
      };
  }
  const mock = await start(t, { market });
  const [a, b] = await Promise.all([1, 2].map(() => poll(mock, { sender: retailer.code })));
  const documents = a.text.split(/<\/\w+:PriceVolume/).slice(0, -1);
  t.strictSame(
    documents.map((text) => text.split('<Currency ').length - 1),
    [9999, 1],
  );
  t.ok(a.text === b.text, 'polls at the same time get the same data set');
});
