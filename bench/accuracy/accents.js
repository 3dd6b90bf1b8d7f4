// Scores accents on real steps, on the music's grid, and for their delay. docs/accents.md explains each figure.
import { quantile, shareOf } from '../support/dances.js';
import { bounce, HARDEST_BRAKING, reach } from '../support/gestures.js';
import { dancerSamples, play } from '../support/play.js';
import { sensed } from '../support/tumbling.js';

const PATHS = ['accent', 'accentDirection', 'accentSharpness'].map((leaf) => `/dancer/a/${leaf}`);

/** The accents of dancer `a`, as `{ time, strength, direction, sharpness }`. */
export function accentsOf(samples) {
  const [accents, directions, sharpnesses] = play(samples, PATHS).map(({ events }) => events);
  return accents.map(({ time, value }, i) => ({
    time,
    strength: value,
    direction: directions[i].value,
    sharpness: sharpnesses[i].value,
  }));
}

/** The F-measure within 150 ms, at the best constant offset, because the device that counted the steps is late. */
export function scoreSteps({ samples, steps }) {
  const times = accentsOf(samples)
    .map(({ time }) => time)
    .filter((time) => time > steps[0] - 0.3 && time < steps.at(-1) + 0.3);
  const distances = steps.map((step) =>
    times.map((time) => time - step).filter((distance) => Math.abs(distance) < 0.5),
  );
  const found = (offset) =>
    distances.filter((near) => near.some((distance) => Math.abs(distance - offset) <= 0.15)).length;
  const most = Math.max(...Array.from({ length: 60 }, (_, i) => found(i / 100 - 0.3)));
  return (2 * Math.min(times.length, most)) / (times.length + steps.length);
}

const ON_GRID = 0.05;

/**
 * For each time, whether it is within 50 ms of a grid with this period. A take's start is not known exactly, so the grid's
 * phase is fitted, but only to the times that are over a second away. Times at random then score 0.1 s over the period.
 */
export function onGrid(times, period) {
  const phases = Array.from({ length: Math.ceil(100 * period) }, (_, i) => i / 100);
  const distances = times.map((time) =>
    phases.map((phase) => Math.abs(time - phase - period * Math.round((time - phase) / period))),
  );
  const votes = distances.map((row) => row.map((distance) => Math.exp(-((distance / 0.04) ** 2) / 2)));
  const total = phases.map((_, p) => votes.reduce((sum, row) => sum + row[p], 0));
  return times.map((time, i) => {
    const near = votes.filter((_, j) => Math.abs(times[j] - time) < 1);
    const scores = total.map((sum, p) => near.reduce((rest, row) => rest - row[p], sum));
    // A tolerance of exactly 50 ms would count 11 frames of a grid that falls on frames.
    return distances[i][scores.indexOf(Math.max(...scores))] < ON_GRID - 1e-9;
  });
}

/** How long after the largest acceleration within 150 ms of it an accent came, in ms. */
function delayAfterPeak(frames, time) {
  const at = Math.round(100 * time);
  const sizes = frames.slice(Math.max(0, at - 15), at + 16).map(([x, y, z]) => Math.hypot(x, y, z));
  return 10 * (Math.min(at, 15) - sizes.indexOf(Math.max(...sizes)));
}

/** @param takes Choreographies, as `{ bpm, dancer }`. `wear` picks the sensors. */
export function scoreDances(takes, wear) {
  let seconds = 0;
  const accents = takes.flatMap(({ bpm, dancer }) => {
    const limbs = wear(dancer);
    const [frames, ...others] = Object.values(limbs);
    const found = accentsOf(dancerSamples(limbs));
    const times = found.map(({ time }) => time);
    const [beats, halves] = [onGrid(times, 60 / bpm), onGrid(times, 30 / bpm)];
    // A grid that is not the music's checks that the method finds nothing where there is nothing.
    const wrong = onGrid(times, 60 / bpm / 1.13);
    seconds += frames.length / 100;
    return found.map((accent, i) => ({
      ...accent,
      beat: beats[i],
      half: halves[i],
      wrong: wrong[i] / 1.13,
      chance: (2 * ON_GRID * bpm) / 60,
      delay: others.length === 0 ? delayAfterPeak(frames, accent.time) : Number.NaN,
    }));
  });
  const mean = (key, among = accents) => among.reduce((sum, accent) => sum + accent[key], 0) / among.length;
  const column = (key) => accents.map((accent) => accent[key]);
  const spread = (key) =>
    Object.fromEntries([10, 50, 90].map((percent) => [`${key}${percent}`, quantile(column(key), percent / 100)]));
  return {
    grid: {
      perSecond: accents.length / seconds,
      onBeat: mean('beat'),
      strongOnBeat: mean(
        'beat',
        accents.filter(({ strength }) => strength > 0.5),
      ),
      chance: mean('chance'),
      wrongTempo: mean('wrong'),
      onHalfBeat: mean('half'),
      delayMs: quantile(column('delay'), 0.5),
    },
    kinds: {
      ...spread('strength'),
      ...spread('sharpness'),
      down: shareOf(column('direction'), (direction) => direction < 1 / 3),
      up: shareOf(column('direction'), (direction) => direction > 2 / 3),
    },
  };
}

/** How long an accent comes after a moment that is known exactly, in ms. Each is a mean over ten timings of the samples. */
export function scoreDelays(rate) {
  const delayOf = (accelAt, moment) => {
    const motion = sensed(() => [1, 0, 0, 0], accelAt);
    const delays = Array.from({ length: 10 }, (_, shift) => {
      const start = shift / 10 / rate;
      const samples = Array.from({ length: 8 * rate }, (_, n) => ({
        sensor: 'a',
        time: n / rate,
        values: motion(start + n / rate),
      }));
      const after = accentsOf(samples).map(({ time }) => start + time - moment);
      return after.reduce((a, b) => (Math.abs(b) < Math.abs(a) ? b : a));
    });
    return 100 * delays.reduce((sum, delay) => sum + delay);
  };
  const punch = reach({ from: 4, along: [1, 0, 0], seconds: 0.3 });
  // A fall of 0.2 s that ends in an impact of 40 ms.
  const drop = (time) => [
    0,
    0,
    time < 3.8 || time >= 4.04 ? 0 : time < 4 ? -1 : 2.5 * Math.PI * Math.sin((Math.PI * (time - 4)) / 0.04),
  ];
  return {
    afterLowestPoint: delayOf(bounce(0.5), 5.25),
    afterHardestBraking: delayOf(punch, 4 + 0.3 * HARDEST_BRAKING),
    afterStop: delayOf(punch, 4.3),
    afterImpactBegins: delayOf(drop, 4),
  };
}
