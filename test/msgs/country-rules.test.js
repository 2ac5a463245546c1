// Each row is from the NBS Handbook: a sender, its document, and the sections of the rules that it breaks.
import t from 'tap';
import { post, upload } from '../support/client.js';
import { coni, deri, prpi, prui } from '../support/inbound-documents.js';
import { NOW, control, start } from '../support/mock.js';
import {
  mbas,
  mergedReci,
  mgas,
  mgxi,
  parties,
  productionUnits,
  reci,
  regulationObjects,
  rpmi,
} from '../support/reports.js';

const FI = { from: 'dso1', mga: 'fi-south', retailer: 're1' };
const SE = { from: 'dso2', mga: 'se-north', retailer: 're1' };
const NO = { from: 'dso3', mga: 'no-south', retailer: 're1' };
const DK = { from: 'dso4', mga: 'dk-west', retailer: 're4' };
const START = '2025-11-19T23:00:00Z';
const interval = '2025-11-09T12:00Z/2025-11-09T13:00Z';
const [taken, given] = [-1, 1].map((value) => ({ interval, values: Array(4).fill(value) }));
const absent = { interval, values: Array(4).fill({ QuantityQuality: 46 }) };

const consumption = (where, type, method) => [where.from, coni({ ...where, type, method, start: START })];
let units = 100;
const unit = (where, type, capacity, assetType) => [
  where.from,
  prui({
    ...where,
    unit: { code: `UNIT-${++units}`, codingScheme: 'NFI' },
    type,
    capacity,
    assetType,
    start: START,
  }),
];
const report = (write, where, change) => [where.from, write({ ...where, ...change })];
const merged = (where, mga, retailer, change) => {
  const [sender, xml] = report(mergedReci, where, { ...given, unit: 'KWH', ...change });
  // The document is written for re1 in fi-south.
  const swap = (text, old, { code, codingScheme }) => {
    const agency = { A01: '305"', NDK: '260" schemeIdentifier="DK"', NSE: '260" schemeIdentifier="SVK"' };
    return text.replace(new RegExp(`\\d+">${old.code}<`), `${agency[codingScheme]}>${code}<`);
  };
  return [sender, swap(swap(xml, mgas['fi-south'], mgas[mga]), parties.re1, parties[retailer])];
};
const delivered = (series) => ['bsp1', deri({ ...given, series })];

const ROWS = {
  'a normal unit of 1 MW in Finland': [unit(FI, 'Z01', 1)],
  'a minor unit of 0.99 MW in Finland': [unit(FI, 'Z02', 0.99)],
  'a minor unit of 1 MW in Finland': [unit(FI, 'Z02', 1), '3.3'],
  'a normal unit of 0.99 MW in Finland': [unit(FI, 'Z01', 0.99), '3.3'],
  'a minor unit of 2.9 MW in Norway': [unit(NO, 'Z02', 2.9)],
  'a minor unit of 3 MW in Norway': [unit(NO, 'Z02', 3), '3.3'],
  'a normal unit of 2.9 MW in Norway': [unit(NO, 'Z01', 2.9), '3.3'],
  'a normal battery of 2 MW in Norway': [unit(NO, 'Z01', 2, 'B25')],
  'a normal unit of 1 MW in Sweden': [unit(SE, 'Z01', 1)],
  'a normal unit of 0.5 MW in Sweden': [unit(SE, 'Z01', 0.5), '3.3'],
  'a minor unit in Sweden': [unit(SE, 'Z02', 5), '3.3'],
  'a unit in Denmark': [unit(DK, 'Z01', 12), '5.4.3.3'],

  "a BRP's profiled consumption in Sweden": [consumption({ ...SE, retailer: 'brp1' }, 'A04', 'E01')],
  "a retailer's profiled consumption in Sweden": [consumption(SE, 'A04', 'E01'), '3.4'],
  "a BRP's metered consumption in Sweden": [consumption({ ...SE, retailer: 'brp1' }, 'A04', 'E02'), '3.4'],
  "a BRP's consumption in Norway": [consumption({ ...NO, retailer: 'brp1' }, 'A04', 'E01'), '3.4'],
  'profiled pumping in Norway': [consumption(NO, 'B27', 'E01')],
  'pumping in Finland': [consumption(FI, 'B27'), '4.1'],
  'pumped storage in Norway': [consumption(NO, 'A07')],
  'profiled pumped storage in Norway': [consumption(NO, 'A07', 'E01'), '4.1'],
  'pumped storage in Sweden': [consumption(SE, 'A07'), '4.1'],
  'interruptible consumption in Sweden': [consumption(SE, 'A72')],
  'interruptible consumption in Finland': [consumption(FI, 'A72'), '4.1'],
  'large industry in Sweden': [consumption(SE, 'B28')],
  'large industry in Denmark': [consumption(DK, 'B28'), '4.1'],
  'profiled own consumption in Finland': [consumption(FI, 'B36', 'E01')],
  'own consumption in Norway': [consumption(NO, 'B36'), '4.1'],
  'flex-settled losses in Denmark': [consumption(DK, 'A15', 'E15')],
  'flex settlement in Finland': [consumption(FI, 'A04', 'E15'), '4.1'],
  'profiled losses in Norway': [consumption(NO, 'A15', 'E01')],
  'profiled losses in Finland': [consumption(FI, 'A15', 'E01'), '4.1'],
  'profiled consumption in Denmark': [consumption(DK, 'A04', 'E01'), '5.4.3.4'],
  'the end of a type that Finland lacks': [
    ['dso1', coni({ ...FI, type: 'A72', end: '2025-12-19T23:00:00Z' })],
  ],
  "a report of a BRP's large industry in Finland": [
    report(reci, FI, { ...taken, retailer: 'nobody', brp: 'brp1', type: 'B28' }),
    '3.4',
    '4.1',
  ],

  'MWh in Finland': [report(reci, FI, taken)],
  'kWh in Sweden': [report(reci, SE, { ...taken, unit: 'KWH' })],
  'MWh in Sweden': [report(reci, SE, taken), '5.1.1'],
  'MWh in Denmark': [report(reci, DK, taken), '5.1.1'],
  'production in MWh in Norway': [
    report(rpmi, NO, { ...given, at: productionUnits['no-south-hydro'] }),
    '5.1.1',
  ],
  "a border in MWh from Finland's side": [report(mgxi, FI, given)],
  "a border in MWh from Sweden's side": [report(mgxi, SE, { ...given, own: 'se-north' }), '5.1.1'],
  'quality 46 on a unit': [report(rpmi, FI, absent)],
  'quality 46 on consumption': [report(reci, FI, absent), '5.1.3'],
  'quality 46 on an exchange': [report(mgxi, FI, absent), '5.1.3'],

  'merged production in Finland': [report(mergedReci, FI, given), '5.4.3.3'],
  'minor merged production in Sweden': [merged(SE, 'se-south', 're3')],
  'minor solar merged production in Denmark': [merged(DK, 'dk-west', 're4'), '5.4.3.3'],
  'a report on a unit in Denmark': [
    report(rpmi, DK, { ...given, unit: 'KWH', at: productionUnits['dk-offshore'] }),
    '5.4.3.3',
  ],
  'delivered aFRR in Finland': [delivered()],
  'delivered mFRR in Finland': [delivered({ businessType: 'A97' }), '5.4.6.1'],
  'delivered aFRR in Norway': [
    delivered({
      'connecting_Domain.mRID': mbas.NO1,
      'registeredResource.mRID': regulationObjects['ro-no1-hydro'],
    }),
    '5.4.6.1',
  ],
  'a plan in Finland': [['tso-fi', prpi(given)]],
  'a plan in Denmark': [
    [
      'tso-dk',
      prpi({
        ...given,
        from: 'tso-dk',
        series: {
          ConnectingArea: mbas.DK1,
          ResourceObject: regulationObjects['ro-dk1-wind'],
          ResourceProvider: parties.brp3,
        },
      }),
    ],
    '5.4.6.3',
  ],
};

