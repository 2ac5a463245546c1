import t from 'tap';
import { entriesOf, mailOf, sftpTo, smtpTo, startWith, until } from '../channels/support.js';
import { pollRequest } from '../neighbours/elhub-client.js';
import { basic, documentOf } from '../neighbours/transparency-client.js';
import { post, upload, uploadEnvelope } from '../support/client.js';
import { matches } from '../support/match.js';
import { NOW, control } from '../support/mock.js';
import { bilateral } from '../support/readings.js';
import { biti, repeat } from '../support/reports.js';
import { head, open } from '../support/wire.js';

const OVERTAKEN = /reset or deleted while this request was under way/;
const clock = { now: NOW, frozen: true };
const log = [];
const server = await startWith(t, { sftpPort: 0, smtpPort: 0, log: (line) => log.push(line) });
const generated = await bilateral(server);

async function isUntouched(t, mock) {
  t.strictSame(await entriesOf(mock), [], 'the journal is empty');
  for (const path of ['/messages/inbound', '/messages/outbound', '/transparency/documents'])
    t.strictSame((await control(mock, 'GET', path)).body, [], path);
  t.strictSame(await bilateral(mock), generated);
  t.equal((await mock.verify()).passed, true);
}

/** Sends the head of a request, and the rest when `finish` is called. */
async function begin(url, body, headers) {
  const connection = await open(url);
  const length = Buffer.byteLength(body);
  connection.socket.write(head(url, { 'Content-Length': length, Expect: '100-continue', ...headers }));
  await connection.received(/100 Continue/);
  return async () => {
    connection.socket.write(body);
    return (await connection.closed).text;
  };
}

for (const [service, path, body, headers] of [
  ['msgs', '/MSGS/messagingServiceInputInterface', uploadEnvelope('brp1', biti())],
  ['transparency', '/transparency/submit', documentOf('A'), { Authorization: basic('tso-fi') }],
  ['elhub', '/elhub/PollMeteringValues', pollRequest(), { 'Content-Type': 'text/xml' }],
]) {
  t.test(`a request to ${service} that began before a reset leaves nothing, and uses no rule`, async (t) => {
    const mock = await server.sandbox({
      clock,
      rules: [{ when: { service }, times: 1, respond: { http: 503 } }],
    });
    const finish = await begin(mock.url + path, body, headers);
    await mock.reset();
    const answer = await finish();
    matches(t, answer, /HTTP\/1.1 500 /);
    matches(t, answer, OVERTAKEN);
    matches(t, log.at(-1), OVERTAKEN);
    t.equal((await control(mock, 'GET', '/scenario')).body.rules[0].remaining, 1);
    await isUntouched(t, mock);
  });
}

t.test('a large upload that is being read at a reset leaves nothing, and can be sent again', async (t) => {
  const mock = await server.sandbox({ clock });
  const document = biti({ interval: '2025-11-10T23:00Z/2025-11-30T23:00Z', values: repeat(20 * 96, 5) });
  const body = uploadEnvelope('brp1', document);
  const answer = (await begin(mock.msgsUrl, body))();
  // By the second round trip the body has arrived, and its worker thread is still starting.
  for (let trip = 0; trip < 2; trip++) await control(mock, 'GET', '/health');
  await mock.reset();
  matches(t, await answer, OVERTAKEN);
  await isUntouched(t, mock);
  t.strictSame((await upload(mock, 'brp1', document)).reasons, ['A01']);
});

t.test('a sandbox that is deleted under a request is no failure of the mock', async (t) => {
  const mock = await server.sandbox({ clock });
  const finish = await begin(mock.msgsUrl, uploadEnvelope('brp1', biti()));
  await mock.close();
  matches(t, await finish(), OVERTAKEN);
  t.equal((await post(mock.msgsUrl, uploadEnvelope('brp1', biti()))).status, 404);
  t.strictSame(await server.verify(), { passed: true, checks: [] });
});

t.test('a mail that began before a reset leaves nothing', async (t) => {
  const mock = await server.sandbox({ clock });
  const smtp = await smtpTo(t, server.smtpUrl);
  await smtp.begin(`esett+${mock.id}@example.com`);
  await mock.reset();
  matches(t, await smtp.say(`${mailOf([{ content: biti() }])}\r\n.`), /^451 /);
  await isUntouched(t, mock);
});

t.test(
  'a file that was opened before a reset leaves nothing, whether it is closed or abandoned',
  async (t) => {
    const mock = await server.sandbox({ clock });
    const sftp = await sftpTo(t, mock.sftpUrl);
    const content = Buffer.from(biti());
    const handles = [await sftp.open('Inbound/a.xml', 'w'), await sftp.open('Inbound/b.xml', 'w')];
    for (const handle of handles) await sftp.write(handle, content, 0, content.length, 0);
    await mock.reset();
    await t.rejects(sftp.close(handles[0]));
    const lines = log.length;
    sftp.client.end();
    await until(() => log.slice(lines).some((line) => line.includes('cut off')));
    await isUntouched(t, mock);
  },
);
