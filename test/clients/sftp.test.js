// OpenSSH's sftp and scp as clients, and its sftp-server as a party's server.
import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import {
  MB,
  documentOf,
  entriesOf,
  entryWith,
  lastEntry,
  relay,
  sshServer,
  startWith,
  until,
  withChannels,
} from '../channels/support.js';
import { upload } from '../support/client.js';
import { lacks, matches } from '../support/match.js';
import { PASSWORD, folder, launch, run } from '../support/mock.js';

const cwd = folder(t);
const startSftp = (t, options) => startWith(t, { sftpPort: 0, stateDir: cwd, ...options });
const OPTIONS = [
  '-F',
  'none',
  '-o',
  'UserKnownHostsFile=known_hosts',
  '-o',
  'StrictHostKeyChecking=accept-new',
  '-o',
  'IdentityAgent=none',
  '-o',
  'PubkeyAuthentication=no',
];

const sftp = (url, input, { password = PASSWORD, flags = [] } = {}) =>
  launch('sshpass', ['-e', 'sftp', ...flags, ...OPTIONS, '-o', 'BatchMode=no', '-b', '-', url], {
    cwd,
    input,
    env: { SSHPASS: password },
  }).ended;

async function write(mock, name, padding = 0) {
  const document = await documentOf(mock);
  writeFileSync(join(cwd, name), document + ' '.repeat(padding));
  return document;
}

t.test("put, rename, list and get, in a sandbox's URL as it stands", async (t) => {
  const box = await (await startSftp(t)).sandbox();
  const document = await write(box, 'a.xml', MB);
  await write(box, 'b.xml');
  const commands =
    'put -p a.xml INBOUND\ncd inbound\nput b.xml b.tmp\nrename b.tmp b.xml\nls -l\ncd ../../..\nls -l Processed\nget processed/a.xml back.xml\n';
  const { code, stdout, stderr } = await sftp(box.sftpUrl, commands);
  t.equal(code, 0, stderr);
  t.strictSame(stdout.match(/(?<=^-rw.*)\w\.\w+$/gm), ['a.xml', 'b.xml']);
  t.equal(readFileSync(join(cwd, 'back.xml'), 'utf8').trim(), document.trim());
  t.strictSame(
    (await entriesOf(box)).map(({ acknowledgement }) => acknowledgement),
    ['accepted', 'accepted'],
  );
});

t.test('rename replaces a file, since posix-rename is on offer', async (t) => {
  const mock = await startSftp(t);
  await write(mock, 'e.xml');
  const commands = 'put e.xml e.1\nput e.xml e.2\nrename e.1 e.2\nrename e.2 Inbound/e.xml\nls -1\n';
  const flags = ['-o', 'KexAlgorithms=diffie-hellman-group14-sha1'];
  const { code, stdout, stderr } = await sftp(mock.sftpUrl, commands, { flags });
  t.strictSame([code, stdout.trim().split(/\s+/).slice(-3)], [0, ['-1', 'Inbound', 'Processed']], stderr);
  t.strictSame(
    (await entriesOf(mock)).map(({ acknowledgement }) => acknowledgement),
    ['accepted'],
  );
});

t.test('scp works too', async (t) => {
  const mock = await startSftp(t);
  await write(mock, 'c.xml');
  const target = `${mock.sftpUrl.replace('sftp', 'scp')}/Inbound/`;
  matches(
    t,
    await run('sshpass', ['-e', 'scp', ...OPTIONS, 'c.xml', target], { cwd, env: { SSHPASS: PASSWORD } }),
    { code: 0 },
  );
  matches(t, await lastEntry(mock), { acknowledgement: 'accepted' });
});

t.test('a wrong password', async (t) => {
  const mock = await startSftp(t);
  t.not((await sftp(mock.sftpUrl, 'ls\n', { password: 'Wr0ng!pw' })).code, 0);
  // ssh may try once more before sshpass has ended it.
  const entries = await entriesOf(mock);
  const refusal = { outcome: 'FailedAuthentication', explanation: /password of "brp1" is wrong/ };
  matches(t, entries, Array(Math.max(1, entries.length)).fill(refusal));
});

t.test('a connection that drops in mid-transfer', async (t) => {
  const mock = await startSftp(t);
  await write(mock, 'd.xml', 4 * MB);
  t.not((await sftp(await relay(t, mock.sftpUrl, MB), 'put d.xml Inbound/\n')).code, 0);
  matches(t, await entryWith(mock, 'cut off'), { id: 1, url: '/Inbound/d.xml' });
  lacks(t, (await sftp(mock.sftpUrl, 'ls Inbound\nls Processed\n')).stdout, 'd.xml');
  t.strictSame(await mock.mailbox('brp1'), []);
});

t.test('the legacy key exchange must be enabled in the client', async (t) => {
  const mock = await startSftp(t, { sftpLegacyKex: true });
  t.match(
    (await sftp(mock.sftpUrl, 'ls\n')).stderr,
    /no matching key exchange.*Their offer: diffie-hellman-group14-sha1(,kex-strict\S*)?\s/,
  );
  matches(t, await entryWith(mock, 'connection close'), { explanation: /must allow/ });
  const flags = ['-o', 'KexAlgorithms=+diffie-hellman-group14-sha1'];
  matches(t, await sftp(mock.sftpUrl, 'ls\n', { flags }), { code: 0, stdout: /Inbound\s+Processed/ });
});

t.test("eSett delivers to OpenSSH's SFTP server", async (t) => {
  const home = folder(t);
  const login = { username: 'esett', password: 'Party!pw1' };
  // sshd would need an account on this machine, so only its file server is used, behind a login of ours.
  const address = await sshServer(t, login.password, (session) =>
    session.on('subsystem', (accept) => {
      const [channel, server] = [accept(), spawn('/usr/lib/openssh/sftp-server', ['-d', home])];
      channel.pipe(server.stdin);
      server.stdout.pipe(channel);
      t.teardown(() => server.kill());
    }),
  );
  const outgoing = { ...address, ...login, folder: home };
  const mock = await startWith(t, { scenario: withChannels('brp1', { sftp: { outgoing } }) });
  await upload(mock, 'brp1', await documentOf(mock));
  await until(async () => (await mock.mailbox('brp1')).every(({ delivery }) => delivery.state !== 'pending'));
  const messages = await mock.mailbox('brp1');
  t.equal(messages.length, 2);
  for (const { fileName, content } of messages) t.equal(readFileSync(join(home, fileName), 'utf8'), content);
});
