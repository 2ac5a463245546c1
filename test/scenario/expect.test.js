import t from 'tap';
import { getData, upload } from '../support/client.js';
import { matches } from '../support/match.js';
import { YESTERDAY, control, start } from '../support/mock.js';
import { biti, repeat } from '../support/reports.js';

const ask = (mock, DataFlow, party = 'brp1') =>
  getData(mock, party, {
    DataFlow,
    TimeInterval: YESTERDAY,
    TimeResolution: 'P1D',
    ...(DataFlow === 'IM' && { Currency: 'EUR' }),
  });
const im = { dataFlow: 'IM' };

t.test('counts, absence, outcome and order', async (t) => {
  const cases = [
    [true, { when: im, count: 2 }],
    [false, { when: im, count: 1 }],
    [false, { when: im, count: 3 }],
    [true, { when: im }],
    [false, { when: { dataFlow: 'REC' } }],
    [true, { when: im, atLeast: 2, atMost: 2 }],
    [false, { when: im, atLeast: 3 }],
    [false, { atMost: 3 }],
    [true, { when: { dataFlow: 'REC' }, never: true }],
    [false, { when: { outcome: 'TechnicalIssue' }, never: true }],
    [true, { when: { dataFlow: 'BIT' }, outcome: 'OK' }],
    [false, { when: im, outcome: 'OK' }],
    [false, { when: { dataFlow: 'REC' }, outcome: 'OK' }],
    [true, { when: { service: 'msgs', acknowledgement: 'accepted' }, count: 1 }],
    [true, { order: [{ ...im, outcome: 'TechnicalIssue' }, { ...im, outcome: 'OK' }, { dataFlow: 'BIT' }] }],
    [false, { order: [{ dataFlow: 'BIT' }, { dataFlow: 'BITI' }] }],
  ];
  const rules = [{ times: 1, respond: { fault: 'TechnicalIssue' } }];
  // The journal holds one entry, and the counts are right all the same.
  const mock = await start(t, {
    scenario: { rules, limits: { journalEntries: 1 }, expect: cases.map(([, expectation]) => expectation) },
  });
  await ask(mock, 'IM');
  await ask(mock, 'IM');
  await upload(mock, 'brp1', biti());
  await ask(mock, 'BIT');
  const { body } = await control(mock, 'GET', '/verify');
  t.equal(body.passed, false);
  cases.forEach(([passed, expectation], index) =>
    t.equal(body.checks[index].passed, passed, JSON.stringify(expectation)),
  );
  matches(t, await mock.journal(), { dropped: 3, entries: [{ id: 4 }] });
});

t.test('a failure shows the nearest requests, and the field that differed', async (t) => {
  const mock = await start(t, {
    scenario: {
      expect: [{ description: 'nightly', when: { ...im, user: 'brp2', attributes: { Currency: 'EUR' } } }],
    },
  });
  for (const flow of [...repeat(4, 'BIT'), 'IM']) await ask(mock, flow);
  const [check] = (await mock.verify()).checks;
  matches(t, check, { name: 'nightly', passed: false, message: /Got 0 requests/ });
  t.strictSame(check.nearest[0], {
    id: 5,
    request: '#5 infs IM brp1: OK',
    differences: [{ field: 'user', expected: 'brp2', actual: 'brp1' }],
  });
  await ask(mock, 'IM', 'brp2');
  t.equal((await mock.verify()).passed, true);
  await mock.reset();
  t.equal((await mock.verify()).passed, false);
});

t.test(
  'an expectation counts from its loading, or from the start if the journal still has that',
  async (t) => {
    const mock = await start(t, { scenario: { limits: { journalEntries: 2 } } });
    const expect = [
      { when: im, count: 0 },
      { when: im, count: 2, since: 'start' },
    ];
    await ask(mock, 'IM');
    await ask(mock, 'IM');
    await mock.use({ expect, limits: { journalEntries: 2 } });
    t.equal((await mock.verify()).passed, true);
    await ask(mock, 'BIT');
    await mock.use({ expect });
    matches(t, (await mock.verify()).checks, [
      { passed: true },
      { passed: false, message: /journal had dropped 1 request/ },
    ]);
  },
);

t.test('under --strict a finding fails the verdict, and advice does not', async (t) => {
  const mock = await start(t, { strict: true });
  await ask(mock, 'IM');
  matches(t, await ask(mock, 'IM'), { status: 200, findings: /at most hourly/ });
  t.equal((await mock.verify()).passed, true);
  await ask(mock, 'Production');
  matches(t, await mock.verify(), { passed: false, checks: [{ nearest: [{ request: /Use RPM/ }] }] });
});
