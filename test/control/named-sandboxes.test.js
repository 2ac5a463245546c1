import t from 'tap';
import { getData } from '../support/client.js';
import { matches } from '../support/match.js';
import { NOW, YESTERDAY, control, start } from '../support/mock.js';

const lines = [];
const mock = await start(t, { now: NOW, log: (line) => lines.push(line) });
const ask = ({ url }) =>
  getData({ url, infsUrl: `${url}/INFS/InformationService.svc` }, 'brp1', {
    DataFlow: 'BIT',
    TimeInterval: YESTERDAY,
    TimeResolution: 'P1D',
  });

t.test('a sandbox has a name, and adds to a scenario that ships', async (t) => {
  const own = 'expect: [{ count: 2 }]';
  for (const [query, body] of [
    ['', `name: tést <1>\ninclude: insufficient-privileges\n${own}`],
    ['?name=t%C3%A9st+%3C1%3E&include=negative-prices&include=insufficient-privileges', own],
  ]) {
    const { body: box } = await control(mock, 'POST', `/sandboxes${query}`, body);
    t.equal(box.name, 'tést <1>');
    await ask(box);
    t.match(lines.at(-1), /^\[tést <1>\] #1 infs BIT brp1: InsufficientPrivileges/);
    const report = await control(box, 'GET', '/report');
    t.equal(report.headers.get('x-mock-verdict'), 'failed');
    t.match(report.body, /^esett-mock: 1 request, 1 refused.\n.*InsufficientPrivileges\n[^]*FAIL 2 requests/);
    await ask(box);
    t.equal((await control(box, 'GET', '/report')).headers.get('x-mock-verdict'), 'passed');
  }
  const box = await mock.sandbox({ include: ['technical-issue'] }, { name: 'in Node' });
  await ask(box);
  t.match(lines.at(-1), /^\[in Node\] #1 infs BIT brp1: TechnicalIssue/);
  t.equal((await control(mock, 'GET', '/sandboxes')).body.at(-1).name, 'in Node');
});

t.test('a wrong name or include is refused, and a file cannot be included', async (t) => {
  for (const [body, error] of [
    [
      'include: rate-limits',
      /include: "rate-limits" is not a scenario that ships. Did you mean "rate-limit"/,
    ],
    ['include: ../scenarios/rate-limit', /is not a scenario that ships/],
    ['name: "a\\nb"', /name: must be one line/],
    [`name: ${'x'.repeat(201)}`, /at most 200 characters/],
  ])
    matches(t, await control(mock, 'POST', '/sandboxes', body), { status: 400, body: { error } });
});
