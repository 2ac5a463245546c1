import t from 'tap';
import { CODES, rowsOf } from '../opendata/client.js';
import {
  button,
  cellsOf,
  copied,
  field,
  launchBrowser,
  link,
  openPage,
  region,
  sees,
} from '../support/browser.js';
import { matches } from '../support/match.js';
import { YESTERDAY, start } from '../support/mock.js';

const browser = await launchBrowser(t);

t.test('the form asks Open Data, and shows what a client gets', async (t) => {
  const mock = await start(t);
  const page = await openPage(t, browser, mock.url);
  await link(page, 'Try a request').first().click();
  await link(page, 'Open Data').click();
  await field(page, 'DK1').check();
  await button(page, 'Send').click();
  const result = region(page, 'Result');
  await sees(t, result, '192 rows');
  await result.getByRole('img', { name: /Chart of DK1/ }).waitFor();
  t.match(
    await copied(page, 'Copy the address'),
    new RegExp(`/opendata/EXP14/Prices\\?start=.*&mba=${CODES.FI}&mba=${CODES.DK1}$`),
  );
  matches(t, (await mock.journal()).entries, [
    { service: 'opendata', channel: 'manual', outcome: 'OK', findings: [] },
  ]);

  await button(result, 'Table').click();
  const [first] = await rowsOf(mock, '/EXP14/Prices', 'DK1', YESTERDAY);
  t.strictSame((await cellsOf(result, 'Rows'))[0].slice(0, 4), [
    '2025-11-09T00:00:00',
    '2025-11-08T23:00:00Z',
    'DK1',
    first.imblSalesPrice.toFixed(2),
  ]);

  await field(page, 'start').fill('2025-11-09');
  await button(page, 'Send').click();
  await sees(t, result, 'must be a time with milliseconds');

  await field(page, 'Route').selectOption('/opendata/EXP01/Retailers');
  await field(page, 'country').fill('FI');
  await field(page, 'name').fill('kaamos');
  await button(page, 'Send').click();
  t.strictSame(await cellsOf(result, 'Rows'), [['FI-RE2', 'Kaamos Sähkö Oy', 'NFI', 'FI']]);
});
