import { join } from 'node:path';
import t from 'tap';
import { MBA, eic, getData, post } from '../support/client.js';
import { blocksOf } from '../support/docs.js';
import { matches } from '../support/match.js';
import { ROOT, control, start } from '../support/mock.js';
import { MWH, net, read } from '../support/readings.js';
import { seriesOf } from '../support/series.js';

const COMPANY = join(ROOT, 'templates', 'company');

/** The mean size of a BRP's imbalance in an MBA over a day, in megawatts. */
async function imbalanceMw(mock, brp, mba, as, TimeInterval = '2025-11-08T23:00Z/2025-11-09T23:00Z') {
  const attributes = {
    DataFlow: 'IM',
    TimeInterval,
    TimeResolution: 'PT1H',
    Currency: 'EUR',
    MBA: eic(MBA[mba]),
  };
  const hours = net(seriesOf((await getData(mock, brp, attributes, as)).document)[0]);
  return hours.reduce((sum, value) => sum + Math.abs(value), 0) / hours.length / MWH;
}

function within(t, value, least, most) {
  t.ok(value > least && value < most, `${value} lies between ${least} and ${most}`);
}

const mock = await start(t, { market: [COMPANY, { users: { acme: { password: 'Layer3d!' } } }] });
const acme = { user: 'acme', password: 'Layer3d!' };

t.test('the example company has an imbalance of a few percent of its volume', async (t) => {
  // It consumes 64.5 MW in Finland, and 14 MW in SE2, where the default market has no grid.
  within(t, await imbalanceMw(mock, 'acme', 'FI', acme), 0.1, 6.5);
  within(t, await imbalanceMw(mock, 'acme', 'SE2', acme), 0.01, 1.4);
  const before = '2024-11-08T23:00Z/2024-11-09T23:00Z';
  within(t, await imbalanceMw(mock, 'brp2', 'SE2', undefined, before), 0.01, 1.4);
});

t.test("examples and the list of users start with the user's own login", async (t) => {
  const request = await mock.example('IM');
  t.match(request, /Username>acme<[^]*>Layer3d!</);
  t.equal((await post(mock.infsUrl, request)).status, 200);
  t.match(await mock.example('RECI'), /Username>local-grid</);
  t.match(await mock.example('REPI'), /Username>tso-fi</, 'a stock login where the company has no such role');
  matches(t, (await control(mock, 'GET', '/users?ownFirst=true')).body, {
    length: 24,
    0: { id: 'acme' },
    2: { id: 'brp1' },
  });
});

t.test('balance: auto closes the books of a scenario, and adds nothing to closed ones', async (t) => {
  const market = {
    parties: { both: { code: 'BOTH', codingScheme: 'NSE', roles: ['A08', 'A12'] } },
    users: { both: { password: 'Passw0rd!', parties: ['both'] } },
    rbrs: {
      mine: { retailer: 're1', mga: 'se-south', consumption: 'brp1' },
      wind: { retailer: 'both', mga: 'se-south', production: 'both' },
    },
    consumption: { mine: { mga: 'se-south', party: 're1', averageMw: 40 } },
    mergedProduction: { hydro: { mga: 'se-south', retailer: 'both', assetType: 'B31', capacityMw: 100 } },
    pxTrades: { fixed: { mba: 'SE4', party: 'brp1', averageMw: 5 } },
  };
  const sandbox = await mock.sandbox({ market });
  within(t, await imbalanceMw(sandbox, 'brp1', 'SE4'), 20, 60);
  within(t, await imbalanceMw(sandbox, 'both', 'SE4'), 20, 100);
  await sandbox.use({ market: { ...market, balance: 'auto' } });
  within(t, await imbalanceMw(sandbox, 'brp1', 'SE4'), 0.01, 4);
  within(t, await imbalanceMw(sandbox, 'both', 'SE4'), 0.01, 5);

  await sandbox.use({ market: { balance: 'auto' } });
  t.strictSame((await control(sandbox, 'GET', '/market')).body, (await control(mock, 'GET', '/market')).body);
});

t.test('an MGA is fed for as long as nothing else feeds it', async (t) => {
  const exchanges = { 'se-south-feed': { to: '2025-01-01' }, 'no-east-feed': { averageMw: 10 } };
  const sandbox = await mock.sandbox({ market: { balance: 'auto', exchanges } });
  matches(t, (await control(sandbox, 'GET', '/market')).body.exchanges, {
    'se-south-feed-2': { inMga: 'se-south', outMga: 'se4-grid', from: '2024-12-31T23:00Z', to: undefined },
    'no-east-feed-2': { inMga: 'no-east', outMga: 'no1-grid-2' },
  });
  for (const series of await read(sandbox, 'dso3', 'MIM'))
    within(t, Math.max(...net(series).map(Math.abs)) / MWH, 0, 0.5);
});

t.test('over HTTP, a market carries the text of its files and can name none', async (t) => {
  const sandbox = await mock.sandbox();
  const scenario = blocksOf('your-company.md', 'yaml')[1];
  t.equal((await control(sandbox, 'PUT', '/scenario', scenario)).status, 200);
  within(t, await imbalanceMw(sandbox, 'brp1', 'SE4'), 0.01, 4);

  const refusal = async (method, path, body) => {
    const reply = await control(sandbox, method, path, body);
    t.equal(reply.status, 400);
    return JSON.stringify(reply.body);
  };
  t.match(
    await refusal('PUT', '/scenario', scenario.replace('re1,40', 're9,40')),
    /csv\.consumption: row 2, column C/,
  );
  t.match(await refusal('PUT', '/scenario', { market: COMPANY }), /must be a mapping/);
  t.match(await refusal('PATCH', '/market', { csv: COMPANY }), /must be a mapping/);
  t.match(
    await refusal('PATCH', '/market', { csv: { users: join(COMPANY, 'users.csv') } }),
    /must be a header/,
  );

  await control(sandbox, 'PATCH', '/market', {
    csv: { 'users.csv': 'id;password;parties\nnew;S3cret!pw;re1 re2' },
  });
  t.strictSame((await control(sandbox, 'GET', '/market')).body.users.new, { parties: ['re1', 're2'] });
});
