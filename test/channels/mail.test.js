import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from 'node:tls';
import iconv from 'iconv-lite';
import { createTransport } from 'nodemailer';
import t from 'tap';
import { matches } from '../support/match.js';
import { folder } from '../support/mock.js';
import {
  documentOf,
  entriesOf,
  entryWith,
  lastEntry,
  mailOf,
  reasonsOf,
  smtpTo,
  startWith,
  tcpServer,
  withChannels,
} from './support.js';

const stateDir = folder(t);
const startMail = (t, options) => startWith(t, { smtpPort: 0, stateDir, ...options });
const ca = () => readFileSync(join(stateDir, 'ca.pem'));

t.test('the attachment is the message, from whoever it names', async (t) => {
  const mock = await startMail(t);
  const smtp = await smtpTo(t, mock.smtpUrl);
  const content = await documentOf(mock, 'RECI', 'dso2');
  t.match(await smtp.send(mailOf([{ content }])), /^250/);
  matches(t, await lastEntry(mock), {
    channel: 'mail',
    user: undefined,
    sender: 'dso2',
    acknowledgement: 'accepted',
    request: { body: content },
  });
  t.match(await smtp.send(mailOf([{ content }])), /^250/);
  matches(t, await lastEntry(mock), { outcome: 'NOT_UNIQUE_MESSAGE' });
  t.strictSame(
    (await mock.mailbox('dso2')).map(({ content }) => reasonsOf(content)[0]),
    ['A01', 'A02'],
  );
});

