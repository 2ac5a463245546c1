import t from 'tap';
import { cellsOf, launchBrowser, openPage } from '../support/browser.js';
import { start } from '../support/mock.js';

t.test('the market page shows periods and dated keys', async (t) => {
  const productionUnits = {
    'fi-wind': {
      periods: [{ to: '2025-03-01' }, { from: '2025-06-01' }],
      capacityMw: [
        { value: 90, to: '2025-06-01' },
        { value: 140, from: '2025-06-01' },
      ],
    },
    'fi-solar': { periods: [] },
  };
  const mock = await start(t, { scenario: { market: { productionUnits } } });
  const page = await openPage(t, await launchBrowser(t), `${mock.url}/#/market/productionUnits`);
  const rows = await cellsOf(page, 'Production units');
  const [wind, solar] = ['fi-wind', 'fi-solar'].map((id) => rows.find(([own]) => own === id));
  t.ok(wind.includes('90 until 2025-06-01\n140 from 2025-06-01'), 'each capacity with its dates');
  t.strictSame([wind.at(-1), solar.at(-1)], ['until 2025-03-01\nfrom 2025-06-01', 'never']);
});
