import { readFileSync, readdirSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { startMock } from 'esett-mock';
import t from 'tap';
import { parse } from 'yaml';
import { example, post } from '../support/client.js';
import { ROOT, control, folder, serve, start } from '../support/mock.js';

const fault = async (mock) => (await post(mock.infsUrl, await example(mock, 'ARE'))).fault;

t.test('a wrong key or value is reported with its file, its line and a way out', async (t) => {
  const cases = [
    [
      'rules:\n  - when: { service: infs }\n    respnd: {}',
      /:3: rules\[0\]\.respnd: is not a known key\. Did you mean "respond"\?/,
    ],
    [
      'rules:\n  - respond:\n      fault: InsuficientPrivileges',
      /:3: rules\[0\]\.respond\.fault: .*Did you mean "InsufficientPrivileges"\?/,
    ],
    [
      'rules:\n  - when:\n      dataFlow: [IM, BITY]\n    respond: {}',
      /:3: rules\[0\]\.when\.dataFlow\[1\]: .*Did you mean "BIT/,
    ],
    ['rules:\n  - when: { attributes: { Curency: EUR } }\n    respond: {}', /:2: .*Did you mean "Currency"/],
    [
      'rules:\n  - when: { user: bpr1 }\n    respond: {}',
      /:2: rules\[0\]\.when\.user: the market has no user "bpr1"/,
    ],
    ['rules:\n  - respond:\n      delay: 200', /:3: .*a duration such as 200ms/],
    ['rules:\n  - respond: {}\n    probability: 0,5', /:3: .*decimal point/],
    ['rules:\n  - respond: {}\n    times: -1', /:3: rules\[0\]\.times: must be at least 0/],
    ['rules:\n  - times: 1', /:2: rules\[0\]\.respond: is missing/],
    ['rules:\n  - respond:\n      fault: BadRequest\n      http: 503', /:4: .*cannot go with fault/],
    [
      'rules:\n  - when: { service: infs }\n    respond: { resultCode: NOT_UNIQUE_MESSAGE }',
      /:3: .*It is for the Messaging Service/,
    ],
    ['rules:\n  - when: { service: infs, dataFlow: BITI }\n    respond: {}', /:2: .*could never fire/],
    [
      'rules:\n  - respond: { http: { status: 503, headers: { X-A: "a\\r\\nB: c" } } }',
      /:2: .*one line of ASCII/,
    ],
    ['clock:\n  now: 2025-11-10 09:00', /:2: clock\.now: must be a time with its zone/],
    ['clock:\n  now: 2025-02-30T09:00:00Z', /:2: clock\.now/],
    ['clock: { frozen: yes }', /:1: clock\.frozen: must be true or false/],
    ['quirks: [pt60]', /Did you mean "pt60m"/],
    ['expect:\n  - outcome: Ok', /:2: .*Did you mean "OK"/],
    ['expect:\n  - count: 1\n    never: true', /:3: .*cannot go with count/],
    ['data:\n  - { dataFlow: REP, period: 2025-01-01, value: 1,5 }', /:2: .*decimal point/],
    [
      'data:\n  - dataFlow: REP\n    period: 2025-01-01\n    value: 1\n    filter: { MBA: SE5 }',
      /:5: data\[0\]\.filter\.MBA: "SE5" is not known/,
    ],
    [
      'data:\n  - { dataFlow: CIM, period: 2025-01-01, remove: true }',
      /:2: data\[0\]: matches no CIM series/,
    ],
    [
      'market:\n  users:\n    brp1:\n      parties: [brp7]',
      /:4: market\.users\.brp1\.parties\[0\]: "brp7" is not in parties/,
    ],
    ['rules: []\nrules: []', /:2: the key "rules" is there twice/],
    ['rules:\n\t- a', /:2: /],
    ['- a', /:1: must be a mapping/],
    ['{\n  "rules": [\n    { "respond": { "connection": "rest" } }\n  ]\n}', /:3: .*Did you mean "reset"/],
  ];
  const path = folder(t);
  for (const [text, words] of cases) {
    writeFileSync(join(path, 'mine.yaml'), text);
    const error = await startMock({ scenario: join(path, 'mine.yaml') }).then(
      (mock) => mock.close(),
      (it) => it,
    );
    t.match(error?.message, new RegExp(`mine\\.yaml.*${words.source}`));
  }
  await t.rejects(startMock({ scenario: 'bad-reqest' }), /Did you mean "bad-request"/);
  await t.rejects(startMock({ scenario: 'none.yaml' }), /none\.yaml: cannot be read: there is no such file/);
});

t.test('scenarios combine in order', async (t) => {
  const mock = await start(t, {
    scenario: [
      { rules: [{ times: 1, respond: { fault: 'NoDataFound' } }], limits: { valuesPerMinute: 1 } },
      'bad-request',
      'rate-limit',
    ],
  });
  t.strictSame([await fault(mock), await fault(mock)], ['NoDataFound', 'BadRequest']);
  t.equal((await control(mock, 'GET', '/scenario')).body.limits.valuesPerMinute, 1000);
});

t.test('--watch reloads, and keeps the last good version', async (t) => {
  const rule = (name) => `rules:\n  - respond: { fault: ${name} }\n`;
  const file = join(folder(t, { 'x.yaml': rule('NoDataFound') }), 'x.yaml');
  const mock = await serve(t, ['--watch', '--scenario', file]);
  t.equal(await fault(mock), 'NoDataFound');
  writeFileSync(file, rule('Nonsense'));
  await mock.printed(/x\.yaml:2: [^]*last good/);
  t.equal(await fault(mock), 'NoDataFound');
  writeFileSync(`${file}.new`, rule('BadRequest'));
  renameSync(`${file}.new`, file);
  await mock.printed(/Reloaded/);
  await control(mock, 'POST', '/reset');
  t.equal(await fault(mock), 'BadRequest');
});

t.test("the editors' schemas take what ships, and refuse a slip", async (t) => {
  const read = (...path) => parse(readFileSync(join(ROOT, ...path), 'utf8'));
  const [scenario, market] = ['scenario', 'market'].map((name) =>
    new Ajv({ strict: false }).compile(read('dist', `${name}.schema.json`)),
  );
  for (const name of readdirSync(join(ROOT, 'scenarios'))) t.ok(scenario(read('scenarios', name)), name);
  t.ok(market(read('seed', 'default.yaml')));
  t.notOk(scenario({ rules: [{ respond: { fault: 'Oops' } }] }));
  t.notOk(scenario({ rule: [] }));
  t.notOk(market({ mgas: { a: { codingScheme: 'VAT' } } }));
});
