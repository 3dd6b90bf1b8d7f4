import { expect, test } from 'vitest';
import { SILENT } from '../../src/base/problem.ts';
import { SensorRegistry } from '../../src/show/sensor-registry.ts';

test('a sensor gets its priority when it joins, and again when the dancers or its source change', () => {
  const registry = new SensorRegistry(SILENT);
  const [phones, serial] = [{ mayBeCrowd: true }, {}];
  const priorities = () => ['placed', 'guest', 'wired'].map((id) => registry.priorityOf(id));
  registry.setDancers({ ana: { leftArm: 'placed' } });
  registry.admit({ sensor: 'placed', time: 0 }, phones, 'phones', 0);
  registry.admit({ sensor: 'guest', time: 0 }, phones, 'phones', 0);
  registry.admit({ sensor: 'wired', time: 0 }, serial, 'port', 0);
  expect(priorities()).toEqual(['performer', 'audience', 'performer']);
  registry.setDancers({ ana: { leftArm: 'guest' } });
  expect(priorities()).toEqual(['audience', 'performer', 'performer']);
  registry.admit({ sensor: 'wired', time: 1 }, phones, 'port', 1);
  expect(priorities()).toEqual(['audience', 'performer', 'audience']);
});
