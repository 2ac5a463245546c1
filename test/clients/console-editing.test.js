import { readFileSync } from 'node:fs';
import { parse as parseCsv } from 'csv-parse/sync';
import t from 'tap';
import { parse } from 'yaml';
import {
  button,
  cellsOf,
  copied,
  downloaded,
  field,
  launchBrowser,
  link,
  openPage,
  region,
  sees,
} from '../support/browser.js';
import { exampleDocument, getData, post, requestOf, upload } from '../support/client.js';
import { lacks, matches } from '../support/match.js';
import { PASSWORD, YESTERDAY, control, run, start } from '../support/mock.js';
import { biti } from '../support/reports.js';

const IM = { DataFlow: 'IM', TimeInterval: YESTERDAY, TimeResolution: 'PT1H', Currency: 'EUR' };
const browser = await launchBrowser(t);
const oneLine = (xml) => xml.replace(/>\s+</g, '><');

async function selectedIn(page, label) {
  const area = await field(page, label).elementHandle();
  const text = await page.waitForFunction((it) => it.value.slice(it.selectionStart, it.selectionEnd), area);
  return text.jsonValue();
}

t.test('in XML on one line, only the faulty element is marked', async (t) => {
  const mock = await start(t);
  const report = biti({ values: Array(96).fill(5).with(40, 'five') }).replace(
    '<Period>',
    '<!-- <Qty/> --><Period>',
  );
  await upload(mock, 'brp1', oneLine(report));
  await upload(mock, 'brp1', '<a><b>1</b><c>&</c></a>');
  const page = await openPage(t, browser, `${mock.url}/#/traffic/1`);
  await page.locator('mark').waitFor();
  t.strictSame(
    (await page.locator('.marked').allInnerTexts()).map((text) => text.trim()),
    ['<Qty v="five"/>'],
  );
  await page.getByRole('link', { name: (await mock.journal()).entries[0].messageId }).click();
  await sees(t, region(page, 'Document').locator('mark'), '<Qty v="five"/>');
  await page.goto(`${mock.url}/#/traffic/2`);
  await sees(t, page, '#2 msgs');
  t.equal(await page.locator('mark').innerText(), '&');
});

t.test('a request is corrected and sent again', async (t) => {
  const mock = await start(t);
  const envelope = oneLine(await requestOf(mock, 'brp1', { ...IM, Currency: 'USD' }));
  await post(mock.infsUrl, envelope, { 'x-api-key': 'hunter2' });
  await getData(mock, 'brp1', IM, { password: 'wrong' });
  const page = await openPage(t, browser, `${mock.url}/#/traffic/1`);
  await button(page, 'Headers').click();
  t.strictSame(
    (await cellsOf(page, 'Request headers')).find(([name]) => name === 'x-api-key'),
    ['x-api-key', '********'],
  );

  await button(page, 'Edit and resend').click();
  t.match(await selectedIn(page, 'Request body'), /^<urn:Request(edAttributeValue v="USD"\/|Component)>$/);
  await field(page, 'Request body').fill(
    (await field(page, 'Request body').inputValue()).replace('USD', 'EUR'),
  );
  await button(page, 'Send').click();
  await sees(t, region(page, 'Exchange'), '#3 infs IM OK');

  await page.goto(`${mock.url}/#/traffic/2`);
  await sees(t, page, '#2 infs IM');
  await button(page, 'Edit and resend').click();
  await button(page, 'Send').click();
  await sees(t, page.getByRole('alert'), 'Give the password to try');
  await field(page, 'Password').fill(PASSWORD);
  await button(page, 'Send').click();
  await sees(t, region(page, 'Exchange'), '#4 infs IM OK');
});

