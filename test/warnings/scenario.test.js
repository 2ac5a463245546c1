import t from 'tap';
import { matches } from '../support/match.js';
import { start } from '../support/mock.js';

const mock = await start(t);
const fault = { fault: 'TechnicalIssue' };
const rule = (when, respond = fault, rest = {}) => ({ rules: [{ when, respond, ...rest }] });
const rules = (...list) => ({ rules: list.map((it) => ({ respond: fault, ...it })) });
const expect = (...list) => ({ expect: list });
const price = { dataFlow: 'REP', filter: { MBA: 'FI', BusinessType: 'A62' }, period: '2025-10-10' };
const data = (...list) => ({ data: list.map((it) => ({ ...price, ...it })) });
const values = (length) => Array.from({ length }, (_, index) => index);
const consumption = { dataFlow: 'REC', filter: { MGA: 'fi-south' } };

async function warningsOf(scenario) {
  await mock.use(scenario);
  return mock.warnings();
}

// prettier-ignore
const DOUBTFUL = [
  [rule({ attributes: { MBA: 'Finland' } }), 'unknown-name', 'rules[0].when.attributes.MBA', /Use FI\.$/],
  [rule({ attributes: { MBA: ['FI', 'SE'] } }), 'unknown-name', 'rules[0].when.attributes.MBA', /Use SE1, SE2, SE3 or SE4\.$/],
  [rule({ attributes: { MGA: 'FI' } }), 'unknown-name', 'rules[0].when.attributes.MGA', /market's mgas/],
  [rule({ attributes: { Currency: 'EUT' } }), 'unknown-name', 'rules[0].when.attributes.Currency', /Did you mean "EUR"/],
  [rule({ attributes: { TimeResolution: '15min' } }), 'unknown-name', 'rules[0].when.attributes.TimeResolution', /PT15M/],
  [rule({ attributes: { TimeInterval: '2025-10-10' } }), 'unknown-name', 'rules[0].when.attributes.TimeInterval', /when\.period/],
  [rule({ dataFlow: 'IM', attributes: { MGA: 'fi-south' } }), 'unknown-name', 'rules[0].when.attributes.MGA', /not an attribute of IM/],
  [rule({ attributes: { mba: 'Finland' } }, { http: 503 }), 'unknown-name', 'rules[0].when.attributes.mba', /Use FI/],
  [rule({ user: 'brp11' }, { http: 503 }), 'unknown-name', 'rules[0].when.user', /Did you mean "brp1"/],
  [rule({ documentId: '^plan-.*' }), 'unknown-name', 'rules[0].when.documentId', /regular expression/],
  [rule({ dataFlow: 'BITI', attributes: { MBA: 'FI' } }), 'never-matches', 'rules[0].when.attributes', /have no attribute MBA/],
  [rule({ service: 'infs', channel: 'sftp' }), 'never-matches', 'rules[0].when.channel', /only by webservice or manual/],
  [rule({ channel: 'amqp' }), 'never-matches', 'rules[0].when.channel', /--amqp-port/],
  [rule({ dataFlow: ['IM', 'BITI'] }, { fault: 'NoDataFound' }), 'never-matches', 'rules[0].when.dataFlow', /never fires for BITI/],
  [rule({ service: 'elhub', user: 'brp1' }, { delay: '1s' }), 'never-matches', 'rules[0].when.user', /need no login/],
  [rule({}, fault, { times: 0 }), 'never-matches', 'rules[0].times', /never fires/],
  [rule({}, fault, { probability: 0 }), 'never-matches', 'rules[0].probability', /never fires/],
  [rule({ dataFlow: 'IM', role: 'A18' }), 'only-refused', 'rules[0].when.role', /open only to A08/],
  [rule({ dataFlow: 'RECI', user: 'brp1' }), 'only-refused', 'rules[0].when.user', /open only to A18/],
  [rule({ user: 'brp1', sender: 'brp2' }), 'only-refused', 'rules[0].when.sender', /acts only for brp1/],
  [rule({ sender: 're1', role: 'A08' }), 'only-refused', 'rules[0].when.role', /does not have the role A08/],
  [rule({}, { delay: '1s', processed: true }), 'no-effect', 'rules[0].respond.processed', /without a failure/],
  [rule({}, { http: 503, acknowledgement: 'late' }), 'no-effect', 'rules[0].respond.acknowledgement', /processed: true/],
  [rule({}, { message: 'Down' }), 'no-effect', 'rules[0].respond.message', /Add fault/],
  [rules({ respond: { delay: '1s' } }, {}), 'hidden-rule', 'rules[1]', /^never fires, since rules\[0\] takes/],
  [rules({ when: { service: 'infs' } }, { when: { dataFlow: 'IM', user: 'brp1' } }), 'hidden-rule', 'rules[1]', /Move this rule above/],
  [rules({ when: { dataFlow: 'IM' } }, { when: { dataFlow: 'REP' } }, { when: { dataFlow: ['IM', 'REP'] } }), 'hidden-rule', 'rules[2]', /rules\[0\] and rules\[1\]/],
  [rules({ when: { attributes: { MBA: 'FI' } } }, { when: { attributes: { MBA: '10YFI-1--------U' } } }), 'hidden-rule', 'rules[1]', /rules\[0\]/],
  [rules({ when: { period: '2025-10-01/2025-11-01', documentId: 'a*' } }, { when: { period: '2025-10-10', documentId: 'ab*' } }), 'hidden-rule', 'rules[1]', /rules\[0\]/],
  [rules({ when: { service: 'infs' } }, { when: { service: 'infs' }, respond: { http: 503 } }), 'hidden-rule', 'rules[1]', /a request that logs in/],
  [[rules({}), rules({})], 'hidden-rule', 'rules[0]', /an earlier scenario/],
  [expect({ when: { service: 'infs', dataFlow: 'BITI' }, never: true }), 'never-matches', 'expect[0].when.service', /about msgs/],
  [expect({ when: { dataFlow: 'BITI' }, outcome: 'OK' }), 'never-matches', 'expect[0].outcome', /MESSAGE_RECEIVED/],
  [expect({ when: { dataFlow: 'IM', acknowledgement: 'rejected' }, never: true }), 'never-matches', 'expect[0].when.acknowledgement', /Use outcome/],
  [expect({ when: { service: 'msgs' }, order: [{ outcome: 'TechnicalIssue' }, { outcome: 'OK' }] }), 'never-matches', 'expect[0].order[1].outcome', /MESSAGE_RECEIVED/],
  [expect({ when: { sender: 'bpr1' }, order: [{ dataFlow: 'IM' }, { dataFlow: 'REP' }] }), 'unknown-name', 'expect[0].when.sender', /no sender "bpr1"/],
  [expect({ when: { user: 'acme' }, never: true }), 'unknown-name', 'expect[0].when.user', /no user "acme"/],
  [expect({ when: { dataFlow: 'IM' }, count: 2 }, { when: { dataFlow: 'IM' }, atMost: 1 }), 'never-matches', 'expect[1]', /earlier expectation/],
  [expect({ count: 1, backoff: { atLeast: '1s' } }), 'never-matches', 'expect[0].backoff', /two requests/],
  [expect({ delivered: { party: 'brp1', channel: 'sftp' } }), 'never-matches', 'expect[0].delivered', /channels\.sftp\.outgoing/],
  [expect({ backoff: { atLeast: '2s', atMost: '1s' } }), 'never-matches', 'expect[0].backoff', /Swap them/],
  [expect({ when: { outcome: 'OK' }, backoff: { atLeast: '1s' } }), 'never-matches', 'expect[0].backoff', /only successes/],
  [expect({ when: { outcome: 'HTTP 500' }, never: true }), 'never-matches', 'expect[0]', /fault ends in its name/],
  [expect({ outcome: 'HTTP 200' }), 'never-matches', 'expect[0]', /succeeds ends in OK/],
  [expect({ when: { user: 'bpr1', acknowledgement: 'rejected' }, never: true }), 'unknown-name', 'expect[0].when.user', /no user "bpr1"/],
  [expect({ atLeast: 0 }), 'no-effect', 'expect[0].atLeast', /cannot fail/],
  [data({ period: '2025-10-26', values: values(96) }), 'values-do-not-fit', 'data[0].values', /96 values for 100 quarter hours.*go back on 2025-10-26.*25 hours/],
  [data({ period: '2025-03-30', values: values(24), resolution: 'PT1H' }), 'values-do-not-fit', 'data[0].values', /24 values for 23 hours.*go forward/],
  [data({ period: '2025-03-01/2025-11-01', values: values(96) }), 'values-do-not-fit', 'data[0].values', /an hour off/],
  [data({ values: values(24) }), 'values-do-not-fit', 'data[0].values', /add resolution: PT1H/],
  [data({ values: values(96), resolution: 'PT1H' }), 'values-do-not-fit', 'data[0].values', /use resolution: PT15M/],
  [data({ values: values(95) }), 'values-do-not-fit', 'data[0].values', /Give 96 values/],
  [data({ period: '2025-10-10/2025-10-11', values: values(192) }), 'values-do-not-fit', 'data[0].values', /ends where its last date begins/],
  [data({ period: '2025-10-10T00:00Z/2025-10-10T23:59Z', value: 1 }), 'values-do-not-fit', 'data[0].period', /2025-10-11T00:00Z/],
  [data({ ...consumption, value: 10 }), 'wrong-sign', 'data[0].value', /Write -10/],
  [{ ...data({ ...consumption, values: [3, -4] }), settings: { consumptionSign: 'positive' } }, 'wrong-sign', 'data[0].values', /Write 4/],
  [data({ dataFlow: 'RPM', filter: {}, value: -2 }), 'wrong-sign', 'data[0].value', /Write 2/],
  [data({ filter: { BusinessType: 'B22' }, value: 2 }), 'wrong-value', 'data[0].value', /1 for up/],
  [data({ value: 1 }, { filter: { MBA: 'FI' }, value: 2 }), 'hidden-data', 'data[0]', /data\[1\]/],
  [data({ value: 1, visibleFrom: '2025-11-20' }, { value: 2 }), 'hidden-data', 'data[0]', /below that one/],
  [data({ value: 1, visibleFrom: '2025-11-20' }, { value: 2, factor: 2, visibleFrom: '2025-11-15' }), 'hidden-data', 'data[0]', /data\[1\]/],
  [expect({ when: { dataFlow: 'BITI', dataStatus: 'final' }, never: true }), 'never-matches', 'expect[0].when.dataStatus', /BITI gets none/],
  [expect({ when: { dataFlow: 'ARE', dataStatus: 'final' } }), 'never-matches', 'expect[0].when.dataStatus', /ARE gets none/],
  [expect({ when: { outcome: 'NoDataFound', dataStatus: 'final' } }), 'never-matches', 'expect[0].when.dataStatus', /ends in OK/],
  [expect({ delivered: { package: 'REC', dataFlow: 'IM' }, never: true }), 'never-matches', 'expect[0].delivered', /has the flow IM/],
  [{ clock: { now: '2015-11-10T09:00:00Z' } }, 'wrong-value', 'clock.now', /2017-05-01/],
];

// prettier-ignore
const SOUND = [
  rule({ attributes: { MBA: ['FI', '10YNO-1--------2'], Currency: 'EUR', TimeResolution: 'PT1H' } }),
  rule({ dataFlow: 'ARE', attributes: { Country: 'DK' } }),
  rule({ user: 'provider', sender: 'dso1', dataFlow: 'RECI', role: 'A18' }),
  rule({ user: 'datahub', sender: '6430009990110' }),
  rule({ sender: '61100', documentId: 'plan.*' }),
  rule({ service: 'msgs' }, { connection: 'reset', processed: true, acknowledgement: 'late' }),
  rules({ times: 2 }, { after: 1 }, { probability: 0.5 }, {}),
  rules({ when: { dataFlow: 'IM', user: 'brp1' } }, { when: { dataFlow: 'IM' } }, {}),
  rules({ when: { dataFlow: 'IM' } }, { when: { dataFlow: ['IM', 'REP'] } }),
  rules({ when: { period: '2025-10-10' } }, { when: { period: '2025-10-01/2025-11-01' } }),
  rules({ respond: { fault: 'NoDataFound' } }, {}),
  expect({ when: { user: 'nobody' }, outcome: 'UnknownUserOrInvalidCredentials' }),
  expect({ when: { dataFlow: 'IM', user: 'dso1' }, never: true }),
  { ...rule({}, { http: 500 }), ...expect({ when: { outcome: 'HTTP 500' } }) },
  expect({ outcome: ['OK', 'MESSAGE_RECEIVED'], atLeast: 0 }),
  expect({ when: { dataFlow: 'IM' }, atLeast: 1 }, { when: { dataFlow: 'IM' }, atMost: 3 }),
  data({ period: '2025-10-26', values: values(100) }, { period: '2025-03-30', values: values(23), resolution: 'PT1H' }),
  data({ period: '2025-10-01/2025-10-08', values: values(96) }, { values: [-1, 1] }),
  data({ ...consumption, values: [0, -10] }),
  data({ ...consumption, value: 10, factor: -1 }),
  data({ value: 1 }, { value: 2, visibleFrom: '2025-12-01' }),
  data({ value: 1, visibleFrom: '2025-11-20' }, { value: 2, visibleUntil: '2025-12-01' }),
  data({ value: 1, visibleUntil: '2025-10-01' }),
  expect({ when: { dataStatus: 'final' } }, { delivered: { package: 'REC' }, never: true }),
  rule({ service: 'opendata', attributes: { mba: ['FI', '10YNO_1________2'] } }, { http: 503 }),
  { guests: ['acme'], expect: [{ when: { user: 'acme', sender: '6430000000009' } }] },
  [data({ ...consumption, value: 10 }), { settings: { consumptionSign: 'positive' } }],
  [data({ value: 1 }), data({ value: 2 })],
];

t.test('a doubtful scenario loads, and gets one warning with its key and its fix', async (t) => {
  for (const [scenario, code, field, message] of DOUBTFUL)
    matches(
      t,
      await warningsOf(scenario),
      [{ subject: 'scenario', code, field, message }],
      JSON.stringify(scenario).slice(0, 200),
    );
});

t.test('a sound scenario that resembles those gets none', async (t) => {
  for (const scenario of SOUND)
    t.strictSame(await warningsOf(scenario), [], JSON.stringify(scenario).slice(0, 200));
});

t.test('ten of a kind are listed, and the rest counted', async (t) => {
  const warnings = await warningsOf(rules(...values(14).map(() => ({}))));
  matches(t, warnings, {
    length: 11,
    9: { field: 'rules[10]' },
    10: { code: 'hidden-rule', message: /has 3 more/ },
  });
});
