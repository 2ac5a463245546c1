import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { connect } from 'node:net';
import t from 'tap';
import { matches } from '../support/match.js';
import { ROOT, cli, folder, run } from '../support/mock.js';
import {
  MB,
  addressOf,
  amqpTo,
  documentOf,
  entriesOf,
  entryWith,
  sftpTo,
  smtpTo,
  startWith,
  tcpServer,
  until,
} from '../channels/support.js';

t.setTimeout(240_000);
const stateDir = folder(t);
const ALL = { stateDir, sftpPort: 0, smtpPort: 0, amqpPort: 0 };
const script = (code, env) => run(process.execPath, ['--input-type=module', '-e', code], { cwd: ROOT, env });

t.test('a channel that is off has no address, loads nothing and writes nothing', async (t) => {
  const empty = folder(t);
  const loaded = (options) =>
    script(`
      import { createRequire } from 'node:module';
      import { startMock } from 'esett-mock';
      const mock = await startMock(${JSON.stringify({ stateDir: empty, ...options })});
      const files = Object.keys(createRequire(import.meta.url).cache).join();
      console.log(['sftpUrl', 'smtpUrl', 'amqpUrl'].filter((it) => mock[it]), ['ssh2', 'rhea'].filter((it) => files.includes(it)));
      await mock.close();`);
  t.equal((await loaded({})).stdout, '[] []\n');
  t.equal((await loaded({ amqpPort: 0 })).stdout, "[ 'amqpUrl' ] [ 'rhea' ]\n");
  t.strictSame(readdirSync(empty), []);
});

t.test('exec hands over the addresses', async (t) => {
  const flags = [
    '--state-dir',
    stateDir,
    '--sftp-port',
    '0',
    '--smtp-port',
    '0',
    '--amqp-port',
    '0',
    '--quiet',
  ];
  const print = 'console.log(["SFTP", "SMTP", "AMQP"].map((it) => process.env[`ESETT_${it}_URL`]).join(" "))';
  const { stdout, code } = await cli(['exec', ...flags, '--', process.execPath, '-e', print]);
  t.strictSame(
    [stdout.replace(/:\d+/g, ':N'), code],
    ['sftp://brp1@127.0.0.1:N smtp://127.0.0.1:N amqp://brp1@127.0.0.1:N\n', 0],
  );
});

t.test('--public-url gives the addresses their host', async (t) => {
  const mock = await startWith(t, { amqpPort: 0, publicUrl: 'http://esett.test:8000' });
  t.match(mock.amqpUrl, /^amqp:\/\/brp1@esett\.test:(?!8000)\d+$/);
});

t.test('a port in use names its flag, and the other channels close again', async (t) => {
  const { port } = await tcpServer(t, () => {});
  const { stdout, code } = await script(`
    import { startMock } from 'esett-mock';
    await startMock(${JSON.stringify({ ...ALL, amqpPort: port })}).catch((error) => console.log(error.message));`);
  matches(t, [stdout, code], [/is in use.*--amqp-port/, 0]);
});

t.test('close leaves no handle open, whatever the clients were doing', async (t) => {
  const { stdout, code } = await script(`
    import { setTimeout } from 'node:timers/promises';
    import { startMock } from 'esett-mock';
    import { amqpTo, sftpTo, smtpTo, tcpServer, until } from './test/channels/support.js';
    const mock = await startMock(${JSON.stringify(ALL)});
    const t = { teardown() {} };
    const sftp = await sftpTo(t, mock.sftpUrl);
    await sftp.writeFile('Inbound/a.tmp', 'x');
    await sftp.open('Inbound/a.xml', 'w');
    await (await smtpTo(t, mock.smtpUrl)).begin();
    await (await smtpTo(t, mock.smtpUrl)).say('STARTTLS');
    const amqp = await amqpTo(t, mock.amqpUrl, { idle_time_out: 600000 });
    await amqp.send('<a/>');
    await amqp.listen().next();
    // Deliveries to a server that never answers are under way too.
    const waiting = [];
    const silent = await tcpServer({ teardown: (stop) => (t.stop = stop) }, (socket) => waiting.push(socket.resume()));
    const login = { username: 'esett', password: 'x' };
    for (const channels of [{ sftp: { outgoing: { ...silent, ...login } } }, { mail: { outgoing: { ...silent, address: 'a@example.com' } } }]) {
      const box = await mock.sandbox({ market: { parties: { brp1: { channels } } } });
      await (await amqpTo(t, box.amqpUrl)).send('<a/>');
    }
    await until(() => waiting.length >= 2);
    await mock.close();
    await until(() => waiting.every(({ destroyed }) => destroyed));
    t.stop();
    const held = () => process.getActiveResourcesInfo().filter((it) => /Timeout|TCP/.test(it));
    for (let turn = 0; turn < 200 && held().length > 0; turn++) await setTimeout(10);
    console.log(held());`);
  t.strictSame([stdout, code], ['[]\n', 0]);
});

