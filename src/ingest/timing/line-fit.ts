import type { Seconds } from '../../base/units.ts';

/** How far a device's clock is expected to be off its nominal rate, and the most that is believed. */
const USUAL_DRIFT = 0.01;
const MAX_DRIFT = 0.06;
/** An edge of the cloud of points is taken from about this many, since the outermost alone is chancy. */
const EDGE_POINTS = 8;
const SOFTNESS = 0.25;
const FLOOR_POINTS = 4;
const LEAST_SPREAD: Seconds = 0.002;

/** As two lists of numbers, since a crowd has millions of points, and objects would keep the collector busy. */
export interface Points {
  device: Seconds[];
  /** Host time minus device time. */
  offset: Seconds[];
}

/** Each point's offset once a drift is taken out, lowest first. */
export function levelled({ device, offset }: Points, drift: number): Float64Array {
  const heights = new Float64Array(device.length);
  for (let i = 0; i < device.length; i++) heights[i] = offset[i] - drift * device[i];
  return heights.sort();
}

/** Where along the device's time the points at one edge lie, on average. `side` is 1 for the lower, -1 for the upper. */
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
 * The likeliest drift. At the right one, the promptest points are spread evenly over time; at a wrong one they gather
 * at one end. Where delays have a ceiling, as on a polled radio, the latest points are as good a witness. With little
 * evidence the drift stays near the expected.
 */
export function fitDrift(points: Points, guess: number, expected: number): number {
  const { device } = points;
  if (device.length < 2) return expected;
  const heights = levelled(points, guess);
  const { length } = heights;
  const range = heights[length - 1] - heights[0];
  const usual = heights[length >> 1] - heights[0];
  const hasCeiling = length >= 4 * EDGE_POINTS && range < 2.6 * usual;
  const softness = Math.max(SOFTNESS * (heights[Math.min(EDGE_POINTS, length >> 2)] - heights[0]), 1e-5);
  const middle = device.reduce((sum, time) => sum + time, 0) / length;
  const evidence = (length * USUAL_DRIFT ** 2) / Math.max(hasCeiling ? range : usual, LEAST_SPREAD);

  let [low, high] = [-MAX_DRIFT, MAX_DRIFT];
  const fine = 1e-4 / Math.max(device[length - 1] - device[0], 10);
  // It is seldom far from the guess, so the search strides out from there before it halves.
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
 * The offset of a packet with no delay at all, which lies a little under the promptest that was seen.
 * @param heights From `levelled`.
 * @param blur How long before it was sent a packet's newest reading may have been taken.
 */
export function fitFloor(heights: Float64Array, blur: Seconds): Seconds {
  const { length } = heights;
  if (length < 4 * EDGE_POINTS) return heights[0];
  // The delays near the floor lie about evenly, this far apart, but for the blur, which thins the lowest out.
  const third = Math.floor(length / 3);
  const spacing = (heights[third] - heights[0]) / third;
  const thinned = Math.min(blur, (spacing * length) / 3);
  const expectedAbove = (rank: number): Seconds =>
    rank * spacing < thinned / 2 ? Math.sqrt(2 * thinned * spacing * (rank - 0.2)) : rank * spacing + thinned / 2;
  let sum = 0;
  for (let rank = 1; rank <= FLOOR_POINTS; rank++) sum += heights[rank - 1] - expectedAbove(rank);
  return Math.min(sum / FLOOR_POINTS, heights[0]);
}
