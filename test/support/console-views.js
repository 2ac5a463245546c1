import { button, field, link, region } from './browser.js';
import { exampleDocument, getData, upload } from './client.js';
import { YESTERDAY, start } from './mock.js';
import { biti } from './reports.js';

const IM = { DataFlow: 'IM', TimeInterval: YESTERDAY, TimeResolution: 'PT1H', Currency: 'EUR' };

/** A sandbox with something to show on every page. */
export async function busySandbox(t) {
  const mock = await start(t);
  const box = await mock.sandbox(
    {
      description: 'An outage, then recovery',
      clock: { now: '2025-11-10T09:00:00Z', frozen: true },
      rules: [
        { description: 'Reserves are down', when: { dataFlow: 'ACR', user: 'brp2' }, respond: { http: 503 } },
        { when: { dataFlow: 'ACR', user: 'brp2' }, times: 2, respond: { fault: 'TechnicalIssue' } },
      ],
      expect: [{ when: { dataFlow: 'IM', user: 'brp2' }, count: 3 }],
    },
    { name: 'tests/test_imbalance.py::test_retries_after_an_outage[finland]' },
  );
  await getData(box, 'brp1', { ...IM, Colour: 'red' });
  const broken = (await exampleDocument(box, 'BITI')).replace(/(?<=<InArea v=")[^"]*/, 'NOWHERE');
  await upload(box, 'brp1', broken.replace(/>\s+</g, '><'));
  const interval = '2025-11-10T10:00Z/2025-11-10T11:15Z';
  await upload(box, 'brp1', biti({ interval, values: [10, 10, 10, 10, 10] }));
  await upload(box, 'brp2', biti({ from: 'brp2', interval, values: [7, 10, -2, 12.5, 9] }));
  await (await fetch(`${box.url}/opendata/EXP03/MBAOptions`)).text();
  await getData(mock, 'dso1', IM);
  await box.clock.set('2025-11-10T10:50:00Z');
  return box;
}

const press = (name) => (page) => button(page, name).click();
const shows = (text) => (page) => page.getByText(text).first().waitFor();
const table = (name) => (page) => page.getByRole('table', { name, exact: true }).waitFor();
const dialog = (page) => page.getByRole('dialog').waitFor();
const choose = (name) => (page) =>
  page.getByRole('list', { name: 'Messages' }).getByText(name).first().click();

/**
 * Every page, view and dialog of the console, with the steps that lead there from the one before it, which may
 * begin with an address. A new one goes here, and is then checked for accessibility and on a narrow screen.
 */
export const VIEWS = {
  start: ['', table('Logins'), shows('Latest failure')],
  traffic: ['traffic/2', (page) => page.locator('.marked').waitFor()],
  headers: [press('Headers'), table('Response headers')],
  resend: [press('Edit and resend'), dialog],
  rule: [press('Cancel'), press('Make a rule'), dialog],
  'resend a GET': ['traffic/5', shows('#5 opendata'), press('Edit and resend'), dialog],
  'all traffic': ['traffic/all', shows('Open in its sandbox')],
  'request form': ['try/ACR/brp1', (page) => page.getByRole('checkbox', { name: 'Z40 (FCR-N)' }).check()],
  chart: ['try/IM/brp1', press('Send'), (page) => page.locator('canvas').waitFor()],
  values: [press('Table'), table('Values')],
  components: [press('Components'), table('Components')],
  report: ['messages', shows('Confirmation BICO')],
  upload: [press('Upload a file'), (page) => field(page, 'File').waitFor()],
  confirmation: ['messages/outbound', choose('BICO'), shows('BITI from')],
  matching: ['matching', shows('accepts all')],
  revisions: ['revisions/IM/2025-11-05', table('Versions'), (page) => page.locator('canvas').waitFor()],
  'revised values': [press('Table'), table('Values of the versions')],
  party: ['market/parties/brp1', table('Flows')],
  relations: [press('Relations'), table('Relations')],
  channels: [press('Channels'), shows('Preferred channel')],
  packages: [press('Packages'), (page) => page.getByRole('checkbox', { name: /^Consumption/ }).check()],
  users: [(page) => link(page, 'Users').click(), table('Users')],
  areas: ['market/mgas', table('MGAs')],
  units: ['market/productionUnits', shows('Nuclear')],
  controls: ['controls', table('Rules'), table('Expectations'), shows('never fires')],
  editor: [(page) => button(region(page, 'Scenario'), 'Edit').click(), dialog],
};

export async function showView(page, url, steps) {
  for (const step of steps) {
    if (typeof step !== 'string') await step(page);
    else {
      // By way of another page, so that nothing of the last view is left.
      await page.goto(`${url}/#/${step.startsWith('matching') ? 'controls' : 'matching'}`);
      await page.getByRole('heading', { level: 1, name: /^(Matching|Controls)$/ }).waitFor();
      await page.goto(`${url}/#/${step}`);
    }
  }
}
