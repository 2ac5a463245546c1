import { once } from 'node:events';
import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import { containing, matches } from '../support/match.js';
import { folder } from '../support/mock.js';
import {
  addressOf,
  documentOf,
  entriesOf,
  entryWith,
  lastEntry,
  reasonsOf,
  sftpTo,
  startWith,
  withChannels,
} from './support.js';

const [NO_SUCH_FILE, PERMISSION_DENIED, FAILURE] = [2, 3, 4];
const stateDir = folder(t);
const startSftp = (t, options) => startWith(t, { sftpPort: 0, stateDir, ...options });

t.test('a finished file is processed and moved, in any letter case', async (t) => {
  const mock = await startSftp(t);
  const sftp = await sftpTo(t, mock.sftpUrl);
  t.strictSame(await sftp.list('.'), ['Inbound', 'Processed']);
  for (const [index, directory] of ['Inbound', '/INBOUND', './inbound/', '\\Inbound'].entries()) {
    const document = await documentOf(mock);
    await sftp.writeFile(`${directory}/${index}.xml`, document);
    matches(t, await lastEntry(mock), {
      channel: 'sftp',
      user: 'brp1',
      dataFlow: 'BITI',
      acknowledgement: 'accepted',
      url: `/Inbound/${index}.xml`,
      request: { body: document },
    });
    t.equal(String(await sftp.readFile(`PROCESSED/${index}.xml`)), document);
  }
  t.strictSame(await sftp.list('Inbound'), []);
  t.strictSame(await sftp.list('processed'), ['0.xml', '1.xml', '2.xml', '3.xml']);
  const [answer] = await mock.mailbox('brp1', { inReplyTo: (await lastEntry(mock)).messageId });
  t.strictSame(reasonsOf(answer.content), ['A01']);
  await sftp.unlink('Processed/0.xml');
  await mock.reset();
  t.strictSame(await sftp.list('Processed'), [], 'a reset empties the folders');
});

t.test('a refusal travels in the acknowledgement, and the transfer succeeds', async (t) => {
  const mock = await startSftp(t);
  const sftp = await sftpTo(t, mock.sftpUrl, { username: 'brp2' });
  await sftp.writeFile('Inbound/other.xml', await documentOf(mock));
  await sftp.writeFile('Inbound/broken', '<a>');
  await sftp.writeFile('Inbound/profile.edi', await documentOf(mock, 'LPRI'));
  matches(t, await entriesOf(mock), [
    { outcome: 'USER_IS_NOT_SENDER' },
    { outcome: 'NOT_VALID_DATA_FLOW' },
    { outcome: 'NOT_VALID_DATA_FLOW', explanation: /by mail alone/ },
  ]);
  t.strictSame(
    (await mock.mailbox('brp2')).map(({ content }) => reasonsOf(content)[0]),
    ['A02', 'A02', 'A02'],
  );
});

t.test('a temporary name waits for its rename, also by another connection', async (t) => {
  const mock = await startSftp(t);
  const [first, second] = [await sftpTo(t, mock.sftpUrl), await sftpTo(t, mock.sftpUrl)];
  const names = [
    'Inbound/a.xml.tmp',
    'Inbound/a.xml.filepart',
    'Inbound/.a.xml',
    'Inbound/a.PART',
    'Inbound/a.xml.writing',
    'a.xml',
  ];
  for (const [index, name] of names.entries()) {
    await first.writeFile(name, await documentOf(mock));
    t.equal((await entriesOf(mock)).length, index, `${name} waits`);
    await second.rename(name, 'inbound/a.xml');
    matches(t, await lastEntry(mock), { id: index + 1, acknowledgement: 'accepted' });
  }
});

t.test('a client may look at its file, or rename it, right after the upload', async (t) => {
  const mock = await startSftp(t);
  const sftp = await sftpTo(t, mock.sftpUrl);
  const document = await documentOf(mock);
  await sftp.writeFile('Inbound/upload_1', document);
  t.equal((await sftp.stat('Inbound/upload_1')).size, Buffer.byteLength(document));
  await t.rejects(sftp.stat('Inbound/upload_1'), { code: NO_SUCH_FILE }, 'and then it is gone');
  await sftp.chmod('Inbound/upload_1', 0o600);
  await sftp.rename('Inbound/upload_1', 'Inbound/report.xml');
  t.strictSame(await sftp.list('Processed'), ['report.xml']);
  t.equal((await entriesOf(mock)).length, 1);
});

