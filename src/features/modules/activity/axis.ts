/** Another axis takes over when it is this much more active. */
const TAKEOVER = 1.25;

/**
 * The most active of six axes, as its place in `AXES`, which is also its label. NaN in stillness.
 * @param current The answer last time.
 */
export function predominantAxis(profile: Float64Array, at: number, current: number, still: number): number {
  let best = Number.NaN;
  let most = still;
  for (let axis = 0; axis < 6; axis++) {
    const activity = profile[at + axis] * (axis === current ? TAKEOVER : 1);
    if (activity > most) {
      most = activity;
      best = axis;
    }
  }
  return best;
}
