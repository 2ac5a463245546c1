import t from 'tap';
import { numbersIn } from '../infs/support/ask.js';
import { days } from '../infs/support/time.js';
import { DUE, FORTNIGHT, asAnswer, filesOf, subscribing } from '../packages/support.js';
import { getData, parse, upload } from '../support/client.js';
import { matches } from '../support/match.js';
import { NOW, start } from '../support/mock.js';
import { biti, mgxi, reci, repeat } from '../support/reports.js';
import { ownSchema, schemaErrors } from '../support/schemas.js';
import { seriesOf } from '../support/series.js';

const mock = await start(t, { gates: false });
const UNLIMITED = { limits: { valuesPerRequest: 2_000_000, valuesPerMinute: 2 ** 40 } };
const sandbox = (now, ...scenarios) => mock.sandbox([{ clock: { now, frozen: true } }, ...scenarios]);

const Currency = 'EUR';
const each = (name, values, rest) => values.split(' ').map((value) => ({ [name]: value, ...rest }));
const REQUESTS = {
  IM: each('DataFlow', 'IM', { Currency }),
  REC_LOSSES: [{ DataFlow: 'REC', BusinessType: 'A15' }],
  REP: [{ BusinessType: ['Z74', 'Z75', 'B23', 'B24', 'B25'], Currency }],
  REP_MFRR: [{ DataFlow: 'REP', BusinessType: ['B20', 'B21', 'B22'], Currency }],
  PXT: each('ProcessType', 'A01 A02 A19 Z15'),
  ACR: each('BusinessType', 'A10 A11 A12'),
  CRE: each('BusinessType', 'A10 A11 A12', { TimeResolution: 'PT1H' }),
};

/** The documents that a party gets when it asks INFS now. */
async function fetched(box, party, code, times = {}, requests = REQUESTS[code] ?? [{}]) {
  const documents = [];
  for (const request of requests) {
    const usual = { DataFlow: code, TimeInterval: FORTNIGHT, TimeResolution: 'PT15M' };
    const { content, fault, explanation } = await getData(box, party, { ...usual, ...times, ...request });
    if (fault && fault !== 'NoDataFound') throw new Error(explanation);
    if (content) documents.push(content.trimEnd());
  }
  return documents;
}

/** MPR's series get new ids in each document. */
const withoutRandomIds = (text) => text.replace(/(?<=Identification>)[\da-f]{32}/g, '');

function sameTexts(t, found, wanted, name) {
  t.ok(wanted.length > 0, `${name} has data`);
  // A diff of megabytes would take minutes.
  const [one, other] = [found, wanted].map((texts) => texts.map(withoutRandomIds).sort().join());
  t.ok(one === other, name);
}

const SUBSCRIPTIONS = {
  brp1: ['IM', 'MIM', 'REC', 'RPM', 'MPR', 'PRP', 'BIT', 'PXT', 'REP'],
  bsp1: ['ACR', 'CRE', 'REP_MFRR'],
  dso1: ['MIM', 'REC', 'REC_LOSSES', 'RPM', 'MPR', 'MGX'],
  datahub: ['MIM', 'MGX'],
};

for (const [name, scenario] of Object.entries({
  plainly: {},
  'with realism, quirks and other signs': {
    settings: { realism: 'all', consumptionSign: 'positive', paymentSign: 'positive', inQty: 'surplus' },
    quirks: 'all',
  },
})) {
  t.test(`each package is what its party fetches at that moment, ${name}`, async (t) => {
    const box = await sandbox(NOW, UNLIMITED, scenario, subscribing(SUBSCRIPTIONS));
    t.strictSame((await upload(box, 'dso1', reci({ values: repeat(96, 0) }))).reasons, ['A01']);
    await box.clock.set(DUE);
    for (const [party, codes] of Object.entries(SUBSCRIPTIONS)) {
      for (const code of codes) {
        const files = await filesOf(box, party, { package: code });
        sameTexts(t, files.map(asAnswer), await fetched(box, party, code), `${code} to ${party}`);
        t.ok(files.every(({ dataFlow }) => dataFlow === code.split('_')[0]));
      }
    }
  });
}

t.test('after a jump, each day has the values of its own moment', async (t) => {
  const data = [{ dataFlow: 'REC', period: '2025-11-01', value: -1, visibleFrom: '2025-11-11T12:01:00Z' }];
  const scenario = { settings: { realism: 'all' }, data };
  const jumping = await sandbox(NOW, scenario, subscribing({ brp1: ['IM'] }));
  await jumping.clock.set('2025-11-13T09:00:00Z');
  const files = await filesOf(jumping, 'brp1');
  t.equal(files.length, 3);
  const stepping = await sandbox(NOW, scenario);
  for (const [index, first] of ['2025-10-27', '2025-10-28', '2025-10-29'].entries()) {
    await stepping.clock.set(`2025-11-1${index}T12:00:00Z`);
    const wanted = await fetched(stepping, 'brp1', 'IM', { TimeInterval: days(first, 14) });
    sameTexts(t, [asAnswer(files[index])], wanted, first);
  }
});