t.test('an escaped upload on one line opens as its document, with the fault in view', async (t) => {
  const mock = await start(t);
  const report = oneLine(biti({ values: Array(96).fill(5).with(40, '5,1') }));
  const escaped = report.replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  const envelope = await mock.example('BITI');
  for (const content of [escaped, `<![CDATA[${report}]]>`])
    await post(mock.msgsUrl, oneLine(envelope.replace(/(?<=Content>)[^]*(?=<\/(\w+:)?Content>)/, content)));

  for (const [id, mark] of [
    [1, '&lt;Qty v="5.1"/&gt;'],
    [2, '<Qty v="5.1"/>'],
  ]) {
    const page = await openPage(t, browser, `${mock.url}/#/traffic/${id}`);
    await button(page, 'Edit and resend').click();
    const dialog = page.getByRole('dialog');
    await sees(t, dialog, 'Use a decimal point');
    t.equal(await selectedIn(dialog.page(), 'Document'), '<Qty v="5,1"/>');
    const [above, below] = await field(dialog, 'Document').evaluate((area) => {
      const lines = area.value.split('\n').length;
      const linesAfter = area.value.slice(area.selectionStart).split('\n').length;
      const height = parseFloat(area.ownerDocument.defaultView.getComputedStyle(area).lineHeight);
      const top = area.scrollHeight - linesAfter * height - area.scrollTop;
      return lines > 96 ? [top, area.clientHeight - top] : [];
    });
    t.ok(above > 0 && below > 0, 'the selection is in view', { above, below });

    const text = await field(dialog, 'Document').inputValue();
    await field(dialog, 'Document').fill(
      text.replace('5,1', '5.1').replace(/(?<=<DocumentIdentification v=")[^"]*/, `resent-${id}`),
    );
    await button(dialog, 'Whole request').click();
    t.ok((await field(dialog, 'Request body').inputValue()).includes(mark));
    await button(dialog, 'Send').click();
    await sees(t, region(page, 'Exchange'), `#${id + 2} msgs BITI Accepted`);
  }
});

t.test('a document without an envelope, and a GET, are sent again', async (t) => {
  const mock = await start(t);
  await control(mock, 'POST', '/messages/inbound?user=brp2', biti({ from: 'brp2' }));
  await (await fetch(`${mock.url}/opendata/EXP14/Prices?mba=x`)).text();
  const page = await openPage(t, browser, `${mock.url}/#/traffic/1`);
  await button(page, 'Edit and resend').click();
  await field(page, 'Document').fill(await exampleDocument(mock, 'BITI', 'brp2'));
  await button(page, 'Send').click();
  await sees(t, region(page, 'Exchange'), '#3 msgs BITI Accepted');

  await page.goto(`${mock.url}/#/traffic/2`);
  await sees(t, page, '#2 opendata');
  await button(page, 'Edit and resend').click();
  t.equal(await field(page, 'Route and query').inputValue(), '/EXP14/Prices?mba=x');
  await field(page, 'Route and query').fill('/EXP03/MBAOptions');
  await button(page, 'Send').click();
  await sees(t, region(page, 'Exchange'), '#4 opendata EXP03 OK');
  t.match(
    (await run('sh', [], { input: await copied(page, 'Copy as curl'), env: { no_proxy: '*' } })).stdout,
    /^HTTP\/1.1 200/,
  );
});

t.test('the traffic of all sandboxes shows by name, also once a test has ended', async (t) => {
  const mock = await start(t);
  const [ended, running] = await Promise.all(
    ['test_ended', 'test_running'].map((name) => mock.sandbox([], { name })),
  );
  const page = await openPage(t, browser, `${mock.url}/#/traffic`);
  await link(page, 'the traffic of all sandboxes').click();
  await getData(ended, 'dso1', IM);
  await control(mock, 'DELETE', `/sandboxes/${ended.id}`);
  await sees(t, region(page, 'Exchange'), 'Its sandbox is deleted');
  await getData(running, 'brp1', IM);
  await sees(t, region(page, 'Exchange'), 'test_running');
  await field(page, 'Filter').fill('test_ended');
  await sees(t, region(page, 'Exchange'), 'IM is not open to the role A18');
  await field(page, 'Filter').fill('');
  await link(page, 'Open in its sandbox').click();
  await sees(t, page.getByRole('banner'), 'Sandbox test_running');
  await link(page, 'All sandboxes').click();
  await sees(t, region(page, 'Journal'), 'test_ended');
  await mock.reset();
  await region(page, 'Journal').getByText('test_ended').waitFor({ state: 'detached' });
  t.equal(await page.getByRole('list', { name: 'Exchanges' }).getByRole('link').count(), 1);
});

