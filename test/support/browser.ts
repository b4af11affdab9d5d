import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeEach, expect, onTestFinished } from 'vitest';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome.exe'];
const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
const ABSENT = 'Chromium is not on the PATH, and WHISTLER_CHROMIUM does not name it.';

const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
const executablePath = process.env.WHISTLER_CHROMIUM ?? onPath.find(existsSync);

/**
 * Returns a function that opens a file, or the URL of a server. Its test fails on any console message, error or request
 * for something else.
 * Call it at the top level. Without Chromium, the file's tests are skipped, or fail in CI.
 */
export function useBrowser() {
  let browser: Promise<Browser> | undefined;
  beforeEach(({ skip }) => {
    if (!executablePath && process.env.CI === 'true') throw new Error(ABSENT);
    skip(!executablePath, ABSENT);
  });
  afterAll(async () => (await browser)?.close());
  return async (path, options = {}, expectedFaults = []) => {
    browser ??= chromium.launch({ executablePath, args: FLAGS });
    const isServed = path instanceof URL;
    const viewport = { width: 1280, height: 900 };
    const page = await (await browser).newPage({ viewport, offline: !isServed, ...options });
    const url = (isServed ? path : pathToFileURL(path)).href;
    const isOwn = (other) => (isServed ? other.startsWith(`${path.origin}/`) : other === url);
    const faults = [];
    page.on('console', (message) => faults.push(message.text()));
    page.on('pageerror', (error) => faults.push(error.stack));
    page.on('request', (request) => !isOwn(request.url()) && faults.push(request.url()));
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual(expectedFaults);
    });
    await page.goto(url);
    return page;
  };
}

/** Presses a button, and gives the name and text of the file that it saves. */
export async function download(page, button) {
  // Chromium drops a page's downloads beyond ten in a second.
  const [saved] = await Promise.all([page.waitForEvent('download'), button.click(), setTimeout(120)]);
  return { name: saved.suggestedFilename(), text: readFileSync(await saved.path(), 'utf8') };
}
