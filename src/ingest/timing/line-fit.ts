import type { Seconds } from '../../base/units.ts';

/** The typical and the largest accepted deviation of a device's clock from its nominal rate. */
const USUAL_DRIFT = 0.01;
const MAX_DRIFT = 0.06;
/** An edge of the point cloud is estimated from about this many points, since the outermost one alone is noisy. */
const EDGE_POINTS = 8;
const SOFTNESS = 0.25;
const FLOOR_POINTS = 4;
const LEAST_SPREAD: Seconds = 0.002;

/**
 * Points are stored as two arrays of numbers: a large audience has millions, and objects would load the garbage
 * collector.
 */
export interface Points {
  device: Seconds[];
  /** Host time minus device time. */
  offset: Seconds[];
}

/** Returns each point's offset with the drift removed, sorted in ascending order. */
export function removeDrift({ device, offset }: Points, drift: number): Float64Array {
  const heights = new Float64Array(device.length);
  for (let i = 0; i < device.length; i++) heights[i] = offset[i] - drift * device[i];
  return heights.sort();
}

/** Returns the mean device time of the points at one edge. `side` is 1 for the lower edge and -1 for the upper. */
function centreOfEdge({ device, offset }: Points, drift: number, side: number, softness: Seconds): Seconds {
  let edge = Infinity;
  for (let i = 0; i < device.length; i++) {
    const height = side * (offset[i] - drift * device[i]);
    if (height < edge) edge = height;
  }
  let sum = 0;
  let weights = 0;
  for (let i = 0; i < device.length; i++) {
    const depth = side * (offset[i] - drift * device[i]) - edge;
    if (!(depth < 8 * softness)) continue;
    const weight = Math.exp(-depth / softness);
    sum += weight * device[i];
    weights += weight;
  }
  return sum / weights;
}

/**
 * Returns the most likely drift. At the right drift, the least delayed points are spread evenly over time, and at a
 * wrong one they gather at one end. Where delays have an upper limit, as on a polled radio, the most delayed points are
 * used in the same way. With little evidence, the result stays near the expected drift.
 */
export function fitDrift(points: Points, guess: number, expected: number): number {
  const { device } = points;
  if (device.length < 2) return expected;
  const heights = removeDrift(points, guess);
  const { length } = heights;
  const range = heights[length - 1] - heights[0];
  const usual = heights[length >> 1] - heights[0];
  const hasCeiling = length >= 4 * EDGE_POINTS && range < 2.6 * usual;
  const softness = Math.max(SOFTNESS * (heights[Math.min(EDGE_POINTS, length >> 2)] - heights[0]), 1e-5);
  const middle = device.reduce((sum, time) => sum + time, 0) / length;
  const evidence = (length * USUAL_DRIFT ** 2) / Math.max(hasCeiling ? range : usual, LEAST_SPREAD);

  let [low, high] = [-MAX_DRIFT, MAX_DRIFT];
  const fine = 1e-4 / Math.max(device[length - 1] - device[0], 10);
  // The result is usually close to the guess, so the search takes growing steps from there before it bisects.
  for (let drift = guess, stride = 0.9 * fine; high - low > fine; stride *= 4) {
    const opposite = hasCeiling ? centreOfEdge(points, drift, -1, softness) : middle;
    const pull = evidence * (opposite - centreOfEdge(points, drift, 1, softness)) + expected - drift;
    if (pull > 0) low = drift;
    else high = drift;
    drift = pull > 0 ? Math.min(drift + stride, (low + high) / 2) : Math.max(drift - stride, (low + high) / 2);
  }
  return (low + high) / 2;
}

/**
 * Estimates the offset of a packet with no delay at all, which is a little below the least delayed one observed.
 * @param heights The result of `removeDrift`.
 * @param sampleJitter How long before a packet was sent its newest reading may have been taken.
 */
export function fitFloor(heights: Float64Array, sampleJitter: Seconds): Seconds {
  const { length } = heights;
  if (length < 4 * EDGE_POINTS) return heights[0];
  // The lowest delays are about evenly spaced, except that the sampling jitter makes the very lowest rarer.
  const third = Math.floor(length / 3);
  const spacing = (heights[third] - heights[0]) / third;
  const thinned = Math.min(sampleJitter, (spacing * length) / 3);
  const expectedAbove = (rank: number): Seconds =>
    rank * spacing < thinned / 2 ? Math.sqrt(2 * thinned * spacing * (rank - 0.2)) : rank * spacing + thinned / 2;
  let sum = 0;
  for (let rank = 1; rank <= FLOOR_POINTS; rank++) sum += heights[rank - 1] - expectedAbove(rank);
  return Math.min(sum / FLOOR_POINTS, heights[0]);
}