t.test('the scenario shows in the header, and is edited and exported', async (t) => {
  const users = { acme: { password: 'S3cret!pw', parties: ['brp1'] } };
  const mock = await start(t, { scenario: { market: { users }, rules: [{ respond: { http: 503 } }] } });
  const page = await openPage(t, browser, mock.url);
  await link(page, 'Scenario active').click();
  await button(page, 'Edit').click();
  const editor = field(page, 'Scenario in force');
  const text = await editor.inputValue();
  lacks(t, text, 'S3cret');
  await editor.fill(text.replace('http: 503', 'fault: Oops'));
  await button(page, 'Save').click();
  t.match(await selectedIn(page, 'Scenario in force'), /^ *- respond: { fault: Oops }$/);
  await editor.fill(text.replace('503', '429'));
  await button(page, 'Save').click();
  await sees(t, region(page, 'Rules'), '429');
  const file = parse(readFileSync(await downloaded(page, link(page, 'Export')), 'utf8'));
  matches(t, file, { market: { users }, rules: [{ respond: { http: 429 } }] });
  await button(page, 'Clear').click();
  await link(page, 'Scenario active').waitFor({ state: 'detached' });
});

t.test('a confirmation leads to its report, and acknowledgements show their sign', async (t) => {
  const mock = await start(t);
  await upload(mock, 'brp1', biti({ header: { DocumentIdentification: 'my-trade' } }));
  await upload(mock, 'brp1', biti({ values: [1] }));
  const page = await openPage(t, browser, `${mock.url}/#/messages/outbound`);
  const rows = page.getByRole('list', { name: 'Messages' }).getByRole('link');
  await rows.nth(3).waitFor();
  t.strictSame(
    (await rows.allInnerTexts()).map((text) => /Positive|Negative|BICO/.exec(text)[0]),
    ['Negative', 'BICO', 'BICO', 'Positive'],
  );
  await rows.nth(1).click();
  await link(page, 'my-trade').click();
  await sees(t, region(page, 'Message'), 'Confirmation BICO to brp2');
});

t.test('codes have names, and values are saved as CSV in the style of the browser', async (t) => {
  const data = [{ dataFlow: 'BIT', filter: { MBA: 'FI' }, period: '2025-11-09', value: 1.25 }];
  const mock = await start(t, { scenario: { data } });
  const page = await openPage(t, browser, `${mock.url}/#/try/ACR/brp1`, { locale: 'fi-FI' });
  await page.getByRole('checkbox', { name: 'Z30 (aFRR)' }).check();
  const labels = await page.getByRole('group', { name: 'ReasonCode' }).locator('label').allInnerTexts();
  t.strictSame(
    labels.filter((label) => !/^\w\d\d \(.+\)$/.test(label.trim())),
    [],
  );

  await field(page, 'Flow').selectOption('BIT');
  await field(page, 'TimeInterval').fill(YESTERDAY);
  await field(page, 'MBA').selectOption('10YFI-1--------U');
  await button(page, 'Send').click();
  await sees(t, region(page, 'Result'), 'MWH (Megawatt hours)');
  const text = readFileSync(await downloaded(page, button(page, 'Download CSV')), 'utf8');
  t.equal(text[0], '\uFEFF');
  const rows = parseCsv(text, { bom: true, delimiter: ';', columns: true });
  matches(t, rows[0], { 'Start (UTC)': '2025-11-08T23:00Z', 'End (UTC)': '2025-11-08T23:15Z', Qty: '1,25' });
  t.equal(rows.filter(({ Series }) => Series === rows[0].Series).length, 96);
  t.ok(rows.some((row) => Object.values(row).includes("'7080009990024")));
});

t.test('warnings show in the header, and beside what they are about', async (t) => {
  const market = { extends: 'default', parties: { brp2: { code: '7080009990025' } } };
  const mock = await start(t, { market });
  const page = await openPage(t, browser, `${mock.url}/#/market`);
  await sees(t, region(page, 'Warnings'), 'parties.brp2.code');
  await control(mock, 'PUT', '/scenario', 'rules:\n  - respond: { http: 503 }\n  - respond: { http: 500 }');
  await link(page, '2 warnings').click();
  await sees(t, region(page, 'Warnings'), 'The scenario, line 3 · rules[1]');
  await link(page, 'Controls').click();
  await region(page, 'Rules').waitFor();
  await sees(t, region(page, 'Warnings'), 'rules[1]');
  t.equal(await region(page, 'Warnings').getByRole('listitem').count(), 1);
});
