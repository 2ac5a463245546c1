import assert from 'node:assert/strict';
import fc from 'fast-check';
import t from 'tap';
import { minute } from '../support/series.js';
import { FEW_RUNS, FLOWS, read } from './support/ask.js';
import { grantsOf } from './support/grants.js';
import { defaultMarket, generatedMarket } from './support/structure.js';
import {
  BSP_GO_LIVE,
  GO_LIVE,
  HOUR,
  SINGLE_BALANCE,
  TODAY,
  anHour,
  interval,
  midnight,
} from './support/time.js';

// Every party that may ask sees all of REP and ARE, so they have tests of their own.
const PRIVATE = Object.keys(FLOWS).filter((flow) => !['REP', 'ARE'].includes(flow));

const codeOf = (value) => value?.code ?? value;

/** The hours that a party may ask for at all: reserves pass from the BRP to the BSP. */
const askable = (DataFlow, { roles }, hours) =>
  ['ACR', 'CRE'].includes(DataFlow)
    ? hours.filter((time) => time < BSP_GO_LIVE === roles.includes('A08'))
    : hours;

const askersOf = (market, DataFlow) => FLOWS[DataFlow].roles.flatMap((role) => market.withRole(role));

function passes({ filters }, [name, value]) {
  if (!(name in filters)) return true;
  const [own, wanted] = [filters[name], value].map((it) => [it].flat());
  return name === 'ReasonCode'
    ? wanted.every((code) => own.includes(code))
    : wanted.some((it) => own.includes(it));
}

function granted(grants, party, attributes) {
  return grants
    .filter(
      (grant) => grant.to.includes(party) && Object.entries(attributes).every((it) => passes(grant, it)),
    )
    .map(({ shows }) => Object.values(shows).map(codeOf).join(' '))
    .sort();
}

/** Asks for consecutive hours, and holds each hour's series against the guide. Returns how many there were. */
async function compare({ mock }, party, DataFlow, attributes, hours, grants) {
  const TimeInterval = interval(hours[0], hours.at(-1) + HOUR);
  const series = await read(mock, party.id, DataFlow, { ...attributes, TimeInterval });
  const elements = Object.keys([...grants.values()].flat().at(0)?.shows ?? {});
  const received = series.flatMap((it) =>
    it.points.map(({ time }) => `${time} ${elements.map((name) => it[name]).join(' ')}`),
  );
  const expected = hours.flatMap((time) =>
    granted(grants.get(time), party, attributes).map((label) => `${minute(time)} ${label}`),
  );
  assert.deepEqual(
    { request: [party.id, DataFlow, attributes], series: received.sort() },
    { request: [party.id, DataFlow, attributes], series: expected },
  );
  // A series that changes BRP keeps its id, except where the guide asks for one that is unique in the document.
  const isUnique = ['ACR', 'CRE', 'MPR', 'CIM', 'PIM', 'IM', 'MIM', 'GENERIC'].includes(DataFlow);
  const ids = series.flatMap(({ id, points }) => (isUnique ? id : points.map(({ time }) => `${id} ${time}`)));
  assert.equal(new Set(ids).size, ids.length, 'identifications differ');
  return expected.length;
}

/** Compares what each party gets of a flow in these hours, wherever `matters` says so. */
async function compareAll(world, DataFlow, hours, matters) {
  const grants = new Map(hours.map((time) => [time, grantsOf(world.market, DataFlow, time)]));
  let count = 0;
  for (const party of askersOf(world.market, DataFlow)) {
    const own = askable(DataFlow, party, hours);
    for (const variant of own.length > 0 ? FLOWS[DataFlow].variants : []) {
      if (!matters || matters(hours.map((time) => granted(grants.get(time), party, variant).join())))
        count += await compare(world, party, DataFlow, variant, own, grants);
    }
  }
  return count;
}

for (const [name, open] of Object.entries({ default: defaultMarket, generated: generatedMarket })) {
  t.test(`in the ${name} market`, async (t) => {
    const world = await open(t);

    await t.test('every party gets what the guide grants it, and nothing else', async (t) => {
      const seen = new Set();
      const property = fc.asyncProperty(
        anHour(GO_LIVE, SINGLE_BALANCE),
        anHour(BSP_GO_LIVE, TODAY),
        async (...times) => {
          for (const DataFlow of PRIVATE)
            for (const time of times) if (await compareAll(world, DataFlow, [time])) seen.add(DataFlow);
        },
      );
      await fc.assert(property, { seed: 2, numRuns: 1, ...FEW_RUNS });
      t.strictSame([...seen].sort(), PRIVATE.toSorted());
    });

    // The generated relations never change, so the default market has all that there is to see.
    if (name !== 'default') return;
    await t.test('a series begins and ends with the relation that grants it', async (t) => {
      for (const time of new Set([...world.market.changes, SINGLE_BALANCE, BSP_GO_LIVE])) {
        let count = 0;
        for (const DataFlow of PRIVATE)
          count += await compareAll(
            world,
            DataFlow,
            [time - HOUR, time],
            ([before, after]) => before !== after,
          );
        t.ok(count > 0, `at ${minute(time)}`);
      }
    });
  });
}

t.test('each filter narrows what a party may see, and never widens it', async (t) => {
  const world = await defaultMarket(t);
  for (const DataFlow of PRIVATE) {
    const time = midnight(['CIM', 'PIM'].includes(DataFlow) ? '2021-06-01' : '2025-06-02');
    const grants = new Map([[time, grantsOf(world.market, DataFlow, time)]]);
    const all = grants.get(time);
    const askers = askersOf(world.market, DataFlow).filter((it) => askable(DataFlow, it, [time]).length > 0);
    const { variants } = FLOWS[DataFlow];
    const optional = Object.keys(all[0].filters).filter((name) => !(name in variants[0]));
    const ask = (party, grant, names) => {
      const variant = variants.find((it) => Object.entries(it).every((pair) => passes(grant, pair)));
      const filters = Object.fromEntries(
        names.flatMap((it) => (grant.filters[it] ? [[it, grant.filters[it]]] : [])),
      );
      return compare(world, party, DataFlow, { ...variant, ...filters }, [time], grants);
    };

    // Each value of each filter, from a party that has a series with it.
    for (const name of optional) {
      const owned = all.filter(({ to, filters }) => filters[name] && askers.some((it) => to.includes(it)));
      const byValue = new Map(owned.map((grant) => [String(codeOf(grant.filters[name])), grant]));
      const counts = [];
      for (const grant of byValue.values())
        counts.push(
          await ask(
            askers.findLast((it) => grant.to.includes(it)),
            grant,
            [name],
          ),
        );
      t.ok(Math.min(...counts) > 0 && counts.length > 0, `${DataFlow} by ${name}`);
    }
    // Several at once, from any party.
    const property = fc.asyncProperty(
      fc.constantFrom(...askers),
      fc.constantFrom(...all),
      fc.subarray(optional, { minLength: 1 }),
      async (...request) => void (await ask(...request)),
    );
    await fc.assert(property, { seed: 2, numRuns: 10 });
  }
});
