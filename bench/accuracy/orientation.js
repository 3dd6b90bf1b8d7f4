// Scores orientation against simulated movement, and against optical tracking.
// Run it with `npx tsx bench/accuracy/orientation.js`.
// docs/orientation.md explains the figures.
import { parseConfig } from '../../src/config/parse.ts';
import { Engine } from '../../src/engine/engine.ts';
import { missingDataMessage } from '../../test/support/test-data.js';
import { quantile } from '../support/dances.js';
import { play } from '../support/play.js';
import { meanOf, report } from '../support/report.js';
import { about, between, dancedWrist, flawed, inverse, rotated, sensed, times } from '../support/tumbling.js';
import { hasWornSensors, readTrackedTrials } from '../support/worn.js';

const SEEDS = [1, 2, 3, 4, 5, 6];
const FEATURE_NAMES = ['qw', 'qx', 'qy', 'qz', 'turn', 'lift', 'heading'];
const BIAS = [1, -1, 1];
const rms = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

/** Runs the motion through the engine. Returns a row for each frame: its time, then the values of `FEATURE_NAMES`. */
function trackOrientation(motion, seconds, rate, fieldAt) {
  const rows = [];
  let slots;
  const engine = new Engine(parseConfig({ version: 1, features: { compass: fieldAt !== undefined } }), {
    layout: (layout) => (slots = FEATURE_NAMES.map((name) => layout.find(`/sensor/s/${name}`).slot)),
    frame: (time, values) => rows.push([time, ...slots.map((slot) => values[slot])]),
  });
  for (let n = 0; n <= seconds * rate; n++)
    engine.push({ sensor: 's', time: n / rate, values: motion(n / rate), extras: fieldAt?.(n / rate) });
  engine.end();
  return rows;
}

function scoreDance(seed, { rate = 100, compass = false, ...sensorErrors }) {
  const { attitudeAt, accelAt, motion } = dancedWrist(seed);
  const fieldAt = (time) => {
    const [mx, my, mz] = rotated(inverse(attitudeAt(time)), [0, 20, -45]);
    return { mx, my, mz };
  };
  const rows = trackOrientation(flawed(motion, { ...sensorErrors, seed }), 63, rate, compass ? fieldAt : undefined);
  const errors = rows.slice(300).flatMap(([time, w, x, y, z, turn, lift], n) => {
    if (n % Math.max(1, 100 / rate) > 0) return [];
    const trueTurn = rotated(attitudeAt(time), motion(time).slice(3))[2];
    return { ...between([w, x, y, z], attitudeAt(time)), rate: turn - trueTurn, lift: lift - accelAt(time)[2] };
  });
  const [drift] = [errors.at(-1).turn - errors[0].turn].map((off) => Math.abs(off - 360 * Math.round(off / 360)));
  const of = (key) => rms(errors.map((error) => error[key]));
  return { driftInAMinute: drift, tilt: of('tilt'), turn: of('rate'), lift: of('lift') };
}

/** The RMS error of the tilt from 10 s on, in the frames that fall between two samples that the cameras saw. */
function scoreTrial({ samples, attitudes }) {
  const parts = play(
    samples,
    [...'wxyz'].map((part) => `/sensor/a.body/q${part}`),
  );
  const errors = { frames: [], live: [] };
  let after = 0;
  for (let n = 1000; n / 100 < samples.at(-1).time - 0.1; n++) {
    while (samples[after].time < n / 100) after++;
    const [from, to] = [attitudes[after - 1], attitudes[after]];
    const share = (n / 100 - samples[after - 1].time) / (samples[after].time - samples[after - 1].time);
    const sign = Math.sign(from.reduce((sum, part, i) => sum + part * to[i], 0));
    if (Number.isNaN(sign)) continue;
    const mixed = from.map((part, i) => (1 - share) * part + sign * share * to[i]);
    const truth = mixed.map((part) => part / Math.hypot(...mixed));
    for (const key in errors)
      errors[key].push(
        between(
          parts.map((part) => part[key][n]),
          truth,
        ).tilt,
      );
  }
  return { frames: rms(errors.frames), live: rms(errors.live) };
}

if (hasWornSensors) for (const trial of await readTrackedTrials()) report(`tilt, ${trial.name}`, scoreTrial(trial));
else console.log(`Real sensors were not scored. ${missingDataMessage('data/worn')}`);

const atRest = (seed) => sensed(() => times(about([1, 0, 0], 50 * seed), about([0, 1, 0], 30 * seed)));
const drifts = SEEDS.map((seed) =>
  Math.abs(
    trackOrientation(flawed(atRest(seed), { bias: BIAS, seed }), 20, 100)
      .at(-1)
      .at(-1),
  ),
);
report('at rest for 20 s, bias 1 deg/s an axis', { worstDrift: quantile(drifts, 1) });
for (const [title, options] of Object.entries({
  'dancing, bias 1 deg/s an axis': { bias: BIAS },
  'and at 50 Hz': { bias: BIAS, rate: 50 },
  'and at 25 Hz': { bias: BIAS, rate: 25 },
  'and a scale 1% off': { bias: BIAS, scale: 1.01 },
  'bias 4 deg/s, which is not learnt': { bias: [4, -4, 4] },
  'and a compass': { bias: [4, -4, 4], compass: true },
}))
  report(title, meanOf(SEEDS.map((seed) => scoreDance(seed, options))));
