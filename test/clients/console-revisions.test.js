import t from 'tap';
import { read, sum } from '../infs/support/ask.js';
import { days } from '../infs/support/time.js';
import { button, cellsOf, field, launchBrowser, openPage, sees } from '../support/browser.js';
import { start } from '../support/mock.js';
import { MWH, column } from '../support/readings.js';
import { mgas } from '../support/reports.js';

const browser = await launchBrowser(t);

t.test("the page lists a day's versions, and moves the clock to each", async (t) => {
  const mock = await start(t, { scenario: { settings: { realism: ['revisions'] } } });
  const page = await openPage(t, browser, `${mock.url}/#/revisions`);
  await page.locator('canvas').waitFor();
  await field(page, 'Data flow').selectOption('REC');
  await field(page, 'Series').selectOption('consumption/re3-fi-west');
  await field(page, 'Delivery day').fill('2025-11-09');
  await sees(t, page, '2025-11-10 00:00 CET');

  const served = async () => {
    const changes = { MGA: mgas['fi-west'], TimeInterval: days('2025-11-09'), TimeResolution: 'PT15M' };
    return column((await read(mock, 'dso2', 'REC', changes))[0], 'EnergyQuantity');
  };
  const wattHours = (cell) => Math.round(MWH * Number(cell.replace(/\s|[a-z]/g, '')));
  const [first, , final] = await cellsOf(page, 'Versions');
  t.match(first[1], /^\d+ values added \(\d+ temporary/);
  t.strictSame([wattHours(first[2]), first[3]], [sum(await served()), 'Served now']);

  await button(page, `Go ahead to ${final[0]}`).click();
  await button(page, `Go back to ${first[0]}`).waitFor();
  t.equal(wattHours(final[2]), sum(await served()));
  await button(page, 'Table').click();
  t.strictSame(
    (await cellsOf(page, 'Values of the versions')).map((cells) => wattHours(cells[2])),
    await served(),
  );

  await mock.use({});
  await sees(t, page, 'Generated values are not revised in this sandbox');
  await sees(t, page, '1 version');
});