const mock = await start(t);

t.test('an upload that breaks a rule of its country is accepted with a finding', async (t) => {
  for (const [name, [[sender, document], ...sections]] of Object.entries(ROWS)) {
    const { reasons, findings } = await upload(mock, sender, document);
    const cited = findings
      ?.split(' | ')
      .map((text) => /\(NBS Handbook ([\d.]+)\)\. \(At /.exec(text)?.[1] ?? text);
    t.strictSame([reasons, cited ?? []], [['A01'], sections], name);
  }
});

t.test('normal merged production in Sweden gets a finding', async (t) => {
  const market = { mergedProduction: { 're3-se-south-solar': { productionType: 'Z01' } } };
  const box = await mock.sandbox({ clock: { now: NOW, frozen: true }, market });
  const [sender, document] = merged(SE, 'se-south', 're3');
  const { reasons, findings } = await upload(box, sender, document.replace('>Z02<', '>Z01<'));
  t.strictSame(reasons, ['A01']);
  t.match(findings, /^In Sweden merged production is minor.*Handbook 5\.4\.3\.3/);
});

t.test("--strict refuses one, and takes every sender's examples", async (t) => {
  const strict = await start(t, { strict: true });
  const { resultCode, explanation } = await upload(strict, ...report(reci, SE, taken));
  t.equal(resultCode, 'NOT_VALID_DATA_FLOW');
  t.match(explanation, /in KWH.*Handbook 5\.1\.1/);

  const metering = ['dso1', 'dso2', 'dso3', 'dso4', 'dso5', 'datahub'];
  const tsos = ['tso-dk', 'tso-fi', 'tso-no', 'tso-se'];
  const senders = {
    RECI: metering,
    RPMI: metering,
    MGXI: metering,
    CONI: metering,
    PRUI: metering,
    PRPI: tsos,
    DERI: tsos,
  };
  const lacking = [];
  for (const [flow, users] of Object.entries(senders)) {
    for (const user of users) {
      const { status, body } = await control(strict, 'GET', `/examples/${flow}?user=${user}`);
      if (status !== 200) lacking.push(`${flow} ${user}`);
      else {
        const result = await post(strict.msgsUrl, body);
        t.strictSame([result.resultCode, result.explanation], ['MESSAGE_RECEIVED', null], `${flow} ${user}`);
      }
    }
  }
  t.strictSame(
    lacking.filter((it) => !it.endsWith('dso5')),
    ['RPMI dso4', 'PRUI dso4', 'PRPI tso-dk', 'DERI tso-dk', 'DERI tso-no', 'DERI tso-se'],
    'a country that has no such flow has no example of it',
  );
});
