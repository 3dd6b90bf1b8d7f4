import { median } from '../../../base/units.ts';
import { stated } from '../../physics/declared-units.ts';
import type { Observation } from '../observation.ts';
import { ACCEL_UNITS, GYRO_UNITS, TIME_UNITS } from '../units.ts';
import { isObject, type Json, numberIn, textIn, vectorIn } from './senders.ts';

const UNITS = { accel: stated(ACCEL_UNITS['m/s2']), gyro: stated(GYRO_UNITS['deg/s']) };
const LISTS = [
  ['ArrayAcc', 'accel'],
  ['ArrayGyro', 'gyro'],
] as const;
const MAX_DEPTH = 6;

/** Readings of one kind, of which only the first has a timestamp. */
export interface Batch {
  id: string | undefined;
  part: 'accel' | 'gyro';
  stamp: number;
  vectors: unknown[];
}

/** Searches the JSON for batches, since each Movesense app nests them differently. */
export function batchesIn(value: unknown, id?: string, depth = 0): Batch[] {
  if (typeof value !== 'object' || value === null || depth > MAX_DEPTH) return [];
  const json: Json = isObject(value) ? value : {};
  const own = textIn(json.Uri)?.match(/\d{9,}/)?.[0] ?? id;
  const stamp = numberIn(json.Timestamp);
  const batches = LISTS.flatMap(([key, part]) => {
    const vectors = json[key];
    return Array.isArray(vectors) && stamp !== undefined ? [{ id: own, part, stamp, vectors }] : [];
  });
  return batches.length > 0 ? batches : Object.values(value).flatMap((inner) => batchesIn(inner, own, depth + 1));
}

/**
 * Gives times to one sensor's readings of one kind, using the median interval between its batches.
 * @param rate The rate to use if there is only one batch.
 */
export function observationsOfBatches(batches: Batch[], rate: number | undefined): Observation[] {
  const steps = batches.slice(1).map(({ stamp }, i) => (stamp - batches[i].stamp) / batches[i].vectors.length);
  const step = median(steps.filter((each) => each > 0));
  // Its clock counts milliseconds, or on newer firmware microseconds.
  const tick = step > 500 ? TIME_UNITS.us : TIME_UNITS.ms;
  const period = step * tick || 1 / (rate ?? Number.NaN);
  return batches.flatMap(({ id, part, stamp, vectors }) =>
    vectors.map((vector, i) => ({
      id,
      time: numberIn(stamp * tick + i * period),
      [part]: vectorIn(vector),
      units: UNITS,
    })),
  );
}
