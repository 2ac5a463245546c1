// Qpid Proton as a party's EDX application.
import { join } from 'node:path';
import t from 'tap';
import {
  INBOX,
  MB,
  documentOf,
  entriesOf,
  entryWith,
  lastEntry,
  relay,
  startWith,
  withChannels,
} from '../channels/support.js';
import { matches } from '../support/match.js';
import { ROOT, run } from '../support/mock.js';

async function proton(options) {
  const result = await run('/usr/bin/python3', [join(ROOT, 'test', 'clients', 'amqp.py')], {
    input: JSON.stringify(options),
  });
  return { ...result, ...(result.stdout && JSON.parse(result.stdout)) };
}

t.test(
  "a report, its reply, and an inbox that delivers until it is settled, at a sandbox's URL",
  async (t) => {
    const box = await (
      await startWith(t, { amqpPort: 0 })
    ).sandbox(withChannels('brp1', { preferred: 'amqp' }));
    const url = box.amqpUrl;
    const reply = await proton({
      url,
      document: (await documentOf(box)) + ' '.repeat(MB),
      queue: 'edx.endpoint.reply',
    });
    const { messageId, acknowledgement } = await lastEntry(box);
    t.equal(acknowledgement, 'accepted');
    matches(t, reply, {
      code: 0,
      correlation: 'c-1',
      properties: { messageID: messageId, baMessageID: 'mine-1' },
    });

    const [ack, confirmation] = await box.mailbox('brp1');
    for (const [count, then] of ['crash', 'close', 'accept'].entries())
      matches(
        t,
        await proton({ url, queue: INBOX, then }),
        { count, body: ack.content, properties: { businessType: 'ACK' } },
        then,
      );
    matches(t, await proton({ url, queue: INBOX }), {
      body: confirmation.content,
      properties: { businessType: 'BICO' },
    });
    t.strictSame(
      (await box.mailbox('brp1')).map(({ delivery }) => delivery.state),
      ['delivered', 'delivered'],
    );
  },
);

t.test('over TLS', async (t) => {
  const mock = await startWith(t, { amqpPort: 0, tls: true });
  const { body } = await proton({
    url: mock.amqpUrl,
    ca: mock.caFile,
    document: await documentOf(mock),
    queue: INBOX,
  });
  t.match(body, /<ReasonCode v="A01"/);
});

t.test('a wrong password', async (t) => {
  const mock = await startWith(t, { amqpPort: 0 });
  matches(t, await proton({ url: mock.amqpUrl, password: 'Wr0ng!pw' }), {
    code: 1,
    stderr: /amqp:unauthorized-access/,
  });
  matches(t, await entriesOf(mock), { length: 1, 0: { outcome: 'FailedAuthentication', user: 'brp1' } });
});

t.test('a connection that drops in mid-transfer', async (t) => {
  const mock = await startWith(t, { amqpPort: 0 });
  const document = (await documentOf(mock)) + ' '.repeat(2 * MB);
  matches(t, await proton({ url: await relay(t, mock.amqpUrl, MB), document }), { code: 1 });
  matches(t, await entryWith(mock, 'cut off'), { id: 1 });
  t.strictSame(await mock.mailbox('brp1'), []);
});

t.test('beyond sending and receiving', async (t) => {
  const mock = await startWith(t, { amqpPort: 0 });
  async function feature(name, box, options) {
    const script = join(ROOT, 'test', 'clients', 'amqp-features.py');
    const input = JSON.stringify({ url: box.amqpUrl, ...options });
    const { stdout, stderr } = await run('/usr/bin/python3', [script, name], { input });
    return stdout ? JSON.parse(stdout) : stderr;
  }
  t.strictSame(await feature('ids', await mock.sandbox()), [], 'an id of any type comes back unchanged');
  t.strictSame(
    await feature('select', await mock.sandbox()),
    ['one', 'two', 'one'],
    'browsing and selecting',
  );

  const box = await mock.sandbox();
  t.strictSame(await feature('transact', box, { document: await documentOf(box, 'BTRI', 'brp1') }), [
    'aborted',
    'committed',
    'ACK 0',
    'aborted',
    'ACK 1',
    'committed',
  ]);
  t.strictSame(
    (await entriesOf(box)).map(({ outcome }) => outcome),
    ['Not taken', 'MESSAGE_RECEIVED'],
  );
  t.strictSame(
    (await box.mailbox('brp1')).map(({ delivery }) => delivery.state),
    ['delivered'],
  );
});
