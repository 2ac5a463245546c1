import t from 'tap';
import { matches } from '../support/match.js';
import { folder } from '../support/mock.js';
import { MB, entriesOf, entryWith, lastEntry, sftpTo, startWith } from '../channels/support.js';

const FAILURE = 4;
const stateDir = folder(t);
const startSftp = (t, options) => startWith(t, { sftpPort: 0, stateDir, ...options });

t.test('a file may have 50 MB', async (t) => {
  const mock = await startSftp(t);
  const sftp = await sftpTo(t, mock.sftpUrl);
  const handle = await sftp.open('Inbound/a.xml', 'w');
  await sftp.write(handle, Buffer.from('x'), 0, 1, 50 * MB - 1);
  await t.rejects(sftp.write(handle, Buffer.from('x'), 0, 1, 50 * MB), { code: FAILURE });
  await t.rejects(sftp.close(handle), { code: FAILURE });
  matches(t, await entriesOf(mock), { length: 1, 0: { outcome: 'Too large', explanation: /50 MB/ } });
  t.strictSame(await sftp.list('Inbound'), []);
});

t.test('uploads share 256 MB, and give it back', async (t) => {
  const mock = await startSftp(t);
  const fill = async (sftp, name) =>
    sftp.write(await sftp.open(name, 'w'), Buffer.from('x'), 0, 1, 50 * MB - 1);
  const first = await sftpTo(t, mock.sftpUrl);
  for (const name of 'abcde') await fill(first, name);
  await t.rejects(fill(first, 'f'), { code: FAILURE });
  matches(t, await lastEntry(mock), { explanation: /256 MB/ });
  first.client.destroy();
  await entryWith(mock, 'cut off');
  await t.resolves(fill(await sftpTo(t, mock.sftpUrl), 'f'));
});
