import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { jsonInSlices, lazily } from '../src/base/slices.ts';
import { sixDigits } from '../src/base/units.ts';
import { unpack } from '../src/ingest/packing.ts';
import { BatchQueue, SampleBatcher } from '../src/ingest/sources/batching.ts';
import { Thinning } from '../src/ingest/sources/network/thinning.ts';
import { SensorRegistry } from '../src/show/sensor-registry.ts';
import { recordingLog } from './support/scratch.js';

test('sixDigits rounds as toPrecision(6) does', () => {
  const decimal = fc.tuple(fc.integer(), fc.integer({ min: -20, max: 5 })).map(([a, b]) => Number(`${a}e${b}`));
  fc.assert(
    fc.property(fc.oneof(fc.double(), decimal), (value) => Object.is(sixDigits(value), Number(value.toPrecision(6)))),
    { numRuns: 20_000, examples: [[0.001], [999_999.5], [0.099_999_96], [-1.000_005]] },
  );
  expect(sixDigits(0.123_456_78)).toBe(0.123_457);
});

test('a long list is converted to JSON in slices, so that other work runs in between', async () => {
  const items = Array.from({ length: 50_000 }, (_, i) => ({ i }));
  let reached;
  setImmediate(() => (reached = made));
  let made = 0;
  expect(JSON.parse(await jsonInSlices(lazily(items, () => items[made++])))).toEqual(items);
  expect(reached).toBeLessThan(items.length);
  const whole = await jsonInSlices({ none: [].values(), left: undefined, made: Buffer.from('[1]'), name: 'Zoë' });
  expect(String(whole)).toBe('{"none":[],"made":[1],"name":"Zoë"}');
});

test('a busy source thread sends its samples in batches as it reads them, and loses none', async () => {
  const sent = [];
  const gatherer = new SampleBatcher((batch) => sent.push(...unpack(batch).map(({ time }) => time)));
  const times = Array.from({ length: 1000 }, (_, time) => time);
  for (const time of times) gatherer.push([{ sensor: `guest${time}`, time, values: [0, 0, 1, 0, 0, 0] }]);
  expect(sent).toHaveLength(960);
  await null;
  expect(sent).toEqual(times);
});

test('the main thread takes one batch in each turn of the event loop, and drops late batches with one warning', async () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  const [taken, onDrop] = [[], vi.fn()];
  const backlog = new BatchQueue((batch) => taken.push(batch), onDrop);
  for (const batch of ['first', 'second', 'late', 'late']) backlog.push(batch);
  const atOnce = [...taken];
  await new Promise(setImmediate);
  now = 600;
  backlog.push('last');
  await new Promise(setImmediate);
  clock.mockRestore();
  expect([atOnce, taken]).toEqual([['first'], ['first', 'second', 'last']]);
  expect(onDrop).toHaveBeenCalledOnce();
});

test("an overloaded thread keeps only each audience phone's newest message, and every message of a small cast", async () => {
  let now = 0;
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => now);
  const [heard, onThin] = [[], vi.fn()];
  const thinning = new Thinning(onThin);
  const turn = async (senders, ms, ...messages) => {
    for (const message of messages) thinning.offer(message[0], senders, () => heard.push(message));
    now += ms;
    await new Promise(setImmediate);
    return heard.splice(0);
  };
  // A single slow turn does not count as overload.
  expect([await turn(500, 900, 'a0'), await turn(500, 1, 'a0', 'a0')].flat()).toHaveLength(3);
  await turn(500, 900, 'a0');
  const turns = [await turn(500, 900, 'a1', 'a2'), await turn(500, 1, 'a3', 'b1', 'a4'), await turn(5, 1, 'a5', 'a6')];
  clock.mockRestore();
  expect(turns).toEqual([
    ['a1', 'a2'],
    ['a4', 'b1'],
    ['a5', 'a6'],
  ]);
  expect(onThin).toHaveBeenCalledOnce();
});

test('one sensor too many is left out, with one warning that names the limit', () => {
  const log = recordingLog();
  const roster = new SensorRegistry(log);
  const admitted = Array.from({ length: 1026 }, (_, i) => roster.admit({ sensor: `s${i}`, time: 0 }, {}, 'phones', 0));
  expect(admitted.filter(Boolean)).toHaveLength(1024);
  expect(log.warnings).toEqual([expect.stringContaining('1024 sensors, so "s1024"')]);
});
