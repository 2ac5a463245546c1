// The default market, against what users are promised of it.
import t from 'tap';
import { MBA, eic, partiesOf } from '../support/client.js';
import { FLOWS, ask, hourFor, numbersIn, outcomeOf, read } from './support/ask.js';
import { at, defaultMarket } from './support/structure.js';
import { BSP_GO_LIVE, DAY, GO_LIVE, days, interval, midnight } from './support/time.js';

const { mock, market } = await defaultMarket(t);
const parties = await partiesOf(mock);

const CAST = {
  A04: 'tso-dk tso-fi tso-no tso-se',
  A08: 'brp1 brp2',
  A11: 'nemo',
  A12: 're1 re2',
  A18: 'dso1 dso2 datahub',
  A36: 'selecting-service',
  A46: 'bsp1',
};
const CODED = ['parties', 'mbas', 'externalAreas', 'mgas', 'regulationObjects', 'productionUnits'];

const EIC = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ-';
const weigh = (characters, weightOf) =>
  characters.reduce((sum, it, index) => sum + EIC.indexOf(it) * weightOf(index), 0);
const IS_VALID = {
  A01: (code) =>
    code.length === 16 &&
    code[15] !== '-' &&
    EIC[36 - ((weigh([...code.slice(0, 15)], (i) => 16 - i) - 1) % 37)] === code[15],
  A10: (code) =>
    /^(\d{13}|\d{18})$/.test(code) && weigh([...code].reverse(), (i) => (i % 2 ? 3 : 1)) % 10 === 0,
};

t.test('codes', async (t) => {
  const coded = CODED.flatMap((section) => market.all(section));
  t.strictSame(
    coded.filter(({ code, codingScheme }) => IS_VALID[codingScheme]?.(code) === false),
    [],
    'check characters fit',
  );
  t.strictSame(
    [
      IS_VALID.A01('44X-00000000004B'),
      IS_VALID.A01('44X-00000000005B'),
      IS_VALID.A10('6430000000009'),
      IS_VALID.A10('6430000000008'),
    ],
    [true, false, true, false],
  );
  t.strictSame([...new Set(Object.values(parties).map((it) => it.codingScheme))].sort(), [
    'A01',
    'A10',
    'NDK',
    'NFI',
    'NNO',
    'NSE',
  ]);
  t.ok(
    market.all('mgas').every(({ code, codingScheme }) => codingScheme !== 'NSE' || code.length === 3),
    'Swedish MGAs have three characters',
  );
  t.strictSame(Object.fromEntries(market.all('mbas').map(({ id, code }) => [id, code])), MBA);
  t.strictSame(
    ['tso-dk', 'tso-fi', 'tso-no', 'tso-se', 'selecting-service'].map((id) => parties[id].code),
    ['10X1001A1001A248', '10X1001A1001A264', '10X1001A1001A38Y', '10X1001A1001A418', '45V000000000066Q'],
  );
  t.equal(parties.datahub.code, parties.dso1.code);
});

t.test('each party has data in every flow that is open to its role', async (t) => {
  for (const [role, ids] of Object.entries(CAST)) {
    for (const id of ids.split(' ')) {
      t.strictSame(parties[id].roles, [role]);
      const lacking = [];
      for (const [DataFlow, { roles }] of Object.entries(FLOWS)) {
        if (
          roles.includes(role) &&
          outcomeOf(await ask(mock, id, DataFlow, { TimeInterval: hourFor(DataFlow, role) })) !== 'OK'
        )
          lacking.push(DataFlow);
      }
      t.strictSame(lacking, [], id);
    }
  }
  for (const DataFlow of ['ACR', 'CRE'])
    for (const BusinessType of ['A10', 'A11', 'A12'])
      t.equal(
        outcomeOf(await ask(mock, 'bsp1', DataFlow, { BusinessType })),
        'OK',
        `bsp1 has ${DataFlow} ${BusinessType}`,
      );
});

