// Node clients for the three channels, and a party's own servers.
import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import rhea from 'rhea';
import { SMTPServer } from 'smtp-server';
import ssh2 from 'ssh2';
import { parse } from '../support/client.js';
import { PASSWORD, folder, start } from '../support/mock.js';

export const MB = 1024 * 1024;
export const OUTBOX = 'edx.endpoint.outbox';
export const INBOX = 'edx.endpoint.inbox';
export const REPLY = 'edx.endpoint.reply';
export const EDX = { receiverCode: '44V000000000028C', businessType: 'NBS', baMessageID: 'mine-1' };

// Making a host key and a CA takes about a second, so all the mocks of a process share them.
const stateDir = folder({ teardown: (remove) => process.once('exit', remove) });
export const startWith = (t, options) => start(t, { stateDir, ...options });
export const documentOf = (mock, flow = 'BITI', user = undefined) =>
  mock.example(flow, { format: 'document', user });
export const entriesOf = async (mock, filter) => (await mock.journal(filter)).entries;
export const lastEntry = async (mock) => (await entriesOf(mock, { limit: 1, bodies: true }))[0];
export const reasonsOf = (content) => parse(String(content)).Reason.map(({ ReasonCode }) => ReasonCode.v);
export const statusOf = ({ message }) => parse(String(message.body.content)).finalMessageStatus.status.v;
export const withChannels = (party, channels) => ({ market: { parties: { [party]: { channels } } } });

/** Polls until `probe` gives something. The test's own time-out ends a wait in vain. */
export async function until(probe) {
  for (;;) {
    const found = await probe();
    if (found) return found;
    await setTimeout(20);
  }
}

export const entryWith = (mock, outcome) => until(async () => (await entriesOf(mock, { outcome }))[0]);

export function addressOf(url) {
  const { hostname, port, username } = new URL(url);
  return { host: hostname, port: Number(port), username: decodeURIComponent(username) };
}

/** An SFTP session whose methods return promises. */
export async function sftpTo(t, url, options = {}) {
  const client = new ssh2.Client().on('error', () => {});
  t.teardown(() => client.destroy());
  await once(client.connect({ ...addressOf(url), password: PASSWORD, readyTimeout: 0, ...options }), 'ready');
  client.setNoDelay(true);
  const raw = await promisify(client.sftp).call(client);
  const names =
    'open write close writeFile readFile appendFile rename stat chmod unlink mkdir rmdir symlink realpath readdir ext_openssh_rename';
  const sftp = Object.fromEntries(names.split(' ').map((name) => [name, promisify(raw[name]).bind(raw)]));
  return {
    ...sftp,
    client,
    list: async (path) => (await sftp.readdir(path)).map(({ filename }) => filename),
  };
}

/** A bare SMTP conversation. `say` resolves with the reply, or with '' if the server hangs up. */
export async function smtpTo(t, url) {
  const socket = connect({ ...addressOf(url), noDelay: true });
  const session = { socket: socket.on('error', () => {}) };
  t.teardown(() => socket.destroy());
  let text = '';
  let wake;
  socket.on('data', (piece) => wake?.((text += piece))).on('close', () => wake?.());
  session.say = async (line) => {
    if (line !== undefined) socket.write(Buffer.concat([Buffer.from(line), Buffer.from('\r\n')]));
    while (!/^\d{3} .*\r\n/m.test(text) && !socket.destroyed)
      await new Promise((resolve) => (wake = resolve));
    const reply = text;
    text = '';
    return reply;
  };
  session.begin = async (to = 'anyone@example.com') => {
    await session.say('MAIL FROM:<party@example.com>');
    const reply = await session.say(`RCPT TO:<${to}>`);
    return reply.startsWith('250') ? session.say('DATA') : reply;
  };
  session.send = async (mail, to) => {
    const reply = await session.begin(to);
    return reply.startsWith('354') ? session.say(Buffer.concat([mail, Buffer.from('\r\n.')])) : reply;
  };
  await session.say();
  session.features = await session.say('EHLO client.example.com');
  return session;
}

const ENCODERS = {
  base64: (bytes) => bytes.toString('base64').replace(/.{76}/g, '$&\r\n'),
  '8bit': (bytes) => bytes.toString('latin1'),
  'quoted-printable': (bytes) =>
    bytes
      .toString('latin1')
      .replace(/[^!-<>-~]|\./g, (it) => `=${it.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`)
      .replace(/(=..|[^=]){20}/g, '$&=\r\n'),
};

/** A mail with a text body and these attachments. */
export function mailOf(attachments, from = 'party@example.com') {
  const parts = attachments.map(
    ({ content, type = 'application/xml', encoding = 'base64', name = 'report.xml' }) =>
      `--part\r\nContent-Type: ${type}\r\nContent-Disposition: attachment; filename="${name}"\r\nContent-Transfer-Encoding: ${encoding}\r\n\r\n${ENCODERS[encoding](Buffer.from(content))}\r\n`,
  );
  const head = `From: ${from}\r\nSubject: Anything\r\nMIME-Version: 1.0\r\nContent-Type: multipart/mixed; boundary=part\r\n\r\n`;
  return Buffer.from(
    `${head}--part\r\nContent-Type: text/plain\r\n\r\nHello\r\n${parts.join('')}--part--`,
    'latin1',
  );
}

