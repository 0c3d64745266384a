import { pathToFileURL } from 'node:url';
import { chromium, type Browser, type Page } from 'playwright-core';
import { needChromium } from './needs.js';

/** A headless Chromium that reaches loopback and local files only. Close it in `after`. */
export function launchBrowser(context: Mocha.Context): Promise<Browser> {
  return chromium.launch({
    executablePath: needChromium(context),
    // Chromium refuses to run as root with its sandbox on. Turning it off passes --no-sandbox.
    chromiumSandbox: process.getuid?.() !== 0,
    args: [
      '--disable-background-networking',
      '--disable-component-update',
      '--no-pings',
      // Without a graphics card, Chromium would emulate one.
      '--disable-gpu',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost',
    ],
  });
}

export interface Visit {
  page: Page;
  /** Console errors, uncaught exceptions and requests that would leave the machine, as they happen. */
  problems: string[];
}

/** Opens a local file, or an `http://` address on loopback, in a window of this width. */
export async function visit(browser: Browser, target: string, width = 1280): Promise<Visit> {
  const page = await browser.newPage({ viewport: { width, height: 900 } });
  const problems: string[] = [];
  page.on('console', (message) => {
    if (message.type() === 'error') problems.push(`console error: ${message.text()}`);
  });
  page.on('pageerror', (error) => problems.push(`exception: ${error.message}`));
  page.on('request', (request) => {
    const { hostname } = new URL(request.url());
    if (!['', '127.0.0.1', 'localhost'].includes(hostname)) problems.push(`outside request: ${request.url()}`);
  });
  await page.goto(target.startsWith('http://') ? target : pathToFileURL(target).href);
  return { page, problems };
}
