// A long show on a fast clock, with sensors that come, go and misbehave, and reloads. It prints what it found as JSON.
// Run it with --expose-gc, and the hours as its argument.

import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { getHeapSpaceStatistics } from 'node:v8';
import { seeded } from '../../dist/base/random.js';
import { loadConfig, parseConfig, simulatedSamples, simulateEnsemble } from '../../dist/index.js';
import { Show } from '../../dist/show/show.js';

const [RATE, HOURS] = [50, Number(process.argv[2])];
let clock = 0;
performance.now = () => 1000 * clock;

/**
 * The heap and buffers, without machine code. It is the least of several readings: the compiler and the collector work
 * on other threads, and on a busy machine a single reading can be a megabyte too high.
 */
async function megabytesKept() {
  let least = Infinity;
  for (let reading = 0; reading < 5; reading++) {
    await sleep(50);
    gc();
    const data = getHeapSpaceStatistics().filter((space) => !space.space_name.startsWith('code'));
    const heap = data.reduce((sum, space) => sum + space.space_used_size, 0);
    least = Math.min(least, heap + process.memoryUsage().arrayBuffers);
  }
  return least / 2 ** 20;
}

const spare = createSocket('udp4').bind(0, '127.0.0.1');
await once(spare, 'listening');
const { port } = spare.address();
await once(spare.close(), 'close');

const { mappings } = (await loadConfig(new URL('../../config/sensemble.json', import.meta.url).pathname)).written;
const drone = (note) => ({ from: '/sensor/*/online', to: { output: 'synth', channel: 5, note } });
const configAt = (reload) =>
  parseConfig({
    version: 1,
    sources: { in: { type: 'osc', port } },
    outputs: { synth: { type: 'midi', port: false } },
    features: { hit: { threshold: 0.8 + (reload % 3) / 10 } },
    mappings: [
      ...mappings.slice(reload % 4),
      drone(40 + (reload % 20)),
      { from: '/dancer/*/level', in: 'auto', to: { output: 'synth', cc: 74 } },
    ],
  });

const show = new Show(configAt(0), { info() {}, warn() {} });
const held = new Set();
const found = { notes: 0, reloads: 0, unsound: 0, megabytes: [] };
show.outputs.onMidi = (_, [status, note]) => {
  if (status >> 4 === 9 && ++found.notes) held.add(`${status & 15} ${note}`);
  if (status >> 4 === 8) held.delete(`${status & 15} ${note}`);
};
show.listeners.add({
  tick(_, values) {
    if (values.includes(Infinity) || values.includes(-Infinity)) found.unsound++;
  },
});
await show.start();

const piece = [...simulatedSamples(simulateEnsemble({ dancers: 3 }), 72)].filter((_, n) => n % (100 / RATE) === 0);
const random = seeded(8);
const FAULTS = [Number.NaN, Infinity, -1e300, 999];
for (let n = 0; n < HOURS * 3600 * RATE; n++) {
  clock = n / RATE;
  const minute = Math.floor(clock / 60);
  // Two stay throughout. One drops out for part of each minute, and so does a guest, who is soon someone new.
  const sensors = [
    ['sim1.leftArm', 0],
    ['sim2.leftArm', 4],
  ];
  if (clock % 60 < 40) sensors.push(['sim2.leftLeg', 6]);
  if (clock % 30 < 20) sensors.push([`guest${Math.floor(clock / 200)}.leftArm`, 8]);
  const observations = sensors.map(([id, index]) => {
    const values = [...piece[n % piece.length][index].values];
    if (random() < 1e-4) values[Math.floor(6 * random())] = FAULTS[Math.floor(4 * random())];
    return { id, time: clock, accel: values.slice(0, 3), gyro: values.slice(3) };
  });
  show.sources.get('in').hear(observations, { address: '127.0.0.1', arrival: clock });
  if (n % (2 * RATE) === 0) show.housekeep();
  if (n % (60 * RATE) > 0) continue;
  if (minute % 5 === 4) show.reconfigure(configAt(++found.reloads));
  await new Promise(setImmediate);
  if (minute % 30 === 29) found.megabytes.push(await megabytesKept());
}

// The running variance after all those hours, against one worked out afresh from the same frames.
const { layout, features } = show.engine;
const place = layout.sensors.find(({ id }) => id === 'sim1.leftArm');
function lastFrames(feature, count) {
  const [sensor, values] = [features.sensors[place.index], new Float64Array(count)];
  sensor.history(layout.find(`/sensor/${place.names.sensor}/${feature}`).slot - place.slot, sensor.head, values);
  return values;
}
const variances = Object.entries({ ax: 10, ay: 10, az: 10, gx: 1200, gy: 1200, gz: 1200 }).map(([axis, fullScale]) => {
  const window = lastFrames(axis, 20).map((value) => value / fullScale);
  const mean = window.reduce((a, b) => a + b) / 20;
  return window.reduce((sum, value) => sum + (value - mean) ** 2, 0) / 20;
});
found.drift = Math.abs(lastFrames('variance', 1)[0] / (variances.reduce((a, b) => a + b) / 6) - 1);
found.sensors = show.engine.layout.sensors.length;
found.heldAtEnd = held.size;
// Everyone falls silent. No panic and no stop: the notes must end by themselves.
for (const end = clock + 5; clock < end; clock += 0.01) show.step();
console.log(JSON.stringify({ ...found, stuck: held.size, ...show.counters }));
await show.stop();
