import { expect, test } from 'vitest';
import { seeded } from '../../../src/base/random.ts';
import { wax3 } from '../../../src/ingest/formats/wax/wax3.ts';
import { SampleReader } from '../../../src/ingest/reader.ts';
import { delayed, framesOf, gesture, percentile, shareOf } from '../../support/movement.js';
import { inOrder, readChunks, wax3Node, wax3Packet } from '../../support/packets.js';

const still = () => [0, 0, 1];
const WINDOW = { features: { lag: { method: 'window' } } };

function live(transmissions) {
  const reader = new SampleReader(wax3, { name: 'port' });
  return transmissions.map((sent) => ({ ...sent, samples: reader.write(sent.bytes, sent.time) }));
}

/** How far each sample's time is from the truth, in ms. */
const errorsAfter = (received, from) =>
  received
    .filter(({ time }) => time > from)
    .flatMap(({ samples, times }) => times.map((time, i) => 1000 * Math.abs((samples[i]?.time ?? Infinity) - time)));

test.for([-0.015, 0, 0.015])('a clock %f off, with packets up to 100 ms late and 3 in 100 lost', (drift) => {
  const received = live(
    wax3Node({
      device: 1,
      motion: still,
      seconds: 300,
      random: seeded(1),
      drift,
      late: 0.1,
      loss: 0.03,
      sequence: 60000,
    }),
  );
  expect(percentile(errorsAfter(received, 10), 0.95)).toBeLessThan(5);
});

test('times only rise, and none is after its arrival', () => {
  const received = live(
    wax3Node({ device: 1, motion: still, seconds: 30, random: seeded(2), drift: -0.015, late: 0.3 }),
  );
  const times = received.flatMap(({ samples }) => samples.map(({ time }) => time));
  expect(times.length).toBeGreaterThan(2950);
  expect(times.every((time, i) => i === 0 || time > times[i - 1])).toBe(true);
  expect(received.every(({ samples, time }) => samples.every((sample) => sample.time <= time))).toBe(true);
});

test('packets held up for a second and a half keep their true times', () => {
  const sent = wax3Node({ device: 1, motion: still, seconds: 30, random: seeded(3), drift: 0.01 });
  const received = live(
    sent.map((packet) => ({ ...packet, time: packet.time > 15 ? Math.max(packet.time, 16.5) : packet.time })),
  );
  expect(Math.max(...errorsAfter(received, 10))).toBeLessThan(5);
});

test('a backlog in the port when it opens does not shift the clock', () => {
  const sent = wax3Node({ device: 1, motion: still, seconds: 30, random: seeded(4) });
  expect(
    Math.max(...errorsAfter(live(sent.map((packet) => ({ ...packet, time: Math.max(packet.time, 8) }))), 10)),
  ).toBeLessThan(15);
});

test('one corrupt count of waiting samples does not shift the clock', () => {
  const sent = wax3Node({ device: 1, motion: still, seconds: 30, random: seeded(5) });
  sent[100].bytes[11] = 128;
  expect(Math.max(...errorsAfter(live(sent), 10))).toBeLessThan(5);
});

test('samples still waiting on the node put a packet that much earlier', () => {
  const [{ samples }] = live([{ time: 10, bytes: wax3Packet({ samples: [still(), still()], outstanding: 5 }) }]);
  expect(samples.map(({ time }) => time)).toEqual([expect.closeTo(9.94, 9), expect.closeTo(9.95, 9)]);
});

test("a node's first packet after sleep is passed on at once, at its true time", () => {
  const node = { device: 1, motion: still, random: seeded(6), drift: 0.012 };
  const received = live([...wax3Node({ ...node, seconds: 20 }), ...wax3Node({ ...node, start: 50, seconds: 10 })]);
  expect(Math.max(...errorsAfter(received, 50))).toBeLessThan(15);
});

test('a device that pauses with its counter is followed again', () => {
  const sent = wax3Node({ device: 1, motion: still, seconds: 30, random: seeded(7) });
  const paused = sent.map((packet) =>
    packet.time < 10 ? packet : { ...packet, time: packet.time + 60, times: packet.times.map((t) => t + 60) },
  );
  expect(Math.max(...errorsAfter(live(paused), 75))).toBeLessThan(10);
});

function couple(seconds, more) {
  const random = seeded(8);
  return inOrder(
    wax3Node({ device: 1, motion: gesture(1), seconds, random, drift: 0.015, sequence: 65000, ...more }),
    wax3Node({
      device: 2,
      motion: delayed(gesture(1), 0.2),
      seconds,
      random,
      drift: -0.015,
      sequence: 123,
      start: 0.33,
      rateCode: 9,
      ...more,
    }),
  );
}

const lagsOf = (samples) =>
  framesOf(samples, WINDOW, ['/pair/1/2/lag'])
    .slice(500, -100)
    .map((frame) => frame['/pair/1/2/lag']);

test('live, the lag of two nodes whose clocks drift 3% apart stays accurate', () => {
  const lags = lagsOf(live(couple(120, { late: 0.03, loss: 0.03 })).flatMap(({ samples }) => samples));
  expect(shareOf(lags, (lag) => Math.abs(lag - 200) <= 20)).toBeGreaterThan(0.97);
});

test('the lag stays accurate in a raw capture too, where only the order of packets relates the clocks', () => {
  const { samples } = readChunks(
    wax3,
    couple(120).map(({ bytes }) => bytes),
  );
  const lags = lagsOf(samples.sort((a, b) => a.time - b.time));
  expect(shareOf(lags, (lag) => Math.abs(lag - 200) <= 20)).toBeGreaterThan(0.97);
});

test('in a raw capture, the others keep time while the first node sleeps', () => {
  const node = { motion: still, random: seeded(9) };
  const sent = inOrder(
    wax3Node({ ...node, device: 1, seconds: 20 }),
    wax3Node({ ...node, device: 2, seconds: 60, start: 0.5, drift: 0.01 }),
    wax3Node({ ...node, device: 1, seconds: 20, start: 40 }),
  );
  const times = readChunks(
    wax3,
    sent.map(({ bytes }) => bytes),
  ).samples.flatMap(({ sensor, time }) => (sensor === '1' ? [time] : []));
  expect(times.find((time) => time - times[0] > 25) - times[0]).toBeCloseTo(40, 1);
});
