import fc from 'fast-check';
import t from 'tap';
import { FEW_RUNS } from '../infs/support/ask.js';
import { checkImbalances, checkMgaImbalances } from '../infs/support/books.js';
import { defaultMarket, generatedMarket } from '../infs/support/structure.js';
import {
  GO_LIVE,
  HOUR,
  QUARTER_ISP,
  SINGLE_BALANCE,
  TODAY,
  anHour,
  interval,
  midnight,
} from '../infs/support/time.js';

/** The hours on both sides of a time, by ISP. */
const around = (time) => ({
  TimeInterval: interval(time - HOUR, Math.min(TODAY, time + HOUR)),
  TimeResolution: time - HOUR < QUARTER_ISP ? 'PT1H' : 'PT15M',
});

const ERAS = [
  anHour(GO_LIVE, SINGLE_BALANCE),
  anHour(SINGLE_BALANCE, QUARTER_ISP),
  anHour(QUARTER_ISP, TODAY),
];
const bothWays = (...flows) => flows.flatMap((flow) => [`${flow} deficit`, `${flow} surplus`]);

// Where relations or rules change, and the hours in which the clocks do.
const TURNS = [
  ...['2019-01-01', '2020-01-01', '2021-11-01', '2022-02-21', '2023-01-01', '2024-01-01'].map(midnight),
  ...['2021-10-31T01:00Z', '2025-03-30T01:00Z', '2025-10-26T01:00Z'].map(Date.parse),
];

for (const [name, open, turns] of [
  ['default', defaultMarket, TURNS],
  ['generated', generatedMarket, []],
]) {
  t.test(`in the ${name} market`, async (t) => {
    const world = await open(t);
    // A generated market has the default one in it, which is not worth going through twice.
    const withRole = (role) =>
      world.market.withRole(role).filter(({ id }) => name === 'default' || id.includes('-'));

    await t.test('IM, CIM and PIM and their amounts follow from the other responses', async (t) => {
      const seen = new Set();
      const check = (brp, time, currency) => checkImbalances(world, brp, around(time), currency, seen);
      for (const [index, brp] of withRole('A08').entries()) {
        for (const time of turns) await check(brp, time, 'EUR');
        for (const era of ERAS) {
          const currency = fc.constantFrom('EUR', 'NOK', 'SEK', 'DKK');
          const property = fc.asyncProperty(era, currency, (...drawn) => check(brp, ...drawn));
          await fc.assert(property, {
            seed: index,
            numRuns: 1,
            ...FEW_RUNS,
          });
        }
      }
      t.strictSame([...seen].sort(), bothWays('CIM', 'IM', 'PIM'));
    });

    await t.test("MIM follows from the DSO's or the datahub's other responses", async (t) => {
      const seen = new Set();
      for (const [index, dso] of withRole('A18').entries()) {
        const check = (time) => checkMgaImbalances(world, dso, around(time), seen);
        for (const time of turns) await check(time);
        for (const era of ERAS)
          await fc.assert(fc.asyncProperty(era, check), { seed: index, numRuns: 2, ...FEW_RUNS });
      }
      t.strictSame([...seen].sort(), bothWays('MIM'));
    });
  });
}
