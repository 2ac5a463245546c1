import { readFileSync } from 'node:fs';
import t from 'tap';
import { button, downloaded, launchBrowser, link, openPage, sees } from '../support/browser.js';
import { control, start } from '../support/mock.js';

const browser = await launchBrowser(t);

t.test('a party subscribes, gets its package, and ends the subscription', async (t) => {
  const mock = await start(t, { scenario: { limits: { packageBytes: 3_000_000 } } });
  const page = await openPage(t, browser, `${mock.url}/#/market/parties/brp1`);
  const subscribed = async () => (await control(mock, 'GET', '/market')).body.parties.brp1.packages;
  const consumption = page.getByRole('checkbox', { name: /^Consumption REC/ });
  await button(page, 'Packages').click();
  await sees(t, page, 'go out at 2025-11-10 13:00 CET, with the days 2025-10-27 to 2025-11-09');
  await consumption.check();
  await button(page, 'Save packages').click();
  await sees(t, page, 'Saved.');
  t.strictSame(await subscribed(), ['REC']);

  await link(page, 'Move the clock').click();
  await button(page, '+ 14 days').click();
  await sees(t, page, 'The data packages of 2025-11-10 to 2025-11-16 were not sent.');

  const [{ id, content }] = await mock.mailbox('brp1', { package: 'REC' });
  await page.goto(`${mock.url}/#/messages/outbound/${id}`);
  await sees(t, page, 'REC (Consumption), part 1 of 2');
  await sees(t, page, 'Only the first MB shows here');
  t.ok(readFileSync(await downloaded(page, button(page, 'Download')), 'utf8') === content, 'the whole file');

  await page.goto(`${mock.url}/#/market/parties/brp1`);
  await button(page, 'Packages').click();
  await consumption.uncheck();
  await button(page, 'Save packages').click();
  await sees(t, page, 'Saved.');
  t.equal(await subscribed(), undefined);

  await page.goto(`${mock.url}/#/market/parties/re1`);
  await sees(t, page, 'No packages for its roles');
});
