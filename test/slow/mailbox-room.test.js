import t from 'tap';
import { memoryDatabase } from '#src/db/database.js';
import { Mailboxes } from '#src/sandbox/mailboxes.js';
import { Clock } from '#src/time/clock.js';

const database = memoryDatabase();
t.teardown(() => database.close());
const mailboxes = new Mailboxes(database, new Clock());

const post = (id, megabytes, more) =>
  mailboxes.post({
    id,
    party: 'brp1',
    dataFlow: 'IM',
    fileName: id,
    content: 'x'.repeat(megabytes * 1024 * 1024),
    ...more,
  });
const ids = () => mailboxes.list({ content: false }).map(({ id }) => id);

post('package', 10, { package: { code: 'IM', part: 1, parts: 1 } });
post('first', 32);
post('second', 32);
t.strictSame(ids(), ['package', 'first', 'second'], 'a package takes none of the 64 MB');
post('third', 1);
t.strictSame(ids(), ['package', 'second', 'third'], 'and other messages push out only each other');
