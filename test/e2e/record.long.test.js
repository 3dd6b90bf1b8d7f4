import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { gesture, percentile, rowsOf, samplesOf, tableOf } from '../support/movement.js';
import { connect, startTutti, tutti, until } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

test('a recording leaves an existing file alone, and survives kill -9', async () => {
  const files = scratch();
  const precious = files.write('take.csv', 'precious');
  const server = await startTutti(['--record', precious]);
  const { recording } = await until(async () => {
    const status = await server.get('/api/status');
    return readFileSync(status.recording.file, 'utf8').split('\n').length > 4000 && status;
  });
  server.child.kill('SIGKILL');
  await server.exited;
  expect([recording.file, readFileSync(precious, 'utf8')]).toEqual([files.path('take-2.csv'), 'precious']);
  const [kept, truth] = [tutti(['decode', recording.file]), tutti(['simulate', '--seconds', 1.5])].map(({ stdout }) =>
    rowsOf(stdout),
  );
  // A stall on a busy computer delays the later samples by whole seconds.
  const steadied = (rows) => rows.map((row) => ({ ...row, time: Math.round(100 * row.time) % 100 }));
  expect(steadied(kept.slice(0, truth.length))).toEqual(steadied(truth));
});

test('a full disk stops the recording, not the show', async (context) => {
  if (!existsSync('/dev/full')) context.skip('there is no /dev/full');
  const server = await startTutti(['--record', '/dev/full']);
  await until(() => server.stderr.includes('the disk is full'));
  const { time, recording } = await server.get('/api/status');
  await until(async () => (await server.get('/api/status')).time > time + 0.5);
  expect(recording.state).toBe('failed');
});

test('a folder that does not exist is reported before the show starts', () => {
  const { status, stderr } = tutti(['run', '--port', 0, '--record', scratch().path('no/take.csv')]);
  expect([status, stderr]).toEqual([1, expect.stringContaining('its folder does not exist')]);
});

test("latencyMs takes a source's delay out of the lag", async () => {
  const files = scratch();
  const late = (time) => gesture(1)(time - 0.3);
  files.write('both.csv', tableOf(samplesOf({ a: gesture(1) }, 20)));
  files.write('late.csv', tableOf(samplesOf({ b: late }, 20)));
  const replay = (file, more) => ({ type: 'replay', files: [file], ...more });
  const sources = { a: replay('both.csv'), b: replay('late.csv', { latencyMs: 300 }) };
  const server = await startTutti([files.write('show.json', { version: 1, sources })]);
  const client = await connect(server.url, ['/pair/a/b/lag']);
  const lags = () => client.of('frame').flatMap(({ values }) => values['/pair/a/b/lag'] ?? []);
  await until(() => lags().length > 150);
  expect(Math.abs(percentile(lags(), 0.5))).toBeLessThan(15);
});
