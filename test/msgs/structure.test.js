import t from 'tap';
import { exampleDocument, parse, upload } from '../support/client.js';
import { matches } from '../support/match.js';
import { TOMORROW, start } from '../support/mock.js';
import { MWH, column, imbalance, minus, read } from '../support/readings.js';
import { biti, mbas, mgas, parties, productionUnits, reci, repeat, rpmi } from '../support/reports.js';

const tomorrow = { TimeInterval: TOMORROW };
const reasons = async (...args) => (await upload(...args)).reasons;
const coded = ({ code, codingScheme }) => `"${code}" codingScheme="${codingScheme}"`;

t.test('a new production unit can be reported on and fetched, and has no values until then', async (t) => {
  const [mock, untouched] = [await start(t), await start(t, { now: '2025-11-12T09:00:00Z' })];
  const document = await exampleDocument(mock, 'PRUI');
  const { v: code, codingScheme } = parse(document).ResourceObjectDetails[0].ResourceObjectIdentification;
  const at = { code, codingScheme };
  t.strictSame(await reasons(mock, 'dso1', rpmi({ at, interval: TOMORROW })), ['A02', '999']);
  t.strictSame(await reasons(mock, 'dso1', document), ['A01']);
  await mock.clock.advance('P2D');
  t.strictSame(await read(mock, 'brp1', 'RPM', { ...tomorrow, ProductionUnit: at }), []);
  t.strictSame(
    await imbalance(mock, 'brp1', tomorrow),
    await imbalance(untouched, 'brp1', tomorrow),
    'no generated value reacts',
  );

  t.strictSame(await reasons(mock, 'dso1', rpmi({ at })), ['A02', 'A04'], 'not before its start');
  t.strictSame(await reasons(mock, 'dso1', rpmi({ at, interval: TOMORROW })), ['A01']);
  t.strictSame(
    column((await read(mock, 'brp1', 'RPM', { ...tomorrow, ProductionUnit: at }))[0], 'EnergyQuantity'),
    repeat(96, 12 * MWH),
  );
  await mock.reset();
  t.strictSame(
    await reasons(mock, 'dso1', rpmi({ at, interval: TOMORROW })),
    ['A02', '999'],
    'a reset forgets it',
  );
});

t.test('a unit changes retailer, and ends', async (t) => {
  const mock = await start(t);
  const ProductionUnit = productionUnits['fi-hydro'];
  const change = async (edit) =>
    edit(
      (await exampleDocument(mock, 'PRUI'))
        .replace(/"\d{18}"/, `"${ProductionUnit.code}"`)
        .replace(coded(mgas['fi-south']), coded(mgas['fi-north']))
        .replace('B19', 'B31'),
    );
  t.strictSame(
    await reasons(mock, 'dso1', await change((xml) => xml.replace(coded(parties.re1), coded(parties.re3)))),
    ['A02', 'A22'],
    're3 has no BRP there',
  );
  t.strictSame(
    await reasons(
      mock,
      'dso1',
      await change((xml) => xml.replace('A14', 'A15').replace(coded(parties.re1), coded(parties.re2))),
    ),
    ['A01'],
  );
  t.strictSame(
    await reasons(
      mock,
      'dso1',
      await change((xml) => xml.replace('A14', 'A16').replace('2025-11-10T23', '2025-11-11T23')),
    ),
    ['A01'],
  );
  await mock.clock.advance('P5D');
  const periods = async (party) =>
    (
      await read(mock, party, 'RPM', { ProductionUnit, TimeInterval: '2025-11-09T23:00Z/2025-11-13T23:00Z' })
    ).flatMap((it) => it.periods);
  t.strictSame(await periods('re1'), ['2025-11-09T23:00Z/2025-11-10T23:00Z']);
  t.strictSame(await periods('re2'), [TOMORROW]);
});

