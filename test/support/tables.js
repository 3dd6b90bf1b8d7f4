// Writes one movement as tables in any layout, reads them, and compares the result with the movement.
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { expect } from 'vitest';
import { readTake } from '../../src/ingest/files/take.ts';
import { recordingLog, scratch } from './scratch.js';
import { times, tumbling } from './tumbling.js';

export const [ROWS, EPOCH] = [200, 1_700_000_000_000];
export const NONE = [Number.NaN, Number.NaN, Number.NaN];

/** Four seconds at 50 Hz. `a`, `l` and `v` are acceleration, its linear part and gravity; `w` is rotation. */
export function moment(n, phase) {
  const { accel, linear, gravity, gyro } = tumbling(n / 50, phase);
  const [a, l, v, w] = [accel, linear, gravity, gyro].map(
    (values) => (factor, digits) => times(values, factor ?? 1, digits),
  );
  return { n, t: n / 50, ms: 20 * n, clock: `10:21:${(n / 50).toFixed(3).padStart(6, '0')}`, a, l, v, w };
}
export const each = (row, phase) => Array.from({ length: ROWS }, (_, n) => row(moment(n, phase), moment(n, 2)));
export const csv = (head, row, delimiter = ',') =>
  `${[head, ...each((...moments) => [row(...moments)].flat(2).join(delimiter))].join('\n')}\n`;
export const xyz = (pattern, delimiter = ',') =>
  [...'XYZ'].map((axis) => pattern.replace('#', axis).replace('%', axis.toLowerCase())).join(delimiter);

export async function read(contents, options) {
  const [files, log, samples] = [scratch(), recordingLog(), []];
  for (const [name, text] of Object.entries(typeof contents === 'string' ? {} : contents)) {
    mkdirSync(dirname(files.path(`take/${name}`)), { recursive: true });
    files.write(`take/${name}`, text);
  }
  const path = typeof contents === 'string' ? files.write('take.csv', contents) : files.path('take');
  for await (const batch of readTake([path], { log, describes: true, ...options })) samples.push(...batch);
  return { samples, ...log };
}

export function expectMovement(samples, sensor, { phase, part = 'accel', turns = true } = {}) {
  const own = samples.filter((sample) => sample.sensor === sensor);
  const truths = each(({ t }) => tumbling(t, phase));
  const misses = own.flatMap(({ time, values }, n) => [
    1000 * (time - own[0].time - n / 50),
    ...truths[n][part].map((value, axis) => 100 * (values[axis] - value)),
    ...(turns ? truths[n].gyro.map((value, axis) => values[3 + axis] - value) : []),
  ]);
  expect(own).toHaveLength(ROWS);
  // A millisecond, a hundredth of a g, a degree a second.
  expect(Math.max(...misses.map(Math.abs))).toBeLessThan(1);
  if (!turns) expect(own[0].values.slice(3)).toEqual(NONE);
}
