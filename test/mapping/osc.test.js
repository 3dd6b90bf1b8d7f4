import { expect, onTestFinished, test } from 'vitest';
import { OscOutput } from '../../src/mapping/outputs/osc.ts';
import { outputSchema } from '../../src/mapping/outputs/schema.ts';
import { listenUdp, oscdump, until } from '../support/processes.js';
import { layoutOf } from '../support/rig.js';
import { recordingLog } from '../support/scratch.js';

async function open(keys, dancers = 2) {
  const output = new OscOutput('max', outputSchema.parse({ type: 'osc', ...keys }), recordingLog());
  const layout = layoutOf(Array.from({ length: dancers }, (_, i) => `d${i}.leftArm`));
  onTestFinished(() => output.close());
  output.open();
  output.bind(layout);
  await until(() => output.status().state === 'open');
  const values = new Float64Array(layout.features.length).fill(Number.NaN);
  return {
    output,
    values,
    set: (path, value) => values.fill(value, layout.find(path).slot, layout.find(path).slot + 1),
  };
}

test('liblo reads whole numbers as floats and names as text, and hears nothing of absent values', async (context) => {
  const dump = await oscdump(context);
  const { output, values, set } = await open({ port: dump.port, publish: ['/ensemble/*'] });
  set('/ensemble/activity', 1);
  set('/ensemble/upperLower', Infinity);
  set('/ensemble/limb', 0);
  output.flush(0, values);
  await until(() => dump.messages().length === 2);
  expect(dump.messages()).toMatchObject([
    { address: '/ensemble/activity', types: 'f', value: 1 },
    { address: '/ensemble/limb', types: 's', value: 'ax' },
  ]);
});

test('a large tree goes out in bundles that each fit one MTU', async () => {
  const { port, datagrams } = await listenUdp();
  const { output, values } = await open({ port, publish: ['/sensor/*/profile/*'] }, 30);
  output.flush(0, values.fill(0.5));
  await until(() => Buffer.concat(datagrams).toString('latin1').split('/sensor/').length === 181);
  expect(Math.max(...datagrams.map(({ length }) => length))).toBeLessThanOrEqual(1400);
  expect(datagrams.length).toBeLessThan(8);
});

test('the rate is kept even if the frame rate is not a multiple of it', async () => {
  const { port } = await listenUdp();
  const { output, values } = await open({ port, publish: ['/ensemble/activity'], rate: 60 });
  for (let frame = 0; frame < 200; frame++) output.flush(frame / 100, values.fill(0.5));
  expect(output.status().sent).toBe(120);
});
