import { readFileSync } from 'node:fs';
import t from 'tap';
import {
  button,
  cellsOf,
  downloaded,
  field,
  launchBrowser,
  link,
  openPage,
  region,
  sees,
} from '../support/browser.js';
import { MBA, eic, getData } from '../support/client.js';
import { control, start } from '../support/mock.js';

const browser = await launchBrowser(t);
const numberOf = (text) => Number(text.replace(/\s/g, ''));

async function askFor(page, first, last) {
  await field(page, 'First day').fill(first);
  await field(page, 'Last day').fill(last);
  await field(page, 'MBA').selectOption(MBA.FI);
  await button(page, 'Send').click();
}

t.test('the day on which the clocks go back, as a chart, a table, components and XML', async (t) => {
  const mock = await start(t);
  const page = await openPage(t, browser, `${mock.url}/#/try`);
  await askFor(page, '2025-10-26', '2025-10-26');
  const TimeInterval = '2025-10-25T22:00:00Z/2025-10-26T23:00:00Z';
  t.equal(await field(page, 'TimeInterval').inputValue(), TimeInterval);
  await page.locator('canvas').waitFor();
  await page.locator('.u-over').hover({ position: { x: 1, y: 50 } });
  await sees(t, page, '2025-10-26 00:00 CEST · 2025-10-25T22:00Z');

  const { document } = await getData(mock, 'brp1', {
    DataFlow: 'IM',
    TimeInterval,
    TimeResolution: 'PT15M',
    Currency: 'EUR',
    MBA: eic(MBA.FI),
  });
  const points = document.AccountTimeSeries[0].Period[0].AccountInterval;
  await button(page, 'Table').click();
  const rows = await cellsOf(page, 'Values');
  t.strictSame(rows[8].slice(0, 2), ['2025-10-26 02:00 CEST', '2025-10-26T00:00Z']);
  t.strictSame(rows[12].slice(0, 2), ['2025-10-26 02:00 CET', '2025-10-26T01:00Z']);
  t.strictSame(
    rows.map((row) => row.slice(2).map(numberOf)),
    points.map(({ InQty, OutQty, SettlementAmount }) =>
      [InQty, OutQty, SettlementAmount].map(({ v }) => Number(v)),
    ),
  );

  await button(page, 'Components').click();
  const totals = (await cellsOf(page, 'Components')).map((row) => Math.round(1e6 * numberOf(row[2])));
  const net = points.reduce((sum, { InQty, OutQty }) => sum + Math.round(1e6 * (OutQty.v - InQty.v)), 0);
  t.equal(totals.pop(), net);
  t.equal(
    totals.reduce((a, b) => a + b),
    net,
  );

  await button(page, 'XML').click();
  await sees(t, region(page, 'XML'), '<EnergyAccountReport');
  await link(page, 'Open exchange #1').click();
  await sees(t, region(page, 'Exchange'), 'By hand');
  await page.goBack();
  await sees(t, region(page, 'Result'), 'IM as brp1');
  t.equal(await field(page, 'TimeInterval').inputValue(), TimeInterval, 'the form is as it was left');
});

t.test("each flow's form has its attributes, and works as it comes", async (t) => {
  const mock = await start(t);
  const page = await openPage(t, browser, `${mock.url}/#/try`);
  const flows = (await control(mock, 'GET', '/flows')).body.filter(({ service }) => service === 'infs');
  for (const { code, attributes, resolutions } of flows) {
    const [, user] = /Username>(.*)</.exec(await mock.example(code));
    await field(page, 'User').selectOption(user);
    await field(page, 'Flow').selectOption(code);
    await button(page, 'Send').click();
    await sees(t, region(page, 'Result'), `${code} as ${user} OK`);
    await page.locator(resolutions.length > 0 ? 'canvas' : '.lines').waitFor();
    const labels = await region(page, 'Request').locator('label, legend').allInnerTexts();
    t.strictSame(
      attributes.filter(({ name }) => !labels.includes(name)),
      [],
    );
  }
});

t.test('a refusal is explained', async (t) => {
  const mock = await start(t);
  const page = await openPage(t, browser, `${mock.url}/#/try/IM/noaccess`);
  await button(page, 'Send').click();
  await sees(t, region(page, 'Result'), 'lacks the External Interface right');
});

t.test('74,000 values leave the page small', async (t) => {
  const mock = await start(t);
  const page = await openPage(t, browser, `${mock.url}/#/try`);
  await field(page, 'MBA').selectOption(MBA.FI);
  // 770 days and 20 hours.
  await field(page, 'TimeInterval').fill('2023-09-01T00:00Z/2025-10-10T20:00Z');
  await button(page, 'Send').click();
  await sees(t, page, /74\s000 values/);
  for (const [view, shown] of [
    ['Chart', 'canvas'],
    ['Components', 'canvas'],
    ['XML', '.lines'],
    ['Table', 'tbody'],
  ]) {
    await button(page, view).click();
    await page.locator(shown).first().waitFor();
    t.ok((await page.locator('*').count()) < 10_000, view);
  }
  await button(page, 'Last page').click();
  await sees(t, page, '2025-10-10T19:45Z');
  await button(page, 'XML').click();
  const file = readFileSync(await downloaded(page, button(page, 'Download')), 'utf8');
  t.equal(file.match(/<Pos /g).length, 74_000);
});

t.test('the components add up to the surplus also where InQty holds it', async (t) => {
  const data = [{ dataFlow: 'IM', period: '2025-10-20', resolution: 'PT1H', value: 2 }];
  const mock = await start(t, { scenario: { data, settings: { inQty: 'surplus' } } });
  const page = await openPage(t, browser, `${mock.url}/#/try`);
  await askFor(page, '2025-10-20', '2025-10-20');
  await button(page, 'Components').click();
  const [name, , total] = (await cellsOf(page, 'Components')).at(-1);
  t.strictSame([name, numberOf(total)], ['Imbalance, InQty − OutQty', 48]);
});
