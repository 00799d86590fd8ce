import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type Browser, type BrowserContextOptions, chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { ADMIN_TOKEN } from '../support/service.js';

const PROGRAMS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const NO_BACKGROUND_TRAFFIC = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
const PATIENCE_MS = 60_000;

const executablePath =
  process.env.CHROMIUM_PATH ??
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => PROGRAMS.map((program) => join(folder, program)))
    .find((path) => existsSync(path));

export const hasBrowser = executablePath !== undefined;

if (!hasBrowser) {
  process.stderr.write(
    'Skipping the browser tests: no Chromium is on PATH. Install it, or set CHROMIUM_PATH.\n',
  );
}

/** Starts Chromium for the enclosing suite, and gives the function that opens a page in a fresh profile. */
export function useBrowser() {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({ executablePath, args: NO_BACKGROUND_TRAFFIC });
  });
  afterAll(() => browser?.close());

  /** The test fails if the page throws, breaks its security policy, opens a dialog or calls another host. */
  return async function open(url: string, options: BrowserContextOptions = {}) {
    const context = await browser.newContext({ timezoneId: 'UTC', ...options });
    context.setDefaultTimeout(PATIENCE_MS);
    const page = await context.newPage();
    const faults: string[] = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('dialog', (dialog) => faults.push(`dialog: ${dialog.message()}`));
    page.on('console', (message) => {
      // The browser logs each 4xx and 503, which pages expect and explain.
      const isFault = message.type() === 'error' && !/status of (4\d\d|503)/.test(message.text());
      if (isFault) faults.push(message.text());
    });
    context.on('request', (request) => {
      const { protocol, origin } = new URL(request.url());
      if (protocol.startsWith('http') && origin !== new URL(url).origin)
        faults.push(`called ${request.url()}`);
    });
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    await page.goto(url);
    return page;
  };
}

/** Retries until the assertion holds, as `expect(await read())` would once. */
export function eventually(read) {
  return expect.poll(read, { timeout: PATIENCE_MS });
}

export async function unlock(page, token = ADMIN_TOKEN) {
  await page.getByLabel(/Admin token|API key/).fill(token);
  await page.keyboard.press('Enter');
}

export const region = (page, name: string) => page.getByRole('region', { name, exact: true });

export async function downloadText(page, name: string) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByLabel(`Download ${name}`).click(),
  ]);
  return Buffer.concat(await (await download.createReadStream()).toArray()).toString();
}
