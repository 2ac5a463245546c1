import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { MBA, eic, post } from '../support/client.js';
import { blocksOf, pageOf } from '../support/docs.js';
import { ROOT, start } from '../support/mock.js';
import { seriesOf } from '../support/series.js';
import { read } from './support/ask.js';

const PAGE = 'information-service.md';

t.test("the page's request returns what the page says", async (t) => {
  const mock = await start(t, { strict: true });
  const { document } = await post(mock.infsUrl, blocksOf(PAGE, 'xml')[0]);
  t.strictSame(
    seriesOf(document).map(({ Area, points }) => [Area, points.length]),
    [[MBA.FI, 100]],
  );
});

t.test('the page lists every finding', async (t) => {
  const source = join(ROOT, 'src', 'services', 'infs');
  const files = readdirSync(source, { recursive: true }).filter((name) => name.endsWith('.ts'));
  const code = files.map((name) => readFileSync(join(source, name), 'utf8')).join('');
  const names = (text, pattern) =>
    [...new Set(Array.from(text.matchAll(pattern), ([, name]) => name))].sort();
  t.strictSame(
    names(pageOf(PAGE), /^\| `([a-z-]+)` /gm),
    names(code, /exchange\.add(?:Finding|Advice)\(\s*'([^']+)'/g),
  );
});

t.test('a surplus of 10 MWh at 40 EUR/MWh is worth 400', async (t) => {
  const period = '2025-06-02T12:00Z/2025-06-02T12:15Z';
  const pin = (dataFlow, value, filter) => ({ dataFlow, period, value, filter: { MBA: 'DK1', ...filter } });
  // In DK1, brp1 has two trades and nothing else.
  const data = [
    pin('BIT', 30, { InBRP: 'brp1' }),
    pin('PXT', -20, { PartyBRP: 'brp1' }),
    pin('REP', 40, { BusinessType: 'Z74' }),
  ];
  const mock = await start(t, { scenario: { data } });
  const [{ points }] = await read(mock, 'brp1', 'IM', {
    MBA: eic(MBA.DK1),
    TimeInterval: period,
    TimeResolution: 'PT15M',
  });
  t.strictSame(points, [
    { time: '2025-06-02T12:00Z', InQty: 0, OutQty: 10_000_000, SettlementAmount: 40_000 },
  ]);
});
