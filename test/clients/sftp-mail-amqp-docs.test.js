// Runs the examples of docs/channels.md and docs/edifact.md as they are printed.
import t from 'tap';
import { lastEntry, startWith } from '../channels/support.js';
import { blocksOf } from '../support/docs.js';
import { containing, matches } from '../support/match.js';
import { PASSWORD, cli, folder, run } from '../support/mock.js';

const box = await (await startWith(t, { sftpPort: 0, smtpPort: 0, amqpPort: 0 })).sandbox();
const cwd = folder(t);
const env = {
  ESETT_MOCK_URL: box.url,
  ESETT_SFTP_URL: box.sftpUrl,
  ESETT_SMTP_URL: box.smtpUrl,
  ESETT_AMQP_URL: box.amqpUrl,
  SSHPASS: PASSWORD,
};
// This types the password, and keeps the host key out of the user's own known_hosts.
const SFTP =
  'sftp() { sshpass -e sftp -F none -o UserKnownHostsFile=known_hosts -o PubkeyAuthentication=no "$@"; }';
const shell = (code) => run('bash', ['-ec', `${SFTP}\n${code}`], { cwd, env });

t.test('a command for each channel', async (t) => {
  const [, , fetch, sftp, mail] = blocksOf('channels.md', 'sh');
  const [python] = blocksOf('channels.md', 'python');
  for (const [channel, send, stdout = /^/] of [
    ['sftp', () => shell(sftp)],
    ['mail', () => shell(mail)],
    ['amqp', () => run('/usr/bin/python3', ['-c', python], { cwd, env }), /<ReasonCode v="A01"/],
  ]) {
    await shell(fetch);
    matches(t, await send(), { code: 0, stdout });
    matches(t, await lastEntry(box), { channel, acknowledgement: 'accepted', findings: { length: 0 } });
  }
});

t.test('EDIFACT by mail', async (t) => {
  const { stdout } = await shell(blocksOf('edifact.md', 'sh')[0]);
  const [answers, [series]] = JSON.parse(`[${stdout.replace(/\]\s*\[/, '],[')}]`);
  matches(t, answers, [{ dataFlow: 'CONTRL' }, { content: containing('BGM+312') }]);
  const [printed] = JSON.parse(blocksOf('edifact.md', 'json')[0]);
  t.strictSame(Object.keys(series).sort(), Object.keys(printed).sort());
  t.equal(series.values[0].kwh, printed.values[0].kwh);
});

t.test('the market files and the scenario', async (t) => {
  const files = ['channels.md', 'edifact.md']
    .flatMap((page) => blocksOf(page, 'yaml'))
    .map((code, index) => [`${index}.yaml`, code]);
  const { stdout } = await cli(['check', ...files.map(([name]) => name)], {
    cwd: folder(t, Object.fromEntries(files)),
  });
  t.equal(stdout, '0.yaml: ok (market)\n1.yaml: ok (scenario)\n2.yaml: ok (market)\n');
});
