import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import PostalMime from 'postal-mime';
import t from 'tap';
import { escape, exampleDocument, upload } from '../support/client.js';
import { matches } from '../support/match.js';
import { OUTGOING_PASSWORD, partyServer } from '../support/party-server.js';
import { control, folder, serve, start } from '../support/mock.js';
import {
  amqpTo,
  documentOf,
  mailOf,
  mailServer,
  sftpServer,
  smtpTo,
  startWith,
  until,
  withChannels,
} from './support.js';
import { LOGIN, firstAttempt, report, settled } from './deliveries.js';

const FILE_NAME = /^20251110_(ACK|BICO)_44X-00000000004B_44X-MOCK-BRP1--K_[\da-f]{32}\.xml$/;

async function reportIn(server, channels) {
  const box = await server.sandbox(withChannels('brp1', channels));
  await upload(box, 'brp1', await documentOf(box, 'BTRI', 'brp1'));
  return box;
}

t.test("the acknowledgement and the confirmation go to the party's SFTP folder", async (t) => {
  const { files, address } = await sftpServer(t, LOGIN.password);
  const mock = await report(
    t,
    { sftp: { outgoing: { ...address, ...LOGIN, folder: 'from-esett' } } },
    'BITI',
  );
  const messages = await settled(mock);
  t.strictSame(
    messages.map(({ fileName }) => FILE_NAME.exec(fileName)?.[1]),
    ['ACK', 'BICO'],
  );
  t.strictSame(
    [...files].map(([path, bytes]) => [path, String(bytes)]),
    messages.map(({ fileName, content }) => [`from-esett/${fileName}`, content]),
  );
  matches(t, messages, [
    { delivery: { channel: 'sftp', state: 'delivered' } },
    { delivery: { state: 'delivered' } },
  ]);
});

t.test('mail has the file as its attachment and its subject, and is tried again', async (t) => {
  const { mails, address } = await mailServer(t, { failures: 1 });
  const mock = await report(t, { mail: { outgoing: { ...address, address: 'in@example.com' } } });
  const [{ fileName, content, delivery }] = await settled(mock);
  matches(t, delivery, {
    channel: 'mail',
    state: 'delivered',
    attempts: { length: 2, 0: { error: /451 Greylisted/ } },
  });
  t.strictSame(
    mails.map(({ to }) => to),
    [['in@example.com']],
  );
  const { subject, attachments } = await PostalMime.parse(mails[0].raw);
  t.equal(subject, fileName);
  t.strictSame(
    attachments.map((it) => [it.filename, it.mimeType, String(Buffer.from(it.content))]),
    [[fileName, 'application/xml', content]],
  );
});

t.test('mail goes over STARTTLS to a server whose CA the mock is given', async (t) => {
  const stateDir = folder(t);
  const { caFile } = await start(t, { tls: true, stateDir });
  const pem = readFileSync(
    join(
      stateDir,
      readdirSync(stateDir).find((name) => name.startsWith('server-')),
    ),
  );
  const onMailFrom = (from, { secure }, done) => done(secure ? undefined : new Error('Use STARTTLS'));
  const { mails, address } = await mailServer(t, {
    disabledCommands: ['AUTH'],
    cert: pem,
    key: pem,
    onMailFrom,
  });
  const mock = await serve(t, [], { env: { NODE_EXTRA_CA_CERTS: caFile } });
  await control(
    mock,
    'PUT',
    '/scenario',
    withChannels('brp1', { mail: { outgoing: { ...address, address: 'in@example.com' } } }),
  );
  await upload(mock, 'brp1', await exampleDocument(mock, 'BTRI', 'brp1'));
  await until(async () => (await control(mock, 'GET', '/mailbox/brp1')).body[0].delivery.state !== 'pending');
  t.match(String(mails[0]?.raw), /_ACK_/);
});

t.test('the preferred channel wins, whichever the report came on, and results use it too', async (t) => {
  const { mails, address } = await mailServer(t);
  const channels = {
    preferred: 'mail',
    sftp: { outgoing: { ...address, ...LOGIN } },
    mail: { outgoing: { ...address, address: 'in@example.com' } },
  };
  const mock = await startWith(t, { amqpPort: 0, scenario: withChannels('brp1', channels) });
  await (await amqpTo(t, mock.amqpUrl)).send(await documentOf(mock, 'BTRI', 'brp1'));
  await mock.clock.advance('P1D');
  const messages = await settled(mock);
  t.strictSame(
    new Set(
      messages
        .map(({ dataFlow, delivery }) => `${dataFlow} ${delivery.channel} ${delivery.state}`)
        .slice(0, 2),
    ),
    new Set(['ACK mail delivered', 'SERO mail delivered']),
  );
  t.equal(mails.length, messages.length);
});

