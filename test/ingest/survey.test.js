import { expect, test } from 'vitest';
import { survey } from '../../src/ingest/files/survey.ts';
import { scratch } from '../support/scratch.js';

const HEADER = 'time,sensor,ax,ay,az,gx,gy,gz';
const ROWS = 120_000;
const row = (n, sensor, ...more) => [n / 200, sensor, '0.0123,0.0456,0.9987,1.234,5.678,9.012', ...more].join();

/** A table of over 4 MB, in which some lines are replaced. From the one that is `widenedAt` on, it has a column more. */
async function surveyed(replaced, widenedAt = Infinity, end = '\n') {
  const lines = Array.from(
    { length: ROWS },
    (_, n) => replaced[n] ?? row(n, n % 2 ? 'ana' : 'ben', ...(n > widenedAt ? [''] : [])),
  );
  const times = [];
  const file = scratch().write('take.csv', [HEADER, ...lines].join(end));
  const { sensors, duration } = await survey([file], {}, (time) => times.push(time));
  expect(duration).toBeCloseTo((ROWS - 1) / 200);
  return { cast: [...sensors].map(([id, extras]) => [id, ...extras].join(' ')), batches: times.length };
}

test('scanning skips most of a long table, yet finds a sensor or column that has a single row', async () => {
  const replaced = {
    20000: `100,cleo,none,none`,
    50000: row(50000, 'cleo'),
    70000: `${HEADER},battery`,
    90001: row(90001, 'ana', 3.9),
  };
  const skimmed = await surveyed(replaced, 70000);
  const whole = await surveyed(replaced, 70000, '\r\n');
  expect(skimmed.cast).toEqual(['ben', 'ana battery', 'cleo']);
  expect(whole.cast).toEqual(skimmed.cast);
  expect(skimmed.batches).toBeLessThan(whole.batches / 2);
});

test('a row with an outlying time adds no sensor, and names that need quotes or are not ASCII are found', async () => {
  const replaced = { 30000: row(9e6, 'ghost'), 60000: row(60000, '"a, b"'), 100000: row(100000, 'Zoë') };
  expect((await surveyed(replaced)).cast).toEqual(['ben', 'ana', 'a, b', 'Zoë']);
});
