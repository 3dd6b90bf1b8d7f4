import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { finish, folder, MAIN, quantile, startShow } from '../support/measure.js';
import { report } from '../support/report.js';

export default async function seek() {
  const take = process.argv.find((word) => word.endsWith('.csv')) ?? join(folder, 'hour.csv');
  if (take.startsWith(folder)) await finish(MAIN, ['simulate', '--seconds', 3600], take);
  const show = await startShow({ sources: { take: { type: 'replay', files: [take] } } });
  await sleep(2000);
  const waits = [];
  for (const seconds of [3500, 100, 1800, 3000, 900, 2400, 10]) {
    const requestedAt = performance.now();
    await fetch(`${show.url}/api/seek`, { method: 'POST', body: JSON.stringify({ seconds }) });
    const hasArrived = ({ position }) => position > seconds && position < seconds + 5;
    while (!hasArrived((await show.status()).sources[0].playback)) await sleep(5);
    waits.push(performance.now() - requestedAt);
  }
  await show.stop();
  report('seek in an hour of 20 sensors, ms', { median: quantile(waits, 0.5), longest: quantile(waits, 1) });
}
