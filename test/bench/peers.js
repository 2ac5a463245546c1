import { execFileSync } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { SOAP_12 } from '../support/client.js';
import { INFS_PATH } from './measure.js';

const PACKAGES = ['@mbtest/mountebank@2.9', '@mockoon/cli@9.9', 'wiremock@3.13'];

export const canned = (kind, file) => (port) => [
  process.execPath,
  fileURLToPath(new URL('canned.js', import.meta.url)),
  kind,
  port,
  file,
];

/** Installs the peers into `folder`. Each answers with the file's content, on loopback, and is otherwise at its defaults. */
export function installPeers(folder, file) {
  execFileSync(
    'npm',
    ['install', '--prefix', folder, '--ignore-scripts', '--no-audit', '--no-fund', ...PACKAGES],
    { stdio: 'ignore' },
  );
  const body = readFileSync(file, 'utf8');
  const installed = (...path) => join(folder, 'node_modules', ...path);
  const version = (name) => JSON.parse(readFileSync(installed(name, 'package.json'), 'utf8')).version;
  const config = (name, content) => {
    writeFileSync(join(folder, name), JSON.stringify(content));
    return join(folder, name);
  };

  mkdirSync(join(folder, 'mappings'));
  config('mappings/infs.json', {
    request: { method: 'POST', url: INFS_PATH },
    response: { status: 200, headers: { 'Content-Type': SOAP_12 }, body },
  });
  const jar = installed(
    'wiremock',
    'build',
    readdirSync(installed('wiremock', 'build')).find((name) => name.endsWith('.jar')),
  );
  const wiremock =
    (...flags) =>
    (port) => [
      'java',
      '-jar',
      jar,
      '--bind-address',
      '127.0.0.1',
      '--port',
      port,
      '--root-dir',
      folder,
      ...flags,
    ];

  function mountebank(port, adminPort) {
    // Without this header it closes each connection.
    const stubs = [
      { responses: [{ is: { headers: { 'Content-Type': SOAP_12, Connection: 'keep-alive' }, body } }] },
    ];
    const imposters = config('imposters.json', {
      imposters: [{ protocol: 'http', host: '127.0.0.1', port, stubs }],
    });
    const files = [
      '--configfile',
      imposters,
      '--noParse',
      '--pidfile',
      join(folder, 'mb.pid'),
      '--logfile',
      join(folder, 'mb.log'),
    ];
    return [
      process.execPath,
      installed('.bin', 'mb'),
      'start',
      '--host',
      '127.0.0.1',
      '--port',
      adminPort,
      ...files,
    ];
  }

  function mockoon(port) {
    const response = {
      uuid: randomUUID(),
      body,
      statusCode: 200,
      headers: [{ key: 'Content-Type', value: SOAP_12 }],
      default: true,
    };
    const route = {
      uuid: randomUUID(),
      type: 'http',
      method: 'post',
      endpoint: INFS_PATH.slice(1),
      responses: [response],
    };
    const environment = {
      uuid: randomUUID(),
      lastMigration: 33,
      name: 'infs',
      hostname: '127.0.0.1',
      port,
      routes: [route],
      rootChildren: [{ type: 'route', uuid: route.uuid }],
    };
    return [
      process.execPath,
      installed('.bin', 'mockoon-cli'),
      'start',
      '--data',
      config('mockoon.json', environment),
      '--repair',
      '--disable-log-to-file',
    ];
  }

  // The JVM needs most of a minute to reach its speed.
  return [
    { name: `mountebank ${version('@mbtest/mountebank')}`, command: mountebank },
    { name: `Mockoon ${version('@mockoon/cli')}`, command: mockoon },
    { name: `WireMock ${version('wiremock')}`, command: wiremock(), warmUp: 50 },
    { name: 'WireMock without its journal', command: wiremock('--no-request-journal'), warmUp: 50 },
  ];
}
