import fc from 'fast-check';
import t from 'tap';
import { FEW_RUNS, startUnlimited } from '../infs/support/ask.js';
import { AGGREGATES, EQUALITIES, aggregateEqualsItsParts } from '../opendata/agreement.js';
import { minute } from '../support/series.js';

const HOUR_MS = 3_600_000;
const mock = await startUnlimited(t);
const seed = Number(process.env.FUZZ_SEED ?? 1);

/** The areas in which the default market has consumption and production. */
const area = fc.constantFrom('FI', 'SE1', 'SE3', 'SE4', 'NO1', 'NO2', 'DK1');

/** Two balances, single balance by the hour, and quarters. */
const ERAS = [
  ['2021-02-01T00:00Z', '2021-10-30T00:00Z'],
  ['2021-11-01T00:00Z', '2023-05-20T00:00Z'],
  ['2023-05-22T00:00Z', '2025-11-08T00:00Z'],
];
const intervalIn = ([from, to]) =>
  fc
    .tuple(
      fc.integer({ min: Date.parse(from) / HOUR_MS, max: Date.parse(to) / HOUR_MS }),
      fc.integer({ min: 1, max: 12 }),
    )
    .map(([hour, length]) => `${minute(hour * HOUR_MS)}/${minute((hour + length) * HOUR_MS)}`);

const always = (t, name, numRuns, arbitraries, rule) =>
  t.resolves(fc.assert(fc.asyncProperty(...arbitraries, rule), { seed, numRuns, ...FEW_RUNS }), name);

t.test("Open Data has the Information Service's numbers, in any area and at any time", async (t) => {
  for (const equality of EQUALITIES)
    for (const era of ERAS)
      await always(t, `${equality.name} from ${era[0]}`, 8, [area, intervalIn(era)], (...input) =>
        equality(mock, ...input),
      );
});

t.test('the same holds while values are still being revised', async (t) => {
  const box = await mock.sandbox({
    clock: { now: '2025-11-10T09:00:00Z', frozen: true },
    settings: { realism: 'all' },
  });
  const recent = intervalIn(['2025-10-30T00:00Z', '2025-11-06T00:00Z']);
  for (const equality of EQUALITIES)
    await always(t, equality.name, 4, [area, recent], (...input) => equality(box, ...input));
});

t.test('aggregates equal their parts across both clock changes, and the change to quarters', async (t) => {
  const changes = fc.constantFrom('2022-03-27', '2022-10-30', '2024-03-31', '2024-10-27', '2025-03-30');
  const withProfile = fc.constantFrom('FI', 'NO2');
  for (const dataSet of Object.keys(AGGREGATES)) {
    const where = dataSet === 'EXP18' ? withProfile : area;
    for (const [resolution, count, runs] of [
      ['hour', 6, 8],
      ['day', 2, 8],
      ['week', 2, 4],
      ['month', 1, 3],
    ])
      await always(t, `${dataSet} by ${resolution}`, runs, [where, changes], (mba, day) =>
        aggregateEqualsItsParts(mock, dataSet, mba, resolution, `${day}T00:00`, count),
      );
    await t.resolves(
      aggregateEqualsItsParts(mock, dataSet, 'NO2', 'year', '2024-06-01', 1),
      `${dataSet} by year`,
    );
    await t.resolves(
      aggregateEqualsItsParts(mock, dataSet, 'FI', 'day', '2023-05-21', 2),
      `${dataSet} into quarters`,
    );
  }
});
