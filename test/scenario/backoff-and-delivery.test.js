import { request } from 'node:http';
import t from 'tap';
import { SOAP_12, getData, upload } from '../support/client.js';
import { matches } from '../support/match.js';
import { NOW, YESTERDAY, control, start } from '../support/mock.js';
import { eventually, partyServer } from '../support/party-server.js';
import { biti } from '../support/reports.js';

const mock = await start(t);
const sandbox = (scenario) => mock.sandbox({ clock: { now: NOW, frozen: true }, ...scenario });
const ask = (box, DataFlow = 'BIT') =>
  getData(box, 'brp1', { DataFlow, TimeInterval: YESTERDAY, TimeResolution: 'P1D' });

/** Pauses are jumps of the clock, which count as time. The real time beside them is far below a minute. */
async function verdictAfter(pauses, backoff, failures = pauses.length) {
  const when = { dataFlow: 'BIT' };
  const box = await sandbox({
    rules: [{ when, times: failures, respond: { http: 503 } }],
    expect: [{ when, backoff }],
  });
  await ask(box);
  for (const pause of pauses) {
    await ask(box, 'REC');
    if (pause) await box.clock.advance(pause);
    await ask(box);
  }
  return (await box.verify()).checks[0];
}

t.test('back-off is the pause after each failure', async (t) => {
  const growing = { atLeast: ['10m', '20m'], atMost: '1h' };
  for (const [pauses, failures, passed] of [
    [['10m', '20m', '20m'], 3, true],
    [['10m', '10m'], 2, false],
    [['10m', '20m', '19m'], 3, false],
    [['61m'], 1, false],
    [[''], 1, false],
    // No pause is needed after a success.
    [['10m', '', '2h'], 1, true],
  ])
    t.equal((await verdictAfter(pauses, growing, failures)).passed, passed, pauses.join());

  matches(t, await verdictAfter(['10m', '10m'], growing), {
    message: /a pause of at least 10m, then 20m and at most 1h after a failure/,
    nearest: [{ id: 5, differences: [{ expected: 'at least 20m', actual: /^6\d\d(\.\d+)? s$/ }] }],
  });
  for (const failures of [0, 1])
    matches(t, await verdictAfter([], growing, failures), { passed: false, message: /no pause to measure/ });
});

t.test('the pause before a retry that ends otherwise is measured too', async (t) => {
  const when = { outcome: 'TechnicalIssue' };
  const box = await sandbox({
    rules: [{ times: 1, respond: { fault: when.outcome } }],
    expect: [{ when, backoff: { atLeast: '10m' } }],
  });
  await ask(box);
  await ask(box);
  matches(t, (await box.verify()).checks, [{ passed: false, nearest: [{ id: 2 }] }]);
});

t.test('a client that gives up has failed, and its pause starts then', async (t) => {
  for (const respond of [{ connection: 'hang' }, { delay: '9m' }]) {
    for (const [pause, passed] of [
      ['11m', true],
      ['1m', false],
    ]) {
      const box = await sandbox({
        rules: [{ times: 1, respond }],
        expect: [{ backoff: { atLeast: '10m' } }],
      });
      const first = request(box.infsUrl, {
        method: 'POST',
        agent: false,
        headers: { 'content-type': SOAP_12 },
      });
      first.on('error', () => {}).end(await box.example('BIT'));
      await eventually(async () => (await box.journal()).entries.length > 0);
      await box.clock.advance('20m');
      // The mock closes its side once it has seen ours close.
      first.socket.end();
      await new Promise((resolve) => first.on('close', resolve));
      await box.clock.advance(pause);
      await ask(box);
      matches(t, (await box.verify()).checks, [{ passed, message: passed ? /Got 2/ : /out of bounds/ }]);
    }
  }
});

t.test('an upload that is refused with a result code counts as rejected', async (t) => {
  const box = await sandbox({ expect: [{ when: { acknowledgement: 'rejected' }, count: 1 }] });
  const { resultCode, reasons } = await upload(box, 'brp1', biti({ values: ['5,1'] }));
  t.strictSame([resultCode, reasons[0], (await box.verify()).passed], ['NOT_VALID_DATA_FLOW', 'A02', true]);
});

t.test('a delivery counts once the party has it, and the verdict waits for that', async (t) => {
  const server = await partyServer(t, (response) => setTimeout(() => response.end(), 100));
  const cases = [
    [true, { delivered: { party: 'brp1', dataFlow: 'Acknowledgement' }, count: 1 }],
    [true, { delivered: { party: '44X-MOCK-BRP1--K', channel: 'webservice' }, count: 2 }],
    [false, { delivered: { dataFlow: 'BICO' }, never: true }, /Expected no BICO message delivered. Got 1/],
    [false, { delivered: { party: 'brp1', channel: 'sftp' } }, /went by webservice/],
    [false, { delivered: { party: 'brp2' } }, /_BICO_.* brp2 has no outgoing channel/],
    [false, { delivered: { dataFlow: 'SERO' } }, /has sent only ACK to brp1, BICO to/],
  ];
  const market = { parties: { brp1: { channels: server.channels } } };
  const box = await sandbox({ market, expect: cases.map(([, expectation]) => expectation) });
  await upload(box, 'brp1', biti());
  const { checks } = (await control(box, 'GET', '/verify')).body;
  cases.forEach(([passed, expectation, message = /Got/], index) =>
    matches(t, checks[index], { passed, message }, JSON.stringify(expectation)),
  );

  await box.use({ market, expect: ['load', 'start'].map((since) => ({ delivered: {}, count: 2, since })) });
  matches(t, (await box.verify()).checks.slice(0, 2), [{ passed: false }, { passed: true }]);
});

t.test('what cannot be checked is refused', async (t) => {
  for (const [expectation, error] of [
    ['{ delivered: { party: brp11 } }', /delivered.party: the market has no party "brp11". Did you mean/],
    ['{ delivered: { dataFlow: BITI } }', /"BITI" is not allowed/],
    ['{ delivered: {}, when: {} }', /when: cannot go with delivered/],
    ['{ backoff: {} }', /needs atLeast or atMost/],
    ['{ backoff: { atLeast: soon } }', /atLeast: must be/],
    ['{ backoff: { atLeast: 1s }, since: start }', /measured as they happen/],
  ])
    matches(t, await control(mock, 'POST', '/sandboxes', `expect: [${expectation}]`), {
      status: 400,
      body: { error },
    });
});
