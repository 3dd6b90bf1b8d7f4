import { expect, test } from 'vitest';
import { Engine } from '../../src/engine/engine.ts';
import { ConfigWarnings } from '../../src/show/config-warnings.ts';
import { configOf } from '../support/movement.js';
import { recordingLog } from '../support/scratch.js';

test.each([
  [0, 'No dancer has been heard. Check that the sensors are on.'],
  [12, 'The dancers are: a, b, c, d, e, f, g, h, i, j and 2 more. Check the name, and that the sensor is on.'],
])('a mapping that matches none of %i dancers gets a warning in a whole sentence', (count, fix) => {
  const engine = new Engine(configOf({ scenes: { one: [{ from: '/dancer/zed/hit', to: { scene: 'one' } }] } }));
  for (const sensor of 'abcdefghijkl'.slice(0, count)) engine.push({ sensor, time: 0, values: [0, 0, 1, 0, 0, 0] });
  engine.advance(0.1);
  const log = recordingLog();
  new ConfigWarnings(engine, log).tick(5);
  expect(log.warnings).toEqual([`No feature matches /dancer/zed/hit so far. ${fix}`]);
});