t.test('pieces may come in any order, and only the close hands the file over', async (t) => {
  const mock = await startSftp(t);
  const sftp = await sftpTo(t, mock.sftpUrl);
  const bytes = Buffer.from(await documentOf(mock));
  const handle = await sftp.open('Inbound/a.xml', 'w');
  await sftp.write(handle, bytes, 1000, bytes.length - 1000, 1000);
  await sftp.write(handle, bytes, 0, 1000, 0);
  t.strictSame([await sftp.list('Inbound'), await entriesOf(mock)], [['a.xml'], []]);
  await sftp.close(handle);
  matches(t, await lastEntry(mock), { acknowledgement: 'accepted' });

  const second = await documentOf(mock);
  await sftp.writeFile('Inbound/b.tmp', second.slice(0, 500));
  await sftp.appendFile('Inbound/b.tmp', second.slice(500));
  await sftp.rename('Inbound/b.tmp', 'Inbound/b.xml');
  matches(t, await lastEntry(mock), { id: 2, acknowledgement: 'accepted' });
});

t.test('a file whose connection drops is not processed, though all its bytes came', async (t) => {
  const mock = await startSftp(t);
  const sftp = await sftpTo(t, mock.sftpUrl);
  const bytes = Buffer.from(await documentOf(mock));
  await sftp.write(await sftp.open('Inbound/a.xml', 'w'), bytes, 0, bytes.length, 0);
  sftp.client.destroy();
  matches(t, await entryWith(mock, 'cut off'), {
    id: 1,
    user: 'brp1',
    explanation: containing(`after ${bytes.length} bytes`),
  });
  const next = await sftpTo(t, mock.sftpUrl);
  t.strictSame(
    [await next.list('Inbound'), await next.list('Processed'), await mock.mailbox('brp1')],
    [[], [], []],
  );

  const short = await next.open('Inbound/b.xml', 'w', { size: bytes.length + 1 });
  await next.write(short, bytes, 0, bytes.length, 0);
  await t.rejects(next.close(short), { code: FAILURE }, 'nor one that is shorter than announced');
});

t.test('a party sees its own folder, and nothing else', async (t) => {
  const mock = await startSftp(t);
  const [brp1, brp2] = [await sftpTo(t, mock.sftpUrl), await sftpTo(t, mock.sftpUrl, { username: 'brp2' })];
  await brp1.writeFile('Inbound/mine.xml', await documentOf(mock));
  t.strictSame(await brp2.list('Processed'), []);
  t.strictSame(await brp2.list('../..'), ['Inbound', 'Processed']);
  await t.rejects(brp2.readFile('../brp1/Processed/mine.xml'), { code: NO_SUCH_FILE });
  await t.rejects(brp2.readFile(`../../..${stateDir}/sftp-host-key.pem`), { code: NO_SUCH_FILE });
  await t.rejects(brp2.writeFile('Processed/a.xml', 'x'), { code: PERMISSION_DENIED });
  await t.rejects(brp2.writeFile('brp2/Inbound/a.xml', 'x'), { code: NO_SUCH_FILE });
  matches(t, await lastEntry(mock), { outcome: 'Not taken', explanation: /put the file into Inbound/ });
  await t.rejects(brp2.mkdir('new'), { code: PERMISSION_DENIED });
  await t.rejects(brp2.rmdir('Inbound'), { code: PERMISSION_DENIED });
  await t.rejects(brp2.rename('Inbound', 'Other'), { code: PERMISSION_DENIED });
  await t.rejects(brp2.symlink('/', 'Inbound/link'));
  await t.rejects(
    new Promise((resolve, reject) =>
      brp2.client.exec('true', (error) => (error ? reject(error) : resolve())),
    ),
  );

  const step = fc.constantFrom('..', '.', '', 'Inbound', 'processed', 'brp1', 'mine.xml', '..\\..');
  const property = fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 7 }), async (steps) => {
    const path = steps.join('/');
    const read = await brp2.readFile(path).catch(() => undefined);
    return read === undefined && !(await brp2.realpath(path)).includes('..');
  });
  await t.resolves(fc.assert(property, { seed: 5, numRuns: 100 }));
});

t.test('the login is by password, and the journal says why one fails', async (t) => {
  const own = { sftp: { username: 'ftp-brp2', password: 'An0ther!pw' } };
  const mock = await startSftp(t, { scenario: withChannels('brp2', own) });
  for (const [options, explanation] of [
    [{ password: 'Wr0ng!pw' }, /password of "brp1" is wrong/],
    [{ username: 'nobody' }, /no user "nobody"/],
    [{ username: 'noaccess' }, /External Interface/],
    [{ username: 'brp2' }, /login of its own/],
    [{ username: 'brp1~0123456789abcdef' }, /no sandbox/],
  ]) {
    await t.rejects(sftpTo(t, mock.sftpUrl, options), /authentication methods failed/);
    matches(t, await lastEntry(mock), { channel: 'sftp', outcome: 'FailedAuthentication', explanation });
  }
  t.notMatch(JSON.stringify(await entriesOf(mock, { bodies: true })), /Wr0ng|Passw0rd/);
  await t.resolves(sftpTo(t, mock.sftpUrl, own.sftp));

  await mock.reset();
  let offered;
  const authHandler = (methods) => {
    offered = methods;
    return methods ? false : 'none';
  };
  await t.rejects(sftpTo(t, mock.sftpUrl, { authHandler }));
  t.strictSame(offered, ['password']);
  matches(t, await entryWith(mock, 'FailedAuthentication'), { explanation: /without giving a password/ });
});

