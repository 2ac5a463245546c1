import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';

/** Chromium from the PATH. It closes with the test. */
export async function launchBrowser(t) {
  const executablePath = ['chromium', 'chromium-browser']
    .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
    .find(existsSync);
  if (!executablePath) throw new Error('These tests need chromium on the PATH.');
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  t.teardown(() => browser.close());
  return browser;
}

/**
 * A page at `url`, far from CET so that a slip into local time shows. The test fails if the page throws,
 * breaks its content security policy, or asks another host for anything.
 */
export async function openPage(t, browser, url, options = {}) {
  const context = await browser.newContext({
    viewport: { width: 1360, height: 860 },
    timezoneId: 'America/Los_Angeles',
    permissions: ['clipboard-read', 'clipboard-write'],
    ...options,
  });
  const page = await context.newPage();
  page.setDefaultTimeout(60_000);
  page.on('pageerror', (error) => t.fail(`The page threw ${error.stack}`));
  page.on(
    'console',
    (message) => /Content.Security.Policy|Trusted/i.test(message.text()) && t.fail(message.text()),
  );
  page.on(
    'request',
    (request) =>
      new URL(request.url()).origin === new URL(url).origin || t.fail(`It asked for ${request.url()}`),
  );
  t.teardown(() => context.close());
  await page.goto(url);
  return page;
}

export const region = (scope, name) => scope.getByRole('region', { name, exact: true });
export const button = (scope, name) => scope.getByRole('button', { name, exact: true });
export const link = (scope, name) => scope.getByRole('link', { name, exact: true });
export const field = (scope, name) => scope.getByLabel(name, { exact: true });

/** Waits for text to show, and then counts it as an assertion. */
export async function sees(t, scope, text) {
  await scope.getByText(text).first().waitFor();
  t.pass(`shows ${text}`);
}

/** The texts of a table's cells, row by row. */
export async function cellsOf(scope, name) {
  const table = scope.getByRole('table', { name, exact: true });
  await table.locator('tbody tr').first().waitFor();
  return table.evaluate(({ tBodies }) =>
    [...tBodies[0].rows].map(({ cells }) => [...cells].map(({ innerText }) => innerText.trim())),
  );
}

/** Presses a button that copies, and gives what it copied. */
export async function copied(page, name) {
  await button(page, name).click();
  await page.getByText('Copied').waitFor();
  return page.evaluate('navigator.clipboard.readText()');
}

/** Presses something that downloads, and gives the path of the file. */
export async function downloaded(page, control) {
  const [download] = await Promise.all([page.waitForEvent('download'), control.click()]);
  return download.path();
}
