import { seeded } from '../../src/base/random.ts';
import { framesWith, measure, quantile, shareOf, wandering } from '../support/dances.js';
import { retimed } from '../support/staging.js';

/** Returns a test of whether a tempo is within 4% of the true one, its half or its double. */
export const isTempo = (truth) => (tempo) => [0.5, 1, 2].some((ratio) => Math.abs(tempo / truth / ratio - 1) <= 0.04);

/** The share of frames with the right tempo, leaving out the first ten seconds. */
export function scoreTempo(dancers, truth) {
  const { '/ensemble/tempo': ensemble, ...own } = measure(dancers, ['/ensemble/tempo', '/dancer/*/tempo']);
  return {
    ensemble: shareOf(ensemble.slice(1000), isTempo(truth)),
    dancer: shareOf(
      Object.values(own).flatMap((tempos) => tempos.slice(1000)),
      isTempo(truth),
    ),
  };
}

/** Speeds the dancer up by a quarter after 20 s, and returns the seconds until the tempo has followed. */
export function scoreChange(dancer, truth) {
  const tempos = measure({ a: retimed(dancer, (n) => (n < 2000 ? 1 : 1.25)) }, ['/ensemble/tempo'])['/ensemble/tempo'];
  const found = tempos.slice(2000).findIndex(isTempo(1.25 * truth));
  return found < 0 ? Infinity : found / 100;
}

/** The share of frames in which a tempo is wrongly reported for smooth random movement. */
export function scoreNoPulse(seed, limbs) {
  const random = seeded(seed);
  const limb = () => {
    const axes = [11, 17, 29, 13, 19, 31].map((every) => {
      const [curve, pace] = [wandering(random, 1000), wandering(random, 37)];
      let at = 0;
      return () => {
        at += (1000 / every) * Math.exp(0.6 * pace(Math.floor((at * every) / 1000)));
        return curve(at);
      };
    });
    return Array.from({ length: 6000 }, () => axes.map((next, i) => next() * (i < 3 ? 0.5 : 120) + Number(i === 2)));
  };
  const dancer = Object.fromEntries(limbs.map((name) => [name, limb()]));
  return shareOf(measure({ a: dancer }, ['/dancer/a/tempo'])['/dancer/a/tempo'], (tempo) => tempo !== null);
}

/** Compares the beats from frame `from` to frame `to` with the true beats, one every 60 frames. Errors are in ms. */
export function scoreBeats(dancers, from, to) {
  const beats = framesWith(measure(dancers, ['/ensemble/beat'])['/ensemble/beat']).filter((n) => n >= from && n < to);
  const errors = beats.map((n) => 10 * (n - 60 * Math.round(n / 60)));
  return {
    found: beats.length / ((to - from) / 60),
    bias: quantile(errors, 0.5),
    p90: quantile(errors.map(Math.abs), 0.9),
  };
}
