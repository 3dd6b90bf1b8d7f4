// Simple movements whose timing and quality are known exactly. Each gives the acceleration in the room's axes, in g.
const GRAVITY = 9.81;

/** The acceleration of a reach of 1 m in 1 s that starts and ends at rest, with the least possible jerk. */
const leastJerk = (share) => (share < 0 || share >= 1 ? 0 : 60 * share - 180 * share ** 2 + 120 * share ** 3);
/** The share of such a reach after which it brakes hardest. */
export const HARDEST_BRAKING = 0.5 + Math.sqrt(3) / 6;

/** One reach along a unit vector, which starts at `from`. */
export const reach =
  ({ from, along, metres = 0.4, seconds = 0.3 }) =>
  (time) =>
    along.map((part) => (part * metres * leastJerk((time - from) / seconds)) / seconds ** 2 / GRAVITY);

/** Reaches to and fro, one in each `period` from 1 s on. Each takes `seconds`, and the rest of the period is a hold. */
export const toAndFro =
  ({ period = 0.8, along = [1, 0, 0], ...shape }) =>
  (time) => {
    const count = Math.max(0, Math.floor((time - 1) / period));
    return reach({ from: 1 + count * period, along: along.map((part) => (count % 2 ? -part : part)), ...shape })(time);
  };

/** An even bounce, which starts at 1 s and is at its lowest half a period later. `size` may vary with time. */
export const bounce =
  (size, hertz = 2) =>
  (time) => [0, 0, time < 1 ? 0 : -(size.call ? size(time) : size) * Math.cos(2 * Math.PI * hertz * (time - 1))];