/** Resolves once the connection is open. */
export async function amqpTo(t, url, options = {}) {
  const container = rhea.create_container().on('error', () => {});
  const connection = container.connect({
    ...addressOf(url),
    password: PASSWORD,
    reconnect: false,
    ...options,
  });
  t.teardown(() => {
    connection.socket.destroy();
    connection.eof();
  });
  const closed = new Promise((resolve) => {
    for (const event of ['connection_error', 'disconnected'])
      connection.on(event, ({ error }) => resolve(error?.condition ?? 'disconnected'));
  });
  const failure = await Promise.race([closed, once(connection, 'connection_open').then(() => undefined)]);
  if (failure) throw new Error(failure);

  let sender;
  const outcomes = new Map();
  /** Resolves with `accepted`, or with the condition of what went wrong. */
  async function send(body, properties = EDX, fields = {}) {
    sender ??= connection
      .open_sender(OUTBOX)
      .on('accepted', ({ delivery }) => outcomes.get(delivery)('accepted'))
      .on('rejected', ({ delivery }) => outcomes.get(delivery)(delivery.remote_state.error.condition));
    await until(() => sender.sendable());
    const section = Buffer.isBuffer(body) ? rhea.message.data_section(body) : body;
    const delivery = sender.send({ body: section, application_properties: properties, ...fields });
    return Promise.race([closed, new Promise((resolve) => outcomes.set(delivery, resolve))]);
  }

  function listen(source = INBOX, linkOptions = {}) {
    const received = [];
    const link = connection.open_receiver({ source, autoaccept: false, ...linkOptions });
    link.on('message', (context) => received.push(context));
    return { link, received, next: () => until(() => received.shift()) };
  }
  return { connection, closed, send, listen };
}

async function listening(t, server) {
  const sockets = [];
  server.on('connection', (socket) => sockets.push(socket.on('error', () => {})));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  return { host: '127.0.0.1', port: server.address().port };
}

/** Takes connections, and does this with each. */
export const tcpServer = (t, serve) => listening(t, createServer(serve));

/** A party's mail server. It turns the first `failures` mails away. */
export async function mailServer(t, { failures = 0, ...options } = {}) {
  const mails = [];
  const server = new SMTPServer({
    logger: false,
    disabledCommands: ['AUTH', 'STARTTLS'],
    disableReverseLookup: true,
    ...options,
    async onData(stream, { envelope }, done) {
      const raw = Buffer.concat(await stream.toArray());
      if (failures-- > 0) return done(Object.assign(new Error('Greylisted'), { responseCode: 451 }));
      mails.push({ to: envelope.rcptTo.map(({ address }) => address), raw });
      done();
    },
  }).on('error', () => {});
  return { mails, address: await listening(t, server.server) };
}

/** An SSH server for the user `esett`. */
export function sshServer(t, password, serve, method = 'password') {
  function authenticate(login) {
    const check = (given) =>
      login.username === 'esett' && given === password ? login.accept() : login.reject([method]);
    if (login.method !== method) login.reject([method]);
    else if (method === 'password') check(login.password);
    else login.prompt([{ prompt: 'Password: ', echo: false }], (answers) => check(answers[0]));
  }
  const key = generateKeyPairSync('rsa', { modulusLength: 2048 }).privateKey.export({
    type: 'pkcs1',
    format: 'pem',
  });
  const server = new ssh2.Server({ hostKeys: [key] }, (client) =>
    client
      .on('error', () => {})
      .on('authentication', authenticate)
      .on('session', (accept) => serve(accept())),
  );
  return tcpServer(t, (socket) => server.injectSocket(socket));
}

/** A party's SFTP server, with one folder: `from-esett`. */
export async function sftpServer(t, password, method) {
  const files = new Map();
  const serve = (sftp) =>
    sftp
      .on('OPEN', (id, path) =>
        path.startsWith('from-esett/') ? sftp.handle(id, Buffer.from(path)) : sftp.status(id, 2),
      )
      .on('WRITE', (id, path, offset, data) => {
        files.set(String(path), Buffer.concat([files.get(String(path)) ?? Buffer.alloc(0), data]));
        sftp.status(id, 0);
      })
      .on('CLOSE', (id) => sftp.status(id, 0));
  return {
    files,
    address: await sshServer(t, password, (session) => session.on('sftp', (start) => serve(start())), method),
  };
}

/** A URL that leads to `url` over a line which breaks once the client has sent `bytes`. */
export async function relay(t, url, bytes) {
  const { port } = await tcpServer(t, (client) => {
    const server = connect(addressOf(url)).on('error', () => {});
    server.pipe(client);
    client.on('close', () => server.end());
    client.on('data', (piece) => (client.bytesRead > bytes ? client.destroy() : server.write(piece)));
  });
  return url.replace(/:\d+/, `:${port}`);
}
