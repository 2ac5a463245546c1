import t from 'tap';
import { example, getData, post, upload } from '../support/client.js';
import { matches } from '../support/match.js';
import { TOMORROW, YESTERDAY, start } from '../support/mock.js';
import { MWH, bilateral, column, imbalance, minus, read } from '../support/readings.js';
import { biti, mbas, mgas, parties, reci, repeat } from '../support/reports.js';
import { seriesOf } from '../support/series.js';

const trade = { dataFlow: 'BIT', filter: { MBA: 'FI', AgreementID: 1 }, period: '2025-11-09' };
const yesterday = { TimeInterval: YESTERDAY };

t.test('pinned values show, and the imbalance follows', async (t) => {
  const mock = await start(t);
  const before = { trade: await bilateral(mock, yesterday), imbalance: await imbalance(mock, 'brp1') };
  await mock.use({
    data: [
      { ...trade, values: [1, 2.5] },
      { ...trade, period: '2025-11-09T22:00Z/2025-11-12', resolution: 'PT1H', value: 0.000006 },
    ],
  });
  const pinned = [...repeat(46, [MWH, 2.5 * MWH]).flat(), 2, 2, 1, 1];
  t.strictSame(await bilateral(mock, yesterday), pinned);
  t.strictSame(minus(await imbalance(mock, 'brp1'), before.imbalance), minus(pinned, before.trade));
  await upload(mock, 'brp1', biti());
  t.strictSame((await bilateral(mock)).slice(0, 4), [2, 2, 1, 1], 'a pin lies over a report');
  await mock.use({});
  t.strictSame(
    [await bilateral(mock, yesterday), await bilateral(mock)],
    [before.trade, repeat(96, 5 * MWH)],
  );
});

t.test('removed values leave a gap, and count as 0', async (t) => {
  const mock = await start(t);
  const before = { trade: await bilateral(mock, yesterday), imbalance: await imbalance(mock, 'brp1') };
  await mock.use({ data: [{ ...trade, period: '2025-11-09T00:00Z/2025-11-09T01:00Z', remove: true }] });
  const [series] = await read(mock, 'brp1', 'BIT', { AgreementID: '1', MBA: mbas.FI });
  t.strictSame(series.periods, [
    '2025-11-08T23:00Z/2025-11-09T00:00Z',
    '2025-11-09T01:00Z/2025-11-09T23:00Z',
  ]);
  t.strictSame(
    minus(before.imbalance, await imbalance(mock, 'brp1')),
    before.trade.map((wh, index) => (index >= 4 && index < 8 ? wh : 0)),
  );
  await mock.use({ data: [{ dataFlow: 'IM', period: '2025-11-09', remove: true }] });
  matches(
    t,
    await getData(mock, 'brp1', { DataFlow: 'IM', ...yesterday, TimeResolution: 'P1D', Currency: 'EUR' }),
    { fault: 'NoDataFound', explanation: /scenario removes/ },
  );
});

t.test("the Handbook's example: 10 MWh at 40 EUR", async (t) => {
  const hour = { period: '2025-11-09T10:00Z/2025-11-09T11:00Z', resolution: 'PT1H' };
  const data = [
    { dataFlow: 'IM', filter: { BRP: 'brp1', MBA: mbas.FI.code }, ...hour, value: 10 },
    { dataFlow: 'REP', filter: { BusinessType: 'Z74' }, ...hour, value: 40 },
  ];
  const mock = await start(t, { scenario: { data } });
  const result = async () =>
    (
      await read(mock, 'brp1', 'IM', {
        MBA: mbas.FI,
        Currency: 'EUR',
        TimeInterval: hour.period,
        TimeResolution: 'PT1H',
      })
    )[0].points;
  matches(t, await result(), [{ InQty: 0, OutQty: 10 * MWH, SettlementAmount: 40_000 }]);
  await mock.use({ data, settings: { paymentSign: 'positive' } });
  matches(t, await result(), [{ InQty: 0, OutQty: 10 * MWH, SettlementAmount: -40_000 }]);
});

t.test('settings flip the sign of consumption, in and out, and leave the imbalance alone', async (t) => {
  const [usual, flipped] = [
    await start(t),
    await start(t, { strict: true, scenario: { settings: { consumptionSign: 'positive' } } }),
  ];
  const filter = { MGA: mgas['fi-north'], PartyRE: parties.re1, BusinessType: 'A04' };
  const consumption = async (mock) => column((await read(mock, 'dso1', 'REC', filter))[0], 'EnergyQuantity');
  t.strictSame(
    await consumption(flipped),
    (await consumption(usual)).map((wh) => -wh),
  );
  await upload(usual, 'dso1', reci({ values: repeat(96, -7) }));
  t.strictSame((await upload(flipped, 'dso1', reci({ values: repeat(96, 7) }))).reasons, ['A01']);
  t.strictSame(await consumption(flipped), repeat(96, 7 * MWH));
  t.strictSame(await imbalance(flipped, 'brp1'), await imbalance(usual, 'brp1'));
});

