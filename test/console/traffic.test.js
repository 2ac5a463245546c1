import t from 'tap';
import { basic, documentOf, submit } from '../neighbours/transparency-client.js';
import { SOAP_12, getData, post, requestOf, upload } from '../support/client.js';
import { containing, lacks, matches } from '../support/match.js';
import { PASSWORD, YESTERDAY, control, start } from '../support/mock.js';
import { biti } from '../support/reports.js';

const IM = { DataFlow: 'IM', TimeInterval: YESTERDAY, TimeResolution: 'P1D', Currency: 'EUR' };
const OWN = 'S3cret$&<pw';
const mock = await start(t, {
  market: { extends: 'default', users: { 'a&b': { password: OWN, parties: ['brp1'] } } },
});
const entryOf = async (box, id) => (await control(box, 'GET', `/journal/${id}`)).body;
const named = (headers) => Object.fromEntries(headers.map(({ name, value }) => [name.toLowerCase(), value]));
const resend = async (box, id, edits = {}) =>
  (await control(box, 'POST', `/journal/${id}/resend`, edits)).body;

t.test('the journal has the headers of both sides, without their secrets', async (t) => {
  const box = await mock.sandbox();
  const sent = { authorization: basic('brp1', 'hunter2'), cookie: 'id=hunter2', 'x-request-id': 'a: b' };
  const reply = await post(box.infsUrl, await requestOf(box, 'dso1', IM), sent);
  const { request, response } = await entryOf(box, 1);
  matches(t, named(request.headers), {
    'content-type': SOAP_12,
    authorization: 'Basic ********',
    cookie: '********',
    'x-request-id': 'a: b',
  });
  matches(t, named(response.headers), {
    'x-mock-explanation': reply.explanation,
    'content-length': reply.headers.get('content-length'),
  });
  t.equal((await box.journal()).entries[0].request.headers, undefined, 'only with the bodies');
  t.strictSame((await box.journal({ bodies: true })).entries[0].request.headers, request.headers);
});

t.test("headers count towards the journal's size", async (t) => {
  const box = await mock.sandbox({ limits: { journalBytes: 20_000 } });
  const padding = Object.fromEntries(['a', 'b', 'c'].map((name) => [name, 'x'.repeat(1900)]));
  for (let count = 0; count < 3; count++)
    await post(box.infsUrl, '', { 'content-type': 'text/plain', ...padding });
  matches(t, await box.journal(), { entries: { length: 1 }, dropped: 2 });
});

t.test('the traffic of all sandboxes is in order, and outlasts a sandbox', async (t) => {
  const traffic = async (query = '') => (await control(mock, 'GET', `/traffic${query}`)).body;
  const after = (await traffic()).entries.at(-1)?.sequence ?? 0;
  const [first, second] = [await mock.sandbox([], { name: 'first test' }), await mock.sandbox()];
  for (const box of [first, second, mock, first]) await post(box.infsUrl, `<from>${box.id}</from>`);
  await control(mock, 'DELETE', `/sandboxes/${first.id}`);

  const { entries, generation } = await traffic(`?after=${after}`);
  const gone = { id: first.id, name: 'first test', deleted: true };
  t.strictSame(
    entries.map(({ id, sandbox }) => [id, sandbox]),
    [
      [1, gone],
      [1, { id: second.id, deleted: false }],
      [1, { id: 'default', deleted: false }],
      [2, gone],
    ],
  );
  t.strictSame((await traffic('?limit=2')).entries, entries.slice(2));
  for (const { sequence, sandbox } of entries)
    t.equal((await traffic(`/${sequence}`)).request.body, `<from>${sandbox.id}</from>`);

  await mock.reset();
  const later = await traffic(`?after=${after}`);
  t.strictSame(later.entries, [entries[1]], "the server's reset also drops what deleted sandboxes left");
  t.not(later.generation, generation);
  t.equal((await control(mock, 'GET', `/traffic/${entries[0].sequence}`)).status, 404);
});