t.test('the host key stays the same between runs', async (t) => {
  async function keyOf(options) {
    const mock = await startSftp(t, options);
    let key;
    await sftpTo(t, mock.sftpUrl, { hostHash: 'sha256', hostVerifier: (hash) => Boolean((key = hash)) });
    await mock.close();
    return key;
  }
  const first = await keyOf();
  t.equal(await keyOf(), first);
  t.not(await keyOf({ stateDir: folder(t) }), first);
});

t.test("sftpLegacyKex offers the guidelines' key exchange alone", async (t) => {
  const mock = await startSftp(t, { sftpLegacyKex: true });
  await t.rejects(sftpTo(t, mock.sftpUrl), /no matching key exchange/);
  matches(t, await entryWith(mock, 'connection close'), {
    explanation: /must allow diffie-hellman-group14-sha1/,
  });
  const sftp = await sftpTo(t, mock.sftpUrl, { algorithms: { kex: ['diffie-hellman-group14-sha1'] } });
  t.strictSame(await sftp.list('/'), ['Inbound', 'Processed']);
});

t.test("a sandbox's URL leads to its own folder, users and journal", async (t) => {
  const mock = await startSftp(t);
  const box = await mock.sandbox({
    market: { users: { acme: { password: 'S3cret!pw', parties: ['brp1'] } } },
  });
  t.equal(addressOf(box.sftpUrl).username, `brp1~${box.id}`);
  const sftp = await sftpTo(t, box.sftpUrl);
  await sftp.writeFile('Inbound/a.xml', await documentOf(box));
  matches(t, await entriesOf(box), [{ user: 'brp1', acknowledgement: 'accepted' }]);
  t.strictSame([await entriesOf(mock), await (await sftpTo(t, mock.sftpUrl)).list('Processed')], [[], []]);
  const acme = await sftpTo(t, box.sftpUrl, { username: `acme~${box.id}`, password: 'S3cret!pw' });
  t.strictSame(await acme.list('Processed'), ['a.xml']);
  await Promise.all([once(sftp.client, 'close'), box.close()]);
});

t.test('a connection follows the market as it changes', async (t) => {
  const mock = await startSftp(t);
  const sftp = await sftpTo(t, mock.sftpUrl);
  await mock.use({ market: { parties: { brp1: { name: 'Renamed' } } } });
  await sftp.writeFile('Inbound/a.xml', await documentOf(mock));
  matches(t, await lastEntry(mock), { acknowledgement: 'accepted' });
  await mock.use({ market: { users: { brp1: { password: 'Ch4nged!pw' } } } });
  await t.rejects(sftp.writeFile('Inbound/b.xml', 'x'), { code: PERMISSION_DENIED });
});

t.test('a failed rename can be tried again', async (t) => {
  const mock = await startSftp(t, {
    scenario: { rules: [{ times: 1, respond: { fault: 'TechnicalIssue' } }] },
  });
  const sftp = await sftpTo(t, mock.sftpUrl);
  await sftp.writeFile('Inbound/a.tmp', await documentOf(mock));
  await t.rejects(sftp.rename('Inbound/a.tmp', 'Inbound/a.xml'), { code: FAILURE });
  t.strictSame([await sftp.list('Inbound'), await sftp.list('Processed')], [['a.tmp'], []]);
  await sftp.rename('Inbound/a.tmp', 'Inbound/a.xml');
  matches(t, await lastEntry(mock), { acknowledgement: 'accepted' });
});

t.test("the guidelines' key exchange is on offer, and a newer one comes first", async (t) => {
  const mock = await startSftp(t);
  await t.resolves(sftpTo(t, mock.sftpUrl, { algorithms: { kex: ['diffie-hellman-group14-sha1'] } }));
  let offer;
  const debug = (line) => (offer ??= /\(remote\) KEX method: (.*)/.exec(line)?.[1]);
  await sftpTo(t, mock.sftpUrl, { debug });
  t.equal(
    offer.split(',').findLast((name) => !name.startsWith('kex-strict')),
    'diffie-hellman-group14-sha1',
  );
});

