import { follower, lengthOf, mapLimbs, measure, quantile, shareOf } from '../support/dances.js';

/** Lags are scored from this frame on. */
const SETTLED_FRAME = 200;

/** Scores the lag between each person and a delayed imitation of them, and the false lags with unrelated people. */
export function scoreLag(people, { method = 'tracked', wear = (dancer) => dancer } = {}) {
  const lagOf = (a, b) => measure({ a: wear(a), b: wear(b) }, ['/pair/a/b/lag'], { lag: { method } })['/pair/a/b/lag'];
  const delayed = (dancer, by) => mapLimbs(dancer, (frames) => frames.map((_, n) => frames[Math.max(0, n - by(n))]));
  const [errors, unrelated, followSeconds, releaseSeconds] = [[], [], [], []];
  people.forEach((person, i) => {
    const [other, stranger] = [1, 2].map((k) => people[(i + 2 * k) % people.length]);
    const copy = follower(person, other, i);
    const [ahead, behind] = [
      lagOf(
        delayed(person, () => 15),
        copy,
      ),
      lagOf(
        person,
        delayed(copy, () => 40),
      ),
    ];
    for (const [lags, truth] of [
      [ahead, -150],
      [behind, 400],
    ])
      errors.push(...lags.slice(SETTLED_FRAME).map((lag) => (lag === null ? null : Math.abs(lag - truth))));
    unrelated.push(...lagOf(person, other).slice(SETTLED_FRAME), ...lagOf(person, stranger).slice(SETTLED_FRAME));

    const step = (n) => 30 * (Math.floor(n / 500) % 2);
    const stepped = lagOf(person, delayed(copy, step));
    for (let at = 500; at + 500 < stepped.length; at += 500) {
      const found = stepped.slice(at, at + 500).findIndex((lag) => lag !== null && Math.abs(lag - 10 * step(at)) <= 80);
      followSeconds.push(found < 0 ? 5 : found / 100);
    }
    const stopsFollowing = mapLimbs(copy, (frames, limb) => [
      ...frames.slice(0, 1000),
      ...stranger[limb].slice(1000, lengthOf(copy)),
    ]);
    releaseSeconds.push(lagOf(person, stopsFollowing).slice(1000).indexOf(null) / 100);
  });
  return {
    right: shareOf(errors, (error) => error !== null && error <= 100),
    wrong: shareOf(
      errors.filter((error) => error !== null),
      (error) => error > 150,
    ),
    false: shareOf(unrelated, (lag) => lag !== null),
    follow: quantile(followSeconds, 0.5),
    release: quantile(releaseSeconds, 0.5),
  };
}

export const oneSensor = ({ rightArm }) => ({ rightArm });
export const noGyro = (dancer) =>
  mapLimbs(dancer, (frames) => frames.map(([x, y, z]) => [x, y, z, Number.NaN, Number.NaN, Number.NaN]));
