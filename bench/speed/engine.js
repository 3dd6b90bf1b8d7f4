import { Engine, parseConfig } from '../../dist/index.js';
import { batchesOf, quantile, timed } from '../support/measure.js';
import { report } from '../support/report.js';

const SECONDS = 72;

export default function engine() {
  const batches = batchesOf(5, SECONDS);
  const runs = Array.from({ length: 9 }, () => {
    const engine = new Engine(parseConfig({ version: 1 }));
    return timed(() => {
      for (const batch of batches) for (const sample of batch) engine.push(sample);
      engine.end();
    });
  });
  report('engine, 5 x 4 sensors: times real time', {
    median: (1000 * SECONDS) / quantile(runs, 0.5),
    first: (1000 * SECONDS) / runs[0],
  });
}
