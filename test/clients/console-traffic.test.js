import t from 'tap';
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
import {
  SOAP_12,
  escape,
  exampleDocument,
  getData,
  post,
  requestOf,
  upload,
  uploadEnvelope,
} from '../support/client.js';
import { containing, lacks, matches } from '../support/match.js';
import { YESTERDAY, run, start } from '../support/mock.js';

const IM = { DataFlow: 'IM', TimeInterval: YESTERDAY, TimeResolution: 'PT1H', Currency: 'EUR' };
const browser = await launchBrowser(t);
const rowsOf = (page) => page.getByRole('list', { name: 'Exchanges' }).getByRole('link');
const marked = async (page) => {
  await page.locator('.marked').first().waitFor();
  return (await page.locator('.marked').allInnerTexts()).join('\n');
};

/** Waits until the list holds just these exchanges. */
async function lists(t, page, ids) {
  const wanted = ids.map((id) => `#/traffic/${id}`).join();
  const list = await page.locator('main').elementHandle();
  await page.waitForFunction(
    ([main, hrefs]) => [...main.querySelectorAll('.list a')].map(({ hash }) => hash).join() === hrefs,
    [list, wanted],
  );
  t.pass(`lists ${ids}`);
}

t.test('a failure shows on the start page, one link from its line', async (t) => {
  const mock = await start(t);
  const page = await openPage(t, browser, mock.url);
  await sees(t, page, mock.infsUrl);
  await getData(mock, 'brp1', { ...IM, Currency: 'USD' });
  await sees(t, region(page, 'Latest failure'), '"USD" is not a valid Currency');
  await link(page, 'Open exchange #1').click();
  t.match(await marked(page), /RequestedAttributeValue v="USD"|RequestComponent/);
  await button(page, 'Response').click();
  await sees(t, region(page, 'Response'), 'BadRequest');
});

t.test('traffic is live, can be filtered and paused, and follows a reset', async (t) => {
  const mock = await start(t);
  const page = await openPage(t, browser, `${mock.url}/#/traffic`);
  await sees(t, page, 'No traffic yet');
  await getData(mock, 'brp1', { ...IM, Colour: 'red' });
  await getData(mock, 'dso1', IM);
  await upload(mock, 'brp1', await exampleDocument(mock, 'BITI'));
  await lists(t, page, [3, 2, 1]);
  await button(page, 'Failed').click();
  await lists(t, page, [2]);
  await button(page, 'Findings').click();
  await sees(t, region(page, 'Exchange'), 'Finding: unknown-attribute');
  await button(page, 'Response document').click();
  t.match(await region(page, 'Response document').innerText(), /^<\?xml.*\n<EnergyAccountReport/);
  await button(page, 'All').click();
  await field(page, 'Service').selectOption('msgs');
  await lists(t, page, [3]);
  await field(page, 'Filter').fill('dso1');
  await sees(t, page, 'No exchange matches');
  await field(page, 'Service').selectOption('');
  await lists(t, page, [2]);
  await field(page, 'Filter').fill('');

  // As many entries as before, so that the ids alone do not tell that they are new.
  await button(page, 'Pause').click();
  await mock.reset();
  for (let count = 0; count < 3; count++) await getData(mock, 'brp2', IM);
  await button(page, 'Resume').click();
  await rowsOf(page).nth(2).getByText('brp2').waitFor();
  lacks(t, (await rowsOf(page).allInnerTexts()).join(), 'brp1');
});

t.test('the line at fault is marked in the inner document, however it was wrapped', async (t) => {
  const mock = await start(t);
  const broken = async () =>
    (await exampleDocument(mock, 'BITI')).replace(/(?<=<InArea v=")[^"]*/, 'NOWHERE');
  await upload(mock, 'brp1', `\n\n${await broken()}`.replaceAll('\n', '\r\n'));
  await post(mock.msgsUrl, uploadEnvelope('brp1', '').replace('<![CDATA[]]>', escape(await broken())));
  const page = await openPage(t, browser, mock.url);
  for (const id of [1, 2]) {
    await page.goto(`${mock.url}/#/traffic/${id}`);
    await sees(t, page, `#${id} msgs BITI`);
    t.match(await marked(page), /^\s*<InArea v="NOWHERE" codingScheme="A01" \/>$/);
  }
});

