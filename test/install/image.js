// Follows docker/Dockerfile without Docker. Each stage is a folder, and a Node without a compiler is its base image.
import { chmodSync, cpSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { basename, join, posix } from 'node:path';
import { folder } from '../support/mock.js';
import { copyOfCheckout, must } from './checkout.js';
import { linuxNode } from './nodes.js';

const linesOf = (file) =>
  readFileSync(file, 'utf8')
    .split('\n')
    .filter((line) => line && !line.startsWith('#'));

/** Moves the absolute paths in a text into a stage's folder. */
export const within = ({ root }, text) => text.replace(/(?<=^|\s)\/(?=\w)/g, `${root}/`);

function contextOf(t, checkout) {
  const context = folder(t);
  const [first, ...exceptions] = linesOf(join(checkout, '.dockerignore'));
  if (first !== '*' || exceptions.some((line) => !line.startsWith('!')))
    throw new Error('.dockerignore must be "*" and its exceptions');
  for (const line of exceptions)
    cpSync(join(checkout, line.slice(1)), join(context, line.slice(1)), { recursive: true });
  return context;
}

/** Returns the last stage: `{root, node, workdir, env, USER, EXPOSE, HEALTHCHECK, ENTRYPOINT, CMD}`. */
export async function buildImage(t) {
  const checkout = await copyOfCheckout(t);
  const context = contextOf(t, checkout);
  let base;
  const stages = {};
  let stage;
  const inStage = (path) => join(stage.root, posix.resolve(stage.workdir, path));
  const command = (words) => JSON.parse(/\[.*/.exec(words.join(' '))[0]);

  const instructions = {
    async ARG([pair]) {
      base = await linuxNode(t, /^NODE_VERSION=(\d+)$/.exec(pair)[1]);
    },
    FROM([, , name]) {
      stage = stages[name] = { root: folder(t), node: base.node, workdir: '/', env: {} };
      chmodSync(stage.root, 0o755);
    },
    WORKDIR: ([path]) => mkdirSync(inStage((stage.workdir = path)), { recursive: true }),
    ENV: (pairs) => Object.assign(stage.env, Object.fromEntries(pairs.map((pair) => pair.split('=')))),
    COPY(words) {
      const from = words[0].startsWith('--from=')
        ? stages[words.shift().slice('--from='.length)].root
        : context;
      const target = words.pop();
      for (const source of words) {
        const to = inStage(target.endsWith('/') ? target + basename(source) : target);
        cpSync(join(from, source), to, { recursive: true, verbatimSymlinks: true });
      }
    },
    RUN(words) {
      // Only root can give a folder away.
      const line = process.getuid() === 0 ? words.join(' ') : words.join(' ').replace(/chown \S+/, 'test -d');
      return must('sh', ['-c', within(stage, line)], {
        cwd: inStage('.'),
        env: { ...base.env, ...stage.env },
      });
    },
    USER: ([user]) => (stage.USER = user.split(':').map(Number)),
    EXPOSE: ([port]) => (stage.EXPOSE = port),
    HEALTHCHECK: (words) => (stage.HEALTHCHECK = command(words)),
    ENTRYPOINT: (words) => (stage.ENTRYPOINT = command(words)),
    CMD: (words) => (stage.CMD = command(words)),
  };
  for (const line of linesOf(join(checkout, 'docker', 'Dockerfile'))) {
    const [name, ...words] = line.split(' ');
    await instructions[name](words);
  }
  for (const { root } of Object.values(stages)) if (root !== stage.root) rmSync(root, { recursive: true });
  return stage;
}
