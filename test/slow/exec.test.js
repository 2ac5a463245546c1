import t from 'tap';
import { containing, matches } from '../support/match.js';
import { cli, folder } from '../support/mock.js';
import { exec, junitIn, script } from '../cli/script.js';

const TWO_IMBALANCES = { 'two.yaml': 'expect:\n  - { when: { dataFlow: IM }, count: 2 }' };

t.test('the command gets the addresses, its arguments and the standard streams', async (t) => {
  const code = `console.log(JSON.stringify({ env: process.env, args: process.argv.slice(1),
    health: (await control('GET', '/health')).status, input: fs.readFileSync(0, 'utf8') }))`;
  const args = ['a b', '$HOME;*', '--strict', ''];
  const result = await cli(['exec', ...script(`import fs from 'node:fs'; ${code}`), '--', ...args], {
    input: 'typed',
    env: { OWN: 'kept', ESETT_MOCK_CA_FILE: 'stale' },
  });
  const { env, ...seen } = JSON.parse(result.stdout);
  t.strictSame(seen, { args, health: 200, input: 'typed' });
  t.match(env.ESETT_MOCK_URL, /^http:\/\/127\.0\.0\.1:\d+$/);
  t.not(new URL(env.ESETT_MOCK_URL).port, '8480');
  t.equal(env.ESETT_INFS_URL, `${env.ESETT_MOCK_URL}/INFS/InformationService.svc`);
  t.equal(env.ESETT_MSGS_URL, `${env.ESETT_MOCK_URL}/MSGS/messagingServiceInputInterface`);
  t.equal(env.ESETT_OPENDATA_URL, `${env.ESETT_MOCK_URL}/opendata`);
  t.strictSame([env.OWN, env.ESETT_MOCK_CA_FILE, env.ESETT_MOCK_TOKEN], ['kept', undefined, undefined]);
  t.equal(result.stderr, 'esett-mock: 0 requests, 0 refused. 1 check passed.\n  ok   the command\n');
  t.equal(result.code, 0);
});

t.test('a generated token is handed to the command', async (t) => {
  const code = `const headers = { authorization: 'Bearer ' + process.env.ESETT_MOCK_TOKEN };
    console.log((await control('GET', '/clock')).status, (await fetch(url + '/__mock/clock', { headers })).status)`;
  matches(t, await exec(['--host', '0.0.0.0'], code), { code: 0, stdout: '401 200\n' });
});

t.test('exit codes', async (t) => {
  const cwd = folder(t, { ...TWO_IMBALANCES, 'plain.txt': '' });
  const two = ['--scenario', 'two.yaml'];
  for (const [name, args, code, stderr] of [
    [
      'all is well',
      [...two, ...script("await ask('IM'); await ask('IM')")],
      0,
      /2 requests, 0 refused. 2 checks passed/,
    ],
    ['an expectation fails', [...two, ...script('')], 1, /1 of 2 checks failed/],
    [
      "the command's own code comes first",
      [...two, ...script('process.exit(42)')],
      42,
      /exited with code 42/,
    ],
    ['it is killed', script("process.kill(process.pid, 'SIGKILL')"), 137, /stopped by SIGKILL/],
    ['it is not there', ['--', './nothing'], 127, /"\.\/nothing" was not found/],
    ['its folder is a file', ['--', 'plain.txt/x'], 127, /was not found/],
    ['it is empty', ['--', ''], 127, /was not found/],
    ['it is no program', ['--', './plain.txt'], 126, /could not be run: permission denied/],
  ]) {
    matches(t, await cli(['exec', ...args], { cwd }), { code, stderr }, name);
  }
});

