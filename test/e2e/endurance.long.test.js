import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Devices } from '../../src/ingest/sources/network/devices.ts';
import { Tally } from '../../src/ingest/tally.ts';
import { CpuBudget } from '../../src/server/cpu-budget.ts';
import { ROOT } from '../support/needs.js';
import { connect, freeUdpPort, launch, listenUdp, startTutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

test('three hours of joins, departures, bad samples and reloads leave no memory growth, drift or stuck note', {
  timeout: 1_200_000,
}, async () => {
  const soak = launch(process.execPath, ['--expose-gc', join(ROOT, 'test/support/soak.js'), 3]);
  await soak.exited;
  expect(soak.stderr).toBe('');
  const found = JSON.parse(soak.stdout);
  expect(found).toMatchObject({ reloads: 36, stuck: 0, unsound: 0, stalls: 0 });
  expect(Math.min(found.heldAtEnd, found.notes / 10_000, found.frames / 1e6)).toBeGreaterThanOrEqual(1);
  expect(found.drift).toBeLessThan(1e-9);
  expect(found.megabytes.at(-1) - found.megabytes[1]).toBeLessThan(1);
});

test('after a stall the show resumes in the present, without the frames that it missed', async () => {
  const server = await startTutti([]);
  const client = await connect(server.url, ['/ensemble/level']);
  await until(() => client.of('frame').length > 20);
  server.child.kill('SIGSTOP');
  await sleep(3000);
  const before = client.of('frame').length;
  server.child.kill('SIGCONT');
  await until(() => client.of('frame').length > before + 50);
  const times = client.of('frame').map(({ time }) => time);
  expect(Math.max(...times.slice(1).map((time, i) => time - times[i]))).toBeGreaterThan(2.5);
  const { time, counters } = await server.get('/api/status');
  expect(counters.frames).toBeLessThan(100 * (time - 2.5));
});

test('a client that stops reading and an OSC target that is gone do not affect the other receivers', async () => {
  const [good, gone] = [await listenUdp(), await freeUdpPort()];
  const outputs = Object.fromEntries(
    [gone, good.port].map((port) => [port, { type: 'osc', port, publish: ['/ensemble/*'] }]),
  );
  const server = await startTutti([scratch().write('show.json', { version: 1, outputs }), '--simulate']);
  const [stuck, reader] = [await connect(server.url, ['/**']), await connect(server.url, ['/**'])];
  stuck.socket.pause();
  // Far more than the system's buffers hold.
  await until(() => reader.of('frame').length > 1200);
  const [sent, last] = [good.datagrams.length, reader.of('frame').at(-1).time];
  stuck.socket.resume();
  await until(() => good.datagrams.length > sent && stuck.of('frame').at(-1)?.time > last);
  expect(stuck.of('frame').filter(({ time }) => time <= last).length).toBeLessThan(900);
});

test('a flood from one sensor is limited, and another sensor loses nothing', () => {
  const [tally, warnings] = [new Tally(), []];
  const devices = new Devices(tally, '', (message) => warnings.push(message));
  for (let n = 0; n < 100_000; n++)
    for (const id of n % 500 === 0 ? ['flood', 'calm'] : ['flood'])
      devices.hear([{ id, time: n / 50_000, accel: [0, 0, 1] }], { address: id, arrival: n / 50_000 });
  expect([tally.of('flood').samples, tally.of('calm').samples]).toEqual([10_000, 200]);
  expect(warnings).toEqual([expect.stringContaining('flood sends over 5000')]);
});

test('a CPU budget grants only its share of the time, however much is requested', () => {
  const budget = new CpuBudget(0.1);
  let spent = 0;
  for (let now = 0; now < 100_000; now += 10) {
    if (budget.isSpent(now)) continue;
    budget.spend(now, now + 8);
    spent += 8;
  }
  expect(spent / 100_000).toBeCloseTo(0.1, 2);
});
