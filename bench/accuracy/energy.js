// Scores energy and sharpness on real dancers. docs/accents.md explains each figure.
import { mapLimbs, quantile, shareOf } from '../support/dances.js';
import { toAndFro } from '../support/gestures.js';
import { dancerSamples, play } from '../support/play.js';
import { flawed, sensed } from '../support/tumbling.js';

/** The first seconds of a take, in which the dancer stands and then sets off, are left out. */
const SETTLED = 300;
const STILL_FRAMES = 400;

/** The dancer stops dead, in the mean posture of the last 0.2 s, and stays so. */
const stopping = (limbs) =>
  mapLimbs(limbs, (frames) => {
    const up = [0, 1, 2].map((axis) => frames.slice(-20).reduce((sum, frame) => sum + frame[axis], 0));
    return [...frames, ...Array(STILL_FRAMES).fill([...up.map((part) => part / Math.hypot(...up)), 0, 0, 0])];
  });

/** Plays one take with a stop at its end. `afterStop` is the energy from then on. */
export function traceOf(limbs) {
  const paths = ['energy', 'level', 'sharpness', 'accent'].map((leaf) => `/dancer/a/${leaf}`);
  const [energy, level, sharpness, accent] = play(dancerSamples(stopping(limbs)), paths);
  const dancing = ({ frames }) => frames.slice(SETTLED, -STILL_FRAMES);
  const stop = (energy.frames.length - STILL_FRAMES) / 100;
  return {
    energy: dancing(energy),
    level: dancing(level),
    sharpness: dancing(sharpness).filter(Number.isFinite),
    afterStop: energy.frames.slice(-STILL_FRAMES),
    lastAccent: accent.events.at(-1).time - stop,
  };
}

function correlation(a, b) {
  const centred = (values) => {
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    return values.map((value) => value - mean);
  };
  const dot = (x, y) => x.reduce((sum, value, i) => sum + value * y[i], 0);
  const [x, y] = [centred(a), centred(b)];
  return dot(x, y) / Math.sqrt(dot(x, x) * dot(y, y));
}

export function scoreEnergy(traces) {
  const spread = (key) => {
    const values = traces.flatMap((trace) => trace[key]);
    return Object.fromEntries([10, 50, 90].map((percent) => [`${key}${percent}`, quantile(values, percent / 100)]));
  };
  const secondsAbove = (limit) =>
    traces.map(({ afterStop }) => (afterStop.findLastIndex((value) => value > limit) + 1) / 100);
  return {
    ...spread('energy'),
    ...spread('level'),
    belowATenth: quantile(secondsAbove(0.1), 0.5),
    zero: quantile(secondsAbove(0), 0.5),
    latestZero: Math.max(...secondsAbove(0)),
    latestAccent: Math.max(...traces.map(({ lastAccent }) => lastAccent)),
  };
}

/** How well two sensors of the same takes agree: on energy within a take, and on the takes' sharpness. */
export function scoreAgreement(traces, others) {
  const energies = traces.map(({ energy }, i) => correlation(energy, others[i].energy));
  return {
    energy: quantile(energies, 0.5),
    sharpness: correlation(traces.map(medianSharpness), others.map(medianSharpness)),
  };
}

export const medianSharpness = ({ sharpness }) => quantile(sharpness, 0.5);

/** The share of pairs of takes, one from each list, in which the first is the sharper. Chance is 0.5. */
export const shareSharper = (traces, others) =>
  shareOf(
    traces.map(medianSharpness).flatMap((one) => others.map((other) => one > medianSharpness(other))),
    Boolean,
  );

/** The sharpness of the same reaches, one every 0.8 s, as they are made more abruptly and held for longer. */
export function sharpnessOfReaches(metres) {
  const sharpnessOf = (seconds) => {
    const motion = flawed(sensed(() => [1, 0, 0, 0], toAndFro({ seconds, metres })));
    const arm = Array.from({ length: 1200 }, (_, n) => motion(n / 100));
    return quantile(play(dancerSamples({ arm }), ['/dancer/a/sharpness'])[0].frames.slice(600), 0.5);
  };
  return Object.fromEntries([800, 600, 400, 300, 200].map((ms) => [`in${ms}ms`, sharpnessOf(ms / 1000)]));
}
