import { expect, test } from 'vitest';
import { seeded } from '../../../src/base/random.ts';
import { ClockFit } from '../../../src/ingest/timing/clock-fit.ts';

/** How long after a lasting step of 20 ms the fit is last more than 5 ms out. */
function recovery(seed) {
  const [fit, random, stepAt] = [new ClockFit(), seeded(seed), 200];
  let lastOut = stepAt;
  for (let device = 0; device < stepAt + 150; device += 1 / 30) {
    const host = 1.00005 * device + (device > stepAt ? 0.02 : 0);
    fit.observe(device, host - 0.01 * Math.log(1 - random()));
    if (Math.abs(fit.hostTime(device) - host) > 0.005) lastOut = device;
  }
  return lastOut - stepAt;
}

test('a clock that has changed for good is followed within a minute and a half', () => {
  expect([1, 2, 3, 4].reduce((sum, seed) => sum + recovery(seed), 0) / 4).toBeLessThan(90);
});
