// Starts an installed `tutti`, and fails unless its dashboard shows five dancers and then a solo.
import { strictEqual } from 'node:assert';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chromium } from 'playwright-core';

const tutti = spawn(process.argv[2], ['--port', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
process.on('exit', () => tutti.kill());
const [url] = String(await once(tutti.stdout, 'data')).match(/http\S+/);
const args = ['--disable-gpu', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
const browser = await chromium.launch({ executablePath: '/usr/bin/chromium', args });
const page = await browser.newPage();
await page.goto(url);
await page.getByText('Solo', { exact: true }).waitFor({ timeout: 120_000 });
strictEqual(await page.locator('.figures > li').count(), 5);
await browser.close();
tutti.kill();
