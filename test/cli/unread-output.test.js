import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Writable } from 'node:stream';
import t from 'tap';
import { boundUnreadOutput } from '#src/cli/unread-output.js';
import { BIN } from '../support/mock.js';

const KB_LINE = `${'x'.repeat(1023)}\n`;

t.test('1 MB waits for a reader, who is then told how many lines are missing', async (t) => {
  const read = [];
  let resume;
  const stream = new Writable({
    write(text, _, done) {
      read.push(String(text));
      if (resume) done();
      else resume = done;
    },
  });
  boundUnreadOutput(stream);
  for (let count = 0; count < 3000; count++) stream.write(KB_LINE);
  await new Promise((resolve) => stream.write(Buffer.from('two\nlines\n'), resolve));
  t.equal(stream.writableLength, 1024 * 1024);

  process.nextTick(resume);
  await once(stream, 'drain');
  stream.write('after\n');
  t.equal(read.filter((text) => text === KB_LINE).length, 1024);
  t.strictSame(read.slice(1024), [
    'esett-mock dropped 1978 lines here, because nobody read the log.\n',
    'after\n',
  ]);
});

for (const [name, other] of [
  ['stdout', 'stderr'],
  ['stderr', 'stdout'],
]) {
  const skip = process.platform === 'win32' && 'Windows has no signals';
  t.test(`SIGTERM stops serve while its ${name} is unread`, { skip }, async (t) => {
    // This stands in for hours of requests.
    const flood = `process.on('SIGUSR2', () => {
      for (let count = 0; count < 5000; count++) process.${name}.write(${JSON.stringify(KB_LINE)});
      process.${other}.write('unread ' + process.${name}.writableLength);
    })`;
    const preload = `data:text/javascript,${encodeURIComponent(flood)}`;
    const child = spawn(process.execPath, ['--import', preload, BIN, 'serve', '--port', '0']);
    t.teardown(() => child.kill('SIGKILL'));
    await once(child.stdout, 'data');
    child[name].pause();
    child.kill('SIGUSR2');
    const [, bytes] = /unread (\d+)/.exec(await once(child[other], 'data'));
    t.equal(Number(bytes), 1024 * 1024);
    child.kill('SIGTERM');
    t.strictSame(await once(child, 'exit'), [0, null]);
  });
}
