import t from 'tap';
import { containing, matches } from '../support/match.js';
import { control, start } from '../support/mock.js';

const mock = await start(t);

t.test('the page and all that it names are served, under a strict policy', async (t) => {
  const box = await mock.sandbox();
  for (const base of [`${mock.url}/`, `${box.url}/`]) {
    const response = await fetch(base);
    const policy = response.headers.get('content-security-policy');
    matches(t, policy, containing("default-src 'none'"));
    t.notMatch(policy, /unsafe|\*|https?:|data:/);
    const named = [...(await response.text()).matchAll(/(?:src|href)="([^"]+)"/g)].map(([, url]) => url);
    const types = [];
    for (const url of named)
      types.push((await fetch(new URL(url, base))).headers.get('content-type').split(';')[0]);
    t.strictSame(types.sort(), ['image/svg+xml', 'text/css', 'text/javascript']);
  }
  t.equal((await fetch(box.url)).url, `${box.url}/`, "a sandbox's address gets its slash");
});

t.test('the licences of the bundled libraries ship', async (t) => {
  const text = await (await fetch(`${mock.url}/console/licences.txt`)).text();
  t.match(text, /^preact [^]*Jason Miller[^]*^uplot [^]*Leon Sorokin/m);
});

t.test('nothing else is served', async (t) => {
  for (const path of ['console/missing.js', 'console/..%2Findex.js', 'console/'])
    t.equal((await fetch(`${mock.url}/${path}`)).status, 404, path);
  const posted = await fetch(mock.url, { method: 'POST', body: '<Envelope/>' });
  t.equal(posted.status, 405);
  matches(t, posted.headers.get('x-mock-explanation'), containing('/__mock/endpoints'));
});

t.test("the endpoints are the sandbox's own, and their WSDLs answer", async (t) => {
  const box = await mock.sandbox();
  const { body } = await control(box, 'GET', '/endpoints');
  matches(t, body.slice(0, 2), [{ url: box.infsUrl }, { url: box.msgsUrl }]);
  for (const { name, url } of body) t.equal((await fetch(url)).status, name === 'Open Data' ? 200 : 405, url);
  for (const { wsdlUrl } of body.filter((it) => it.wsdlUrl))
    t.match(await (await fetch(wsdlUrl)).text(), /<(\w+:)?definitions/, wsdlUrl);
});

t.test('flows are described', async (t) => {
  const { body } = await control(mock, 'GET', '/flows');
  t.equal(body.filter(({ service }) => service === 'infs').length, 20);
  const flow = (code) => body.find((it) => it.code === code);
  matches(t, flow('IM'), { roles: ['A08'], resolutions: ['PT15M', 'PT1H', 'P1D', 'P7D', 'P1M', 'P1Y'] });
  t.strictSame(
    flow('IM').attributes.map(({ name, required }) => [name, required]),
    [
      ['BRP', false],
      ['MBA', false],
      ['Currency', true],
    ],
  );
  matches(t, flow('BITI'), { service: 'msgs', roles: ['A08', 'A04'] });
});

t.test('each listed scenario is described, and loads', async (t) => {
  const { body } = await control(mock, 'GET', '/scenarios');
  t.ok(body.some(({ name }) => name === 'insufficient-privileges'));
  const box = await mock.sandbox();
  for (const { name, description } of body)
    t.strictSame((await control(box, 'PUT', '/scenario', name)).body.descriptions, [description], name);
});
