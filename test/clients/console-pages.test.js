import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import t from 'tap';
import { parse } from 'yaml';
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
import { escape, exampleDocument, getData, upload } from '../support/client.js';
import { lacks } from '../support/match.js';
import { PASSWORD, YESTERDAY, control, start } from '../support/mock.js';

const IM = { DataFlow: 'IM', TimeInterval: YESTERDAY, TimeResolution: 'PT1H', Currency: 'EUR' };
const browser = await launchBrowser(t);
const report = async (mock, id) =>
  (await exampleDocument(mock, 'BITI')).replace(/(?<=<DocumentIdentification v=")[^"]*/, escape(id));
const fileOf = (text) => ({ name: 'file', mimeType: 'text/plain', buffer: Buffer.from(text) });
const exported = async (mock) => parse((await control(mock, 'GET', '/market.yaml')).body);

t.test('the start page, and sandboxes', async (t) => {
  const mock = await start(t, { scenario: { description: 'A quiet Monday' } });
  const page = await openPage(t, browser, mock.url);
  await sees(t, region(page, 'Logins'), PASSWORD);
  await sees(t, region(page, 'Clock'), '2025-11-10 10:00:00 CET');
  await sees(t, region(page, 'Scenario'), 'A quiet Monday');
  t.equal(await link(page, 'WSDL of Information Service').getAttribute('href'), `${mock.infsUrl}?wsdl`);

  const box = await mock.sandbox({ description: 'Elsewhere' });
  await page.getByRole('combobox').selectOption(box.id);
  await button(page, 'Open').click();
  await sees(t, page, box.infsUrl);
  await sees(t, region(page, 'Scenario'), 'Elsewhere');
  page.once('dialog', (dialog) => dialog.accept());
  await button(page, 'Delete this one').click();
  await sees(t, page, mock.infsUrl);
  await button(page, 'New sandbox').click();
  await page.waitForURL(/sandboxes/);
  const [, made, ...others] = (await control(mock, 'GET', '/sandboxes')).body;
  t.strictSame([page.url(), others], [`${made.url}/`, []]);
  await control(mock, 'DELETE', `/sandboxes/${made.id}`);
  await sees(t, page.getByRole('banner'), 'was deleted');
});

t.test('with a token, and when the mock has stopped', async (t) => {
  const mock = await start(t, { token: 'a-token-for-this-test' });
  const page = await openPage(t, browser, `${mock.url}/?token=${mock.token}`);
  await sees(t, page, mock.infsUrl);
  await link(page, 'Controls').click();
  await button(page, '+ 1 hour').click();
  await sees(t, region(page, 'Clock'), '11:00:00 CET');
  await mock.close();
  await sees(t, page.getByRole('banner'), 'The mock does not answer');
});

