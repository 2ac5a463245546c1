import t from 'tap';
import { getData, post, requestOf, upload, uploadEnvelope } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { YESTERDAY, control, start } from '../support/mock.js';
import { eventually } from '../support/party-server.js';
import { MWH, bilateral } from '../support/readings.js';
import { biti, mbas, parties, repeat } from '../support/reports.js';
import { send } from '../support/wire.js';

const IM = { DataFlow: 'IM', TimeInterval: YESTERDAY, TimeResolution: 'P1D', Currency: 'EUR' };
const respond = { fault: 'TechnicalIssue' };
const outcome = async (...args) => (await getData(...args)).fault ?? 'OK';

async function outcomes(mock, count) {
  const all = [];
  while (all.length < count) all.push(await outcome(mock, 'brp1', IM));
  return all;
}

t.test('each key of when narrows a rule', async (t) => {
  const mock = await start(t);
  const request = [
    { ...IM, MBA: mbas.FI },
    { user: 'provider', id: 'nightly-42-b' },
  ];
  const cases = [
    [{ service: 'infs' }, undefined],
    [{ channel: 'webservice' }, { channel: 'sftp' }],
    [{ dataFlow: ['BIT', 'IM'] }, { dataFlow: 'MIM' }],
    [{ user: 'provider' }, { user: 'brp1' }],
    [{ sender: 'brp1' }, { sender: 'brp2' }],
    [{ sender: parties.brp1.code }, { sender: parties.brp2.code }],
    [{ role: 'A08' }, { role: 'A12' }],
    [{ attributes: { MBA: 'FI', Currency: 'EUR' } }, { attributes: { MBA: 'FI', Currency: 'NOK' } }],
    [{ attributes: { MBA: mbas.FI.code } }, { attributes: { BRP: 'brp1' } }],
    [{ period: '2025-11-09' }, { period: '2025-11-10' }],
    [{ period: '2025-11-09T22:45Z/2025-12-01' }, { period: '2025-11-01/2025-11-08T23:00Z' }],
    [{ documentId: 'nightly-*-b' }, { documentId: 'nightly' }],
  ];
  for (const [hit, miss = { service: 'msgs' }] of cases) {
    await mock.use({
      rules: [
        { when: miss, respond: { http: 500 } },
        { when: hit, respond },
      ],
    });
    t.equal(await outcome(mock, 'brp1', ...request), 'TechnicalIssue', JSON.stringify(hit));
  }
});

t.test('the first rule with uses left wins, and uses are counted atomically', async (t) => {
  const mock = await start(t, {
    scenario: {
      rules: [
        { after: 1, times: 2, respond },
        { times: 2, respond: { fault: 'NoDataFound' } },
      ],
    },
  });
  t.strictSame(await outcomes(mock, 5), [
    'NoDataFound',
    'TechnicalIssue',
    'TechnicalIssue',
    'NoDataFound',
    'OK',
  ]);
  matches(t, (await control(mock, 'GET', '/scenario')).body.rules, [
    { used: 2, remaining: 0 },
    { used: 2, remaining: 0 },
  ]);
  await mock.use({ rules: [{ times: 7, respond: { ...respond, delay: '20ms' } }] });
  const all = await Promise.all(repeat(20).map(() => outcome(mock, 'brp1', IM)));
  t.equal(all.filter((it) => it !== 'OK').length, 7);
});

t.test('probability follows the seed', async (t) => {
  const draw = async (seed) =>
    outcomes(await start(t, { seed, scenario: { rules: [{ probability: 0.3, respond }] } }), 60);
  const [a, b, c] = [await draw(5), await draw(5), await draw(6)];
  t.strictSame(a, b);
  t.strictNotSame(a, c);
  const fired = a.filter((it) => it !== 'OK').length;
  t.ok(fired > 6 && fired < 30, `${fired} of 60 is within three standard deviations of 18`);
});

t.test('a fault has its message, as text, and the journal names the rule', async (t) => {
  const message = 'Too <much> & "åäö"\r\nX-Injected: 1';
  const mock = await start(t, {
    scenario: { rules: [{ description: 'An öutage\n', respond: { fault: 'BadRequest', message } }] },
  });
  const result = await getData(mock, 'brp1', IM);
  matches(t, result, {
    status: 500,
    reason: containing(`BadRequest: ${message}`),
    explanation: /^Scenario rule 1 \(An %C3%B6utage \)/,
  });
  matches(t, (await mock.journal()).entries, [{ outcome: 'BadRequest', failed: true, rule: { index: 0 } }]);
  t.strictSame(
    (await upload(mock, 'brp1', biti())).reasons,
    ['A01'],
    'a service that has no such fault is passed over',
  );
  t.equal(
    await outcome(mock, 'brp1', IM, { password: 'wrong' }),
    'UnknownUserOrInvalidCredentials',
    'a rule needs a login',
  );
  for (const fault of ['InvalidSecurity', 'MustUnderstand', 'ActionMismatch']) {
    await mock.use({ rules: [{ respond: { fault, message: 'Mine' } }] });
    matches(t, await getData(mock, 'brp1', IM), { fault, reason: containing('Mine') });
  }
});

