import { seeded } from '../../src/base/random.ts';
import { wax3 } from '../../src/ingest/formats/wax/wax3.ts';
import { SampleReader } from '../../src/ingest/reader.ts';
import { wax3Node } from '../../test/support/packets.js';
import { quantile } from '../support/dances.js';

/**
 * Simulates a live WAX3 whose clock is 1.5% off, with packets up to 100 ms late and 3% lost. Each run is scored by the
 * 95th percentile of the error in its samples' times after 10 s, in ms.
 */
export function scoreClock(node) {
  const runs = Array.from({ length: 20 }, (_, seed) => {
    const reader = new SampleReader(wax3, { name: 'port' });
    const conditions = {
      device: 1,
      motion: () => [0, 0, 1],
      random: seeded(seed),
      drift: seed % 2 ? 0.015 : -0.015,
      late: 0.1,
      loss: 0.03,
    };
    const errors = wax3Node({ ...conditions, ...node }).flatMap(({ time, bytes, times }) => {
      const samples = reader.write(bytes, time);
      return time > 10 ? times.map((truth, i) => 1000 * Math.abs((samples[i]?.time ?? Infinity) - truth)) : [];
    });
    return quantile(errors, 0.95);
  });
  return { median: quantile(runs, 0.5), worst: quantile(runs, 1) };
}
