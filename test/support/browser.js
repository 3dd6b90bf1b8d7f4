import { chromium } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { needProgram } from './needs.js';

/** A page in real Chromium that can reach only loopback. An error in its scripts fails the test. */
export async function openPage(context, url, options = {}) {
  const args = ['--no-sandbox', '--disable-gpu', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
  const browser = await chromium.launch({ executablePath: needProgram(context, 'chromium'), args });
  const page = await browser.newPage({ ignoreHTTPSErrors: true, viewport: { width: 1366, height: 800 }, ...options });
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.setDefaultTimeout(60_000);
  onTestFinished(async () => {
    await browser.close();
    expect(errors).toEqual([]);
  });
  if (url) await page.goto(url);
  return page;
}
