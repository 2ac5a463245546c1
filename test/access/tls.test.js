import { X509Certificate, createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { startMock } from 'esett-mock';
import t from 'tap';
import { SOAP_12 } from '../support/client.js';
import { containing, lacks, matches } from '../support/match.js';
import { folder, serve, start } from '../support/mock.js';
import { request } from '../support/request.js';

const DAY_MS = 86_400_000;
const caOf = ({ caFile }) => readFileSync(caFile, 'utf8');
const health = ({ url }, ca, options) => request(`${url}/__mock/health`, { ca, ...options });
const startTls = (t, options) => start(t, { tls: true, stateDir: folder(t), ...options });

t.test('a client that trusts the CA gets data, and one that does not is stopped', async (t) => {
  const mock = await startTls(t);
  const ca = caOf(mock);
  const options = {
    ca,
    method: 'POST',
    headers: { 'content-type': SOAP_12 },
    body: await mock.example('IM'),
  };
  t.match(mock.url, /^https:/);
  matches(t, await request(mock.infsUrl, options), { status: 200, text: /<EnergyAccountReport/ });
  matches(t, (await request(`${mock.infsUrl}?wsdl`, { ca })).text, containing(`location="${mock.infsUrl}"`));
  await t.rejects(health(mock), { code: 'UNABLE_TO_VERIFY_LEAF_SIGNATURE' });
  await t.rejects(health(mock, caOf(await startTls(t))), 'each state folder has a CA of its own');
});

t.test("the certificate holds the mock's names, and goes by the real time", async (t) => {
  const mock = await startTls(t, { publicUrl: 'https://esett.test:8443/mock', now: '2019-01-01T00:00:00Z' });
  const { certificate } = await health(mock, caOf(mock));
  for (const name of ['localhost', 'esett-mock', 'host.docker.internal', 'esett.test'])
    t.equal(certificate.checkHost(name), name);
  for (const address of ['127.0.0.1', '::1']) t.equal(certificate.checkIP(address), address);
  t.notOk(certificate.checkHost('other.example'));
  t.strictSame([certificate.ca, new X509Certificate(caOf(mock)).ca], [false, true]);
  t.ok(Date.parse(certificate.validTo) - Date.parse(certificate.validFrom) <= 398 * DAY_MS);
});

t.test('the CA and the certificate are kept, and the CA outlasts a change of name', async (t) => {
  const stateDir = join(folder(t), 'made', 'here');
  const first = await startTls(t, { stateDir });
  const ca = caOf(first);
  const fingerprint = async (mock) => (await health(mock, ca)).certificate.fingerprint256;
  t.equal(await fingerprint(await startTls(t, { stateDir })), await fingerprint(first));
  t.not(
    await fingerprint(await startTls(t, { stateDir, publicUrl: 'https://esett.test' })),
    await fingerprint(first),
  );

  t.equal(first.caFile, join(stateDir, 'ca.pem'));
  lacks(t, ca, 'PRIVATE KEY');
  if (process.platform === 'win32') return;
  for (const name of readdirSync(stateDir).filter((name) => name !== 'ca.pem'))
    t.equal(statSync(join(stateDir, name)).mode & 0o077, 0, `${name} is private`);
});

t.test('first runs in parallel agree on one CA', async (t) => {
  const stateDir = folder(t);
  const mocks = await Promise.all([1, 2, 3, 4].map(() => startTls(t, { stateDir })));
  for (const mock of mocks) t.equal((await health(mock, caOf(mocks[0]))).status, 200);
  t.equal(readdirSync(stateDir).length, 3, 'and leave no draft behind');
});

t.test('a certificate that is about to expire is renewed under the same CA', async (t) => {
  const stateDir = folder(t);
  const lastYear = `data:text/javascript,const { now } = Date; Date.now = () => now() - ${390 * DAY_MS}`;
  const old = await serve(t, ['--tls', '--state-dir', stateDir], { nodeArgs: ['--import', lastYear] });
  const ca = readFileSync(join(stateDir, 'ca.pem'));
  const daysLeft = async (mock) =>
    (Date.parse((await health(mock, ca)).certificate.validTo) - Date.now()) / DAY_MS;
  t.ok((await daysLeft(old)) < 30);
  t.ok((await daysLeft(await startTls(t, { stateDir }))) > 365);
});

t.test('damaged state is made anew, and unreadable state is named', async (t) => {
  const stateDir = folder(t);
  await startTls(t, { stateDir });
  for (const name of readdirSync(stateDir)) {
    writeFileSync(join(stateDir, name), '-----BEGIN');
    const mock = await startTls(t, { stateDir });
    t.equal((await health(mock, caOf(mock))).status, 200, name);
  }
  const blocked = folder(t);
  mkdirSync(join(blocked, 'ca-private.pem'));
  await t.rejects(startMock({ tls: true, stateDir: blocked }), {
    name: 'InputError',
    message: /ca-private\.pem: cannot be read/,
  });
});

t.test('serve says where the CA is, and how to trust it', async (t) => {
  const home = folder(t);
  for (const [env, path] of [
    [{ XDG_STATE_HOME: home }, ['esett-mock']],
    [
      { XDG_STATE_HOME: '', LOCALAPPDATA: '', HOME: home, USERPROFILE: home },
      ['.local', 'state', 'esett-mock'],
    ],
  ]) {
    const mock = await serve(t, ['--tls'], { env });
    const [, caFile] = await mock.printed(/CA certificate +(.+)\n[^]*NODE_EXTRA_CA_CERTS[^]*\.NET/);
    t.equal(caFile, join(home, ...path, 'ca.pem'));
    t.equal((await health(mock, caOf({ caFile }))).status, 200);
  }
});

t.test('the log says why a handshake failed', async (t) => {
  const mock = await serve(t, ['--tls', '--state-dir', folder(t)]);
  await t.rejects(request(mock.url.replace('https:', 'http:')));
  t.ok(await mock.printed(/plain HTTP to this TLS port/));
});

t.test('own certificates', async (t) => {
  // Another mock's state stands in for a company's CA.
  const issuer = folder(t);
  const ca = caOf(await startTls(t, { stateDir: issuer }));
  const both = readFileSync(
    join(
      issuer,
      readdirSync(issuer).find((name) => name.startsWith('server-')),
    ),
    'utf8',
  );
  const cert = new X509Certificate(both).toString();
  const pemOf = (privateKey, options) => privateKey.export({ type: 'pkcs8', format: 'pem', ...options });
  const key = pemOf(createPrivateKey(both));

  function optionsFor(t, certContent, keyContent) {
    const path = folder(t, { 'cert.pem': certContent, 'key.pem': keyContent });
    return { tlsCert: join(path, 'cert.pem'), tlsKey: join(path, 'key.pem'), stateDir: path };
  }

  const windows = (pem, encoding) => Buffer.from(`\ufeff${pem.replaceAll('\n', '\r\n')}`, encoding);
  for (const [name, ...files] of [
    ['two files', cert, key],
    ['a chain', cert + ca, key],
    ['one file with both', both, both],
    ['a byte-order mark and CRLF', windows(cert, 'utf8'), windows(key, 'utf8')],
    ["UTF-16, as PowerShell's > writes", windows(cert, 'utf16le'), windows(key, 'utf16le')],
  ]) {
    const options = optionsFor(t, ...files);
    const mock = await start(t, options);
    t.equal((await health(mock, ca)).certificate.toString(), cert, name);
    t.strictSame([mock.caFile, readdirSync(options.stateDir).length], [undefined, 2], 'no CA is made');
  }

  const locked = pemOf(createPrivateKey(both), { cipher: 'aes-256-cbc', passphrase: 'secret' });
  for (const [name, certContent, keyContent, message] of [
    ['empty files', '', '', /cert\.pem: holds no certificate/],
    ['swapped files', key, cert, /cert\.pem: holds no certificate/],
    ['DER', new X509Certificate(cert).raw, key, /cert\.pem: holds no certificate in PEM form\. Convert/],
    ['no key', cert, cert, /key\.pem: holds no unencrypted private key/],
    ['a passphrase', cert, locked, /key\.pem: .*passphrase/],
    ['a chain upside down', ca + cert, key, /key\.pem: is not the key of the first certificate/],
    [
      'a key of another type',
      cert,
      pemOf(generateKeyPairSync('ed25519').privateKey),
      /key\.pem: is not the key/,
    ],
  ]) {
    await t.rejects(start(t, optionsFor(t, certContent, keyContent)), { name: 'InputError', message }, name);
  }
});
