import { onTestFinished } from 'vitest';
import { configOf } from './movement.js';
import { recordingLog } from './scratch.js';

/** Starts one source without a show, and collects the samples that it delivers. */
export function hosted(Source, keys, ...bindings) {
  const [log, samples] = [recordingLog(), []];
  const host = { log, speed: 1, now: () => performance.now() / 1000, deliver: (_, batch) => samples.push(...batch) };
  const source = new Source('s', configOf({ sources: { s: keys } }).sources.s, host, ...bindings);
  onTestFinished(() => source.stop());
  source.start();
  return { source, log, samples };
}