t.test('a failed expectation shows the nearest request, in the report and in JUnit', async (t) => {
  const cwd = folder(t, {
    'x.yaml':
      'expect:\n  - { description: "<one> & \\"only\\"", when: { dataFlow: IM, user: brp2 } }\n  - count: 1',
  });
  const { code, stderr } = await exec(['--scenario', 'x.yaml', '--junit', 'a/b/out.xml'], "await ask('IM')", {
    cwd,
  });
  t.equal(code, 1);
  t.match(
    stderr,
    /FAIL <one> & "only"\n.*Got 0 requests\.\n.*#1 infs IM brp1: OK \(user was brp1, not brp2\)/,
  );
  const { root, tests, failures, cases } = junitIn(cwd, 'a/b/out.xml');
  t.strictSame([root, tests, failures], ['testsuites', '3', '1']);
  t.strictSame(
    cases.map(({ name, failure }) => [name, Boolean(failure)]),
    [
      ['the command', false],
      ['<one> & "only"', true],
      ['1 request', false],
    ],
  );
  matches(t, cases[1].failure['#text'], containing('user was brp1, not brp2'));
});

t.test("a run that cannot start replaces an earlier run's JUnit file, and runs nothing", async (t) => {
  const cwd = folder(t, { 'out.xml': '<testsuites failures="0"/>', 'bad.yaml': 'rulez: []' });
  const result = await exec(['--scenario', 'bad.yaml', '--junit', 'out.xml'], "console.log('ran')", { cwd });
  matches(t, result, { code: 1, stdout: /^$/, stderr: /^bad\.yaml:1: .*"rules".*\n$/ });
  t.equal(junitIn(cwd).failures, '1');
  matches(t, await exec(['--junit', '.'], "console.log('ran')", { cwd }), {
    code: 1,
    stdout: /^$/,
    stderr: /^\.: cannot be written: it is a folder\n$/,
  });
});

t.test('a finding fails the run only under --strict, and advice never does', async (t) => {
  const code = "console.log(await ask('IM', doubtful))";
  matches(t, await exec([], code), { code: 0, stdout: '200\n', stderr: /finding: .*IIInformationService/ });
  matches(t, await exec(['--strict'], `${code}; await control('POST', '/reset')`), {
    code: 1,
    stdout: '500\n',
    stderr: /FAIL no findings \(--strict\)\n.*Got 1 finding/,
  });
  matches(t, await exec(['--strict'], "await ask('IM'); await ask('IM')"), { code: 0, stderr: /advice: / });
});

t.test('a sandbox counts, even one that the command deleted', async (t) => {
  const code = `const box = await (await control('POST', '/sandboxes', 'expect: [{ count: 2 }]')).json();
    await ask('IM', undefined, box.url);
    await control('DELETE', '/sandboxes/' + box.id);`;
  matches(t, await exec([], code), { code: 1, stderr: /1 request,[^]*FAIL sandbox \w+: 2 requests/ });
});

t.test('the report stays short, and leaves out what a rule forced', async (t) => {
  const cwd = folder(t, { 'x.yaml': 'rules: [{ times: 1, respond: { fault: TechnicalIssue } }]' });
  const code =
    "await ask('IM'); for (let i = 0; i < 8; i++) await ask('IM', (xml) => xml.replace('Passw0rd!', 'Guess3d'))";
  const { stderr } = await exec(['--scenario', 'x.yaml'], code, { cwd });
  t.match(stderr, /9 requests, 9 refused[^]*and 3 more refused/);
  t.equal(stderr.match(/UnknownUserOrInvalidCredentials/g).length, 5);
  t.notMatch(stderr, /TechnicalIssue|Guess3d/);
});

t.test('--quiet reports only a failed run', async (t) => {
  matches(t, await exec(['--quiet'], ''), { code: 0, stderr: /^$/ });
  matches(t, await exec(['--quiet'], 'process.exit(3)'), { code: 3, stderr: /FAIL the command/ });
});

t.test('a request that hangs does not hold up the end', async (t) => {
  const code = `void ask('IM');
    while ((await (await control('GET', '/journal')).json()).entries.length === 0);
    process.exit()`;
  matches(t, await exec(['--scenario', 'firewall-timeout'], code), { code: 0, stderr: /1 request/ });
});
