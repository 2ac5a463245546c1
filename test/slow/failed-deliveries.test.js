// These wait out the real time-out and pauses of a delivery.
import t from 'tap';
import { LOGIN, firstAttempt, report, settled } from '../channels/deliveries.js';
import { entryWith, mailServer, sftpServer, tcpServer } from '../channels/support.js';
import { upload } from '../support/client.js';
import { matches } from '../support/match.js';
import { start } from '../support/mock.js';
import { eventually, partyServer } from '../support/party-server.js';
import { reci, repeat } from '../support/reports.js';

t.test('a failure is visible, with its cause and without the password', async (t) => {
  const sftp = await sftpServer(t, LOGIN.password);
  const selfSigned = await mailServer(t, { disabledCommands: ['AUTH'] });
  const [hangsUp, silent] = [await tcpServer(t, (socket) => socket.destroy()), await tcpServer(t, () => {})];
  const mail = (server) => ({ mail: { outgoing: { ...server, address: 'in@example.com' } } });
  const cases = [
    [
      { sftp: { outgoing: { ...sftp.address, ...LOGIN, password: 'Wr0ng!pw' } } },
      /refused the password of "esett"/,
    ],
    [{ sftp: { outgoing: { ...sftp.address, ...LOGIN, folder: 'other' } } }, /"other\/.*cannot be written/],
    [{ sftp: { outgoing: { ...hangsUp, ...LOGIN } } }, /lost|closed|ECONNRESET|EPIPE/],
    [{ sftp: { outgoing: { ...silent, ...LOGIN } } }, /No answer/],
    [mail(selfSigned.address), /STARTTLS failed.*NODE_EXTRA_CA_CERTS/],
    [mail(silent), /No answer/],
    [mail(hangsUp), /close|ECONNRESET/i],
  ];
  const mocks = [];
  for (const [channels] of cases) mocks.push(await report(t, channels));
  for (const [index, [, error]] of cases.entries()) matches(t, await firstAttempt(mocks[index]), { error });
  matches(t, await settled(mocks[0]), [{ delivery: { state: 'failed', attempts: { length: 5 } } }]);
  t.notMatch(JSON.stringify(await mocks[0].mailbox('brp1')), /Wr0ng/);
  matches(t, await entryWith(mocks[0], 'Not delivered'), {
    channel: 'sftp',
    explanation: /_ACK_.* did not reach brp1.*refused the password/,
  });
});

t.test('retries are bounded, a silent server times out, and a redirect is not followed', async (t) => {
  const party = await partyServer(
    t,
    (response, call) => call > 1 && response.writeHead(307, { location: '/elsewhere' }).end(),
  );
  const mock = await start(t, {
    market: { extends: 'default', parties: { dso1: { channels: party.channels } } },
  });
  t.strictSame(
    (await upload(mock, 'dso1', reci())).reasons,
    ['A01'],
    'the mailbox does not wait for the delivery',
  );
  const { attempts } = await eventually(async () => {
    const [{ delivery }] = await mock.mailbox('dso1');
    return delivery.state === 'failed' && delivery;
  });
  t.strictSame(
    attempts.map(({ error }) => error),
    ['No answer within 5 s.', ...repeat(4, 'HTTP 307. A redirect is not followed.')],
  );
  t.strictSame(
    party.calls.map(({ url }) => url),
    repeat(5, '/in'),
  );
});
