import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { fixture } from '../compatibility/fixture.js';
import { matches } from '../support/match.js';
import { NOW, control, folder, start } from '../support/mock.js';
import { CODES, get } from './client.js';

const mock = await start(t);
const list = async (path, parameters, at = mock) => (await get(at, path, parameters)).body;
const each = (rows, ...keys) => rows.map((row) => keys.map((key) => row[key]).join(' '));

t.test('a party is listed in its own country, and in each in which it is active', async (t) => {
  t.strictSame(
    each(await list('/EXP01/DistributionSystemOperators', { country: 'FI' }), 'dsoCode', 'codingScheme'),
    ['6430009990110 GS1', '62200 NSE', '44X-MOCK-DSO5--Q EIC'],
  );
  t.strictSame(each(await list('/EXP01/Retailers', { name: 'LYSGÅRD' }), 'country'), ['FI', 'NO', 'SE']);
  matches(t, await list('/EXP01/BalanceServiceProviders', { code: 'bsp1', country: 'DK' }), [
    { bspName: 'Flexa Reserves Oy' },
  ]);
  matches(t, await get(mock, '/EXP01/Retailers', { name: 'nobody' }), {
    status: 204,
    explanation: /fits name/,
  });
});

t.test('the registers follow the market and the clock', async (t) => {
  const name = 'Ny "Kraft" \\ AB';
  const roles = [{ role: 'A08', from: '2024-04-14', to: '2025-01-01' }];
  const box = await mock.sandbox({
    clock: { now: '2023-12-31T12:00:00Z' },
    market: {
      parties: {
        brp4: { name, code: '64400', codingScheme: 'NSE', country: 'SE', businessId: '556000-0000', roles },
      },
      mgas: { 'se1-grid': { mgaType: 'REGIONAL' } },
    },
  });
  const brps = () => list('/EXP01/BalanceResponsibleParties', { code: '64400' }, box);
  const responsibilities = async () =>
    each(
      await list('/EXP04/RetailerBalanceResponsibility', { mba: CODES.FI, retailerName: 'Kaamos' }, box),
      'mgaName',
      'energyDirectionType',
      'brpName',
    );
  t.equal(await brps(), undefined);
  t.strictSame(await responsibilities(), [
    'Tunturila Consumption Aurora Balance Oy',
    'Tunturila Production Aurora Balance Oy',
  ]);
  await box.clock.set('2024-06-01T00:00:00Z');
  t.strictSame(await brps(), [
    {
      brpCode: '64400',
      brpName: name,
      businessId: '556000-0000',
      codingScheme: 'NSE',
      country: 'SE',
      validityStart: '2024-04-13T22:00:00',
      validityEnd: '2024-12-31T23:00:00',
    },
  ]);
  t.strictSame(await responsibilities(), [
    'Tunturila Consumption Bifrost Kraft AS',
    'Tunturila Production Bifrost Kraft AS',
  ]);
  t.strictSame(await list('/EXP03/MeteringGridAreas', { mba: CODES.SE1, mgaType: 'DISTRIBUTION' }, box), [
    {
      mgaCode: 'ALV',
      mgaName: 'Älvbro',
      mgaType: 'DISTRIBUTION',
      mba: 'SE1',
      dsoName: 'Älvbro Elnät AB',
      country: 'SE',
    },
  ]);
});

t.test('the options give the codes that clients send', async (t) => {
  const options = await list('/EXP14/MBAOptions');
  t.strictSame(
    Object.fromEntries(options.flatMap(({ mbas }) => mbas.map(({ name, code }) => [name, code]))),
    CODES,
  );
  t.strictSame(each(await list('/EXP17/MBAOptions'), 'countryCode', 'country'), ['SE Sweden']);
});

t.test('an old database gets the fictional fees and banks, and keeps those that it is given', async (t) => {
  const db = join(folder(t), 'esett.db');
  copyFileSync(fixture('format-1.db'), db);
  const first = await start(t, { db });
  t.strictSame([...new Set(each(await list('/EXP05/Fees', {}, first), 'country'))].sort(), [
    'DK',
    'FI',
    'NO',
    'SE',
  ]);
  for (const { bic } of await list('/EXP06/Banks', {}, first)) t.match(bic, /^MOCK[A-Z]{4}(XXX)?$/);
  const bank = { bic: 'TESTATWW', name: 'Prüfbank', country: 'AT' };
  await control(first, 'PATCH', '/market', {
    fees: { dk: { country: 'DK', weeklyFee: 30, imbalanceFee: 0.133, from: '2025-07-01' } },
    banks: { own: bank, gone: { ...bank, bic: 'GONEATWW', to: NOW } },
  });
  await first.close();

  const second = await start(t, { db });
  t.strictSame(await list('/EXP06/Banks', {}, second), [bank]);
  t.strictSame(await list('/EXP05/Fees', {}, second), [
    {
      timestamp: '2025-07-01T00:00:00',
      timestampUTC: '2025-06-30T22:00:00Z',
      country: 'DK',
      imbalanceFee: 0.133,
      hourlyImbalanceFee: null,
      peakLoadFee: null,
      volumeFee: null,
      weeklyFee: 30,
    },
  ]);
  matches(
    t,
    await control(second, 'PATCH', '/market', { fees: { again: { country: 'DK', weeklyFee: 1 } } }),
    {
      status: 400,
      body: { error: /fees.again: describes the same thing as "dk"/ },
    },
  );
});
