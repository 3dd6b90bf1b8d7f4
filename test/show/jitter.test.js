import { expect, test } from 'vitest';
import { ReorderWindow } from '../../src/ingest/timing/reorder-window.ts';
import { JitterMeter, suggestedBufferMs } from '../../src/show/jitter-meter.ts';
import { intervalErrors, knockThroughNetwork } from '../support/jitter.js';

/** The knocks of the first three seconds are left out, since the sender's clock is still being fitted. */
const SETTLING = 6;

test.for([
  ['overtake each other', false],
  ['wait for each other', true],
])('a buffer keeps even knocks even when packets are delayed by 0 to 60 ms and %s', ([, keepsOrder]) => {
  const without = knockThroughNetwork({ keepsOrder, seconds: 20 });
  expect(Math.max(...intervalErrors(without.delays))).toBeGreaterThan(25);
  const bufferMs = suggestedBufferMs([without.show.sensors.members.get('ana').jitter.jitterMs]);
  expect(bufferMs).toBe(70);

  const { delays, counts } = knockThroughNetwork({ keepsOrder, seconds: 20, bufferMs });
  expect([delays.length, counts.lost]).toEqual([39, 0]);
  expect(Math.max(...intervalErrors(delays.slice(SETTLING)))).toBeLessThan(3);
  expect(Math.abs(delays.at(-1) - bufferMs)).toBeLessThan(5);
});

test('with too short a buffer, late samples are played at once', () => {
  const { delays } = knockThroughNetwork({ keepsOrder: true, seconds: 10, bufferMs: 20 });
  expect(delays).toHaveLength(19);
  expect(Math.max(...delays)).toBeLessThan(62);
});

test('an overtaken timestamp is told from a repeated one, from one that is too late, and from a restart', () => {
  const settled = [];
  const window = new ReorderWindow(0.1, (stamp) => settled.push(stamp));
  const results = [10, 10.04, 10.02, 10.02, 10.04, 9.9, 10.2, 0, 0.02].map((stamp) => window.isOvertaken(stamp));
  expect(results.map(Number)).toEqual([0, 0, 1, 0, 0, 0, 0, 0, 0]);
  expect(settled).toEqual([10, 10.02, 10.04, 10.2]);
});

test('one hiccup does not decide the jitter, and a steady sensor needs no buffer', () => {
  const meter = new JitterMeter();
  expect(suggestedBufferMs([meter.jitterMs])).toBeNull();
  for (let n = 0; n < 1500; n++) meter.add(n === 700 ? 0.4 : 0.002, n / 50);
  expect([meter.jitterMs, suggestedBufferMs([meter.jitterMs, null])]).toEqual([2, 0]);
});
