import { execFileSync } from 'node:child_process';
import { closeSync, constants, openSync, readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseConfig } from '../../src/config/parse.ts';
import { ExportQueue } from '../../src/show/export-queue.ts';
import { scratch } from '../support/scratch.js';

const rows = Array.from({ length: 100 }, (_, i) => `${i / 100},ana,0,0,1,0,0,0,0.25\n`);
const TAKE = `time,sensor,ax,ay,az,gx,gy,gz,emg\n${rows.join('')}`;
const EMPTY_SHOW = parseConfig({ version: 1 });

function startQueue() {
  const queue = new ExportQueue();
  onTestFinished(() => queue.close());
  const finished = (id) =>
    vi.waitUntil(() => queue.list().find((job) => job.id === id && /done|failed/.test(job.state)), 30_000);
  return { queue, finished };
}

test("a take is exported when the show maps one of the recording's own columns", async () => {
  const take = scratch().write('take.csv', TAKE);
  const config = parseConfig({
    version: 1,
    sources: { take: { type: 'replay', files: [take] } },
    outputs: { synth: { type: 'midi', port: false } },
    mappings: [{ from: '/sensor/ana/emg', in: [0, 1], to: { output: 'synth', cc: 1 } }],
  });
  const { queue, finished } = startQueue();
  const id = queue.add('take.csv', take, 'features', config);
  expect(await finished(id)).toEqual({ id, file: 'take.csv', product: 'features', state: 'done', progress: 1 });
  expect(readFileSync(queue.resultOf(id), 'utf8')).toMatch(/^time,.*\/sensor\/ana\/emg.*\n0\.99,/s);
});

test('an export that is cancelled before its process has started does not hold up the next one', async (context) => {
  if (process.platform === 'win32') context.skip('Windows has no named pipes in the file system');
  const files = scratch();
  // Reading a pipe that nobody writes to never ends, like a very long export.
  const endless = files.path('endless.csv');
  execFileSync('mkfifo', [endless]);
  const { queue, finished } = startQueue();
  onTestFinished(() => closeSync(openSync(endless, constants.O_RDWR)));
  const cancelled = queue.add('endless.csv', endless, 'features', EMPTY_SHOW);
  const next = queue.add('take.csv', files.write('take.csv', TAKE), 'features', EMPTY_SHOW);
  await null;
  expect(queue.list().map(({ state }) => state)).toEqual(['working', 'waiting']);
  queue.cancel(cancelled);
  expect((await finished(next)).state).toBe('done');
});

test("a failed export gives the command's error, without the take's folder", async () => {
  const files = scratch();
  const { queue, finished } = startQueue();
  const { state, problem } = await finished(queue.add('gone.csv', files.path('gone.csv'), 'report', EMPTY_SHOW));
  expect([state, problem]).toEqual(['failed', expect.stringContaining('Cannot read gone.csv')]);
});