t.test('eSett logs in to an SFTP server by any method that takes a password', async (t) => {
  const server = await start(t);
  for (const [method, password, error] of [
    ['keyboard-interactive', LOGIN.password, undefined],
    ['keyboard-interactive', 'Wr0ng!pw', 'The server refused the password of "esett".'],
    ['publickey', LOGIN.password, 'The server asks for "publickey", and eSett logs in by password alone.'],
  ]) {
    const { files, address } = await sftpServer(t, LOGIN.password, method);
    const mock = await reportIn(server, {
      sftp: { outgoing: { ...address, ...LOGIN, password, folder: 'from-esett' } },
    });
    t.strictSame([(await firstAttempt(mock)).error, files.size], [error, error ? 0 : 1]);
    await mock.close();
  }
});

t.test("a web page from a party's web service is no delivery", async (t) => {
  const server = await start(t);
  const html = { 'content-type': 'text/html' };
  const fault = '<s:Envelope xmlns:s="urn:any"><s:Body><s:Fault/></s:Body></s:Envelope>';
  for (const [status, headers, body, error] of [
    [200, html, '<form>Sign in</form>', /HTTP 200 with a web page/],
    [200, {}, '<!DOCTYPE html>\n<p>Welcome<br>', /HTTP 200 with a web page/],
    [200, {}, fault, /HTTP 200: a SOAP fault/],
    [401, { 'www-authenticate': 'Basic' }, '', /WS-Security alone/],
    [200, html, 'OK', undefined],
  ]) {
    const { channels } = await partyServer(t, (response) => response.writeHead(status, headers).end(body));
    const mock = await reportIn(server, channels);
    matches(t, await firstAttempt(mock), { error }, body);
    await mock.close();
  }
});

t.test("a party's fault is decoded, and its password is masked", async (t) => {
  const echo = escape(`Bad ${OUTGOING_PASSWORD} in <Password>old</Password>`);
  const fault = `<Envelope><Body><Fault><faultstring>${echo}</faultstring></Fault></Body></Envelope>`;
  const { channels } = await partyServer(t, (response) => response.writeHead(500).end(fault));
  const server = await start(t);
  const mock = await reportIn(server, channels);
  t.equal((await firstAttempt(mock)).error, 'HTTP 500: Bad ******** in <Password>********</Password>');
  await mock.close();
});

t.test('EDIFACT answers go by mail to the UTILTS address, in Latin-1', async (t) => {
  const { mails, address } = await mailServer(t);
  const utilts = { address: 'edi@example.com' };
  const mail = { outgoing: { ...address, address: 'in@example.com' } };
  const mock = await startWith(t, {
    smtpPort: 0,
    scenario: withChannels('dso2', { preferred: 'amqp', mail, utilts }),
  });
  const smtp = await smtpTo(t, mock.smtpUrl);
  const send = async () => {
    const text = (await documentOf(mock, 'LPRI')).replace('series-1', 'Älvbro');
    await smtp.send(mailOf([{ content: Buffer.from(text, 'latin1'), type: 'application/EDIFACT' }]));
  };
  await send();
  await settled(mock, 'dso2');
  t.strictSame(
    mails.map(({ to }) => to),
    [['edi@example.com'], ['edi@example.com']],
  );
  const { subject, attachments } = await PostalMime.parse(mails[1].raw);
  t.match(subject, /^20251110_APERAK_71100_62200_[\da-f]{32}\.edi$/);
  matches(
    t,
    [attachments[0].mimeType, Buffer.from(attachments[0].content).toString('latin1')],
    ['application/edifact', /RFF\+ACW:Älvbro'/],
  );

  await mock.reset();
  await mock.use(withChannels('dso2', { preferred: 'amqp', mail }));
  await send();
  matches(
    t,
    await mock.mailbox('dso2'),
    Array(2).fill({ delivery: { channel: 'amqp' } }),
    'without the address, on the preferred channel',
  );
  await mock.reset();
  await mock.use(withChannels('dso2', { utilts }));
  await send();
  matches(t, await firstAttempt(mock, 'dso2'), { error: /channels.mail.outgoing/ });
});
