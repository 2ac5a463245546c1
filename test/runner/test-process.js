import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { summarize } from './summarize.js';

const CHILD = fileURLToPath(new URL('child.js', import.meta.url));
const OUTPUT_FOLDER = join('.tap', 'output');

/** A process that runs test files, one after another. */
export class TestProcess {
  #child;
  #lines;
  #closed;
  #timeout;
  #files = [];

  /** `timeout` is the seconds that one file may take. */
  constructor(timeout) {
    this.#timeout = timeout;
    this.#child = spawn(process.execPath, [CHILD], {
      stdio: ['pipe', 'pipe', 'inherit'],
      env: { ...process.env, TAP_TIMEOUT: '0' },
    });
    this.#child.stdin.on('error', () => {});
    this.#lines = createInterface({ input: this.#child.stdout })[Symbol.asyncIterator]();
    this.#closed = once(this.#child, 'exit');
  }

  async run(file) {
    this.#files.push(file);
    this.#child.stdin.write(`${file}\n`);
    const { lines, seconds, cutShort } = await this.#readUntil((line) => /^(not )?ok \d/.test(line));
    mkdirSync(OUTPUT_FOLDER, { recursive: true });
    writeFileSync(join(OUTPUT_FOLDER, `${file.replace(/[/:]/g, '-')}.tap`), lines.join('\n'));
    const { passed, skipped, failures } = summarize(lines);
    if (cutShort) failures.push(`${cutShort} Its last output was:\n${lines.slice(-10).join('\n')}`);
    else if (failures.length === 0 && !lines.at(-1).startsWith('ok')) failures.push(lines.at(-1));
    else if (failures.length + passed + skipped.length === 0) failures.push('The file asserts nothing.');
    return {
      file,
      ok: failures.length === 0,
      passed,
      seconds,
      details: [...skipped, ...failures].join('\n'),
    };
  }

  /** Lets the process end. Returns a failure if one of its files left something running, or threw afterwards. */
  async finish() {
    this.#child.stdin.end();
    const { lines, seconds } = await this.#readUntil(() => false);
    const [code, signal] = await this.#closed;
    if (code === 0) return undefined;
    const cause = signal
      ? 'It did not end by itself: a test left a server or a timer running.'
      : lines.join('\n');
    const details = `${cause}\nIt ran ${this.#files.join(', ')}.`;
    return { file: 'a test process, after its last file', ok: false, passed: 0, seconds, details };
  }

  async kill() {
    this.#child.kill('SIGKILL');
    await this.#closed;
  }

  async #readUntil(isLast) {
    const started = performance.now();
    let cutShort = 'The process ended before the file did.';
    const timer = setTimeout(() => {
      cutShort = `The file took more than ${this.#timeout} s.`;
      this.#child.kill('SIGKILL');
    }, this.#timeout * 1000);
    const lines = [];
    while (cutShort) {
      const { value, done } = await this.#lines.next();
      if (done) break;
      lines.push(value);
      if (isLast(value)) cutShort = undefined;
    }
    clearTimeout(timer);
    return { lines, seconds: (performance.now() - started) / 1000, cutShort };
  }
}
