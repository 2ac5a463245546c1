import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { test } from 'node:test';
import { PASSWORD, exampleFrom, isWindows, launch, post, stopsAnswering } from './support.mjs';

const BIN = resolve('node_modules/esett-mock/dist/bin.js');
const start = (args, options) => launch(process.execPath, [BIN, ...args], options);
const cli = (args, options) => start(args, options).ended;
const exec = (...command) => cli(['exec', '--quiet', '--', ...command]);
const onWindows = { skip: !isWindows && 'for Windows' };

writeFileSync('echo.mjs', 'console.log(JSON.stringify(process.argv.slice(2)))');

test('exec runs npm test, and writes its verdict', async () => {
  writeFileSync(
    'client.mjs',
    `import { uploadExample } from './support.mjs'; await uploadExample(process.env.ESETT_MOCK_URL);`,
  );
  writeFileSync('esett.yaml', 'expect: [{ when: { dataFlow: BITI }, count: 1 }]\r\n');
  const junit = join('mina rapporter', 'esett.xml');
  const flags = ['--strict', '--scenario', 'esett.yaml', '--junit', junit];
  const args = ['exec', ...flags, '--', 'npm', 'test'];
  // Wine's cmd.exe cannot run the batch file that npm writes for a package's command.
  const { code, stderr } = await (isWindows
    ? cli(args)
    : launch('npx', ['--no', '--', 'esett-mock', ...args]).ended);
  assert.deepEqual([code, /1 request, 0 refused\. 3 checks passed/.test(stderr)], [0, true], stderr);
  assert.match(readFileSync(junit, 'utf8'), /tests="3" failures="0"/);
});

test('exec hands a program its arguments as they are', async () => {
  const args = [
    'two words',
    '',
    'a"b',
    'C:\\my folder\\',
    '%PATH%',
    '$HOME',
    'a&b|c>d^e',
    '(å)',
    'two\nlines',
  ];
  assert.deepEqual(JSON.parse((await exec('node', 'echo.mjs', ...args)).stdout), args);
});

test('exec hands a batch file its arguments as they are', onWindows, async () => {
  mkdirSync('my tools');
  writeFileSync('my tools/echo-all.cmd', '@node echo.mjs %*\r\n');
  const args = ['two words', '', 'C:\\my folder\\', 'a&b|c>d', '--filter=(a,b);c'];
  assert.deepEqual(JSON.parse((await exec('my tools/echo-all', ...args)).stdout), args);
});

test("exec exits with the command's code, or 127", async () => {
  for (const code of isWindows ? [7, 256, 0xc0000005] : [7])
    assert.equal((await exec('node', '-e', `process.exit(${code})`)).code, code);
  const { code, stderr } = await exec('no-such-program');
  // For a missing program, Windows' cmd.exe exits with 1, which becomes 127. Wine's exits with 9009.
  if (isWindows && code === 9009) assert.match(stderr, /exited with code 9009/);
  else assert.deepEqual([code, /"no-such-program" was not found/.test(stderr)], [127, true]);
});

test('the command ends when exec is killed', async () => {
  const server = `http.createServer((_, response) => response.end()).listen(0, '127.0.0.1', function () { console.log('port', this.address().port) })`;
  const { child, printed } = start(['exec', '--', 'node', '-e', server]);
  const [, port] = await printed(/port \D*(\d+)/);
  child.kill('SIGKILL');
  await stopsAnswering(`http://127.0.0.1:${port}`);
});

test('parallel first runs share one CA, in the default state folder', async () => {
  const home = resolve('hem å');
  const env = { ...process.env, XDG_STATE_HOME: isWindows ? '' : home, LOCALAPPDATA: isWindows ? home : '' };
  const client = `https.get(process.env.ESETT_INFS_URL + '?wsdl', { ca: fs.readFileSync(process.env.ESETT_MOCK_CA_FILE), agent: false }, (it) => console.log(it.resume().statusCode + ' ' + process.env.ESETT_MOCK_CA_FILE))`;
  const runs = await Promise.all(
    [1, 2, 3].map(() => cli(['exec', '--tls', '--quiet', '--', 'node', '-e', client], { env })),
  );
  const expected = { code: 0, stdout: `200 ${join(home, 'esett-mock', 'ca.pem')}\n`, stderr: '' };
  assert.deepEqual(runs, [expected, expected, expected]);
});

test('check reads what example printed, also as PowerShell saves it', async () => {
  const { stdout } = await cli(['example', 'BITI', '--format', 'document']);
  mkdirSync('mina filer');
  const files = ['a.xml', 'å.xml'].map((name) => join('mina filer', name));
  writeFileSync(files[0], stdout);
  writeFileSync(files[1], `\uFEFF${stdout.replaceAll('\n', '\r\n')}`, 'utf16le');
  assert.deepEqual(await cli(['check', ...(isWindows ? ['mina filer\\*.xml'] : files)]), {
    code: 0,
    stdout: files.map((file) => `${file}: ok (msgs BITI)\n`).join(''),
    stderr: '',
  });
});

test('serve goes on answering while nobody reads its log', { timeout: 300_000 }, async (t) => {
  const child = spawn(process.execPath, [BIN, 'serve', '--port', '0']);
  t.after(() => child.kill('SIGKILL'));
  const [, url] = /ready at (\S+)/.exec(await once(child.stdout, 'data'));
  child.stdout.pause();
  // Each refusal is logged with its explanation. A pipe of Windows and the stream that reads it hold less than these.
  const request = (await exampleFrom(url, 'IM')).replace(PASSWORD, 'wrong');
  for (let count = 0; count < 2500; count++) await post(`${url}/INFS/InformationService.svc`, request);
  let log = '';
  for await (const text of child.stdout) if ((log += text).includes('#2500 ')) break;
  assert.ok(log.length > 200_000, `The log had only ${log.length} characters`);
});
