// Makes training examples and test moves for styles from the basic moves of AIST++. See docs/styles.md.
import { seeded } from '../../src/base/random.ts';
import { Quaternion } from '../../src/features/math/quaternion.ts';
import { takesOf, WEARINGS } from './aist.js';
import { lengthOf, mapLimbs } from './dances.js';

/** The held-out genres: nothing was tuned or fitted on them. */
export const JUDGED = ['JB', 'MH'];

const normal = (random) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
const unique = (values) => [...new Set(values)].sort();

/** A random rotation of about `degrees` around each axis. Without `degrees`, every rotation is equally likely. */
export function anyTurn(random, degrees) {
  const [w, ...axis] = [0, 1, 2, 3].map(() => normal(random));
  if (degrees === undefined) return new Quaternion().set(w, ...axis);
  return new Quaternion().set(1, ...axis.map((part) => (part * degrees * Math.PI) / 360));
}

/** The same movement, with each sensor rotated on its limb by `rotationOf(limb)`. */
export const strapped = (dancer, rotationOf) =>
  mapLimbs(dancer, (frames, limb) => {
    const rotation = rotationOf(limb);
    return frames.map((values) => {
      const [accel, gyro] = [values.slice(0, 3), values.slice(3)];
      rotation.rotate(accel);
      rotation.rotate(gyro);
      return [accel[0], accel[1], accel[2], gyro[0], gyro[1], gyro[2]];
    });
  });

/** The same movement with more or less force: its rotation, and its acceleration about the mean, times `factor`. */
export const forced = (dancer, factor) =>
  mapLimbs(dancer, (frames) => {
    const means = frames[0].map((_, i) => (i < 3 ? frames.reduce((sum, v) => sum + v[i], 0) / frames.length : 0));
    return frames.map((values) => values.map((value, i) => means[i] + factor * (value - means[i])));
  });

export const gyroless = (dancer) =>
  mapLimbs(dancer, (frames) => frames.map(([x, y, z]) => [x, y, z, Number.NaN, Number.NaN, Number.NaN]));

export const WORN = {
  ...WEARINGS,
  'four, no gyroscopes': (dancer) => gyroless(WEARINGS.four(dancer)),
  'wrist, no gyroscope': (dancer) => gyroless(WEARINGS.wrist(dancer)),
};

/** A genre's basic moves. Each dancer wears the sensors at their own random angles, which slip by 5 degrees a take. */
export async function movesOf(genre) {
  const takes = (await takesOf(genre)).filter(({ kind }) => kind === 'BM');
  return takes.map((take, i) => {
    const [own, slip] = [seeded(Number(take.person)), seeded(1000 + i)];
    return { ...take, dancer: strapped(take.dancer, () => new Quaternion().product(anyTurn(slip, 5), anyTurn(own))) };
  });
}

/**
 * Each dancer teaches six of their ten moves, with one take of each. All ten are then tested on takes to other music,
 * danced by the same dancer or, with `strangers`, by another.
 * @param round Selects the music of the examples, the six moves and the other dancer.
 */
export function lessonsOf(moves, round, strangers = false) {
  const people = unique(moves.map(({ person }) => person));
  return people.map((person, p) => {
    const own = moves.filter((take) => take.person === person);
    const music = unique(own.map((take) => take.music))[(1 + round) % 4];
    const candidates = own.filter((take) => take.music === music);
    const taught = Array.from({ length: 6 }, (_, i) => candidates[(i + 4 * round) % candidates.length]);
    const pupil = strangers ? people[(p + 1 + (round % 2)) % people.length] : person;
    return {
      strangers,
      examples: Object.fromEntries(taught.map(({ piece, dancer }) => [piece, dancer])),
      danced: moves.filter((take) => take.person === pupil && take.music !== music),
    };
  });
}

export const samplesOf = (name, dancer, start = 0) =>
  Array.from({ length: lengthOf(dancer) }, (_, n) =>
    Object.entries(dancer).map(([limb, frames]) => ({
      sensor: `${name}.${limb}`,
      time: (start + n) / 100,
      values: frames[n],
    })),
  ).flat();

/** A lesson's examples in the form that `Engine.teach` takes. */
export const examplesOf = ({ examples }, wear) =>
  Object.fromEntries(
    Object.entries(examples).map(([style, dancer]) => [style, [{ samples: samplesOf('teacher', wear(dancer)) }]]),
  );
