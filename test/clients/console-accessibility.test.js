import axe from 'axe-core';
import t from 'tap';
import { launchBrowser, openPage } from '../support/browser.js';
import { VIEWS, busySandbox, showView } from '../support/console-views.js';
import { start } from '../support/mock.js';

const browser = await launchBrowser(t);

/** Each rule that is broken, with the elements that break it. */
async function violationsOn(page) {
  const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
  return violations.flatMap(({ id, nodes }) =>
    nodes.slice(0, 3).map(({ html, failureSummary }) => `${id}: ${html.slice(0, 150)} ${failureSummary}`),
  );
}

/** What makes the page, a dialog or a table of names scroll sideways. */
const overflowOn = (page) =>
  page
    .locator('html, dialog, .card, .stacks .scroll')
    .evaluateAll((elements) =>
      elements.filter((it) => it.scrollWidth > it.clientWidth).map((it) => it.outerHTML.slice(0, 150)),
    );

for (const width of [1280, 390]) {
  t.test(`every page and dialog passes axe-core at ${width} pixels, in light and in dark`, async (t) => {
    const box = await busySandbox(t);
    const page = await openPage(t, browser, `${box.url}/`, { viewport: { width, height: 800 } });
    await page.evaluate(axe.source);
    for (const [name, steps] of Object.entries(VIEWS)) {
      await showView(page, box.url, steps);
      for (const colorScheme of ['light', 'dark']) {
        await page.emulateMedia({ colorScheme });
        t.strictSame(await violationsOn(page), [], `${name}, ${colorScheme}`);
      }
      if (width === 390) t.strictSame(await overflowOn(page), [], `${name} fits`);
    }

    await page
      .getByRole('dialog')
      .locator('label')
      .evaluate((label) => label.remove());
    await page
      .getByRole('dialog')
      .getByRole('textbox')
      .evaluate((area) => area.removeAttribute('placeholder'));
    t.match((await violationsOn(page)).join(), /\blabel: <textarea/, 'a field without a label is noticed');
  });
}

t.test('on a narrow screen, choosing a party brings it into view', async (t) => {
  const mock = await start(t);
  const page = await openPage(t, browser, `${mock.url}/#/market`, { viewport: { width: 390, height: 600 } });
  await page.getByRole('link', { name: 'Bifrost Kraft AS' }).click();
  const { y } = await page.getByRole('heading', { name: 'Bifrost Kraft AS' }).boundingBox();
  t.ok(y > 0 && y < 200, `its heading is at ${y}`);
});
