import { existsSync, mkdirSync, readdirSync, readlinkSync, renameSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { changeMarkers, readMarkers } from '../../src/ingest/files/markers.ts';
import { Recorder } from '../../src/ingest/files/recorder.ts';
import { listTakes } from '../../src/show/folder.ts';
import { recordingLog, scratch } from '../support/scratch.js';

const LIFT = { time: 1, name: 'Lift' };
const FALL = { time: 2, name: 'Fall' };

function isOpen(path) {
  return readdirSync('/proc/self/fd').some((descriptor) => {
    try {
      return readlinkSync(`/proc/self/fd/${descriptor}`) === path;
    } catch {
      return false;
    }
  });
}

test('a recording that fails on a full disk closes its file, so that deleting it frees the space', async (context) => {
  if (!existsSync('/dev/full') || !existsSync('/proc/self/fd')) context.skip('there is no /dev/full or no /proc');
  const recorder = await Recorder.open('/dev/full', recordingLog());
  expect(isOpen('/dev/full')).toBe(true);
  recorder.push({ sensor: 'ana', time: 0, values: [0, 0, 1, 0, 0, 0] });
  await vi.waitUntil(() => recorder.status().state === 'failed', 10_000);
  await expect.poll(() => isOpen('/dev/full'), { timeout: 3000 }).toBe(false);
  await recorder.stop();
  expect(recorder.status().problem).toMatch('the disk is full');
});

test.for([
  ['monday.csv', 'takes/monday.csv'],
  ['takes/monday.csv', 'monday.csv'],
])('a take that is moved from %s to %s keeps its markers', async ([from, to]) => {
  const files = scratch();
  mkdirSync(files.path('takes'));
  await changeMarkers(files.write(from, ''), () => [LIFT]);
  renameSync(files.path(from), files.path(to));
  expect(await readMarkers(files.path(to))).toEqual([LIFT]);
  await changeMarkers(files.path(to), (markers) => [...markers, FALL]);
  expect(await readMarkers(files.path(to))).toEqual([LIFT, FALL]);
  expect([from, to].map((take) => existsSync(files.path(`${take}.markers.json`)))).toEqual([false, true]);
});

test('every take is listed, however many there are', async () => {
  const files = scratch();
  for (let i = 0; i < 520; i++) files.write(`take-${i}.csv`, '');
  expect(await listTakes(files.folder)).toHaveLength(520);
});

test('a take does not get the markers of another take with the same name', async () => {
  const files = scratch();
  mkdirSync(files.path('takes'));
  await changeMarkers(files.write('monday.csv', ''), () => [LIFT]);
  await changeMarkers(files.write('takes/monday.csv', ''), (markers) => [...markers, FALL]);
  expect(await readMarkers(files.path('monday.csv'))).toEqual([LIFT]);
  expect(await readMarkers(files.path('takes/monday.csv'))).toEqual([FALL]);
});
