// Runs the benchmarks of speed and endurance. docs/performance.md has the figures and the method.
import { cpus } from 'node:os';
import { wanted } from './support/report.js';

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0].model}`);
for (const part of [
  'engine',
  'envelope',
  'analyze',
  'seek',
  'latency',
  'subscribers',
  'crowd',
  'styles',
  'audience',
  'idle',
  'dashboard',
  'audio-render',
  'audio-latency',
  'audio-blocks',
  'audio-track',
  'soak',
])
  if (wanted(part)) await (await import(`./speed/${part}.js`)).default();