t.test('a channel is configured, and an upload is followed to its delivery', async (t) => {
  const mock = await start(t);
  const receiver = createServer((request, response) =>
    request
      .resume()
      .on('end', () =>
        response
          .writeHead(200, { 'content-type': 'application/soap+xml' })
          .end(
            '<Envelope xmlns="http://www.w3.org/2003/05/soap-envelope"><Body><uploadResponse><result_code>MESSAGE_RECEIVED</result_code></uploadResponse></Body></Envelope>',
          ),
      ),
  );
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => receiver.close().closeAllConnections());
  const outgoing = {
    url: `http://127.0.0.1:${receiver.address().port}/`,
    username: 'esett',
    password: 'theirs',
  };

  const page = await openPage(t, browser, `${mock.url}/#/market/parties/brp1`);
  await button(page, 'Channels').click();
  const webservice = page.getByRole('group', { name: 'Web service' });
  const fields = {
    'Incoming username': 'own',
    'Incoming password': 'weak',
    'Outgoing URL': outgoing.url,
    'Outgoing username': 'esett',
    'Outgoing password': 'theirs',
  };
  for (const [name, value] of Object.entries(fields)) await field(webservice, name).fill(value);
  await button(page, 'Save channels').click();
  await sees(t, page.getByRole('alert'), 'needs at least 8 characters');
  await field(webservice, 'Incoming password').fill('S3cret!ws');
  await button(page, 'Save channels').click();
  await sees(t, page, 'Saved.');
  t.equal(await field(webservice, 'Incoming password').inputValue(), '');
  await page.reload();
  await button(page, 'Channels').click();
  await field(webservice, 'Incoming username').fill('renamed');
  await button(page, 'Save channels').click();
  await sees(t, page, 'Saved.');
  t.strictSame((await exported(mock)).parties.brp1.channels, {
    webservice: { username: 'renamed', password: 'S3cret!ws', outgoing },
  });

  await link(page, 'Messages').click();
  await sees(t, page, 'No messages yet');
  await button(page, 'Upload a file').click();
  await field(page, 'File').setInputFiles(await downloaded(page, button(page, 'Download example')));
  await button(page, 'Upload').click();
  await sees(t, region(page, 'Message'), 'Positive acknowledgement');
  await sees(t, region(page, 'Message'), 'Delivered: Web service');
  await button(page, 'Acknowledgement').click();
  await sees(t, region(page, 'Acknowledgement'), 'ReasonCode v="A01"');

  await page.goto(`${mock.url}/#/market/parties/brp1/channels`);
  for (const name of ['Incoming username', 'Outgoing URL', 'Outgoing username'])
    await field(webservice, name).fill('');
  await button(page, 'Save channels').click();
  await sees(t, page, 'Saved.');
  t.strictSame((await exported(mock)).parties.brp1.channels, { webservice: {} });
});

t.test('messages are found by either id, and a late acknowledgement shows when it comes', async (t) => {
  const mock = await start(t, { scenario: { rules: [{ times: 1, respond: { acknowledgement: 'late' } }] } });
  const { messageId } = await upload(mock, 'brp1', await report(mock, 'first'));
  const second = await upload(mock, 'brp1', await report(mock, 'second'));
  const page = await openPage(t, browser, `${mock.url}/#/messages`);
  const detail = region(page, 'Message');
  await field(page, 'Search by id').fill(messageId);
  await sees(t, detail, 'No acknowledgement');
  await mock.clock.advance('PT1H');
  await sees(t, detail, 'Positive acknowledgement');
  await field(page, 'Search by id').fill('seco');
  await sees(t, detail, second.messageId);
  await field(page, 'Search by id').fill('third');
  await sees(t, page, 'No message matches');
  await link(page, 'From eSett').click();
  await sees(t, region(page, 'Search'), 'to brp2');
});

t.test('the market shows dated relations, takes a user, and is exported', async (t) => {
  const mock = await start(t);
  const page = await openPage(t, browser, `${mock.url}/#/market/parties/dso1`);
  await sees(t, page.getByRole('row', { name: /^IM / }), 'Closed to its roles');
  await button(page, 'Relations').click();
  await sees(t, page.getByRole('row', { name: 'MGAs fi-west' }), '2017-05-01 until 2020-01-01');
  await page.getByRole('row', { name: 'MGAs fi-west' }).getByRole('link').click();
  t.match((await cellsOf(page, 'MGAs'))[0].join(), /dso1 until 2020-01-01\ndso2 from 2020-01-01/);

  await link(page, 'Users').click();
  await field(page, 'Username').fill('brp2');
  await field(page, 'Password').fill('secret');
  await page.getByRole('checkbox', { name: 'brp1' }).check();
  await button(page, 'Add user').click();
  await sees(t, page, 'There is a user brp2 already');
  await field(page, 'Username').fill('acme');
  await button(page, 'Add user').click();
  await sees(t, page.getByRole('alert'), 'a capital letter');
  await field(page, 'Password').fill('S3cret!pw');
  await field(page, 'Password').press('Enter');
  await sees(t, page, 'acme can log in now');
  const acme = { user: 'acme', password: 'S3cret!pw' };
  t.equal((await getData(mock, 'brp1', IM, acme)).status, 200);
  await field(page, 'External Interface right of acme').selectOption('None');
  await sees(t, page, 'Saved');
  t.equal((await getData(mock, 'brp1', IM, acme)).fault, 'InsufficientPrivileges');
  lacks(t, await page.content(), 'S3cret');

  const file = parse(readFileSync(await downloaded(page, link(page, 'Export market file')), 'utf8'));
  t.strictSame(file.users.acme, { password: 'S3cret!pw', parties: ['brp1'], externalInterface: 'none' });
});

