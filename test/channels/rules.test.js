import t from 'tap';

import {
  amqpTo,
  documentOf,
  entriesOf,
  entryWith,
  mailOf,
  reasonsOf,
  sftpTo,
  smtpTo,
  startWith,
} from './support.js';

const mock = await startWith(t, { sftpPort: 0, smtpPort: 0, amqpPort: 0 });

/** Each sends a report, and tells what the client heard. */
const CHANNELS = {
  async sftp(t, box, content) {
    const sftp = await sftpTo(t, box.sftpUrl);
    const heard = await sftp.writeFile('Inbound/a.xml', content).then(
      () => 0,
      ({ code }) => code,
    );
    return { 0: 'taken', 3: 'denied', 4: 'failed' }[heard] ?? 'nothing';
  },
  async mail(t, box, content) {
    const reply = await (await smtpTo(t, box.smtpUrl)).send(mailOf([{ content }]), `a+${box.id}@example.com`);
    return { 250: 'taken', 550: 'denied', 451: 'failed', '': 'nothing' }[reply.slice(0, 3)];
  },
  async amqp(t, box, content) {
    const outcome = await (await amqpTo(t, box.amqpUrl)).send(content);
    return {
      accepted: 'taken',
      'amqp:unauthorized-access': 'denied',
      'amqp:internal-error': 'failed',
      disconnected: 'nothing',
    }[outcome];
  },
};

for (const [channel, send] of Object.entries(CHANNELS)) {
  t.test(`rules on ${channel}`, async (t) => {
    for (const [respond, heard, outcome, verdicts] of [
      [{ delay: '50ms', slowBody: '50ms' }, 'taken', 'MESSAGE_RECEIVED', ['A01']],
      [{ resultCode: 'NOT_UNIQUE_MESSAGE' }, 'taken', 'NOT_UNIQUE_MESSAGE', ['A02']],
      [{ acknowledgement: 'negative' }, 'taken', 'MESSAGE_RECEIVED', ['A02']],
      [{ acknowledgement: 'doubled' }, 'taken', 'MESSAGE_RECEIVED', ['A01', 'A01']],
      [{ fault: 'TechnicalIssue' }, 'failed', 'TechnicalIssue', []],
      [{ fault: 'TechnicalIssue', processed: true }, 'failed', 'TechnicalIssue', ['A01']],
      [{ fault: 'FailedAuthentication' }, 'denied', 'FailedAuthentication', []],
      [{ http: 503 }, 'failed', 'HTTP 503', []],
      [{ http: 403 }, 'denied', 'HTTP 403', []],
      [{ connection: 'close' }, 'nothing', 'connection close', []],
      [{ connection: 'reset', processed: true }, 'nothing', 'connection reset', ['A01']],
      [{ cutOff: true }, 'nothing', 'cut off', []],
    ]) {
      const elsewhere = { when: { channel: 'webservice' }, respond: { http: 500 } };
      const box = await mock.sandbox({
        rules: [elsewhere, { when: { channel, dataFlow: 'BTRI' }, respond }],
      });
      t.strictSame(
        [
          await send(t, box, await documentOf(box, 'BTRI', 'brp1')),
          (await entriesOf(box)).map((entry) => [entry.outcome, entry.rule.index]),
          (await box.mailbox('brp1')).map(({ content }) => reasonsOf(content)[0]),
        ],
        [heard, [[outcome, 1]], verdicts],
        JSON.stringify(respond),
      );
    }
  });
}

t.test('a hang or a delay holds the answer until the mock closes', async (t) => {
  const answers = [];
  for (const send of Object.values(CHANNELS)) {
    for (const [respond, outcome] of [
      [{ connection: 'hang' }, 'connection hang'],
      [{ delay: '1h' }, 'MESSAGE_RECEIVED'],
    ]) {
      const box = await mock.sandbox({ rules: [{ respond }] });
      answers.push(send(t, box, await documentOf(box)));
      await entryWith(box, outcome);
    }
  }
  await mock.close();
  t.strictSame(await Promise.all(answers), Array(6).fill('nothing'));
});
