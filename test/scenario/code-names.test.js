import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import t from 'tap';
import { MBA, eic, getData, partiesOf } from '../support/client.js';
import { matches } from '../support/match.js';
import { ROOT, YESTERDAY, control, start } from '../support/mock.js';

const named = {
  market: {
    parties: {
      acme: {
        code: '6430081234567',
        codingScheme: 'gs1',
        country: 'finland',
        roles: ['brp', { role: 'Retailer' }],
      },
    },
    productionUnits: { 'fi-hydro': { assetType: 'WIND ONSHORE' } },
  },
  data: [
    {
      dataFlow: 'prices',
      filter: { BusinessType: 'Spot price' },
      period: '2025-11-09',
      resolution: 'hour',
      value: 12.34,
    },
  ],
  rules: [
    {
      when: { dataFlow: 'Prices', role: 'BRP', attributes: { Currency: ['Swedish krona'] } },
      respond: { fault: 'TechnicalIssue' },
    },
    { respond: { acknowledgement: { kind: 'negative', reasonCode: 'gate closed' } } },
  ],
};
const mock = await start(t, { scenario: named });
const prices = (more) =>
  getData(mock, 'brp1', {
    DataFlow: 'REP',
    TimeInterval: YESTERDAY,
    TimeResolution: 'PT1H',
    MBA: eic(MBA.FI),
    BusinessType: 'A62',
    Currency: 'EUR',
    ...more,
  });

t.test('a file takes a name wherever it takes a code', async (t) => {
  matches(t, (await partiesOf(mock)).acme, { codingScheme: 'A10', roles: ['A08', 'A12'] });
  t.match((await prices()).text, /<Price v="12.34"/);
  t.match((await prices({ Currency: 'SEK' })).text, /TechnicalIssue/);
  const { rules } = (await control(mock, 'GET', '/scenario')).body;
  t.equal(rules[1].respond.acknowledgement.reasonCode, 'A57');
});

t.test('the JSON Schema takes the same names, and no others', async (t) => {
  const schema = JSON.parse(readFileSync(join(ROOT, 'dist', 'scenario.schema.json'), 'utf8'));
  const ajv = new Ajv({ strict: false });
  const { when, respond } = schema.properties.rules.items.properties;
  t.equal(ajv.validate(when, named.rules[0].when), true);
  t.equal(ajv.validate(respond, named.rules[1].respond), true);
  t.strictSame(
    ['balance responsible party', 'a08', 'BPR'].map((role) => ajv.validate(when, { role })),
    [true, true, false],
  );
});

t.test('an error names the codes, and the wire takes no name', async (t) => {
  for (const [keys, error] of [
    ['codingScheme: GS2', /"GS2" is not allowed. Did you mean "GS1"\? That is A10/],
    ['roles: [A99]', /Use A04 \(TSO\), A08 \(BRP\), /],
  ])
    matches(
      t,
      (await control(mock, 'POST', '/sandboxes', `market: { parties: { brp1: { ${keys} } } }`)).body.error,
      error,
    );
  matches(t, await prices({ BusinessType: 'Spot price' }), {
    text: /BadRequest/,
    explanation: /Use A62 \(Spot price\)\./,
  });
});
