import t from 'tap';
import { containing, matches } from '../support/match.js';
import { control, start } from '../support/mock.js';
import { request } from '../support/request.js';
import { open } from '../support/wire.js';

const mock = await start(t);
const { body: api } = await control(mock, 'GET', '/openapi.json');
const routes = Object.entries(api.paths).map(([path, methods]) => [
  path.replace(/\{\w+\}/, 'x'),
  Object.keys(methods).map((method) => method.toUpperCase()),
]);

t.test('every route refuses a wrong method with 405, and says which it takes', async (t) => {
  const others = [
    ['/', ['GET']],
    ['/console/app.js', ['GET']],
    ['/INFS/InformationService.svc?wsdl', ['GET', 'POST']],
  ];
  for (const [path, methods] of [...routes, ...others]) {
    const { status, headers } = await request(mock.url + path, { method: 'OPTIONS' });
    const allowed = methods.includes('GET') ? [...methods, 'HEAD'] : methods;
    t.strictSame([status, headers.allow.split(', ').sort()], [405, allowed.toSorted()], path);
  }
  t.equal((await request(`${mock.url}/__mock/clock`, { method: 'PROPFIND' })).status, 501);
});

t.test('letter case and spare slashes do not matter, except in an id', async (t) => {
  for (const path of ['/__mock/health', '/__mock/clock', '/__mock/verify', '/console/app.css']) {
    const { text } = await request(mock.url + path);
    for (const other of [path.toUpperCase(), `${path.replaceAll('/', '//')}/`])
      t.equal((await request(mock.url, { path: other })).text, text, other);
  }
  t.equal((await control(mock, 'GET', '/MAILBOX/brp1')).status, 200);
  t.equal((await control(mock, 'GET', '/mailbox/BRP1')).status, 404);
});

t.test('a malformed escape gets 400 on every route', async (t) => {
  for (const path of ['/__mock/mailbox/%zz', '/__mock/mailbox/%E0%A4', '/console/%', '/MSGS/%zz/x']) {
    const { status, text } = await request(mock.url, { path });
    t.equal(status, 400, path);
    matches(t, JSON.parse(text).error, containing(`"${path}" is malformed`));
  }
});

t.test('a request may name the whole URL, in a sandbox too', async (t) => {
  const box = await mock.sandbox({ clock: { now: '2024-05-06T07:00:00Z', frozen: true } });
  const get = (url) => request(mock.url, { path: url });
  t.equal(JSON.parse((await get(`${box.url}/__mock/clock`)).text).now, '2024-05-06T07:00:00Z');
  matches(t, (await get(`${box.infsUrl}?wsdl`)).text, containing(`location="${box.infsUrl}"`));
  t.equal((await get(box.url)).headers.location, `./${box.id}/`);
  t.equal((await get(mock.url)).status, 200);
  await box.close();
  t.equal((await get(`${box.url}/__mock/clock`)).status, 404);
});

t.test('the content type of a body does not matter', async (t) => {
  const box = await mock.sandbox({ clock: { now: '2024-05-06T07:00:00Z', frozen: true } });
  for (const type of ['application/json', 'application/x-www-form-urlencoded', 'yaml'])
    await control(box, 'PUT', '/clock', 'advance: P1D', { 'content-type': type });
  t.equal((await box.clock.get()).now, '2024-05-09T07:00:00Z');
  t.equal((await control(box, 'POST', '/reset', '', { 'content-type': 'application/json' })).status, 204);
});

/** Sends the head of a request. The function that it gives sends the body, and resolves with the response. */
async function begin(box, method, path, body) {
  const connection = await open(box.url);
  const lines = [
    `${method} ${new URL(`${box.url}/__mock${path}`).pathname} HTTP/1.1`,
    'Host: localhost',
    'Connection: close',
    'Expect: 100-continue',
    `Content-Length: ${body.length}`,
  ];
  connection.socket.write(`${lines.join('\r\n')}\r\n\r\n`);
  await connection.received(/100 Continue/);
  return async () => {
    connection.socket.write(body);
    return (await connection.closed).text;
  };
}

t.test('a request that began before a reset or a deletion leaves nothing behind', async (t) => {
  const box = await mock.sandbox({ clock: { now: '2024-05-06T07:00:00Z', frozen: true } });
  const state = () =>
    Promise.all(
      ['/clock', '/scenario', '/market'].map(async (path) => (await control(box, 'GET', path)).body),
    );
  const before = await state();
  for (const change of [
    ['PUT', '/clock', 'advance: P1D'],
    ['PUT', '/scenario', 'bad-request'],
    ['POST', '/scenario/rules', 'rules: [{ respond: { http: 503 } }]'],
    ['PATCH', '/market', 'parties: { brp1: { name: Other } }'],
  ]) {
    const finish = await begin(box, ...change);
    await box.reset();
    t.match(await finish(), /HTTP\/1.1 409 [^]*was reset while/, change[1]);
  }
  t.strictSame(await state(), before);

  const create = await begin(box, 'POST', '/sandboxes', '{}');
  await box.reset();
  t.match(await create(), /HTTP\/1.1 201/, "a new sandbox is no part of another's state");

  const finish = await begin(box, 'PUT', '/scenario', 'bad-request');
  await box.close();
  t.match(await finish(), /HTTP\/1.1 404 [^]*was closed/);
});
