import { expect, test } from 'vitest';
import { accentsOf } from '../../bench/accuracy/accents.js';
import { samplesOf } from '../support/movement.js';

test('each bounce is one accent', () => {
  const bounce = (time) => [0, 0, 1 + 0.3 * Math.sin(4 * Math.PI * time), 0, 0, 0];
  expect(accentsOf(samplesOf({ a: bounce }, 10))).toHaveLength(20);
});
