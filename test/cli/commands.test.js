import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { delayed, gesture, percentile, rowsOf, samplesOf, tableOf } from '../support/movement.js';
import { MAIN, tutti } from '../support/processes.js';
import { scratch } from '../support/scratch.js';

const duet = () => tableOf(samplesOf({ ana: gesture(1), ben: delayed(gesture(1), 0.2) }, 6));

test('analyze prints the selected features, a row for each frame', () => {
  const { stdout, stderr } = tutti(['analyze', '-', '--select', '/pair/*/*/lag', '--select', '/dancer/*/lag'], {
    input: duet(),
  });
  const rows = rowsOf(stdout);
  expect(stderr).toBe('');
  expect(rows).toHaveLength(600);
  expect(rows[0]).toEqual({ time: 0, '/pair/ana/ben/lag': null, '/dancer/ana/lag': null, '/dancer/ben/lag': null });
  expect(rows[599].time).toBe(5.99);
  expect([rows[599]['/dancer/ana/lag'], rows[599]['/dancer/ben/lag']].map(Math.round)).toEqual([-200, 200]);
});

test('decoding the output of decode changes nothing', () => {
  const once = tutti(['decode', scratch().write('duet.csv', duet())]).stdout;
  expect(once.split('\n')).toHaveLength(1202);
  expect(tutti(['decode', '-'], { input: once }).stdout).toBe(once);
});

test('simulate gives the same table for the same seed, and says that it is simulated', () => {
  const run = (seed) => tutti(['simulate', '--dancers', 2, '--seconds', 1, '--seed', seed]);
  expect(rowsOf(run(1).stdout)).toHaveLength(800);
  expect(run(1)).toMatchObject({ stdout: run(1).stdout, stderr: expect.stringMatching(/^Simulated/) });
  expect(run(2).stdout).not.toBe(run(1).stdout);
});

test('simulate refuses a format that it cannot write, and names those that it can', () => {
  expect(tutti(['simulate', '--format', 'json'])).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringMatching(/json can be read, but not simulated. Choose from: table, .*wax3/),
  });
});

test('the lag of a simulated canon is found after encoding and decoding as WAX3', () => {
  const files = scratch();
  const { stdout, stderr } = tutti(['simulate', '--dancers', 2, '--format', 'wax3'], { encoding: 'buffer' });
  const config = files.write('show.json', `{"version": 1, ${String(stderr).match(/"dancers".*/)[0]}}`);
  const args = ['analyze', files.write('take.bin', stdout), '--config', config, '--select', '/pair/*/*/lag'];
  const canon = rowsOf(tutti(args).stdout).filter(({ time }) => time > 44 && time < 54);
  const lags = canon.map((row) => row['/pair/sim1/sim2/lag']);
  expect(Math.abs(percentile(lags, 0.5) - 150)).toBeLessThanOrEqual(20);
});

test('closing the output early, as head does, is not an error', () => {
  const { stdout, stderr } = spawnSync('sh', ['-c', '"$0" "$1" simulate | head -1', process.execPath, MAIN]);
  expect(String(stdout)).toBe('time,sensor,ax,ay,az,gx,gy,gz\n');
  expect(String(stderr)).not.toMatch(/error/i);
});

test.for([
  [['analyse'], 'Did you mean "analyze"?'],
  [['decode', 'absent.csv'], 'Cannot read absent.csv: there is no such file.'],
  [['decode', 'empty.csv'], 'empty.csv is empty.'],
  [['decode', 'letter.txt'], /letter\.txt is in no known format\. It starts with "Dear all".*wax3/],
  [['decode', 'duet.csv', '--format', 'wax3'], 'use --format table'],
  [['decode', 'duet.csv', '--format', 'tabel'], 'Did you mean "table"?'],
  [['analyze', 'duet.csv', '--select', '/dancer/anna/lag'], 'Did you mean "/dancer/ana/lag"?'],
  [['run', '--osc', 'nowhere'], 'Expected HOST:PORT'],
  [['run', '--replay', 'absent.csv'], 'there is no such file'],
  [['run', '--loop'], '--loop goes with --replay'],
  [['run', 'duet.csv'], 'tutti run --replay duet.csv'],
  [['check', 'show.json'], /show\.json:\d+:\d+: sources\.take\.files\[0\]: Cannot read/],
])('tutti %j fails with one message', ([args, message]) => {
  const files = scratch();
  files.write('duet.csv', duet());
  files.write('empty.csv', '');
  files.write('letter.txt', 'Dear all\n');
  files.write('show.json', { version: 1, sources: { take: { type: 'replay', files: ['absent.csv'] } } });
  const { status, stdout, stderr } = tutti(args, { cwd: files.folder });
  expect({ status, stdout }).toEqual({ status: 1, stdout: '' });
  expect(stderr).toMatch(message);
  expect(stderr).toMatch(/^error: .*\n$/);
});
