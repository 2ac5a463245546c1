import t from 'tap';
import { interchange, message, profile } from '../channels/interchange.js';
import { mailOf, smtpTo, startWith } from '../channels/support.js';
import { button, copied, field, launchBrowser, openPage, region, sees } from '../support/browser.js';
import { PASSWORD, run, start } from '../support/mock.js';

const browser = await launchBrowser(t);

t.test('EDIFACT by mail shows by segment, and is followed to each answer', async (t) => {
  const mock = await startWith(t, { smtpPort: 0 });
  const content = Buffer.from(interchange([message(profile({ mga: 'XXX' }))]));
  await (await smtpTo(t, mock.smtpUrl)).send(mailOf([{ content, type: 'application/EDIFACT' }]));
  const page = await openPage(t, browser, mock.url);
  await sees(t, region(page, 'Endpoints'), mock.smtpUrl);
  await page.goto(`${mock.url}/#/traffic/1`);
  await sees(t, page.locator('.marked'), 'LOC+239+XXX');
  t.equal(await button(page, 'Copy as curl').count(), 0);

  const [{ messageId }] = (await mock.journal()).entries;
  await page.getByRole('link', { name: messageId }).click();
  await sees(t, page, 'Positive CONTRL');
  await sees(t, page, /Negative (UTILTS-ERR|APERAK)/);
  await button(page, 'UTILTS-ERR').or(button(page, 'APERAK')).first().click();
  await sees(t, page.locator('.line'), /^BGM\+[^']*'$/);
});

t.test("the neighbours' exchanges can be sent again, and made into rules", async (t) => {
  const mock = await start(t);
  const requests = {
    'transparency/submit': [
      'GLEB-A',
      { 'content-type': 'application/xml', authorization: `Basic ${btoa(`tso-fi:${PASSWORD}`)}` },
      'tso-fi',
    ],
    'elhub/PollMeteringValues': ['PollForData', { 'content-type': 'text/xml; charset=utf-8' }],
  };
  const page = await openPage(t, browser, mock.url);
  for (const [path, [flow, headers, user]] of Object.entries(requests)) {
    const body = await mock.example(flow, { user });
    await (await fetch(`${mock.url}/${path}`, { method: 'POST', headers, body })).text();
    const [{ id, service, failed }] = (await mock.journal({ limit: 1 })).entries;
    t.notOk(failed);
    await page.goto(`${mock.url}/#/traffic/${id}`);
    await sees(t, page, `#${id} ${service} ${flow}`);
    const input = await copied(page, 'Copy as curl');
    t.match((await run('sh', [], { input, env: { no_proxy: '*' } })).stdout, /^HTTP\/1.1 200/m);

    await button(page, 'Make a rule').click();
    await field(page, 'Respond with').selectOption('HTTP 503');
    await button(page, 'Add to the scenario').click();
    await sees(t, region(page, 'Rules'), flow);
    t.equal((await fetch(`${mock.url}/${path}`, { method: 'POST', headers, body })).status, 503);
  }
});
