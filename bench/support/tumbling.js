// Generates movement whose orientation is known exactly, and the readings that a sensor would give for it.
import { seeded } from '../../src/base/random.ts';

const RADIANS = Math.PI / 180;
const DELTA = 1e-3;

// Quaternions are [w, x, y, z]. This arithmetic is the reference, so it shares nothing with the product's.
export const times = ([a, b, c, d], [w, x, y, z]) => [
  a * w - b * x - c * y - d * z,
  a * x + b * w + c * z - d * y,
  a * y - b * z + c * w + d * x,
  a * z + b * y - c * x + d * w,
];
export const inverse = ([w, x, y, z]) => [w, -x, -y, -z];
export const rotated = (q, vector) => times(times(q, [0, ...vector]), inverse(q)).slice(1);
export const about = (axis, degrees) => [
  Math.cos((degrees * RADIANS) / 2),
  ...axis.map((part) => (part / Math.hypot(...axis)) * Math.sin((degrees * RADIANS) / 2)),
];
export const UP = [0, 0, 1];
export const wrapped = (degrees) => degrees - 360 * Math.round(degrees / 360);
/** The difference between two orientations, in degrees: `tilt` from the vertical, and `turn` around it. */
export function between(a, b) {
  const [w, , , z] = times(a, inverse(b));
  return {
    tilt: (2 * Math.acos(Math.min(1, Math.hypot(w, z)))) / RADIANS,
    turn: wrapped((2 * Math.atan2(z, w)) / RADIANS),
  };
}

/**
 * The six axes of a sensor, as a function of time.
 * @param attitudeAt The rotation from the sensor's axes to the room's.
 * @param accelAt Its acceleration in the room, in g, without gravity.
 */
export const sensed =
  (attitudeAt, accelAt = () => [0, 0, 0]) =>
  (time) => {
    const [x, y, z] = accelAt(time);
    const [, ...half] = times(inverse(attitudeAt(time - DELTA)), attitudeAt(time + DELTA));
    return [...rotated(inverse(attitudeAt(time)), [x, y, z + 1]), ...half.map((part) => part / DELTA / RADIANS)];
  };

/** Adds a cheap sensor's errors to a motion: noise, a gyroscope bias in deg/s, and a gyroscope scale error. */
export function flawed(motion, { bias = [0, 0, 0], scale = 1, seed = 1 } = {}) {
  const random = seeded(seed);
  const noise = () => (random() + random() - 1) * Math.sqrt(6);
  return (time) =>
    motion(time).map((value, i) => (i < 3 ? value + 0.008 * noise() : scale * value + bias[i - 3] + 0.4 * noise()));
}

/**
 * A wrist that is still for 3 s, and then swings around all axes at the end of an arm, while the dancer turns both
 * ways.
 */
export function dancedWrist(seed) {
  const random = seeded(seed);
  const curve = (size, fastest) => {
    const waves = Array.from({ length: 6 }, () => [2 * Math.PI * fastest * (0.15 + 0.85 * random()), 7 * random()]);
    return (time) => {
      const share = Math.min(1, Math.max(0, time - 3));
      const fadeIn = share ** 3 * (10 - 15 * share + 6 * share * share);
      return fadeIn * size * waves.reduce((sum, [w, phase]) => sum + Math.sin(w * time + phase), 0);
    };
  };
  const [facing, swing, lift, twist] = [curve(120, 0.2), curve(22, 1.5), curve(18, 1.5), curve(25, 2)];
  const strap = about([random() - 0.5, random() - 0.5, random() - 0.5], 360 * random());
  const armAt = (time) =>
    [about(UP, facing(time)), about([1, 0, 0], swing(time)), about([0, 1, 0], lift(time))].reduce(times);
  const attitudeAt = (time) => [armAt(time), about(UP, twist(time)), strap].reduce(times);
  const accelAt = (time) => {
    const [before, now, after] = [-DELTA, 0, DELTA].map((off) => rotated(armAt(time + off), [0, 0, -0.55]));
    return now.map((value, i) => (before[i] - 2 * value + after[i]) / DELTA ** 2 / 9.81);
  };
  return { attitudeAt, accelAt, motion: sensed(attitudeAt, accelAt) };
}
