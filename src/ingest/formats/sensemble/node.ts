import { clamp, type Seconds } from '../../../base/units.ts';
import type { Reading } from '../../sample.ts';
import type { Motion } from '../format.ts';
import type { DecodeOptions } from '../options.ts';

export const MAX_NODE = 25;
/** The basestation asks every node for a sample this often. */
export const TICK: Seconds = 0.01;
const ZERO = 2048;
// Nominal: the nodes were never calibrated.
const ACCEL_RANGE = 10;
const GYRO_RANGE = 1200;

export const isNode = (id: number): boolean => Number.isInteger(id) && id >= 1 && id <= MAX_NODE;
export const isCount = (value: number): boolean => value >= 0 && value < 4096;

/** @param counts Six inertial values, then up to four capacitive ones, of 12 bits each. */
export function nodeReading(node: number, counts: readonly number[], { nodes }: DecodeOptions): Reading {
  const { accelRange = ACCEL_RANGE, gyroRange = GYRO_RANGE } = nodes?.[node] ?? {};
  const values = counts.slice(0, 6).map((count, i) => ((count - ZERO) / ZERO) * (i < 3 ? accelRange : gyroRange));
  if (counts.length <= 6) return { values };
  return { values, extras: Object.fromEntries(counts.slice(6).map((count, i) => [`cap${i + 1}`, count])) };
}

/** Returns the readings of simulated nodes 1, 2, ... at a tick. They are too far apart to sense each other. */
export const simulatedCounts = (motions: Motion[], tick: number): number[][] =>
  motions.map((motion, node) => [
    ...motion(tick * TICK).map((value, i) =>
      clamp(Math.round(ZERO + (ZERO * value) / (i < 3 ? ACCEL_RANGE : GYRO_RANGE)), 0, 4095),
    ),
    ...[0, 1, 2, 3].map((channel) => 300 + 7 * node + 11 * channel),
  ]);
