// Holds the values that each seed generates to those that earlier releases gave.
import { readFileSync } from 'node:fs';
import t from 'tap';
import { matches } from '../support/match.js';
import { fixture, fixturesNamed } from '../compatibility/fixture.js';
import { generatedValues } from '../compatibility/values.js';

for (const [seed, values] of Object.entries(JSON.parse(readFileSync(fixture('generated-values.json'))))) {
  t.test(`seed ${seed} gives the released values`, async (t) => {
    matches(t, await generatedValues(t, Number(seed)), values);
  });
}

for (const [name, text] of fixturesNamed('realism-values')) {
  t.test(`real-life gives the values of ${name}`, async (t) => {
    matches(t, await generatedValues(t, 1, 'real-life'), JSON.parse(text));
  });
}
