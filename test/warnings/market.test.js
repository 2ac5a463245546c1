import t from 'tap';
import { matches } from '../support/match.js';
import { start } from '../support/mock.js';

const mock = await start(t);
const coded = (code, codingScheme) => ({ parties: { brp2: { code, codingScheme } } });
const rbr = (mga, rest) => ({ rbrs: { x: { retailer: 're1', mga, ...rest } } });
const load = (mga, rest) => ({ consumption: { x: { mga, party: 're1', averageMw: 4, ...rest } } });
const CODE = 'market.parties.brp2.code';

async function warningsOf(market) {
  await mock.use({ market });
  return mock.warnings();
}

// 10YFI-1--------U is Finland's EIC. By hand: 643000000000 has the check digit 9, and 001234567890 has 5.
// prettier-ignore
const DOUBTFUL = [
  [coded('6,43008E+12', 'A10'), 'spreadsheet-code', CODE, /rounded/],
  [coded('6.43E+12', 'NFI'), 'spreadsheet-code', CODE, /rounded/],
  [coded('6430000000009.0', 'A10'), 'spreadsheet-code', CODE, /decimals/],
  [coded('012345678905', 'A10'), 'spreadsheet-code', CODE, /Write "0012345678905"/],
  [{ productionUnits: { 'fi-wind': { code: '643000999000001000' } } }, 'spreadsheet-code', 'market.productionUnits.fi-wind.code', /only 15 digits/],
  [coded('6430000000008', 'A10'), 'invalid-code', CODE, /give 9 as the last/],
  [coded('64300000009', 'A10'), 'invalid-code', CODE, /13 digits/],
  [coded('10YFI-1--------X', 'A01'), 'invalid-code', CODE, /give "U" as the last/],
  [coded('10YFI-1-------U', 'A01'), 'invalid-code', CODE, /has 15 characters/],
  [coded('10yfi–1--------u', 'A01'), 'invalid-code', CODE, /Write "10YFI-1--------U"/],
  [coded('6430000000009', 'A01'), 'invalid-code', CODE, /Set codingScheme: A10/],
  [{ parties: { brp2: { code: '10YFI-1--------U' } } }, 'invalid-code', CODE, /Set codingScheme: A01/],
  [coded('ACME\u200b', 'NFI'), 'invalid-code', CODE, /invisible/],
  [coded('6110', 'NSE'), 'invalid-code', CODE, /five digits/],
  [{ parties: { dso1: { code: '6430000000008' } } }, 'invalid-code', 'market.parties.dso1.code', /GS1/],
  [{ mgas: { 'se-north': { code: 'ALVB' } } }, 'invalid-code', 'market.mgas.se-north.code', /three characters/],
  [{ parties: { brp1: { alternativeCode: '611000' } } }, 'invalid-code', 'market.parties.brp1.alternativeCode', /five digits/],
  [{ parties: { brp1: { alternativeCode: '61300' } } }, 'shared-code', 'market.parties.brp1.alternativeCode', /"brp3"/],
  [load('no-east'), 'no-brp', 'market.consumption.x', /retailer: re1, mga: no-east, consumption: BRP/],
  [{ ...load('fi-west', { businessType: 'A07' }), ...rbr('fi-west', { consumption: 'brp1' }) }, 'no-brp', 'market.consumption.x', /no BRP for production/],
  [{ ...load('fi-west'), ...rbr('fi-west', { consumption: 'brp1', to: '2025-01-01' }) }, 'no-brp', 'market.consumption.x', /from 2024-12-31T23:00Z on/],
  [{ ...load('fi-west', { from: '2024-01-01' }), ...rbr('fi-west', { consumption: 'brp1', from: '2025-01-01' }) }, 'no-brp', 'market.consumption.x', /from 2023-12-31T23:00Z to 2024-12-31T23:00Z/],
  [{ productionUnits: { 'fi-wind': { retailer: 're3' } } }, 'no-brp', 'market.productionUnits.fi-wind', /re3 has no BRP for production in fi-south/],
  [{ mgas: { 'no-east': { imbalanceRetailer: 're1' } } }, 'no-brp', 'market.mgas.no-east.imbalanceRetailer', /re1 has no BRP/],
  [{ pxTrades: { x: { mba: 'NO5', party: 're1', averageMw: 5 } } }, 'no-brp', 'market.pxTrades.x', /any grid area of NO5/],
  [{ ...load('no-east', { averageMw: 40 }), ...rbr('no-east', { consumption: 'brp1' }) }, 'out-of-balance', 'market.consumption.x', /0 MW come in and 40 MW go out.*\{ mba: NO1, party: brp1 \}/],
  [{ pxTrades: { 'brp2-se4': null } }, 'out-of-balance', 'market.pxTrades.brp2-se4', /brp2 far out of balance in SE4/],
  [{ exchanges: { 'se-south-feed': { averageMw: 900 } } }, 'out-of-balance', 'market.exchanges.se-south-feed', /grid area se-south.*900 MW come in and 90 MW go out/],
  [{ consumption: { 're4-dk-west': { to: '2020-01-01' } } }, 'no-effect', 'market.consumption.re4-dk-west', /only while its area is not/],
  [{ users: { brp2: { parties: [] } } }, 'no-effect', 'market.users.brp2.parties', /refused/],
];

// prettier-ignore
const SOUND = [
  coded('6430000000009', 'A10'),
  coded('0012345678905', 'A10'),
  coded('1E5', 'NFI'),
  { ...load('fi-west'), ...rbr('fi-west', { consumption: 'brp1', from: '2025-01-01' }) },
  { ...load('fi-west', { to: '2025-01-01' }), ...rbr('fi-west', { consumption: 'brp1', to: '2025-01-01' }) },
  { ...load('no-east'), ...rbr('no-east', { consumption: 'brp1' }), pxTrades: { x: { mba: 'NO1', party: 'brp1' } } },
  { pxTrades: { 'brp2-se4': { averageMw: 80 } } },
  { consumption: { 're4-dk-west': { periods: [] } } },
];

t.test('a doubtful market loads, and gets one warning with its key and its fix', async (t) => {
  for (const [market, code, field, message] of DOUBTFUL)
    matches(
      t,
      await warningsOf(market),
      [{ subject: 'market', code, field, message }],
      JSON.stringify(market),
    );
});

t.test('a sound market that resembles those gets none', async (t) => {
  for (const market of SOUND) t.strictSame(await warningsOf(market), [], JSON.stringify(market));
});
