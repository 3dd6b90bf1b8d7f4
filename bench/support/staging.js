// Builds the cases that the recordings lack, such as canons and tempo changes, by editing them. A duet is { a, b, truth
// }, where truth(frame) is b's lag in ms, or null if the two are unrelated.
import { seeded } from '../../src/base/random.ts';
import { cut, joined } from './aist.js';
import { lengthOf, mapLimbs } from './dances.js';

/** The lags to apply, in frames. They are under half a beat, because basic moves repeat on every beat. */
const SHIFTS = [0, 12, -20];
/** The lengths of a danced phrase and of the crossfade between two phrases, in frames. */
const [PHRASE, BLEND] = [120, 20];
/** How long a canon keeps one lag. */
export const SECTION_FRAMES = 700;

export const shifted = (moves, i) => {
  const [a, b] = joined(moves);
  const shift = SHIFTS[i % SHIFTS.length];
  return { a: cut(a, Math.max(shift, 0)), b: cut(b, Math.max(-shift, 0)), truth: () => 10 * shift };
};

export const apart = ([a, b]) => ({ a, b, truth: () => null });

/** The dancer's mirror image. Acceleration changes sign on the x axis, and rotation on the other two. */
export function mirrored(dancer) {
  const twin = (limb) => limb.replace(/left|right/, (side) => (side === 'left' ? 'right' : 'left'));
  return mapLimbs(dancer, (_, limb) =>
    dancer[twin(limb)].map(([ax, ay, az, gx, gy, gz]) => [-ax, ay, az, gx, -gy, -gz]),
  );
}

/** Makes two couples who dance to the same music, by giving each half of the moves. */
export const twoCouples = (moves) =>
  [moves.slice(0, moves.length >> 1), moves.slice(moves.length >> 1)].flatMap(joined);

/** Makes a couple's dance that does not repeat, by crossfading short phrases picked at random from their moves. */
function medley(couples, random, length) {
  const phrases = Array.from({ length: length / PHRASE + 2 }, () => {
    const couple = couples[Math.floor(random() * couples.length)];
    return { couple, from: Math.floor(random() * (lengthOf(couple[0]) - PHRASE - BLEND)) };
  });
  const frame = (side, limb, n) => {
    const [i, at] = [Math.floor(n / PHRASE), n % PHRASE];
    const of = ({ couple, from }, offset) => couple[side][limb][from + offset];
    const now = of(phrases[i + 1], at);
    return at >= BLEND ? now : of(phrases[i], PHRASE + at).map((old, axis) => old + (at / BLEND) * (now[axis] - old));
  };
  return [0, 1].map((side) =>
    mapLimbs(couples[0][side], (_, limb) => Array.from({ length }, (_, n) => frame(side, limb, n))),
  );
}

/**
 * A canon with a new lag of up to 950 ms in each section. In every fourth section the follower dances something else.
 */
export function canon(alike, seed) {
  const [random, sections] = [seeded(seed), 8];
  const [[a, b], [, other]] = [0, 1].map(() => medley(alike.flat(), random, sections * SECTION_FRAMES));
  const lags = Array.from({ length: sections + 1 }, (_, i) =>
    i % 4 === 2 ? null : Math.round(190 * (random() - 0.5)),
  );
  const lagAt = (n) => lags[Math.floor(n / SECTION_FRAMES)];
  const follower = mapLimbs(b, (frames, limb) =>
    frames.map((_, n) => (lagAt(n) === null ? undefined : frames[n - lagAt(n)]) ?? other[limb][n]),
  );
  return { a, b: follower, truth: (n) => (lagAt(n) === null ? null : 10 * lagAt(n)) };
}

/** A solo played at `speed(frame)` times its own speed. `bpm(frame)` is the resulting tempo. */
export function hurried({ bpm, dancers: [dancer] }, speed) {
  return { bpm: (n) => bpm * speed(n), dancers: [retimed(dancer, speed)] };
}

/** Resamples the movement so that it advances by `speed(n)` frames in frame n. */
export function retimed(dancer, speed) {
  return mapLimbs(dancer, (frames) => {
    const resampled = [];
    for (let at = 0; at < frames.length - 1; at += speed(resampled.length))
      resampled.push(
        frames[Math.floor(at)].map((value, axis) => value + (at % 1) * (frames[Math.floor(at) + 1][axis] - value)),
      );
    return resampled;
  });
}

/** After 20 s the tempo rises by a quarter, or falls by a fifth, whichever keeps it nearer 110. */
export const TEMPO_CHANGE_FRAME = 2000;
export const changing = (solo) => hurried(solo, (n) => (n < TEMPO_CHANGE_FRAME ? 1 : solo.bpm < 110 ? 1.25 : 0.8));