t.test('brp1 is there from the first day, in three MBAs, and is activated every day', async (t) => {
  const first = { TimeInterval: days('2017-05-01') };
  for (const [DataFlow, { roles }] of Object.entries(FLOWS))
    if (roles.includes('A08') && DataFlow !== 'IM')
      t.equal(outcomeOf(await ask(mock, 'brp1', DataFlow, first)), 'OK', DataFlow);
  for (const [DataFlow, changes] of [['CIM', first], ['PIM', first], ['IM']]) {
    const busy = (await read(mock, 'brp1', DataFlow, changes)).filter(({ points }) =>
      points.some(({ InQty, OutQty }) => InQty + OutQty > 0),
    );
    t.ok(busy.length >= 3 && busy.some(({ Area }) => Area === MBA.FI), DataFlow);
  }
  const changes = {
    MBA: eic(MBA.FI),
    ReasonCode: ['Z31', 'Z58'],
    TimeInterval: interval(GO_LIVE, BSP_GO_LIVE),
    TimeResolution: 'P1D',
  };
  const daily = numbersIn((await ask(mock, 'brp1', 'ACR', changes)).content, 'Qty');
  const count = (BSP_GO_LIVE - GO_LIVE) / DAY;
  t.equal(daily.length, 2 * count);
  t.ok(daily.slice(0, count).every((up, day) => up + daily[count + day] > 0));
});

t.test('relations', async (t) => {
  const shared = await read(mock, 'brp2', 'BIT', { MBA: eic(MBA.FI) });
  const withBrp1 = shared.filter(({ InParty, OutParty }) => [InParty, OutParty].includes(parties.brp1.code));
  t.strictSame(
    withBrp1.map((it) => 'CapacityAgreementIdentification' in it),
    [false, true],
    'brp1 and brp2 trade, and so do their retailers',
  );

  const [own, other] = await Promise.all(
    ['brp1', 'brp2'].map(async (brp) => (await read(mock, brp, 'IM')).map(({ Area }) => Area)),
  );
  t.ok(
    other.some((area) => !own.includes(area)),
    'brp2 has an MBA without brp1',
  );

  const brpsOf = async (retailer, date) => [
    ...new Set(
      (await read(mock, retailer, 'REC', { TimeInterval: days(date) })).map(
        (it) => it.BalanceResponsibleInvolvedEnergyParty,
      ),
    ),
  ];
  for (const [retailer, date, brp] of [
    ['re1', '2017-05-01', 'brp1'],
    ['re1', '2025-11-09', 'brp1'],
    ['re2', '2023-12-31', 'brp1'],
    ['re2', '2024-01-01', 'brp2'],
  ])
    t.strictSame(await brpsOf(retailer, date), [parties[brp].code], `${retailer} on ${date}`);

  const now = midnight('2025-06-02');
  const countriesOf = (dso) =>
    market
      .all('mgas')
      .filter((it) => at(it.dso, now) === dso)
      .map((it) => at(it.mba, now).slice(0, 2));
  t.strictSame([...new Set(['dso1', 'dso2'].flatMap(countriesOf))], ['FI', 'SE']);
  const dsosOf = ({ inMga, outMga }) =>
    [inMga, outMga]
      .map((id) => at(market.get('mgas', id).dso, now))
      .sort()
      .join();
  t.ok(market.all('exchanges').map(dsosOf).includes('dso1,dso2'), 'dso1 and dso2 are neighbours');

  const mgasOfHub = async (date) => (await read(mock, 'datahub', 'MIM', { TimeInterval: days(date) })).length;
  t.equal(
    (await mgasOfHub('2022-12-31')) - (await mgasOfHub('2021-12-31')),
    1,
    'the datahub gains an MGA in 2022',
  );

  for (const trade of market.all('exchangeTrades')) {
    const exchange = market.get('exchanges', trade.exchange);
    const consumes = (side) =>
      market
        .all('consumption')
        .some(({ party, mga }) => party === trade[`${side}Retailer`] && mga === exchange[`${side}Mga`]);
    t.ok(consumes('in') && consumes('out'), `the retailers of ${trade.id} consume in its MGAs`);
  }
});