t.test('the controls load scenarios, count, move the clock and reset', async (t) => {
  const mock = await start(t);
  const page = await openPage(t, browser, `${mock.url}/#/controls`);
  await sees(t, page, 'No expectations');
  await field(page, 'Shipped scenario').selectOption('no-data-found');
  await button(page, 'Load scenario').click();
  await sees(t, region(page, 'Rules'), 'NoDataFound');

  await button(page, 'File').click();
  await field(page, 'Scenario file').setInputFiles(fileOf('rules:\n  - respond: { fault: Oops }\n'));
  await button(page, 'Load scenario').click();
  await sees(t, page.getByRole('alert'), 'line 2: rules[0].respond.fault');

  await button(page, 'Text').click();
  await button(page, 'Load scenario').click();
  await sees(t, region(page, 'Rules'), '2 of 2');
  await sees(t, region(page, 'Expectations'), 'Not met');
  for (let count = 0; count < 3; count++) await getData(mock, 'brp1', IM);
  await sees(t, region(page, 'Rules'), 'Used up');
  await sees(t, region(page, 'Expectations'), /^Met$/);

  await field(page, 'Go to a time, or advance by').fill('2026-07-01');
  await button(page, 'Move').click();
  await sees(t, region(page, 'Clock'), '2026-07-01 00:00:00 CEST');
  await button(page, '+ 1 hour').evaluate((element) => [element.click(), element.click()]);
  await sees(t, region(page, 'Clock'), '2026-07-01 02:00:00 CEST');
  await button(page, 'Let it run').click();
  await sees(t, region(page, 'Clock'), 'Running');
  page.once('dialog', (dialog) => dialog.accept());
  await button(page, 'Reset the sandbox').click();
  await sees(t, region(page, 'Clock'), '2025-11-10 10:00:00 CET');
  t.strictSame((await mock.journal()).entries, []);
});

t.test('markup stays text on every page, in light and in dark, and on a narrow screen', async (t) => {
  const markup = '<img id=injected src=x>';
  const mock = await start(t, {
    market: {
      extends: 'default',
      parties: { brp1: { name: markup } },
      mgas: { 'fi-south': { name: markup } },
      users: { [markup]: { password: PASSWORD, parties: ['brp1'] } },
    },
    scenario: { description: markup },
  });
  await upload(mock, 'brp1', await report(mock, markup));
  const backgrounds = [];
  for (const [colorScheme, width] of [
    ['light', 1360],
    ['dark', 400],
  ]) {
    const page = await openPage(t, browser, mock.url, { colorScheme, viewport: { width, height: 800 } });
    for (const view of [
      '',
      'traffic',
      'try',
      'messages',
      'market',
      'market/users',
      'market/mgas',
      'controls',
    ]) {
      await page.goto(`${mock.url}/#/${view}`);
      await page.reload();
      await page.locator('main').getByText(markup).first().waitFor({ state: 'attached' });
      t.equal(await page.locator('#injected').count(), 0, view);
      t.ok((await page.evaluate('document.documentElement.scrollWidth')) <= width, `${view} fits ${width}`);
    }
    backgrounds.push(
      Number(/\d+/.exec(await page.evaluate('getComputedStyle(document.body).backgroundColor'))),
    );
  }
  t.ok(backgrounds[0] > 200 && backgrounds[1] < 50);
});
