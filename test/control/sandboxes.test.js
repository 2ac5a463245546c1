import t from 'tap';
import { example, post, upload } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { NOW, control, start } from '../support/mock.js';
import { eventually } from '../support/party-server.js';
import { MWH, bilateral } from '../support/readings.js';
import { biti, repeat } from '../support/reports.js';

const clock = { now: NOW, frozen: true };
const fault = async (box) => (await post(box.infsUrl, await example(box, 'REP'))).fault;

t.test('sandboxes share nothing', async (t) => {
  const mock = await start(t, { scenario: 'technical-issue' });
  // One day of a trade, and one of a price.
  const limits = { valuesPerMinute: 2 * 96 };
  const [a, b] = [await mock.sandbox({ clock, limits }), await mock.sandbox({ clock, limits })];
  const document = biti();
  t.strictSame((await upload(a, 'brp1', document)).reasons, ['A01']);
  t.strictSame(await bilateral(a), repeat(96, 5 * MWH));
  t.strictNotSame(await bilateral(b), repeat(96, 5 * MWH));
  t.strictSame([await b.mailbox('brp1'), await mock.mailbox('brp1')], [[], []]);
  t.strictSame(
    [await fault(a), await fault(a), await fault(b), await fault(mock)],
    [undefined, 'BadRequest', undefined, 'TechnicalIssue'],
  );
  t.equal((await upload(b, 'brp1', document)).resultCode, 'MESSAGE_RECEIVED');
  await a.clock.advance('P1D');
  t.strictSame([(await a.clock.get()).now, (await b.clock.get()).now], ['2025-11-11T09:00:00Z', NOW]);
  t.strictSame(
    await Promise.all([a, b, mock].map(async (box) => (await box.journal()).entries.length)),
    [4, 3, 1],
  );

  await a.reset();
  t.strictSame(
    [await a.clock.get(), await a.journal(), await a.mailbox('brp1')],
    [clock, { entries: [], dropped: 0 }, []],
  );
  t.equal((await upload(a, 'brp1', document)).resultCode, 'MESSAGE_RECEIVED');
  t.equal(await fault(a), undefined);
  t.equal((await b.mailbox('brp1')).length, 2);
});

t.test('over HTTP, a sandbox has every route, and its own WSDL address', async (t) => {
  const mock = await start(t);
  const { status, body } = await control(
    mock,
    'POST',
    '/sandboxes',
    'rules: [{ respond: { fault: NoDataFound } }]',
  );
  t.strictSame([status, body.url], [201, `${mock.url}/sandboxes/${body.id}`]);
  const infsUrl = `${body.url}/INFS/InformationService.svc`;
  t.equal(await fault({ ...body, infsUrl }), 'NoDataFound');
  matches(t, await (await fetch(`${infsUrl}?wsdl`)).text(), containing(`address location="${infsUrl}"`));
  t.equal((await control(body, 'GET', '/health')).status, 200);
  matches(t, await control(mock, 'POST', '/sandboxes', { clock: { now: 'soon' } }), {
    status: 400,
    body: { problems: [{ field: 'clock.now' }] },
  });
  t.strictSame(
    (await control(mock, 'GET', '/sandboxes')).body.map(({ id }) => id),
    ['default', body.id],
  );

  const waiting = control(body, 'GET', '/mailbox/brp1?wait=5m');
  t.equal((await control(mock, 'DELETE', `/sandboxes/${body.id}`)).status, 204);
  t.equal((await waiting).status, 404);
  matches(t, await post(infsUrl, ''), { status: 404, explanation: /deleted, or has expired/ });
  t.equal((await control(mock, 'DELETE', `/sandboxes/${body.id}`)).status, 404);
  t.equal((await control(mock, 'DELETE', '/sandboxes/default')).status, 400);
});

t.test('their number is capped, and an idle one expires', async (t) => {
  const capped = await start(t, { maxSandboxes: 2 });
  const [first] = [await capped.sandbox(), await capped.sandbox()];
  matches(t, await control(capped, 'POST', '/sandboxes'), {
    status: 429,
    body: { error: /--max-sandboxes/ },
  });
  await first.close();
  t.equal((await control(capped, 'POST', '/sandboxes')).status, 201);
  await t.rejects(first.journal(), /closed/);

  const mock = await start(t, { sandboxIdle: '100ms' });
  const box = await mock.sandbox();
  t.strictSame(await box.mailbox('brp1', { wait: '400ms' }), [], 'not while it is being waited on');
  await eventually(async () => (await control(mock, 'GET', '/sandboxes')).body.length === 1);
  t.equal((await control(box, 'GET', '/clock')).status, 404);
});
