import { expect, test } from 'vitest';
import { readTake } from '../../../src/ingest/files/take.ts';
import { gesture, samplesOf, tableOf } from '../../support/movement.js';
import { wax9Packet } from '../../support/packets.js';
import { recordingLog, scratch } from '../../support/scratch.js';

const table = (...rows) => `time,sensor,ax\n${rows.map((row) => `${row},1\n`).join('')}`;

async function read(files, options) {
  const [{ write }, log, rows] = [scratch(), recordingLog(), []];
  for await (const batch of readTake(
    Object.entries(files).map(([name, content]) => write(name, content)),
    { log, ...options },
  ))
    rows.push(...batch.map(({ time, sensor }) => `${Number(time.toFixed(6))},${sensor}`));
  return { rows, warnings: log.warnings };
}

test('files are merged by time, which counts from the first sample', async () => {
  const { rows } = await read({ 'a.csv': table('10,a', '10.2,a'), 'b.csv': table('10.1,b', '10.3,b') });
  expect(rows).toEqual(['0,a', '0.1,b', '0.2,a', '0.3,b']);
});

test('rows in bursts are sorted, and repeated rows dropped', async () => {
  const { rows, warnings } = await read({ 'a.csv': table('0.1,a', '0.2,a', '0,b', '0.15,b', '0.2,a') });
  expect(rows).toEqual(['0,b', '0.1,a', '0.15,b', '0.2,a']);
  expect(warnings).toEqual([expect.stringContaining('1 repeated')]);
});

test('one outlying time is skipped, and a real pause is kept', async () => {
  const { rows, warnings } = await read({
    'a.csv': table('900,a', '0,a', '0.1,a', '77777,a', '0.2,a', '3600,a', '3600.1,a', '5,a'),
  });
  expect(rows).toEqual(['0,a', '0.1,a', '0.2,a', '3600,a', '3600.1,a']);
  expect(warnings).toEqual([expect.stringContaining('3 unreadable skipped')]);
});

test('a table that starts again from 0 is refused, not misread', async () => {
  const rows = ['a', 'b'].flatMap((sensor) => Array.from({ length: 100 }, (_, i) => `${i / 10},${sensor}`));
  await expect(read({ 'a.csv': table(...rows) })).rejects.toThrow(
    /goes back from 9.9 s to 0 s, at sensor b. Sort the rows by time/,
  );
});

test('two files with the same id hold two sensors', async () => {
  const { rows, warnings } = await read({ 'a.csv': table('0,7'), 'b.csv': table('0,7') });
  expect(rows).toEqual(['0,7', '0,b-7']);
  expect(warnings).toEqual([expect.stringContaining('this one is b-7')]);
});

test("a sensor with no id takes its file's name, after the prefix", async () => {
  expect((await read({ 'ana.leftArm.bin': wax9Packet({ number: 1 }) }, { prefix: 'x-' })).rows).toEqual([
    '0,x-ana.leftArm',
  ]);
});

test.for([
  ['', {}, /is empty/],
  ['Dear diary\n', {}, /in no known format. It starts with "Dear diary". Tutti reads: .*wax3/],
  [Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0]), {}, /It starts with the bytes 89 50 4e 47/],
  [table(), {}, /a header but no rows/],
  [table('noon,a'), {}, /line 2 has "noon" for time/],
  [table('0,a'), { format: 'wax3' }, /read as wax3, but looks like table/],
])('a file with no samples says why (%#)', async ([content, options, message]) => {
  await expect(read({ 'a.csv': content }, options)).rejects.toThrow(message);
});

test('a file is read only as far as its samples are taken', async () => {
  let tally;
  const file = scratch().write('long.csv', tableOf(samplesOf({ a: gesture(1) }, 600)));
  for await (const _ of readTake([file], { onFile: (opened) => (tally = opened) })) break;
  expect(tally.total('samples')).toBeGreaterThan(0);
  expect(tally.total('samples')).toBeLessThan(3000);
});
