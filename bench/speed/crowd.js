import { setTimeout as sleep } from 'node:timers/promises';
import { Engine, parseConfig } from '../../dist/index.js';
import { batchesOf, quantile, startShow, timed } from '../support/measure.js';
import { report } from '../support/report.js';

const [WARM_UP, SECONDS] = [4, 15];

/** The engine alone, fed in real time with the end of the solos and the unison. */
async function paced(title, dancers, limb) {
  const batches = batchesOf(dancers, WARM_UP + SECONDS, limb, 27);
  const engine = new Engine(parseConfig({ version: 1 }));
  const frames = [];
  const begin = performance.now();
  for (const [n, batch] of batches.entries()) {
    if (begin + 10 * n > performance.now()) await sleep(begin + 10 * n - performance.now());
    const ms = timed(() => {
      for (const sample of batch) engine.push(sample);
      engine.advance(batch[0].time + 0.001);
    });
    if (n >= 100 * WARM_UP) frames.push(ms);
  }
  report(title, {
    pairs: engine.layout.pairs.length,
    core: frames.reduce((a, b) => a + b) / SECONDS / 1000,
    median: quantile(frames, 0.5),
    p99: quantile(frames, 0.99),
    longest: quantile(frames, 1),
    'over 5 ms': frames.filter((ms) => ms > 5).length,
  });
}

export default async function crowd() {
  await paced('64 x 4 sensors, ms a frame', 64);
  await paced('500 x 1 sensor, ms a frame', 500, 'leftArm');
  const show = await startShow({ sources: { demo: { type: 'simulate', dancers: 64 } } });
  await sleep(30_000);
  const before = await show.status();
  const core = await show.load(10);
  report('tutti run, with 64 simulated dancers', {
    core,
    stalls: (await show.status()).counters.stalls - before.counters.stalls,
  });
  await show.stop();
}
