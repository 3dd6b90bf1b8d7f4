import { expect, onTestFinished, test } from 'vitest';
import { Show } from '../../src/show/show.ts';
import { configOf } from '../support/movement.js';
import { until } from '../support/processes.js';
import { recordingLog, scratch } from '../support/scratch.js';

/** Collects uncaught errors in place of the test runner, as the `run` command does. */
function catchUncaught() {
  const [errors, listeners] = [[], process.listeners('uncaughtException')];
  process.removeAllListeners('uncaughtException').on('uncaughtException', (error) => errors.push(error.message));
  onTestFinished(() => {
    process.removeAllListeners('uncaughtException');
    for (const listener of listeners) process.on('uncaughtException', listener);
  });
  return errors;
}

const take = () => ['time,ax,ay,az', ...Array.from({ length: 500 }, (_, n) => `${n / 100},0,0,1`)].join('\n');

test.for([
  ['simulation', () => ({ type: 'simulate', dancers: 1 })],
  ['replay', () => ({ type: 'replay', files: [scratch().write('take.csv', take())], loop: true })],
])('exceptions in frames are reported, and do not end a %s', async ([, source]) => {
  const [errors, log] = [catchUncaught(), recordingLog()];
  const show = new Show(configOf({ sources: { s: source() } }), log);
  onTestFinished(() => show.stop());
  // Some of these frames are run from within the source's own reading.
  const fail = () => {
    if (show.counters.frames <= 100) throw new Error('a broken frame');
  };
  show.listeners.add({ tick: fail });
  await show.start();
  await until(() => show.counters.frames > 150);
  expect([show.sources.get('s').status().state, log.warnings]).toEqual(['running', []]);
  expect(errors).toEqual(Array(100).fill('a broken frame'));
});
