// Scores orientation against movement that is known exactly. Run it with `npx tsx bench/accuracy/orientation.js`.
// docs/orientation.md explains the figures.
import { parseConfig } from '../../src/config/parse.ts';
import { Engine } from '../../src/engine/engine.ts';
import { quantile } from '../support/dances.js';
import { meanOf, report } from '../support/report.js';
import { about, between, dancedWrist, flawed, inverse, rotated, sensed, times } from '../support/tumbling.js';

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