t.test('the transport fails as asked, even for a request that cannot be read', async (t) => {
  const mock = await start(t);
  const request = await requestOf(mock, 'brp1', IM);
  const ask = async (response, body = request) => {
    await mock.use({ rules: [{ respond: response }] });
    return send(mock.infsUrl, body);
  };
  for (const body of [request, '<broken']) {
    t.strictSame(await (await ask({ connection: 'reset' }, body)).closed, { text: '', error: 'ECONNRESET' });
    t.strictSame(await (await ask({ connection: 'close' }, body)).closed, { text: '', error: undefined });
    t.match(
      (
        await (
          await ask({ http: { status: 503, headers: { 'Retry-After': 30 }, body: 'Down' } }, body)
        ).closed
      ).text,
      /^HTTP\/1.1 503 [^]*retry-after: 30\r\n[^]*\r\n\r\nDown$/,
    );
  }
  for (const [cutOff, sent] of [
    [100, () => 100],
    [0, () => 0],
    [true, (whole) => whole >> 1],
  ]) {
    const [header, body] = (await (await ask({ cutOff })).closed).text.split('\r\n\r\n');
    t.equal(body.length, sent(Number(/content-length: (\d+)/.exec(header)[1])));
  }
  t.strictSame(
    (await mock.journal({ limit: 6 })).entries.map((it) => it.outcome),
    ['connection reset', 'connection close', 'HTTP 503', ...repeat(3, 'cut off')],
  );

  const slow = await ask({ slowBody: '1h' });
  t.match(
    await slow.received(/\r\n\r\n/),
    /^HTTP\/1.1 200 [^]*\r\n\r\n$/,
    'the head comes at once, and the body later',
  );
  await mock.use({ rules: [{ respond: { slowBody: '100ms', delay: '50ms' } }] });
  t.equal((await post(mock.infsUrl, request)).document.root, 'EnergyAccountReport');

  for (const response of [{ connection: 'hang' }, { delay: '1h' }]) {
    const { length } = (await mock.journal()).entries;
    const waiting = await ask(response);
    await eventually(async () => (await mock.journal()).entries.length > length);
    t.equal((await control(mock, 'GET', '/health')).status, 200);
    t.strictSame([waiting.seen.text, waiting.socket.destroyed], ['', false]);
  }
});

t.test('a forced failure stores nothing, unless it is processed', async (t) => {
  for (const failure of [
    { connection: 'close' },
    { http: 502 },
    { cutOff: true },
    { fault: 'TechnicalIssue' },
    { resultCode: 'NOT_VALID_DATA_FLOW' },
  ]) {
    for (const processed of [false, true]) {
      const mock = await start(t, {
        scenario: { rules: [{ when: { dataFlow: 'BITI' }, times: 1, respond: { ...failure, processed } }] },
      });
      const document = biti();
      t.notMatch(
        (await (await send(mock.msgsUrl, uploadEnvelope('brp1', document))).closed).text,
        /MESSAGE_RECEIVED<[^]*Envelope>/,
      );
      const isStored = (await bilateral(mock)).every((wh) => wh === 5 * MWH);
      const { resultCode } = await upload(mock, 'brp1', document);
      t.strictSame(
        [isStored, resultCode],
        [processed, processed ? 'NOT_UNIQUE_MESSAGE' : 'MESSAGE_RECEIVED'],
        JSON.stringify({ ...failure, processed }),
      );
    }
  }
});

t.test('acknowledgements can be negative, late, doubled or missing', async (t) => {
  const mock = await start(t);
  const generated = await bilateral(mock);
  const send = async (response, wait) => {
    await mock.use({ rules: [{ respond: response }] });
    const result = await upload(mock, 'brp1', biti());
    t.equal(result.resultCode, 'MESSAGE_RECEIVED');
    return Object.assign(result, {
      count: async () => (await mock.mailbox('brp1', { inReplyTo: result.messageId, wait })).length,
    });
  };
  const negative = await send({
    acknowledgement: { kind: 'negative', reasonCode: 'A57' },
    message: 'Too late',
  });
  t.strictSame(
    [negative.reasons, negative.acknowledgement.Reason[1].ReasonText.v],
    [['A02', 'A57'], 'Too late'],
  );
  t.strictSame(await bilateral(mock), generated);

  const missing = await send({ acknowledgement: 'missing' }, '50ms');
  t.strictSame(await bilateral(mock), repeat(96, 5 * MWH));
  t.equal(await (await send({ acknowledgement: 'doubled' })).count(), 2);
  t.equal(
    await (await send({ acknowledgement: { kind: 'late', delay: '300ms' } }, '1m')).count(),
    1,
    'real time counts, though the clock is frozen',
  );

  const late = await send({ acknowledgement: 'late' });
  await mock.clock.advance('14m');
  t.equal(await late.count(), 0);
  await mock.clock.advance('1m');
  t.strictSame([await late.count(), await missing.count()], [1, 0]);
});