t.test('every transfer encoding and character set gives the same text', async (t) => {
  const mock = await startMail(t);
  const smtp = await smtpTo(t, mock.smtpUrl);
  const example = (await documentOf(mock)).replace(/^<\?xml.*?\?>\s*/, '');
  let count = 0;
  for (const encoding of ['base64', 'quoted-printable', '8bit']) {
    for (const [charset, label, letters] of [
      ['utf-8', 'none', 'Åsa€'],
      ['utf-8', 'mark', 'Åsa€'],
      ['iso-8859-1', 'declaration', 'Åsa'],
      ['iso-8859-15', 'header', 'Åsa€'],
      ['windows-1252', 'header', 'Åsa€'],
      ...(encoding === '8bit' ? [] : [['utf-16le', 'mark', 'Åsa€']]),
    ]) {
      const documentId = `${letters}-${++count}`;
      const declaration = label === 'declaration' ? `<?xml version="1.0" encoding="${charset}"?>` : '';
      const text = declaration + example.replace(/(DocumentIdentification v=")\w+/, `$1${documentId}`);
      const content = iconv.encode(text.replaceAll('\n', '\r\n'), charset, { addBOM: label === 'mark' });
      const type = label === 'header' ? `Application/XML;\r\n charset="${charset}"` : undefined;
      await smtp.send(mailOf([{ content, encoding, type }]));
      matches(
        t,
        await lastEntry(mock),
        { documentId, acknowledgement: 'accepted' },
        `${encoding}, ${charset} by ${label}`,
      );
    }
  }
});

t.test('a mail without its one XML attachment is taken, and explained', async (t) => {
  const mock = await startMail(t);
  const smtp = await smtpTo(t, mock.smtpUrl);
  const content = await documentOf(mock);
  for (const [attachments, explanation] of [
    [[], /no attachment/],
    [[{ content }, { content, name: 'b.xml' }], /2 attachments.*"report.xml".*"b.xml"/],
    [[{ content, type: 'text/xml' }], /\(text\/xml\). Declare it as application\/xml/],
    [[{ content, type: 'application/octet-stream' }], /Declare it as application\/xml/],
    [[{ content, type: 'application/edifact' }], /Declare it as application\/xml/],
  ]) {
    t.match(await smtp.send(mailOf(attachments)), /^250/);
    matches(t, await lastEntry(mock), { outcome: 'NOT_VALID_DATA_FLOW', failed: true, explanation });
  }
  t.strictSame(await mock.mailbox('brp1'), []);
});

t.test('any recipient is taken, and nothing is passed on', async (t) => {
  let connections = 0;
  const { port } = await tcpServer(t, () => connections++);
  const mock = await startMail(t, {
    scenario: withChannels('brp2', {
      mail: { outgoing: { address: 'b@example.com', host: '127.0.0.1', port } },
    }),
  });
  const smtp = await smtpTo(t, mock.smtpUrl);
  t.match(await smtp.send(mailOf([{ content: await documentOf(mock, 'RECI') }]), 'b@example.com'), /^250/);
  matches(t, await lastEntry(mock), { url: 'mailto:b@example.com', acknowledgement: 'accepted' });
  t.strictSame([connections, await mock.mailbox('brp2')], [0, []]);
});

t.test('a sandbox is named by the recipient, or by its URL over STARTTLS', async (t) => {
  const mock = await startMail(t);
  const box = await mock.sandbox();
  const smtp = await smtpTo(t, mock.smtpUrl);
  await smtp.send(mailOf([{ content: await documentOf(box) }]), `esett+${box.id}@example.com`);
  await createTransport({ url: box.smtpUrl, requireTLS: true, tls: { ca: ca() } }).sendMail({
    from: 'a@example.com',
    to: 'b@example.com',
    html: '<img src="cid:logo">',
    attachments: [
      { filename: 'a.xml', content: await documentOf(box), contentType: 'application/xml' },
      { filename: 'logo.png', content: 'picture', cid: 'logo' },
    ],
  });
  t.strictSame(
    (await entriesOf(box)).map(({ acknowledgement }) => acknowledgement),
    ['accepted', 'accepted'],
  );
  t.strictSame(await entriesOf(mock), []);
  await box.close();
  t.match(await smtp.begin(`esett+${box.id}@example.com`), /^550/);
  matches(t, await lastEntry(mock), { explanation: /no sandbox/ });
});

t.test('STARTTLS has the versions of the guidelines: 1.0 to 1.2', async (t) => {
  const mock = await startMail(t);
  async function upgrade(version) {
    const { socket, say } = await smtpTo(t, mock.smtpUrl);
    await say('STARTTLS');
    const options = { ca: ca(), host: '127.0.0.1', ciphers: 'DEFAULT:@SECLEVEL=0' };
    const secure = connect({ socket, ...options, minVersion: version, maxVersion: version });
    await once(secure, 'secureConnect');
    return secure.on('error', () => {}).getProtocol();
  }
  for (const version of ['TLSv1', 'TLSv1.1', 'TLSv1.2']) t.equal(await upgrade(version), version);
  await t.rejects(upgrade('TLSv1.3'));
  matches(t, await entryWith(mock, 'connection close'), { explanation: /STARTTLS failed.*Allow TLS 1.2/ });
});

t.test('a mail whose connection drops is not processed', async (t) => {
  const mock = await startMail(t);
  const smtp = await smtpTo(t, mock.smtpUrl);
  await smtp.begin();
  smtp.socket.end(mailOf([{ content: await documentOf(mock) }]));
  matches(t, await entryWith(mock, 'cut off'), { id: 1, explanation: /went away/ });
  t.strictSame(await mock.mailbox('brp1'), []);
});

t.test("XML from a party's UTILTS address is refused, unless that is its ordinary address too", async (t) => {
  const utilts = { address: 'edi@example.com' };
  const mock = await startMail(t, { scenario: withChannels('dso2', { utilts }) });
  const smtp = await smtpTo(t, mock.smtpUrl);
  const content = await documentOf(mock, 'RECI', 'dso2');
  await smtp.send(mailOf([{ content }], 'Edi <EDI@example.com>'));
  matches(t, await lastEntry(mock), { outcome: 'NOT_VALID_DATA_FLOW', explanation: /only EDIFACT/ });
  const address = await tcpServer(t, (socket) => socket.destroy());
  await mock.use(withChannels('dso2', { utilts, mail: { outgoing: { ...utilts, ...address } } }));
  await smtp.send(mailOf([{ content }], 'edi@example.com'));
  matches(t, await lastEntry(mock), { acknowledgement: 'accepted' });
});

t.test('any login is taken, and nothing of it is kept', async (t) => {
  const mock = await startMail(t);
  const base64 = (text) => Buffer.from(text).toString('base64');
  const secrets = [
    '\0me\0S3cret!pw',
    'S3cret!pw',
    'me 0123abcd',
    'user=me\x01auth=Bearer S3cret\x01\x01',
  ].map(base64);
  for (const lines of [
    [`AUTH PLAIN ${secrets[0]}`],
    ['AUTH LOGIN', base64('me'), secrets[1]],
    ['AUTH CRAM-MD5', secrets[2]],
    [`AUTH XOAUTH2 ${secrets[3]}`],
  ]) {
    const smtp = await smtpTo(t, mock.smtpUrl);
    t.match(smtp.features, /AUTH PLAIN LOGIN CRAM-MD5 XOAUTH2/);
    let reply;
    for (const line of lines) reply = await smtp.say(line);
    t.match(reply, /^235/);
    await smtp.send(mailOf([{ content: await documentOf(mock) }]));
    matches(t, await lastEntry(mock), { acknowledgement: 'accepted', user: undefined });
  }
  const smtp = await smtpTo(t, mock.smtpUrl);
  for (const line of [`AUTH NTLM ${secrets[1]}`, secrets[1]]) await smtp.say(line);
  const entries = await entriesOf(mock, { bodies: true });
  matches(t, entries.slice(4), [{ explanation: /AUTH with "504/ }, { explanation: /a command with "500/ }]);
  t.notMatch(JSON.stringify(entries), new RegExp(['S3cret', ...secrets].join('|'), 'i'));
});

t.test("a mistake in the protocol is explained once, in the sandbox's journal", async (t) => {
  const mock = await startMail(t);
  const box = await mock.sandbox({ rules: [{ respond: { fault: 'TechnicalIssue' } }] });
  const smtp = await smtpTo(t, mock.smtpUrl);
  await smtp.say(`EHLO sandbox-${box.id}`);
  t.match(await smtp.send(mailOf([{ content: '<a/>' }])), /^451/);
  t.match(await smtp.say('MAIL FROM:nobody'), /^501/);
  matches(t, await entriesOf(box), [
    { outcome: 'TechnicalIssue' },
    { outcome: 'Not taken', explanation: /MAIL with "501 .*sender address/ },
  ]);
});
