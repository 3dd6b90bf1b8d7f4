import { createRequire } from 'node:module';
import { catalogue } from '../../dist/features/catalogue.js';
import { Envelope } from '../../dist/features/modules/activity/envelope.js';
import { parseConfig } from '../../dist/index.js';
import { batchesOf, quantile, timed } from '../support/measure.js';
import { report } from '../support/report.js';

const SENSORS = 20;
const lfo = (name) => createRequire(import.meta.url)(`waves-lfo/common/${name}.js`).default;

function ours(values) {
  const { features } = parseConfig({ version: 1 });
  const envelopes = Array.from({ length: SENSORS }, () => new Envelope(features.rate, features.activity));
  const block = new Float64Array(catalogue.leaves.sensor.all.length);
  const axes = new Float64Array(6);
  return timed(() => {
    for (let n = 0; n < values.length / 6; n++) {
      for (let axis = 0; axis < 6; axis++) axes[axis] = values[6 * n + axis];
      envelopes[n % SENSORS].update(block, 0, axes, true);
    }
  });
}

/** Its operators take one axis each: a window of 20 that hops by 1, and then the mean and deviation. */
async function theirs(values) {
  const [EventIn, Slicer, MeanStddev] = ['source/EventIn', 'operator/Slicer', 'operator/MeanStddev'].map(lfo);
  const inputs = [];
  let deviation;
  while (inputs.length < 6 * SENSORS) {
    const input = new EventIn({ frameType: 'signal', frameSize: 1, sampleRate: 100, absoluteTime: true });
    const slicer = new Slicer({ frameSize: 20, hopSize: 1 });
    deviation = new MeanStddev();
    input.connect(slicer);
    slicer.connect(deviation);
    await input.start();
    inputs.push(input);
  }
  const frame = { time: 0, data: [0], metadata: {} };
  const ms = timed(() => {
    for (let n = 0; n < values.length; n++) {
      frame.time = Math.floor(n / inputs.length) / 100;
      frame.data[0] = values[n];
      inputs[n % inputs.length].processFrame(frame);
    }
  });
  if (!(deviation.frame.data[1] > 0)) throw new Error('waves-lfo gave no deviation');
  return ms;
}

export default async function envelope() {
  const values = Float64Array.from(
    batchesOf(SENSORS / 4, 72)
      .flat()
      .flatMap((sample) => sample.values),
  );
  const runs = [];
  while (runs.length < 7) runs.push([ours(values), await theirs(values)]);
  const [tutti, waves] = [0, 1].map((side) =>
    quantile(
      runs.map((run) => run[side]),
      0.5,
    ),
  );
  report('envelopes of 72 s, ms', { tutti, 'waves-lfo': waves, ratio: waves / tutti });
}