t.test('copy as curl sends the request again', async (t) => {
  const market = { extends: 'default', users: { acme: { password: "S3cret'pw", parties: ['brp1'] } } };
  const mock = await start(t, { market });
  const id = `it's $(echo x) "\\ \`y\``;
  const envelope = (await requestOf(mock, 'brp1', IM, { id: 'ID' })).replace(
    '"ID"',
    () => `"${id.replace('"', '&quot;')}"`,
  );
  await post(mock.infsUrl, Buffer.from(`\uFEFF${envelope.replaceAll('  ', '\t')}`, 'utf16le'), {
    'content-type': SOAP_12.replace('utf-8', 'utf-16'),
  });
  await getData(mock, 'brp1', IM, { user: 'acme', password: "S3cret'pw" });
  const page = await openPage(t, browser, `${mock.url}/#/traffic/1`);
  const shell = (input, env) => run('sh', [], { input, env: { no_proxy: '*', ...env } });

  t.match((await shell(await copied(page, 'Copy as curl'))).stdout, /^HTTP\/1.1 200/);
  matches(t, (await mock.journal()).entries[2], { outcome: 'OK', documentId: id });

  await page.goto(`${mock.url}/#/traffic/2`);
  await sees(t, page, '#2 infs IM');
  const command = await copied(page, 'Copy as curl');
  lacks(t, command + (await page.content()), 'S3cret');
  t.match((await shell(command, { ESETT_PASSWORD: "S3cret'pw" })).stdout, /^HTTP\/1.1 200/);
  matches(t, (await shell(command)).stderr, containing('ESETT_PASSWORD'));
  t.equal((await mock.journal()).entries.length, 4, 'without the password, nothing is sent');
});

t.test('an exchange becomes a rule', async (t) => {
  const mock = await start(t);
  await getData(mock, 'brp1', { ...IM, Currency: 'USD' });
  const page = await openPage(t, browser, `${mock.url}/#/traffic`);
  await button(page, 'Make a rule').click();
  await field(page, 'How often').selectOption('Twice');
  await getData(mock, 'brp2', IM);
  await lists(t, page, [2, 1]);
  await button(page, 'Add to the scenario').click();
  const [rule] = await cellsOf(page, 'Rules');
  matches(t, [rule[2], rule[4]], [/fault: BadRequest/, /2 of 2/]);
  t.equal((await getData(mock, 'brp2', IM)).status, 200);
  t.equal((await getData(mock, 'brp1', IM)).fault, 'BadRequest');
  await sees(t, page, '1 of 2');
});

t.test('every rule that the dialog offers is one that the mock takes', async (t) => {
  const mock = await start(t);
  await getData(mock, 'brp1', IM);
  await getData(mock, 'brp1', { ...IM, DataFlow: 'NOPE' }, { user: 'stranger', id: 'a: [b' });
  await upload(mock, 'brp1', await exampleDocument(mock, 'BITI'));
  const page = await openPage(t, browser, mock.url);
  for (const id of [1, 2, 3]) {
    await page.goto(`${mock.url}/#/traffic/${id}`);
    await sees(t, region(page, 'Exchange'), `#${id} `);
    await button(page, 'Make a rule').click();
    await page.getByRole('dialog').waitFor();
    for (const box of await page.getByRole('checkbox').all()) await box.check();
    for (const label of await field(page, 'Respond with').locator('option').allInnerTexts()) {
      await field(page, 'Respond with').selectOption({ label });
      const body = await field(page, 'Rule').inputValue();
      const response = await fetch(`${mock.url}/__mock/scenario`, { method: 'PUT', body });
      t.equal(response.status, 200, `${body} ${await response.text()}`.replace(/\s+/g, ' ').slice(0, 300));
    }
    await page.keyboard.press('Escape');
  }
});

t.test('a full journal is shown a page at a time, and searched whole', async (t) => {
  const mock = await start(t);
  const send = () => fetch(mock.infsUrl, { method: 'POST', body: 'x' }).then((response) => response.text());
  for (let count = 0; count < 5020; count += 20) await Promise.all(Array.from({ length: 20 }, send));
  const page = await openPage(t, browser, `${mock.url}/#/traffic`);
  await sees(t, page, /1–100 of 5\s000/);
  t.equal(await rowsOf(page).count(), 100);
  await button(page, 'Last page').click();
  await sees(t, page, '#21 ·');
  await field(page, 'Filter').fill('#2718');
  await lists(t, page, [2718]);
});

t.test('the keyboard reaches an exchange and its dialog', async (t) => {
  const mock = await start(t);
  for (const party of ['brp1', 'dso1', 'brp2']) await getData(mock, party, IM);
  const page = await openPage(t, browser, mock.url);
  async function tabTo(text) {
    for (let stops = 0; stops < 30; stops++) {
      await page.keyboard.press('Tab');
      if ((await page.evaluate('document.activeElement.innerText')).startsWith(text)) return;
    }
    throw new Error(`Tab does not reach ${text}`);
  }
  await link(page, 'Traffic').waitFor();
  await tabTo('Traffic');
  await page.keyboard.press('Enter');
  await lists(t, page, [3, 2, 1]);
  await tabTo('IM');
  await page.keyboard.press('ArrowDown');
  await sees(t, region(page, 'Exchange'), 'IM is not open to the role A18');
  await tabTo('Make a rule');
  await page.keyboard.press('Enter');
  await sees(t, page.getByRole('dialog'), 'Make a rule from #2');
  await page.keyboard.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await sees(t, page.locator(':focus'), 'Make a rule');
});
