import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { needShared, ROOT } from '../support/needs.js';

// The check compares 19 features of each dancer (four for each of four sensors, and three of the dancer's own), two of
// each pair and two of the ensemble.
const TAKES = [
  ['salsa-01', 42],
  ['salsa-02', 42],
  ['salsa-03', 42],
  ['studio', 65],
];

test.for(TAKES)('in %s, all %i features of the thesis agree with NumPy', ([take, count], context) => {
  const [script, file] = [needShared(context, 'checks/reference.py'), needShared(context, `data/dance/${take}.csv`)];
  const python = ['python3', '/usr/bin/python3'].find((name) => spawnSync(name, ['-c', 'import numpy']).status === 0);
  if (!python) context.skip('Python with NumPy is not installed');
  const { stdout, status } = spawnSync(python, ['-B', script, file], { cwd: ROOT, encoding: 'utf8' });
  expect(stdout).toBe(`${count} of ${count} features agree with NumPy\n`);
  expect(status).toBe(0);
});