t.test('market changes last as long as their scenario', async (t) => {
  const mock = await start(t);
  const ask = (TimeInterval) =>
    getData(mock, 'brp1', { DataFlow: 'BIT', TimeInterval, TimeResolution: 'PT1H' });
  await mock.use({ market: { users: { brp1: { externalInterface: 'none' } } } });
  matches(t, await ask(YESTERDAY), { fault: 'InsufficientPrivileges', explanation: /External Interface/ });
  await mock.use({ market: { parties: { brp1: { roles: [{ role: 'A08', to: '2025-11-10' }] } } } });
  matches(t, await ask(TOMORROW), { fault: 'InsufficientPrivileges', explanation: /does not hold the role/ });
  t.equal((await ask(YESTERDAY)).status, 200);
  await mock.use({});
  t.equal((await ask(TOMORROW)).status, 200);
});

t.test('each quirk shows, and changes no value', async (t) => {
  const mock = await start(t);
  const requests = [];
  for (const flow of ['ACR', 'MPR', 'REP', 'IM', 'GENERIC']) {
    const request = await example(mock, flow);
    requests.push(request, request.replace('PT15M', 'PT1H'));
  }
  const answers = () => Promise.all(requests.map((request) => post(mock.infsUrl, request)));
  // A position that is left out counts as 0.
  const isZero = (point) =>
    Object.entries(point).every(([name, value]) => name === 'time' || (name !== 'Price' && value === 0));
  function valuesOf({ document }) {
    const all = seriesOf(document);
    const ids = [...new Set(all.map(({ id }) => id))];
    // A series of MPR has a new id in each response, so it goes by its place.
    const nameOf = (id) => (/^[\da-f]{32}$/.test(id) ? ids.indexOf(id) : id);
    return all.flatMap(({ id, points }) =>
      points.filter((it) => !isZero(it)).map((it) => ({ id: nameOf(id), ...it })),
    );
  }
  const plain = await answers();
  const hasGap = ({ periods }) => periods.length > 1 && periods[0].split('/')[1] < periods[1].split('/')[0];
  const signs = {
    splitPeriods: ({ document }) => seriesOf(document).some(hasGap),
    omittedPositions: ({ document }) =>
      document.AllocationTimeSeries?.some(
        ({ Period: [{ Interval }] }) => Number(Interval.at(-1).Pos.v) > Interval.length,
      ),
    secondsInIntervals: ({ text }) => /<TimeInterval v="[^"]*:00:00Z\//.test(text),
    fractionalSeconds: ({ content }) => /:00\.\d{7}Z/.test(content),
    utf16Declaration: ({ content }) => content.startsWith('<?xml version="1.0" encoding="utf-16"?>'),
    pt60m: ({ text }) => text.includes('PT60M'),
    yearOneRegistration: ({ text }) => text.includes('<RegistrationDateTime>0001-01-01T00:00:00<'),
    escapedContent: ({ text }) => !text.includes('CDATA'),
    otherPrefixes: ({ text }) => /^<soapenv:Envelope[^]*<ns0:/.test(text),
  };
  for (const [quirk, shows] of Object.entries(signs)) {
    await mock.use({ quirks: [quirk] });
    const awkward = await answers();
    t.strictSame([plain.some(shows), awkward.some(shows)], [false, true], quirk);
    t.equal(JSON.stringify(awkward.map(valuesOf)), JSON.stringify(plain.map(valuesOf)));
  }
});

t.test("a month's total follows every report, pin and setting", async (t) => {
  const mock = await start(t);
  const october = { TimeInterval: '2025-09-30T22:00Z/2025-10-31T23:00Z', MBA: mbas.FI };
  const total = async (TimeResolution, Currency) => {
    const [{ points }] = await read(mock, 'brp1', 'IM', { ...october, TimeResolution, Currency });
    return ['InQty', 'OutQty', 'SettlementAmount'].map((name) =>
      points.reduce((sum, point) => sum + point[name], 0),
    );
  };
  const changes = [
    () => {},
    () =>
      upload(
        mock,
        'dso1',
        reci({ interval: '2025-10-31T10:00Z/2025-10-31T11:00Z', values: repeat(4, -500) }),
      ),
    () => mock.use({ data: [{ ...trade, period: '2025-10-26', value: 300 }] }),
    () => mock.use({ settings: { paymentSign: 'positive' } }),
    () => mock.use({ market: { consumption: { 're1-fi-south': { averageMw: 400 } } } }),
  ];
  const seen = new Set();
  for (const change of changes) {
    await change();
    for (const currency of ['EUR', 'SEK'])
      t.strictSame(await total('P1M', currency), await total('P1D', currency));
    seen.add(String(await total('P1M', 'EUR')));
  }
  t.equal(seen.size, changes.length);
});
