// What is accepted is applied, or else its sender is told.
import { join } from 'node:path';
import t from 'tap';
import { upload } from '../support/client.js';
import {
  NEW_UNIT,
  acri,
  btri,
  coni,
  crei,
  deri,
  epfi,
  mgri,
  prpi,
  prui,
  pxfi,
  pxmi,
  pxti,
  repi,
  spci,
  spti,
} from '../support/inbound-documents.js';
import { control, folder, start } from '../support/mock.js';
import { biti, mbas, mergedReci, mgas, mgxi, reci, rpmi } from '../support/reports.js';
import { afterDecember, daysShown, december, verdictOn } from '../support/structure.js';

const mock = await start(t, { gates: false });
const IN_NORTH = { MGA: mgas['fi-north'] };
const UNIT = { ProductionUnit: NEW_UNIT };
const mine = { ...NEW_UNIT, mga: 'fi-north', retailer: 're1', assetType: 'B19' };

t.test("a structure message applies to what the scenario's market has ended", async (t) => {
  const ended = { to: '2025-12-03' };
  const market = {
    consumption: { 're2-fi-north': ended },
    bilateralTrades: { 'brp1-brp2-fi': ended },
    pxTrades: { 're1-fi': ended },
    productionUnits: { mine: { ...mine, ...ended } },
    mgas: { 'fi-north': { imbalanceRetailer: [{ id: 're2', ...ended }] } },
  };
  const box = await afterDecember(t, mock, { market });
  const start = december(8);
  for (const [sender, document, ...request] of [
    ['dso1', coni({ retailer: 're2', type: 'A04', start }), 're2', 'REC', IN_NORTH],
    ['brp1', btri({ seller: 'brp2', start }), 'brp1', 'BIT', { AgreementID: '1', MBA: mbas.FI }],
    ['nemo', pxmi({ process: 'A01', start }), 're1', 'PXT', { ProcessType: 'A01', MBA: mbas.FI }],
    ['dso1', prui({ start }), 're1', 'RPM', UNIT],
    ['dso1', mgri({ start }), 'dso1', 'MIM', IN_NORTH],
  ]) {
    const verdict = await verdictOn(box, sender, document);
    t.strictSame([verdict, await daysShown(box, ...request)], [['A01'], [1, 2, 8, 9]], request[1]);
  }
});

t.test('whichever came last wins, and nothing of a scenario outlasts it', async (t) => {
  const market = { mgas: { 'fi-north': { imbalanceRetailer: 're1' } }, productionUnits: { mine } };
  const box = await afterDecember(t, mock, { market });
  // re1 is with brp1, and re2 with brp2. The default market has re2.
  const daysOfBrp2 = () => daysShown(box, 'brp2', 'MIM', IN_NORTH);
  await upload(box, 'dso1', mgri({ retailer: 're2', start: december(8) }));
  await upload(box, 'dso1', prui({ retailer: 're2', status: 'A15', start: december(8) }));
  t.strictSame(await daysOfBrp2(), [8, 9]);
  t.strictSame(await daysShown(box, 're2', 'RPM', UNIT), [8, 9]);

  await box.use({ market, quirks: 'all' });
  await box.use({ market });
  t.strictSame(await daysOfBrp2(), [8, 9], 'another scenario with the same market');

  await control(box, 'PATCH', '/market', { productionUnits: { mine: { to: '2025-12-09' } } });
  t.strictSame(await daysShown(box, 're2', 'RPM', UNIT), [8], 'the control API over the upload');
  await control(box, 'PATCH', '/market', { productionUnits: { mine: { to: null } } });

  await box.use({ market: { ...market, mgas: { 'fi-north': { imbalanceRetailer: [{ id: 're1' }] } } } });
  t.strictSame(await daysOfBrp2(), [], 'a scenario that writes the entry anew');
});

t.test("an upload over a scenario's entry is kept without the scenario", async (t) => {
  const options = { db: join(folder(t), 'esett.db'), gates: false, now: '2026-01-05T09:00:00Z' };
  const market = { consumption: { 're2-fi-north': { from: '2025-12-02' } }, productionUnits: { mine } };
  const first = await start(t, { ...options, scenario: { market } });
  await upload(first, 'dso1', coni({ retailer: 're2', type: 'A04', status: 'A16', start: december(4) }));
  await upload(first, 'dso1', prui({ status: 'A16', start: december(4) }));
  t.strictSame(await daysShown(first, 're2', 'REC', IN_NORTH), [2, 3]);
  await first.close();

  const second = await start(t, options);
  t.strictSame(await daysShown(second, 're2', 'REC', IN_NORTH), [1, 2, 3]);
  t.notOk('mine' in (await control(second, 'GET', '/market')).body.productionUnits);
});

t.test("a report that the scenario's data hides gets advice, which --strict lets pass", async (t) => {
  const strict = await start(t, { gates: false, strict: true });
  const box = await afterDecember(t, strict);
  const interval = '2025-12-02T12:00Z/2025-12-02T13:00Z';
  const hour = { interval, values: [1, 2, 3, 4] };
  for (const [dataFlow, sender, write] of [
    ['BIT', 'brp1', biti],
    ['PXT', 'nemo', pxti],
    ['PXF', 'nemo', pxfi],
    ['PXF', 'tso-no', epfi],
    ['REP', 'nemo', spti],
    ['REP', 'selecting-service', spci],
    ['REP', 'tso-fi', repi],
    ['PRP', 'tso-fi', prpi],
    ['ACR', 'tso-fi', acri],
    ['CRE', 'tso-fi', crei],
    ['RPM', 'dso1', rpmi],
    ['REC', 'dso1', () => reci({ interval, values: [-1, -2, -3, -4] })],
    ['MGX', 'dso1', mgxi],
    ['IBA', 'bsp1', deri],
  ]) {
    await box.use({ data: [{ dataFlow, period: '2025-12-02', value: 1 }] });
    t.strictSame(await verdictOn(box, sender, write(hour)), ['A01', 'hidden-by-scenario'], dataFlow);
    await box.use({ data: [{ dataFlow, period: '2025-12-03', value: 1 }] });
    t.strictSame(await verdictOn(box, sender, write(hour)), ['A01'], `${dataFlow} on another day`);
  }
  const lenient = await afterDecember(t, mock, {
    data: [{ dataFlow: 'MPR', period: '2025-12-02', value: 1 }],
  });
  t.strictSame(await verdictOn(lenient, 'dso1', mergedReci(hour)), [
    'A01',
    'country-rule',
    'hidden-by-scenario',
  ]);
});
