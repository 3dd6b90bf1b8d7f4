// Styles to teach and to test, from the basic moves of AIST++. See docs/styles.md.
import { seeded } from '../../src/base/random.ts';
import { Quaternion } from '../../src/features/math/quaternion.ts';
import { takesOf, WEARINGS } from './aist.js';
import { lengthOf, mapLimbs } from './dances.js';

/** The genres on which nothing was chosen or fitted. */
export const JUDGED = ['JB', 'MH'];

const normal = (random) => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
const unique = (values) => [...new Set(values)].sort();

/** A rotation by about so many degrees about each axis; with no limit, any rotation. */
export function anyTurn(random, degrees) {
  const [w, ...axis] = [0, 1, 2, 3].map(() => normal(random));
  if (degrees === undefined) return new Quaternion().set(w, ...axis);
  return new Quaternion().set(1, ...axis.map((part) => (part * degrees * Math.PI) / 360));
}

/** The same movement with the sensors turned on the limbs. */
export const strapped = (dancer, turnOf) =>
  mapLimbs(dancer, (frames, limb) => {
    const turn = turnOf(limb);
    return frames.map((values) => {
      const [accel, gyro] = [values.slice(0, 3), values.slice(3)];
      turn.rotate(accel);
      turn.rotate(gyro);
      return [accel[0], accel[1], accel[2], gyro[0], gyro[1], gyro[2]];
    });
  });

/** The same movement with its rotation, and its acceleration about the mean, scaled. */
export const forced = (dancer, times) =>
  mapLimbs(dancer, (frames) => {
    const means = frames[0].map((_, i) => (i < 3 ? frames.reduce((sum, v) => sum + v[i], 0) / frames.length : 0));
    return frames.map((values) => values.map((value, i) => means[i] + times * (value - means[i])));
  });

export const gyroless = (dancer) =>
  mapLimbs(dancer, (frames) => frames.map(([x, y, z]) => [x, y, z, Number.NaN, Number.NaN, Number.NaN]));

export const WORN = {
  ...WEARINGS,
  'four, no gyroscopes': (dancer) => gyroless(WEARINGS.four(dancer)),
  'wrist, no gyroscope': (dancer) => gyroless(WEARINGS.wrist(dancer)),
};

/** A genre's basic moves. Each dancer straps the sensors on their own way, and each take shifts them by 5 degrees. */
export async function movesOf(genre) {
  const takes = (await takesOf(genre)).filter(({ kind }) => kind === 'BM');
  return takes.map((take, i) => {
    const [own, slip] = [seeded(Number(take.person)), seeded(1000 + i)];
    return { ...take, dancer: strapped(take.dancer, () => new Quaternion().product(anyTurn(slip, 5), anyTurn(own))) };
  });
}

/**
 * Each dancer teaches six of their ten moves, by one take each. All ten are then danced to the other music: by the
 * teacher, or with `strangers` by another dancer.
 * @param round Picks the teacher's music, the six moves and the stranger.
 */
export function lessonsOf(moves, round, strangers = false) {
  const people = unique(moves.map(({ person }) => person));
  return people.map((person, p) => {
    const own = moves.filter((take) => take.person === person);
    const music = unique(own.map((take) => take.music))[(1 + round) % 4];
    const shown = own.filter((take) => take.music === music);
    const taught = Array.from({ length: 6 }, (_, i) => shown[(i + 4 * round) % shown.length]);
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

/** As `Engine.teach` takes them. */
export const examplesOf = ({ examples }, wear) =>
  Object.fromEntries(
    Object.entries(examples).map(([style, dancer]) => [style, [{ samples: samplesOf('teacher', wear(dancer)) }]]),
  );