t.test('a request is edited and sent again, with the password that the journal masked', async (t) => {
  const box = await mock.sandbox();
  await getData(box, 'brp1', { ...IM, Currency: 'USD' }, { user: 'a&b', password: OWN });
  const { body } = (await entryOf(box, 1)).request;
  matches(t, await resend(box, 1), { entry: 2, outcome: 'BadRequest' });
  matches(t, await resend(box, 1, { body: body.replace('USD', 'EUR') }), { entry: 3, outcome: 'OK' });
  const again = await entryOf(box, 3);
  matches(t, again, {
    channel: 'manual',
    user: 'a&b',
    response: { body: containing('EnergyAccountReport') },
  });
  lacks(t, JSON.stringify(again), 'S3cret');
  matches(t, await resend(box, 3, { body: again.request.body.replace('a&#38;b', 'brp1') }), {
    outcome: 'OK',
  });
  matches(t, await resend(box, 3, { password: PASSWORD }), { outcome: 'UnknownUserOrInvalidCredentials' });
  matches(t, await resend(box, 3, { contentType: 'text/plain' }), { outcome: 'HTTP 415' });
});

t.test('a wrong password is not made right by sending it again', async (t) => {
  const box = await mock.sandbox();
  await getData(box, 'brp1', IM, { password: 'wrong' });
  matches(t, await resend(box, 1), { error: /^password: the login of "brp1" failed/ });
  matches(t, await resend(box, 1, { password: PASSWORD }), { entry: 2, outcome: 'OK' });
});

t.test('an old Timestamp is renewed, and another encoding does no harm', async (t) => {
  const box = await mock.sandbox();
  const timestamp =
    '<wsu:Timestamp><wsu:Created>2020-01-01T00:00:00Z</wsu:Created><wsu:Expires>2020-01-01T00:05:00Z</wsu:Expires></wsu:Timestamp>';
  const envelope = (await requestOf(box, 'brp1', IM, { id: 'Åland' })).replace(
    '<wsse:UsernameToken>',
    `${timestamp}$&`,
  );
  await post(box.infsUrl, Buffer.from(`<?xml version="1.0" encoding="ISO-8859-1"?>${envelope}`, 'latin1'), {
    'content-type': 'application/soap+xml',
  });
  matches(t, await resend(box, 1, { renewTimestamp: false }), { explanation: /Timestamp expired/ });
  matches(t, await resend(box, 1), { entry: 3, outcome: 'OK' });
  t.equal((await entryOf(box, 3)).documentId, 'Åland');
});

t.test('each service takes a request again with its own kind of login', async (t) => {
  const channels = { webservice: { username: 'own', password: 'S3cret!ws' } };
  const box = await mock.sandbox({ market: { parties: { brp1: { channels } } } });
  await upload(box, 'own', biti(), { party: 'brp1', password: 'S3cret!ws' });
  matches(t, await resend(box, 1), { outcome: 'NOT_UNIQUE_MESSAGE' });

  await submit(box, documentOf('A'), { headers: { 'content-type': 'application/xml' } });
  matches(t, await resend(box, 3, { body: documentOf('A') }), { outcome: 'OK', acknowledgement: 'accepted' });
  matches(t, await resend(box, 3, { user: 'brp1' }), { outcome: 'HTTP 403' });

  await (await fetch(`${box.url}/opendata/EXP14/Prices`)).text();
  const target =
    '/EXP14/Prices?start=2025-11-08T23:00:00.000Z&end=2025-11-09T00:00:00.000Z&mba=10YFI_1________U';
  matches(t, await resend(box, 6), { outcome: 'HTTP 400' });
  matches(t, await resend(box, 6, { target }), { entry: 8, outcome: 'OK' });
  t.equal(JSON.parse((await entryOf(box, 8)).response.body).length, 4);
});

t.test('what cannot be sent again is refused with the reason', async (t) => {
  const box = await mock.sandbox();
  await control(box, 'POST', '/messages/inbound?user=brp1', '<a/>');
  await post(box.infsUrl, ' '.repeat(300_000));
  matches(t, await resend(box, 1), { error: /did not come over HTTP/ });
  matches(t, await resend(box, 2), { error: /only the start of this request/ });
  matches(t, await resend(box, 2, { target: '/x' }), { error: /only for a GET/ });
  matches(t, await resend(box, 3), { error: /no entry 3/ });
});
