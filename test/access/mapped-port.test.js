import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { pipeline } from 'node:stream';
import t from 'tap';
import { CLIENTS } from '../support/example-client.js';
import { matches } from '../support/match.js';
import { folder, run, start } from '../support/mock.js';
import { request } from '../support/request.js';

const INFS = '/INFS/InformationService.svc';
const MSGS = '/MSGS/messagingServiceInputInterface';

/** Forwards another port to the mock's, as `docker run -p` does. Returns the mock's URL from outside. */
async function mapPort(t, url) {
  const inner = new URL(url);
  const server = createServer((socket) =>
    pipeline(socket, connect(inner.port, '127.0.0.1'), socket, () => {}),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => void server.close());
  return url.replace(`:${inner.port}`, `:${server.address().port}`);
}

/** Every address in both services' WSDLs and schemas, without its query. */
async function addressesAt(url, headers) {
  const found = new Set();
  for (const path of [INFS, MSGS]) {
    for (const query of ['wsdl', 'singleWsdl', 'xsd=xsd0']) {
      const { text } = await request(`${url}${path}?${query}`, { headers });
      for (const [, address] of text.matchAll(/location="([^"?]*)/gi)) found.add(address);
    }
  }
  return [...found];
}

t.test('the WSDL advertises the address that the client used', async (t) => {
  const mock = await start(t, { host: '0.0.0.0' });
  for (const { url } of [mock, await mock.sandbox()]) {
    const outside = await mapPort(t, url);
    t.strictSame(await addressesAt(outside), [outside + INFS, outside + MSGS]);
  }
  t.strictSame(await addressesAt(mock.url, { host: 'esett-mock:8480' }), [
    `http://esett-mock:8480${INFS}`,
    `http://esett-mock:8480${MSGS}`,
  ]);
  t.notMatch((await request(`${mock.infsUrl}?wsdl`, { headers: { host: 'a"/><b' } })).text, /<b|&lt;b/);
});

t.test('--public-url takes its place', async (t) => {
  const { url } = await start(t, { publicUrl: 'https://esett.test/mock/' });
  t.strictSame(await addressesAt(url), [`https://esett.test/mock${INFS}`, `https://esett.test/mock${MSGS}`]);
});

t.test('a client that is built from the WSDL goes through the mapped port, over TLS', async (t) => {
  const mock = await start(t, { host: '0.0.0.0', tls: true, stateDir: folder(t) });
  const outside = await mapPort(t, mock.url);
  const cwd = folder(t, { 'trade.xml': await mock.example('BITI', { format: 'document' }) });
  const env = {
    ESETT_INFS_URL: outside + INFS,
    ESETT_MSGS_URL: outside + MSGS,
    ESETT_MOCK_CA_FILE: mock.caFile,
  };
  matches(t, await run(process.execPath, [join(CLIENTS, 'client.mjs'), 'trade.xml'], { cwd, env }), {
    code: 0,
  });
  t.strictSame(
    (await mock.journal()).entries.map(({ url }) => url),
    [outside + INFS, outside + INFS, outside + MSGS],
  );
});