t.test('posix-rename replaces a file, and a plain rename does not', async (t) => {
  const mock = await startSftp(t);
  const sftp = await sftpTo(t, mock.sftpUrl);
  await sftp.writeFile('Inbound/a.xml', '');
  await sftp.writeFile('Inbound/a.tmp', await documentOf(mock));
  await t.rejects(sftp.rename('Inbound/a.tmp', 'Inbound/a.xml'), { code: FAILURE });
  await sftp.ext_openssh_rename('Inbound/a.tmp', 'Inbound/a.xml');
  matches(t, await entriesOf(mock), [
    { explanation: /exists.*posix-rename/ },
    { acknowledgement: 'accepted' },
  ]);
  t.strictSame([await sftp.list('Inbound'), await sftp.list('Processed')], [[], ['a.xml']]);
});

t.test(
  'each request that fails is explained, but for those that clients make as a matter of course',
  async (t) => {
    const mock = await startSftp(t);
    const sftp = await sftpTo(t, mock.sftpUrl);
    for (const probe of [() => sftp.stat('a'), () => sftp.unlink('a'), () => sftp.mkdir('Inbound')])
      await t.rejects(probe());
    t.strictSame(await entriesOf(mock), []);
    for (const [request, explanation] of [
      [() => sftp.readFile('Inbound/a.xml'), /no file "\/Inbound\/a.xml".*moves to Processed/],
      [() => sftp.rename('b', 'Inbound/b'), /no file "\/b"/],
      [() => sftp.readdir('Outbound'), /no folder "\/Outbound"/],
      [() => sftp.mkdir('new'), /none can be made/],
      [() => sftp.writeFile('Inbound', 'x'), /is a folder/],
      [() => sftp.symlink('a', 'b'), /no links/],
      [() => new Promise((_, reject) => sftp.client.exec('true', reject)), /Only SFTP/],
    ]) {
      await t.rejects(request());
      matches(t, await lastEntry(mock), { outcome: 'Not taken', user: 'brp1', explanation });
    }
    for (const [options, explanation] of [
      [{ algorithms: { serverHostKey: ['ssh-ed25519'] } }, /is an RSA key/],
      [{ hostVerifier: () => false }, /may not trust the mock's host key/],
    ]) {
      await mock.reset();
      await t.rejects(sftpTo(t, mock.sftpUrl, options));
      matches(t, await entryWith(mock, 'connection close'), { explanation });
    }
  },
);

t.test('an upload that began before a reset leaves nothing behind', async (t) => {
  const mock = await startSftp(t);
  const sftp = await sftpTo(t, mock.sftpUrl);
  const bytes = Buffer.from(await documentOf(mock));
  const handle = await sftp.open('Inbound/a.xml', 'w');
  await sftp.write(handle, bytes, 0, bytes.length, 0);
  await mock.reset();
  await t.rejects(sftp.close(handle));
  t.strictSame(
    [await entriesOf(mock), await sftp.list('Inbound'), await sftp.list('Processed')],
    [[], [], []],
  );
});

t.test(
  'the folders outlive the process with --db, and a reset goes back to those of the start',
  async (t) => {
    const db = join(folder(t), 'mock.db');
    async function restart(options) {
      const mock = await startSftp(t, { db, ...options });
      const sftp = await sftpTo(t, mock.sftpUrl);
      return { mock, sftp, files: async () => [await sftp.list('Inbound'), await sftp.list('Processed')] };
    }
    const first = await restart();
    const waiting = await documentOf(first.mock);
    await first.sftp.writeFile('Inbound/a.tmp', await documentOf(first.mock));
    await first.sftp.rename('Inbound/a.tmp', 'Inbound/a.xml');
    await first.sftp.writeFile('Inbound/b.tmp', waiting);
    await first.sftp.writeFile('Inbound/gone.xml', '<a/>');
    await first.sftp.unlink('Processed/gone.xml');
    await first.sftp.open('Inbound/unfinished.xml', 'w');
    await first.mock.close();

    const second = await restart({
      scenario: { rules: [{ times: 1, respond: { fault: 'TechnicalIssue' } }] },
    });
    t.strictSame(await second.files(), [['b.tmp'], ['a.xml']]);
    await second.sftp.unlink('Processed/a.xml');
    await second.mock.reset();
    t.strictSame(await second.files(), [['b.tmp'], ['a.xml']]);
    await t.rejects(second.sftp.writeFile('Inbound/failed.xml', waiting));
    await second.sftp.rename('Inbound/b.tmp', 'Inbound/b.xml');
    await second.mock.close();

    const third = await restart();
    t.strictSame(await third.files(), [[], ['a.xml', 'b.xml']]);
    t.equal(String(await third.sftp.readFile('Processed/b.xml')), waiting);
    t.strictSame(await (await sftpTo(t, third.mock.sftpUrl, { username: 'brp2' })).list('Processed'), []);
  },
);
