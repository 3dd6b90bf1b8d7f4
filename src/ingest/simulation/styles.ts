import { subSeed } from '../../base/random.ts';
import type { Seconds } from '../../base/units.ts';
import { LimbPhrase, type Pose } from './phrase.ts';
import { BEAT, type Style } from './piece.ts';

const wave = (time: Seconds, beats: number, phase = 0): number =>
  Math.sin(2 * Math.PI * (time / (beats * BEAT) + phase));

/**
 * Returns one limb's poses in a movement style. Limbs are numbered from the left arm, and the odd ones are on the
 * right.
 */
export function styleMotion(manner: Style, seed: number, limb: number, isLeg: boolean): (time: Seconds) => Pose {
  const side = limb % 2 === 0 ? 1 : -1;
  if (manner === 'sway')
    return (time) => ({
      swing: (isLeg ? 0.05 : 0.25) * wave(time, 4, 0.25),
      lift: (isLeg ? 0.2 : 0.7) * wave(time, 4) + (isLeg ? 0 : 0.4 * side),
      twist: 0.4 * wave(time, 4, 0.1),
      jolt: 0,
      bounce: 0.03 * wave(time, 2),
    });
  if (manner === 'march')
    return (time) => ({
      swing: side * (isLeg ? -0.6 : 0.8) * wave(time, 2),
      lift: 0,
      twist: 0.15 * side * wave(time, 2, 0.2),
      jolt: 0,
      bounce: 0.35 * wave(time, 1),
    });
  // The storm style is improvised: it differs for each dancer and never repeats.
  const phrase = new LimbPhrase(subSeed(seed, 7), limb, isLeg);
  return (time) => ({ ...phrase.poseAt(1.4 * time), jolt: 0 });
}
