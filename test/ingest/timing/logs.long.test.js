import { expect, test } from 'vitest';
import { seeded } from '../../../src/base/random.ts';
import { DateReader } from '../../../src/ingest/formats/text/dates.ts';
import { waxrec } from '../../../src/ingest/formats/wax/waxrec.ts';
import { percentile } from '../../support/movement.js';
import { inOrder, readChunks, wax3Node } from '../../support/packets.js';

const BAD_NIGHT = { motion: () => [0, 0, 1], late: 0.1, loss: 0.03, sequence: 60000 };

/** Each sample's error in ms, from a log whose x holds its true time. Only the take's start is unknown to a reader. */
function errorsOf(nodes, clock = (time) => time) {
  const packets = nodes.map(({ device, ...node }) =>
    wax3Node({ ...BAD_NIGHT, random: seeded(device), device, ...node }).map((packet) => {
      const index = ({ times }) =>
        (node.sequence ?? 60000) + Math.round(((times[0] - (node.start ?? 0)) * 100) / (1 + node.drift));
      return { ...packet, device, index: index(packet) };
    }),
  );
  const lines = inOrder(...packets).map(({ time, times, device, index }) =>
    times
      .map((truth, i) => {
        const logged = new Date(
          Date.UTC(2026, 9, 24, 23, 59) + Math.floor(1000 * clock(time)) - 10 * (times.length - 1 - i),
        );
        return `ACCEL,${logged.toISOString().replace('T', ' ').slice(0, -1)},${device},${(index + i) % 65536},${truth.toFixed(6)},0,1\n`;
      })
      .join(''),
  );
  const { samples } = readChunks(waxrec, lines);
  expect(samples.length).toBe(packets.flat().reduce((sum, { times }) => sum + times.length, 0));
  const offsets = samples.map(({ time, values }) => time - values[0]);
  const origin = percentile(offsets, 0.5);
  return offsets.map((offset) => 1000 * Math.abs(offset - origin));
}

const COUPLE = [
  { device: 1, drift: 0.015, seconds: 200 },
  { device: 2, drift: -0.015, seconds: 200 },
];

test('a log with delays and losses, running past midnight, is accurate to 5 ms', () => {
  expect(percentile(errorsOf(COUPLE), 0.95)).toBeLessThan(5);
});

test('the log is still accurate after an hour', () => {
  expect(percentile(errorsOf([{ device: 3, drift: 0.015, seconds: 3700 }]).slice(-10_000), 0.95)).toBeLessThan(5);
});

test.for([3600, -3600, 2.345, -1.5, -86400])('the wall clock moved by %f s causes no jump', (change) => {
  const errors = errorsOf(COUPLE, (time) => (time > 100 ? time + change : time));
  expect(percentile(errors, 0.95)).toBeLessThan(5);
  expect(percentile(errors, 1)).toBeLessThan(15);
});

test('a backlog is not mistaken for a change of the clock', () => {
  expect(
    percentile(
      errorsOf(COUPLE, (time) => (time > 100 ? Math.max(time, 103) : time)),
      1,
    ),
  ).toBeLessThan(10);
});

test('a node that sleeps wakes at its true time', () => {
  const nodes = [COUPLE[0], { ...COUPLE[0], start: 260, sequence: 0 }];
  expect(percentile(errorsOf(nodes), 0.95)).toBeLessThan(5);
});

const reader = (options = {}, refusals = []) => new DateReader(options, { refuse: (why) => refusals.push(why) }, 'utc');

test.for([
  '2026-12-21 15:04:05.25',
  '2026-12-21T16:04:05,250+01:00',
  '2026/12/21 15:04:05:250',
  '2026-12-21T15.04.05.250',
  '21.12.2026 15:04:05.250',
  '12/21/26 3:04:05.250 PM',
  '21/12/2026 15:04:05.250',
  '21-Dec-2026 15:04:05.250',
  'Dec 21, 2026 15:04:05.250 UTC',
])('the date %s', (text) => expect(reader().read(text)).toBe(Date.UTC(2026, 11, 21, 15, 4, 5, 250) / 1000));

test.for([
  ['01/02/2026 23:59:59', '02/02/2026 00:00:01'],
  ['01/02/2026 23:59:59', '01/03/2026 00:00:01'],
  ['03/12/2026 23:59:59', '03/13/2026 00:00:01'],
  ['02/02/2026 23:59:59', '02/03/2026 00:00:01'],
  ['23:59:59', '00:00:01'],
])('from %s to %s is two seconds', ([from, to]) => {
  const dates = reader();
  expect(-dates.read(from) + dates.read(to)).toBe(2);
});

test('dates that stay ambiguous are refused, until a flag resolves them', () => {
  const refusals = [];
  const days = (dates) => (-dates.read('01/02/2026 10:00') + dates.read('05/02/2026 10:00')) / 86400;
  days(reader({}, refusals));
  expect(refusals).toEqual([expect.stringContaining('--dates')]);
  expect([days(reader({ dates: 'dmy' })), days(reader({ dates: 'mdy' }))]).toEqual([4, 120]);
});
