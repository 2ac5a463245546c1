import t from 'tap';
import { matches } from '../support/match.js';
import { folder } from '../support/mock.js';
import { MB, documentOf, entriesOf, lastEntry, mailOf, smtpTo, startWith } from '../channels/support.js';

const stateDir = folder(t);
const startMail = (t, options) => startWith(t, { smtpPort: 0, stateDir, ...options });

t.test('a mail of countless lines is not read', async (t) => {
  const mock = await startMail(t);
  await (await smtpTo(t, mock.smtpUrl)).send(Buffer.from('\r\n'.repeat(3_000_001)));
  matches(t, await lastEntry(mock), { outcome: 'NOT_VALID_DATA_FLOW', explanation: /over 3000000 lines/ });
});

t.test('more than 50 MB is refused: announced, attached or endless', async (t) => {
  const mock = await startMail(t);
  const smtp = await smtpTo(t, mock.smtpUrl);
  await smtp.say(`MAIL FROM:<a@example.com> SIZE=${100 * MB}`);
  t.match(await smtp.say('RCPT TO:<b@example.com>'), /^552/);
  await smtp.say('RSET');
  for (const size of [50 * MB + 1, 81 * MB])
    t.match(
      await smtp.send(mailOf([{ content: Buffer.alloc(size, `${'x'.repeat(900)}\r\n`), encoding: '8bit' }])),
      /^552/,
    );
  t.strictSame(
    (await entriesOf(mock)).map(({ outcome }) => outcome),
    ['Too large', 'Too large', 'Too large'],
  );
  t.match(
    await smtp.send(mailOf([{ content: await documentOf(mock) }])),
    /^250/,
    'the connection is still good',
  );
});
