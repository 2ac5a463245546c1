// Python's smtplib as the client, and aiosmtpd as a party's server.
import { join } from 'node:path';
import t from 'tap';
import {
  MB,
  documentOf,
  entryWith,
  lastEntry,
  relay,
  startWith,
  until,
  withChannels,
} from '../channels/support.js';
import { matches } from '../support/match.js';
import { ROOT, folder, launch, run } from '../support/mock.js';

const PYTHON = '/usr/bin/python3';
const SCRIPT = join(ROOT, 'test', 'clients', 'mail.py');
const stateDir = folder(t);
const startMail = (t, options) => startWith(t, { smtpPort: 0, stateDir, ...options });
const send = (options) => run(PYTHON, [SCRIPT, 'send'], { input: JSON.stringify(options) });

t.test('a report, plain and over STARTTLS, in each encoding', async (t) => {
  const box = await (await startMail(t)).sandbox();
  for (const [index, options] of [
    {},
    { ca: join(stateDir, 'ca.pem') },
    { charset: 'iso-8859-15', cte: 'quoted-printable' },
  ].entries()) {
    const documentId = `Åsa€${index}`;
    const document = (await documentOf(box)).replace(/(DocumentIdentification v=")\w+/, `$1${documentId}`);
    matches(t, await send({ url: box.smtpUrl, to: `esett+${box.id}@example.com`, document, ...options }), {
      code: 0,
    });
    matches(t, await lastEntry(box), { documentId, acknowledgement: 'accepted' });
  }
});

t.test('a login is taken, whatever the password', async (t) => {
  const mock = await startMail(t);
  const { stderr } = await send({
    url: mock.smtpUrl,
    document: await documentOf(mock),
    login: ['me', 'Any!pw'],
  });
  t.strictSame([stderr, (await lastEntry(mock)).acknowledgement], ['', 'accepted']);
});

t.test('a connection that drops in mid-transfer', async (t) => {
  const mock = await startMail(t);
  const document = (await documentOf(mock)) + ' '.repeat(2 * MB);
  t.match((await send({ url: await relay(t, mock.smtpUrl, MB), document })).stderr, /SMTPServerDisconnected/);
  matches(t, await entryWith(mock, 'cut off'), { id: 1 });
  t.strictSame(await mock.mailbox('brp1'), []);
});

t.test('XML and EDIFACT answers reach aiosmtpd, each at its address', async (t) => {
  const server = launch(PYTHON, [SCRIPT, 'serve']);
  t.teardown(() => server.child.kill());
  const [, port] = await server.printed(/port (\d+)\n/);
  const mail = { outgoing: { host: '127.0.0.1', port: Number(port), address: 'in@example.com' } };
  const mock = await startMail(t, {
    scenario: withChannels('dso2', { mail, utilts: { address: 'edi@example.com' } }),
  });
  await send({ url: mock.smtpUrl, document: await documentOf(mock, 'RECI', 'dso2') });
  const document = (await documentOf(mock, 'FLSI')).replace('series-1', 'Älvbro');
  await send({ url: mock.smtpUrl, document, subtype: 'EDIFACT', charset: 'iso-8859-1' });

  await until(() => server.output.stdout.split('\n').length > 4);
  const mails = server.output.stdout
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => JSON.parse(line));
  const messages = await mock.mailbox('dso2');
  t.strictSame(
    messages.map(({ dataFlow }) => dataFlow),
    ['ACK', 'CONTRL', 'APERAK'],
  );
  t.strictSame(
    mails,
    messages.map(({ fileName, content }, index) => ({
      to: [index ? 'edi@example.com' : 'in@example.com'],
      subject: fileName,
      files: [[fileName, content]],
    })),
  );
  t.match(mails[2].files[0][1], /BGM\+312.*ACW:Älvbro/);
});