t.test('a new bilateral trade can be reported on, and settles', async (t) => {
  const [mock, untouched] = [await start(t), await start(t, { now: '2025-11-15T09:00:00Z' })];
  // A trade is registered three full days ahead.
  const friday = { TimeInterval: '2025-11-13T23:00Z/2025-11-14T23:00Z' };
  const document = await exampleDocument(mock, 'BTRI');
  const AgreementID = parse(document).TradeDetails[0].AgreementIdentification.v;
  const report = () =>
    biti({ interval: friday.TimeInterval, series: [{ CapacityAgreementIdentification: AgreementID }] });
  t.strictSame(await reasons(mock, 'brp1', report()), ['A02', 'A22']);
  t.strictSame(await reasons(mock, 'brp3', document.replace(coded(parties.brp1), coded(parties.brp3))), [
    'A02',
    'A78',
  ]);
  t.strictSame(await reasons(mock, 'brp1', document), ['A01']);
  t.strictSame(await reasons(mock, 'brp1', report()), ['A01']);
  t.strictSame(
    column((await read(mock, 're1', 'BIT', { ...friday, AgreementID }))[0], 'Qty'),
    repeat(96, 5 * MWH),
  );
  await mock.clock.advance('P5D');
  t.strictSame(
    minus(await imbalance(mock, 'brp1', friday), await imbalance(untouched, 'brp1', friday)),
    repeat(96, 5 * MWH),
  );
});

t.test("a trade cannot take another's agreement id", async (t) => {
  const mock = await start(t);
  const result = await upload(
    mock,
    'brp1',
    (await exampleDocument(mock, 'BTRI')).replace(/(?<=AgreementIdentification v=")\d+/, '1002'),
  );
  matches(t, result, { reasons: ['A02', '999'], explanation: /conflicts with the settlement structure/ });
});

t.test('a new PX trade can be reported on and fetched', async (t) => {
  const mock = await start(t);
  const report = async () =>
    (await exampleDocument(mock, 'PXTI'))
      .replace('ProcessType v="A01"', 'ProcessType v="A19"')
      .replace('<MeasurementUnit', `<InParty v=${coded(parties.re1)}/>$&`)
      .replace(/(?<=Qty v=")[^"]+/g, '-1');
  t.strictSame(await reasons(mock, 'nemo', await report()), ['A02', 'A22']);
  t.strictSame(await reasons(mock, 'nemo', await exampleDocument(mock, 'PXMI')), ['A01']);
  t.strictSame(await reasons(mock, 'nemo', await report()), ['A01']);
  t.strictSame(
    column((await read(mock, 're1', 'PXT', { ...tomorrow, ProcessType: 'A19', MBA: mbas.FI }))[0], 'Qty'),
    repeat(96, -MWH),
  );
});

t.test('new consumption can be reported on and fetched', async (t) => {
  const mock = await start(t);
  const report = () => reci({ mga: 'fi-south', type: 'B36', interval: TOMORROW });
  t.strictSame(await reasons(mock, 'dso1', report()), ['A02', 'A22']);
  t.strictSame(await reasons(mock, 'dso1', await exampleDocument(mock, 'CONI')), ['A01']);
  t.strictSame(await reasons(mock, 'dso1', report()), ['A01']);
  t.strictSame(
    column((await read(mock, 'brp1', 'REC', { ...tomorrow, BusinessType: 'B36' }))[0], 'EnergyQuantity'),
    repeat(96, -7 * MWH),
  );
});

t.test("an MGA's imbalance goes to the new retailer's BRP from the day given", async (t) => {
  const mock = await start(t);
  const document = async () =>
    (await exampleDocument(mock, 'MGRI')).replace(coded(mgas['fi-south']), coded(mgas['fi-north']));
  t.strictSame(
    await reasons(mock, 'dso1', (await document()).replace('2025-11-10T23', '2025-01-10T23')),
    ['A02', 'A57'],
    'not for a settled day',
  );
  t.strictSame(await reasons(mock, 'dso1', await document()), ['A01']);
  await mock.clock.advance('P2D');
  const all = await read(mock, 'dso1', 'MIM', {
    MGA: mgas['fi-north'],
    TimeInterval: '2025-11-09T23:00Z/2025-11-11T23:00Z',
  });
  t.strictSame(
    all.map(({ Party, periods }) => [Party, periods]),
    [
      [parties.brp2.code, ['2025-11-09T23:00Z/2025-11-10T23:00Z']],
      [parties.brp1.code, [TOMORROW]],
    ],
  );
});
