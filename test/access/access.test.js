import t from 'tap';
import { example, post } from '../support/client.js';
import { containing, lacks, matches } from '../support/match.js';
import { serve, start } from '../support/mock.js';
import { request } from '../support/request.js';

const bearer = (token) => ({ authorization: `Bearer ${token}` });
const statusOf = async (url, headers, options) => (await request(url, { headers, ...options })).status;

t.test('on loopback there is no token', async (t) => {
  for (const host of [undefined, 'localhost', '127.0.0.1']) {
    const mock = await start(t, { host });
    t.equal(mock.token, undefined);
    t.equal(await statusOf(`${mock.url}/__mock/journal`), 200);
  }
});

t.test('on any other address, the control API and the console need a generated token', async (t) => {
  const mock = await start(t, { host: '0.0.0.0' });
  const { url, token } = mock;
  const box = await mock.sandbox();
  matches(t, url, containing('http://127.0.0.1:'));
  t.match(token, /^[\w-]{32}$/);
  t.not((await start(t, { host: '0.0.0.0' })).token, token);

  const { paths } = JSON.parse(
    (await request(`${url}/__mock/openapi.json`, { headers: bearer(token) })).text,
  );
  const routes = Object.entries(paths)
    .filter(([path]) => !path.endsWith('/health'))
    .flatMap(([path, methods]) =>
      Object.keys(methods).map((method) => [
        method,
        `/__mock${path.replace('/__mock', '').replace(/\{\w+\}/g, 'x')}`,
      ]),
    );
  t.ok(routes.length > 10);
  const open = [];
  for (const [method, path] of [...routes, ['GET', '/'], ['GET', '/console/app.js']])
    for (const base of [url, box.url])
      if ((await statusOf(base + path, {}, { method })) !== 401) open.push(base + path);
  t.strictSame(open, [], 'no route is open');

  for (const path of [
    '//__mock/journal',
    '/__MOCK/journal',
    '/%5f_mock/journal',
    '/__mock/health/../journal',
    `/__mock/journal?token=${token}`,
  ])
    t.equal(await statusOf(url, {}, { path }), 401, path.replace(token, 'TOKEN'));
  for (const wrong of ['', token.slice(1), `${token}x`])
    t.equal(await statusOf(`${url}/__mock/journal`, bearer(wrong)), 401);
  matches(t, await request(`${url}/__mock/journal`), {
    headers: { 'www-authenticate': 'Bearer' },
    text: /Authorization: Bearer/,
  });
  t.equal(await statusOf(`${box.url}/__mock/journal`, { ...bearer(token), host: 'esett-mock:8480' }), 200);

  t.equal(await statusOf(`${url}/__mock/health`), 200, 'the health check is open');
  t.equal(await statusOf(`${mock.infsUrl}?wsdl`), 200, 'so is the WSDL');
  t.equal(
    (await post(mock.infsUrl, await mock.example('IM'))).status,
    200,
    'and the service has its own login',
  );
});

t.test('a browser trades the token in the link for a cookie', async (t) => {
  const token = 'a;b=c%"d';
  const { url } = await start(t, { token, publicUrl: 'https://esett.test' });
  t.equal(await statusOf(`${url}/?token=wrong`), 401);
  const { status, headers } = await request(`${url}/?token=${encodeURIComponent(token)}`);
  t.equal(status, 303);
  t.equal(new URL(headers.location, url).href, `${url}/`);
  t.match(headers['set-cookie'][0], /; HttpOnly; SameSite=Lax$/);
  const cookie = `other=1; ${headers['set-cookie'][0].split(';')[0]}`;
  t.equal(await statusOf(`${url}/__mock/journal`, { cookie }), 200);
  t.equal(await statusOf(`${url}/__mock/journal`, { cookie: `${cookie}x` }), 401);
  // A page on another port of the same host gets the cookie sent along.
  t.equal(
    await statusOf(`${url}/__mock/reset`, { cookie, origin: 'http://127.0.0.1:1' }, { method: 'POST' }),
    403,
  );
});

t.test('serve prints a token that it made, and not one that it was given', async (t) => {
  const made = await serve(t, ['--host', '0.0.0.0']);
  const [, token] = await made.printed(/Token +(\S+)\n/);
  t.equal(await statusOf(`${made.url}/__mock/clock`, bearer(token)), 200);
  matches(t, made.output.stdout, containing(`${made.url}/?token=${token}\n`));

  const given = await serve(t, ['--host', '0.0.0.0'], { env: { ESETT_MOCK_TOKEN: 'my-own-secret' } });
  await given.printed(/curl .*\n/);
  t.equal(await statusOf(`${given.url}/__mock/clock`, bearer('my-own-secret')), 200);
  lacks(t, given.output.stdout, 'my-own-secret');
});

t.test('a page from another origin cannot drive the mock', async (t) => {
  const mock = await start(t);
  await post(mock.infsUrl, await example(mock, 'IM'));
  const reset = (headers) => request(`${mock.url}/__mock/reset`, { method: 'POST', headers });
  for (const headers of [
    { origin: 'https://other.example' },
    { origin: 'http://127.0.0.1:1' },
    { origin: 'null' },
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
  ]) {
    matches(t, await reset(headers), { status: 403, text: /another origin/ }, JSON.stringify(headers));
  }
  t.equal((await mock.journal()).entries.length, 1, 'nothing was reset');

  for (const url of [`${mock.url}/__mock/scenario`, mock.infsUrl]) {
    const headers = { origin: 'https://other.example', 'access-control-request-method': 'PUT' };
    t.notOk((await request(url, { method: 'OPTIONS', headers })).headers['access-control-allow-origin']);
  }
  const crossSite = (destination) =>
    statusOf(`${mock.url}/`, { 'sec-fetch-site': 'cross-site', 'sec-fetch-dest': destination });
  t.ok((await crossSite('document')) < 400, 'a link may lead to the console');
  t.equal(await crossSite('iframe'), 403, 'but no page may frame it');

  await reset({ origin: mock.url, 'sec-fetch-site': 'same-origin' });
  t.equal((await mock.journal()).entries.length, 0, 'its own page may');
});

t.test('a rebound host name cannot drive the mock', async (t) => {
  const { url } = await start(t, { publicUrl: 'https://esett.test' });
  const as = (host, path) =>
    statusOf(url + path, { host, origin: `http://${host}`, 'sec-fetch-site': 'same-origin' });
  for (const host of [
    'other.example:8480',
    'localhost.other.example',
    '127.0.0.1.other.example',
    '0.0.0.0:8480',
    'esett.test:1',
  ])
    t.strictSame([await as(host, '/__mock/journal'), await as(host, '/')], [403, 403], host);
  for (const host of [
    'localhost:1',
    'LOCALHOST',
    '127.0.0.2:1',
    '[::1]:1',
    '[::ffff:7f00:1]:1',
    'esett.test',
  ])
    t.equal(await as(host, '/__mock/journal'), 200, host);
});
