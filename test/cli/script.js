import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from '../support/client.js';
import { cli } from '../support/mock.js';

/** What a script under test may use. */
const PRELUDE = `
const { ESETT_MOCK_URL: url } = process.env;
const control = (method, path, body) => fetch(url + '/__mock' + path, { method, body });
async function ask(flow, edit = (xml) => xml, base = url) {
  const body = edit(await (await fetch(base + '/__mock/examples/' + flow)).text());
  const headers = { 'content-type': 'application/soap+xml' };
  return (await fetch(base + '/INFS/InformationService.svc', { method: 'POST', headers, body })).status;
}
const doubtful = (xml) => xml.replace('IInformationService', 'IIInformationService');
`;
export const script = (code) => ['--', process.execPath, '--input-type=module', '-e', PRELUDE + code];
export const exec = (flags, code, options) => cli(['exec', ...flags, ...script(code)], options);

export function junitIn(cwd, name = 'out.xml') {
  const { root, testsuite } = parse(readFileSync(join(cwd, name), 'utf8'));
  return { root, ...testsuite, cases: [testsuite.testcase].flat() };
}
