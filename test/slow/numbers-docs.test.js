import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { blocksOf } from '../support/docs.js';
import { containing, matches } from '../support/match.js';
import { ROOT, serve } from '../support/mock.js';
import { project } from '../support/project.js';
import { column, read } from '../support/readings.js';
import { mbas } from '../support/reports.js';

t.test('docs/your-numbers.md goes as told', async (t) => {
  const [[readings], [numbers, prices, columns], [starting, fetching, sending], [refusal]] = [
    'csv',
    'yaml',
    'sh',
    'text',
  ].map((language) => blocksOf('your-numbers.md', language));
  const { cwd, sh } = project(t, {
    'readings.csv': readings,
    'numbers.yaml': numbers,
    'prices.yaml': prices,
    'columns.yaml': columns,
    'no-zone.yaml': numbers.replace(/.*timeZone.*\n/, ''),
  });
  const [check, start] = starting.trim().split('\n');
  matches(t, await sh(check), { code: 0, stdout: 'numbers.yaml: ok (scenario)\n' });
  matches(t, await sh('esett-mock check columns.yaml no-zone.yaml'), {
    code: 1,
    stdout: containing(`columns.yaml: ok (scenario)\n${refusal}`),
  });

  const mock = await serve(t, start.split(' ').slice(2), { cwd });
  const onMock = (script) => sh(script.replaceAll('http://127.0.0.1:8480', mock.url));
  t.match((await onMock(fetching)).stdout, />-9\.5005<[^]{0,400}>-9\.75<[^]{0,400}>-10\.25025</);
  writeFileSync(join(cwd, 'readings.csv'), readings.replace('9 750', '1 234'));
  await mock.printed(/Reloaded/);
  t.match((await onMock(fetching)).stdout, />-1\.234</, '--watch sees the CSV file');

  matches(t, await onMock(sending), { code: 0 });
  const [spot] = await read(mock, 'brp1', 'REP', {
    MBA: mbas.NO1,
    BusinessType: 'A62',
    Currency: 'NOK',
    TimeResolution: 'PT1H',
    TimeInterval: '2025-11-09T09:00Z/2025-11-09T11:00Z',
  });
  t.strictSame(column(spot, 'Price'), [85_120, 79_040]);
});

t.test('the naive client of docs/corrections.md fails, and the right one passes', async (t) => {
  const page = (language) => blocksOf('corrections.md', language);
  const shipped = (...path) => readFileSync(join(ROOT, ...path), 'utf8');
  t.strictSame(
    page('js'),
    ['naive', 'right'].map((name) => shipped('docs', 'corrections', `${name}.mjs`)),
  );
  const { cwd, sh } = project(t, Object.fromEntries(page('yaml').map((text, at) => [`${at}.yaml`, text])));
  cpSync(join(ROOT, 'docs', 'corrections'), join(cwd, 'docs', 'corrections'), { recursive: true });
  matches(t, await sh('esett-mock check 0.yaml 1.yaml'), { code: 0 });

  const [naive, right] = [await sh(page('sh')[0]), await sh(page('sh')[1])];
  matches(t, naive, { code: 1, stdout: /MWh, preliminary/ });
  t.match(naive.stdout + naive.stderr, /dataStatus.*(final.*preliminary|preliminary.*final)/);
  matches(t, right, { code: 0, stdout: /MWh, final/ });
  const [before, after] = [naive, right].map(({ stdout }) => Number(/surplus of (\S+)/.exec(stdout)[1]));
  t.equal(Math.round(before - after), 96 * 2.5);
});