t.test('a connection keeps its sandbox from expiring', async (t) => {
  const mock = await startWith(t, { ...ALL, sandboxIdle: '2s' });
  let box;
  // On a busy machine, a sandbox may expire before the client is in.
  const amqp = await until(async () =>
    amqpTo(t, (box = await mock.sandbox()).amqpUrl).catch(() => undefined),
  );
  const idle = await mock.sandbox();
  const reply = await smtpTo(t, mock.smtpUrl);
  // Asking for a sandbox counts as using it, so each look comes later than it would expire.
  await until(async () => {
    await new Promise((resolve) => setTimeout(resolve, 2500));
    await reply.say('RSET');
    return (await reply.begin(`a+${idle.id}@example.com`)).startsWith('550');
  });
  t.equal(await amqp.send(await documentOf(box)), 'accepted');
});

t.test('a channel takes 200 connections, and other protocols do it no harm', async (t) => {
  const mock = await startWith(t, ALL);
  for (const url of [mock.sftpUrl, mock.smtpUrl, mock.amqpUrl]) {
    const socket = connect(addressOf(url)).on('error', () => {});
    await new Promise((resolve) => socket.resume().end('GET / HTTP/1.1\r\n\r\n').on('close', resolve));
  }
  await mock.reset();
  const sockets = [];
  t.teardown(() => sockets.forEach((socket) => socket.destroy()));
  for (let count = 0; count <= 200; count++) {
    sockets.push(connect(addressOf(mock.amqpUrl)).on('error', () => {}));
    await once(sockets.at(-1), 'connect');
  }
  matches(t, await entryWith(mock, 'connection close'), {
    channel: 'amqp',
    explanation: /200 open connections/,
  });
  for (const socket of sockets) socket.destroy();
  const amqp = await until(() => amqpTo(t, mock.amqpUrl).catch(() => undefined));
  t.equal(await amqp.send(await documentOf(mock)), 'accepted');
});

t.test('what stalls for 30 s is given up, and a forgotten file is pointed out', async (t) => {
  const mock = await startWith(t, ALL);
  const sftp = await sftpTo(t, mock.sftpUrl);
  await sftp.open('Inbound/a.xml', 'w');
  await sftp.writeFile('Inbound/b.tmp', 'x');
  await sftp.writeFile('c.xml', 'x');
  await (await smtpTo(t, mock.smtpUrl)).begin();
  const amqp = await amqpTo(t, mock.amqpUrl);
  const { socket } = amqp.connection;
  const write = socket.write.bind(socket);
  socket.write = (frame) => {
    if (frame.length > 10_000) socket.write = () => true;
    return write(frame);
  };
  t.equal(await amqp.send(Buffer.alloc(MB)), 'disconnected');

  await until(async () => (await entriesOf(mock)).length === 5);
  const said = (await entriesOf(mock)).map(
    ({ channel, explanation }) => `${channel} ${/stalled|Rename it|outside Inbound/.exec(explanation)}`,
  );
  t.strictSame(said.sort(), [
    'amqp stalled',
    'mail stalled',
    'sftp Rename it',
    'sftp outside Inbound',
    'sftp stalled',
  ]);
  t.strictSame(await sftp.list('Inbound'), ['b.tmp']);
});
