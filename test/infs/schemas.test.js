import { join } from 'node:path';
import t from 'tap';
import { containing, matches } from '../support/match.js';
import { ROOT } from '../support/mock.js';
import { FLOWS, RESOLUTIONS, ask, everyAnswer, startUnlimited } from './support/ask.js';
import { days } from './support/time.js';
import { validatorOf } from './support/xsd.js';

const SCHEMAS = {
  'reserve-allocation': 'ACR CRE IBA',
  'merged-production': 'MPR',
  schedule: 'BIT PXT PXF PXP_TSO MGT',
  exchange: 'MGX',
  consumption: 'REC',
  production: 'RPM',
  'planned-resource': 'PRP',
  publication: 'REP',
  'energy-account': 'CIM PIM IM MIM',
  'area-specification': 'ARE',
  basse: 'GENERIC',
};

const validators = {};
for (const [name, flows] of Object.entries(SCHEMAS)) {
  const validate = validatorOf(join(ROOT, 'dist', 'schemas', `${name}.xsd`));
  for (const flow of flows.split(' ')) validators[flow] = validate;
}

const EVERY_ROLE = Object.entries(FLOWS).flatMap(([flow, { roles }]) =>
  roles.map((role) => `${flow} ${role}`),
);

for (const [now, resolutions] of [
  ['2025-11-10T09:00:00Z', RESOLUTIONS],
  // With the codes that were used until October 2025.
  ['2025-06-04T09:00:00Z', []],
]) {
  t.test(`every flow's document fits its schema for every role, at ${now}`, async (t) => {
    const mock = await startUnlimited(t, { now });
    const seen = new Set();
    const errors = [];
    for await (const { DataFlow, role, name, content } of everyAnswer(mock, resolutions)) {
      seen.add(`${DataFlow} ${role}`);
      errors.push(...validators[DataFlow](content).map((error) => `${name}: ${error}`));
    }
    t.strictSame(errors, []);
    t.strictSame([...seen], EVERY_ROLE);
  });
}

t.test('so do qualities, gaps and a series that changes its BRP', async (t) => {
  const gap = (dataFlow) => ({ dataFlow, period: '2024-01-01T10:00Z/2024-01-01T12:00Z', remove: true });
  const mock = await startUnlimited(t, { scenario: { data: [gap('REC'), gap('MIM')] } });
  for (const [DataFlow, mark] of Object.entries({ REC: /QuantityQuality/, MIM: /<\/Period>\s*<Period>/ })) {
    const changes = { TimeInterval: days('2023-12-31', 2), TimeResolution: 'PT15M' };
    const { content } = await ask(mock, 'dso1', DataFlow, changes);
    matches(t, content, containing(mark));
    t.strictSame(validators[DataFlow](content), []);
  }
});

t.test('a schema refuses a document that strays from it', async (t) => {
  const mock = await startUnlimited(t);
  const seen = new Set();
  for await (const { DataFlow, content } of everyAnswer(mock)) {
    if (seen.has(DataFlow)) continue;
    seen.add(DataFlow);
    const strays = [
      content.replace(/<(Document)?Identification[ >].*/, ''),
      content.replace(/(<Pos v="|<Sequence>|<ValidityStart v=")/, '$1x'),
      content.replace(/codingScheme="\w+"|schemeAgencyIdentifier="\d+"/, ''),
    ];
    t.strictSame(
      strays.map((text) => validators[DataFlow](text).length > 0),
      [true, true, true],
      DataFlow,
    );
  }
});
