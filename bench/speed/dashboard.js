import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import { loadConfig } from '../../dist/index.js';
import { inBench, quantile, startShow } from '../support/measure.js';
import { report } from '../support/report.js';

const animationIntervals = (page) =>
  page.evaluate(async () => {
    const times = [performance.now()];
    while (times.at(-1) - times[0] < 5000) times.push(await new Promise(requestAnimationFrame));
    return times.slice(2).map((time, i) => time - times[i + 1]);
  });

export default async function dashboard() {
  const { mappings } = (await loadConfig(inBench('../config/sensemble.json'))).written;
  const outputs = { synth: { type: 'midi', port: false } };
  const show = await startShow({ sources: { demo: { type: 'simulate', dancers: 25 } }, outputs, mappings });
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
    args: ['--disable-gpu'],
  });
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  const devTools = await page.context().newCDPSession(page);
  const megabytes = async () => {
    await devTools.send('HeapProfiler.collectGarbage');
    return (await devTools.send('Runtime.getHeapUsage')).usedSize / 2 ** 20;
  };
  await page.goto(show.url);
  await sleep(30_000);
  for (const name of ['Timing', 'Sensors', 'Music', 'Stage']) {
    await page.getByRole('link', { name }).click();
    const times = await animationIntervals(page);
    report(`dashboard, 25 dancers: ${name}`, { 'frames a second': times.length / 5, 'p99 ms': quantile(times, 0.99) });
  }
  await page.getByRole('button', { name: 'Turn sound on' }).click();
  await sleep(72_000);
  // The readings are one whole loop of the piece apart, so that the page shows the same things at each.
  const heap = [await megabytes(), await sleep(72_000).then(megabytes), await sleep(72_000).then(megabytes)];
  report("dashboard's heap with sound, MB", { first: heap[0], 'after 72 s': heap[1], 'after 144 s': heap[2] });
  await Promise.all([browser.close(), show.stop()]);
}
