import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { skipAhead } from '../../../src/ingest/files/skip-ahead.ts';
import { readTake } from '../../../src/ingest/files/take.ts';
import { indexTake } from '../../../src/ingest/files/take-index.ts';
import { readFrom, readTakeInWorker } from '../../../src/ingest/files/take-thread.ts';
import { recordingLog, scratch } from '../../support/scratch.js';

/** Twenty minutes of a sensor that gains a column halfway, as in a recording. */
function table(sensor, start) {
  const rows = Array.from({ length: 120_000 }, (_, n) => {
    const row = `${(start + n / 100).toFixed(2)},${sensor},${(n % 97) / 1000},0.00001,1.00001,1.5,2.5,3.5`;
    return n < 60_000 ? row : `${n === 60_000 ? 'time,sensor,ax,ay,az,gx,gy,gz,flex\n' : ''}${row},${n}`;
  });
  return `time,sensor,ax,ay,az,gx,gy,gz\n${rows.join('\n')}\n`;
}
const [ANA, BEN] = [table('ana', 30), table('ben', 32)];

async function first(batches, count) {
  const samples = [];
  for await (const batch of batches) if (samples.push(...batch) >= count) break;
  return samples.slice(0, count);
}

test('seeking in a Tutti recording does not read the earlier rows', async () => {
  const { write } = scratch();
  const files = [write('a.csv', ANA), write('b.csv', BEN)];
  for (const from of [3, 400, 1100]) {
    const found = await first(readFrom(files, {}, { from: from - 0.001 }), 2);
    const expected = [from, from - 2].map((own) => [
      expect.closeTo(from, 6),
      ((100 * own) % 97) / 1000,
      own > 600 ? 100 * own : undefined,
    ]);
    found.sort((a, b) => a.sensor.localeCompare(b.sensor));
    expect(found.map(({ time, values, extras }) => [time, values[0], extras?.flex])).toEqual(expected);
  }
  expect((await first(readTake(await skipAhead(files, 1100)), Infinity)).length).toBeLessThan(50_000);
  expect((await indexTake(files, {})).duration).toBeCloseTo(1201.99);
});

test('seeking in a long take of another format uses its indexed copy', async () => {
  const { write, path } = scratch();
  const files = [write('a.csv.gz', gzipSync(ANA, { level: 1 }))];
  const { duration, ends, offsets } = await indexTake(files, {}, path('copy'));
  expect(duration).toBeCloseTo(1199.99);
  const copy = { path: path('copy'), offset: offsets[ends.findIndex((end) => end >= 900)] };
  const [sample] = await first(readFrom([], {}, { from: 899.999, copy }), 1);
  expect(sample).toMatchObject({ sensor: 'ana', time: expect.closeTo(900), extras: { flex: 90_000 } });
});

test('a large take gives the same samples, warnings and errors from a worker thread', async () => {
  const files = [scratch().write('a.csv', `${ANA}1230,ana,oops\n5,ana,1,1,1,1,1,1,1\n5.01,ana,1,1,1,1,1,1,1\n`)];
  const [here, apart] = await Promise.all(
    [readTake, readTakeInWorker].map(async (read) => {
      const [log, samples] = [recordingLog(), []];
      try {
        for await (const batch of read(files, { log })) samples.push(...batch);
      } catch ({ name, message }) {
        return { name, message, warnings: log.warnings, count: samples.length, last: samples.at(-1) };
      }
      return undefined;
    }),
  );
  expect(here).toMatchObject({ name: 'UserError', message: expect.stringContaining('the time goes back') });
  expect(apart).toEqual(here);
});
