import t from 'tap';
import { button, cellsOf, field, launchBrowser, link, openPage, region, sees } from '../support/browser.js';
import { upload } from '../support/client.js';
import { start } from '../support/mock.js';
import { MWH, bilateral } from '../support/readings.js';
import { biti } from '../support/reports.js';

const browser = await launchBrowser(t);
const interval = '2025-11-10T10:00Z/2025-11-10T11:15Z';
const TITLE = 'brp1-brp2-fi on 2025-11-10';

t.test("a BRP accepts the other's values, one at a time or all at once", async (t) => {
  const mock = await start(t);
  const page = await openPage(t, browser, `${mock.url}/#/matching`);
  await sees(t, page, 'No mismatches');
  await upload(mock, 'brp1', biti({ interval, values: [10, 10, 10, 10, 10] }));
  await upload(mock, 'brp2', biti({ from: 'brp2', interval, values: [7, 10, -2, 12.5, 9] }));
  await mock.clock.set('2025-11-10T10:50:00Z');
  await button(page, 'brp2 accepts all 3').waitFor();
  t.strictSame(
    (await cellsOf(page, `Mismatches of ${TITLE}`)).map((cells) => cells.slice(0, 4)),
    [
      ['11:00 CET', '10', '7', '7'],
      ['11:30 CET', '10', '-2', '0'],
      ['11:45 CET', '10', '12.5', '10'],
      ['12:00 CET', '10', '9', '9'],
    ],
  );
  await sees(t, region(page, TITLE), 'From 2025-11-10 12:00 CET');

  await button(page, 'brp1 accepts 2025-11-10 11:45 CET').click();
  await sees(t, page, 'brp1 accepted 1 value');
  await button(page, 'brp2 accepts all 2').click();
  await sees(t, page, 'brp2 accepted 2 values');
  t.strictSame(
    await bilateral(mock, { TimeInterval: interval }),
    [10, 10, 10, 12.5, 9].map((it) => it * MWH),
  );

  await link(page, 'Controls').click();
  await field(page, 'Go to a time, or advance by').fill('P20D');
  await button(page, 'Move').click();
  await sees(t, region(page, 'Clock'), 'No final results were sent for 2025-10-28 to 2025-10-31.');
});
