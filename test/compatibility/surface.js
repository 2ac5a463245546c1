import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import * as library from 'esett-mock';
import { parse } from 'yaml';
import { ROOT, cli, control, start } from '../support/mock.js';
import { warmCli } from '../support/warm-cli.js';

const COMMANDS = ['serve', 'exec', 'check', 'example', 'scenarios', 'market', 'record', 'compare'];

function keysOf(schema, path) {
  const inner = [schema.items, schema.additionalProperties, ...(schema.anyOf ?? [])];
  return [
    ...Object.entries(schema.properties ?? {}).flatMap(([key, value]) => [
      `${path}.${key}`,
      ...keysOf(value, `${path}.${key}`),
    ]),
    ...inner.filter((it) => it instanceof Object).flatMap((it) => keysOf(it, path)),
  ];
}

/** The names that a program may depend on, one a line. A scenario's keys include the market's. */
export async function publicNames(t) {
  const mock = await start(t);
  const names = [
    ...Object.keys(library).map((name) => `export ${name}`),
    ...Object.keys(mock).map((name) => `mock.${name}`),
    ...keysOf(JSON.parse(readFileSync(join(ROOT, 'dist', 'scenario.schema.json'), 'utf8')), 'scenario'),
  ];
  for (const command of COMMANDS) {
    const { stdout } = await warmCli([command, '--help']);
    names.push(...[...stdout.matchAll(/^ {2}(--[\w-]+)/gm)].map(([, flag]) => `${command} ${flag}`));
  }
  const listing = "console.log(Object.keys(process.env).filter((it) => it.startsWith('ESETT_')).join(' '))";
  const variables = (await cli(['exec', '--', process.execPath, '-e', listing])).stdout.trim().split(' ');
  names.push(...variables.map((name) => `exec sets ${name}`));
  for (const [path, methods] of Object.entries((await control(mock, 'GET', '/openapi.json')).body.paths))
    names.push(...Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`));
  const openData = parse(await (await fetch(`${mock.openDataUrl}/openapi`)).text());
  names.push(...Object.keys(openData.paths).map((path) => `GET /opendata${path}`));
  for (const name of readdirSync(join(ROOT, 'scenarios'))) names.push(`ships ${name}`);
  for (const { id, code, codingScheme, roles } of (await control(mock, 'GET', '/parties')).body)
    names.push(...roles.map((role) => `party ${id} ${code} ${codingScheme} ${role}`));
  return [...new Set(names)].sort();
}