t.test("INFS's limits and a rule against it leave packages alone", async (t) => {
  const scenario = {
    limits: { valuesPerRequest: 10, valuesPerMinute: 10 },
    rules: [{ when: { dataFlow: 'PRP' }, respond: { http: 503 } }],
  };
  const box = await sandbox(NOW, scenario, subscribing({ brp1: ['PRP'] }));
  await box.clock.set(DUE);
  const [{ content }] = await filesOf(box, 'brp1');
  t.equal(numbersIn(content, 'Qty').length, 3 * 14 * 96);
});

t.test('over the start of single balance, the imbalances are hourly and of both kinds', async (t) => {
  const box = await sandbox('2021-11-08T11:00:00Z', subscribing({ brp1: ['IM', 'REP'] }));
  await box.clock.advance('1h');
  const times = { TimeInterval: days('2021-10-25', 14), TimeResolution: 'PT1H' };
  const files = await filesOf(box, 'brp1');
  t.strictSame(
    files.map(({ dataFlow }) => dataFlow),
    ['IM', 'CIM', 'PIM', 'REP'],
  );
  const imbalances = await fetched(box, 'brp1', 'IM', times, each('DataFlow', 'IM CIM PIM', { Currency }));
  sameTexts(t, files.map(asAnswer), [...imbalances, ...(await fetched(box, 'brp1', 'REP', times))], 'all');
});

t.test('a party gets only the days on which it has its role, and nothing without series', async (t) => {
  const market = {
    parties: {
      brp1: { roles: [{ role: 'A08', to: '2025-10-29' }], packages: ['PRP'] },
      brp2: { roles: [{ role: 'A08', to: '2025-10-27' }], packages: ['PRP'] },
      dso4: { packages: ['REC_LOSSES'] },
    },
  };
  const box = await sandbox(NOW, { market });
  await box.clock.set(DUE);
  const [{ content }] = await filesOf(box, 'brp1');
  t.strictSame(seriesOf(parse(content))[0].periods, [days('2025-10-27', 2)]);
  t.strictSame([await filesOf(box, 'brp2'), await filesOf(box, 'dso4')], [[], []]);
});

t.test("a BRP gets the BSP's volumes of its own regulation objects, without amounts", async (t) => {
  const box = await sandbox(NOW, subscribing({ brp1: ['ACR'] }));
  await box.clock.set(DUE);
  const { regulationObjects } = await (await fetch(`${box.url}/__mock/market`)).json();
  const own = Object.values(regulationObjects).flatMap(({ brp, code }) => (brp === 'brp1' ? code : []));
  const files = await filesOf(box, 'brp1');
  const all = (await fetched(box, 'bsp1', 'ACR')).flatMap((text) => seriesOf(parse(text)));
  const wanted = all
    .filter(({ ReserveObject }) => own.includes(ReserveObject))
    .map((it) => ({ ...it, points: it.points.map(({ time, Qty }) => ({ time, Qty })) }));
  t.ok(wanted.length > 0 && wanted.length < all.length);
  t.equal(JSON.stringify(files.flatMap(({ content }) => seriesOf(parse(content)))), JSON.stringify(wanted));
  t.equal(schemaErrors(files[0].content, ownSchema('reserve-allocation')), undefined);
});

t.test('a confirmation has the matched values and the deltas of all 14 days', async (t) => {
  const box = await sandbox(NOW, subscribing({ brp1: ['BICO'], dso1: ['MGCO'] }));
  const interval = days('2025-11-05');
  // brp1 says that it buys 5, and brp2 that it sells 7.
  await upload(box, 'brp1', biti({ interval, values: repeat(96, 5) }));
  await upload(box, 'brp2', biti({ from: 'brp2', interval, values: repeat(96, 7) }));
  await upload(box, 'dso1', mgxi({ interval, values: repeat(96, 3) }));
  await upload(box, 'dso2', mgxi({ from: 'dso2', own: 'se-north', interval, values: repeat(96, 5) }));
  await box.clock.set(DUE);
  for (const [party, code, flow, element, schema] of [
    ['brp1', 'BICO', 'BIT', 'Qty', 'confirmation'],
    ['dso1', 'MGCO', 'MGX', 'EnergyQuantity', 'exchange-confirmation'],
  ]) {
    const [{ content, dataFlow }, ...others] = await filesOf(box, party);
    t.strictSame([dataFlow, others], [code, []]);
    t.equal(schemaErrors(content, ownSchema(schema)), undefined);
    const valuesOf = (list) =>
      list.flatMap(({ id, points }) => points.map((it) => `${id} ${it.time} ${it[element]}`)).sort();
    const all = seriesOf(parse(content));
    const deltas = all.filter(({ BusinessType }) => BusinessType === 'Z64');
    const matched = valuesOf(seriesOf(parse((await fetched(box, party, flow))[0])));
    t.ok(valuesOf(all.filter((it) => !deltas.includes(it))).join() === matched.join(), `${code} has ${flow}`);
    t.equal(valuesOf(deltas).length, matched.length);
    matches(
      t,
      valuesOf(deltas).filter((it) => !it.endsWith(' 0')),
      {
        length: 96,
        0: / 2025-11-04T23:00Z 2000000$/,
      },
    );
    t.match(content, /<DocumentType[^<]*A07/, "yesterday's last gate is open");
  }
});
