import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { parse } from 'yaml';
import { post } from '../support/client.js';
import { containing, matches } from '../support/match.js';
import { ROOT, control, launch } from '../support/mock.js';
import { request } from '../support/request.js';
import { buildImage, within } from './image.js';

const image = await buildImage(t);
const [uid, gid] = image.USER;
// The image has Node where every user can run it, which a machine may not.
const node = join(image.root, 'node');
cpSync(image.node, node);

function inContainer([file, ...args], variables) {
  const env = Object.entries({ ...image.env, ...variables }).map(([name, value]) => [
    name,
    within(image, value),
  ]);
  return launch(
    join(image.root, file),
    args.map((arg) => within(image, arg)),
    {
      cwd: join(image.root, image.workdir),
      env: { ...Object.fromEntries(env), HOME: '/nonexistent' },
      ...(process.getuid() === 0 && { uid, gid }),
    },
  );
}

async function startContainer(t, command, variables) {
  const program = inContainer([...image.ENTRYPOINT, ...command], { ESETT_MOCK_PORT: '0', ...variables });
  t.teardown(() => program.child.kill('SIGKILL'));
  const [, url, infsUrl] = await program.printed(/ready at (\S+)\n.* (\S+)\n/);
  const health = async () =>
    (await inContainer(image.HEALTHCHECK, { ESETT_MOCK_PORT: new URL(url).port }).ended).code;
  return { ...program, url, infsUrl, health };
}

t.test('the image holds no source and no build tool, and its user is not root', async (t) => {
  t.ok(uid > 0 && gid > 0);
  for (const path of ['src', 'node_modules/typescript', 'node_modules/esbuild', 'node_modules/tap'])
    t.notOk(existsSync(join(image.root, 'app', path)), path);
});

t.test('its command serves behind a token, is healthy, and stops on SIGTERM', async (t) => {
  const mock = await startContainer(t, image.CMD);
  const [, token] = await mock.printed(/Token +(\S+)\n/);
  const headers = { authorization: `Bearer ${token}` };
  t.equal(await mock.health(), 0);
  t.equal((await control(mock, 'GET', '/examples/IM')).status, 401);
  t.equal(
    (await post(mock.infsUrl, (await control(mock, 'GET', '/examples/IM', undefined, headers)).body)).status,
    200,
  );
  matches(
    t,
    (await request(`${mock.url}/`, { headers })).headers['content-type'],
    containing('text/html'),
    'the console is there',
  );
  mock.child.kill('SIGTERM');
  t.equal((await mock.ended).code, 0);
  t.equal(await mock.health(), 1);
});

t.test('with --tls it keeps its CA in /state, and is healthy', async (t) => {
  const mock = await startContainer(t, ['--tls']);
  const ca = readFileSync(join(image.root, 'state', 'ca.pem'));
  t.equal((await request(`${mock.infsUrl}?wsdl`, { ca, servername: 'esett-mock' })).status, 200);
  t.equal(await mock.health(), 0);
});

t.test('the Compose example loads the scenario that it mounts', async (t) => {
  const docker = join(ROOT, 'docker');
  const { build, command, ports, volumes } = parse(readFileSync(join(docker, 'compose.yaml'), 'utf8'))
    .services['esett-mock'];
  t.equal(join(docker, build.context, build.dockerfile), join(docker, 'Dockerfile'));
  t.strictSame(ports, [`127.0.0.1:8480:${image.EXPOSE}`]);
  for (const [source, target] of volumes.map((volume) => volume.split(':')))
    if (source.startsWith('.')) cpSync(join(docker, source), join(image.root, target), { recursive: true });

  const mock = await startContainer(t, command, { ESETT_MOCK_TOKEN: 'chosen' });
  const { body } = await control(mock, 'GET', '/examples/IM', undefined, { authorization: 'Bearer chosen' });
  t.equal((await post(mock.infsUrl, body)).fault, 'TechnicalIssue');
  t.equal((await post(mock.infsUrl, body)).status, 200);
});
