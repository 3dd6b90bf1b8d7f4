import { expect, test } from 'vitest';
import { seeded } from '../../src/base/random.ts';
import { rowsOf, samplesOf, tableOf } from '../support/movement.js';
import { tutti } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const SIDES = [
  [0, 0, 1],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, -1],
  [-1, 0, 0],
  [0, -1, 0],
];

/** Three seconds on each side, and one of being turned over. */
function recording(sides, offset, perG) {
  const random = seeded(1);
  const motion = (time) => {
    const shake = time % 4 > 3 ? 0.8 : 0.01;
    return [
      ...sides[Math.floor(time / 4)].map((g, i) => offset[i] + perG[i] * (g + shake * (2 * random() - 1))),
      2,
      -1,
      0,
    ];
  };
  return scratch().write('six.csv', tableOf(samplesOf({ 7: motion }, 4 * sides.length, 50)));
}

test.for([
  [
    [0.05, -0.1, 0.2],
    [1.02, 0.95, 1.1],
  ],
  [
    [1800, 2048, 2100],
    [455, 470, 440],
  ],
])('offsets %j are found, and the config applies them', ([offset, perG]) => {
  const file = recording(SIDES, offset, perG);
  const { stdout } = tutti(['calibrate', file]);
  const found = JSON.parse(stdout).calibration[7];
  expect(found.offset.map((value, i) => (value - offset[i]) / perG[i])).toEqual(
    new Array(3).fill(expect.closeTo(0, 2)),
  );
  expect(found.slope.map((value, i) => value * perG[i])).toEqual(new Array(3).fill(expect.closeTo(1, 2)));
  const rows = rowsOf(tutti(['analyze', file, '--config', scratch().write('show.json', stdout)]).stdout);
  expect([rows[1300]['/sensor/7/az'], rows[1300]['/sensor/7/gx']]).toEqual([expect.closeTo(-1, 1), 0]);
});

test('the error names a missing side', () => {
  const { status, stderr } = tutti(['calibrate', recording(SIDES.slice(0, 5), [0, 0, 0], [1, 1, 1])]);
  expect([status, stderr]).toEqual([1, expect.stringContaining('still and level with y down. Record again')]);
});
