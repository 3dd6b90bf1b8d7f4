import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { during, gesture, rowsOf, samplesOf, tableOf } from '../support/movement.js';
import { scratch } from '../support/scratch.js';

test("the manual's example of a feature compiles and runs, with one file and one entry in the list", () => {
  const root = scratch().folder;
  for (const name of ['src', 'config', 'package.json', 'tsconfig.json'])
    cpSync(name, join(root, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(root, 'node_modules'), 'junction');
  const [, path, source] = readFileSync('docs/architecture.md', 'utf8').match(/`(src\/\S+)`:\n\n```ts\n(.*?)```/s);
  writeFileSync(join(root, path), source);
  const list = readFileSync('src/features/index.ts', 'utf8').replace(/\);\n$/, '  peakModule,\n);\n');
  writeFileSync(join(root, 'src/features/index.ts'), `import { peakModule } from './modules/peak.ts';\n${list}`);
  const node = (...args) => execFileSync(process.execPath, args, { cwd: root, encoding: 'utf8', stdio: 'pipe' });
  node('node_modules/typescript/bin/tsc', '-p', '.');

  const dance = (time) => during(gesture(1), 0, 1)(time) ?? [0, 0, 1, 0, 0, 0];
  writeFileSync(join(root, 'take.csv'), tableOf(samplesOf({ ana: dance }, 3)));
  writeFileSync(join(root, 'show.json'), '{ "version": 1, "features": { "peakFallMs": 10000 } }');
  const rows = rowsOf(
    node('dist/cli/main.js', 'analyze', 'take.csv', '--config', 'show.json', '--select', '/dancer/*/peak'),
  );
  const peakAt = (time) => rows.find((row) => row.time === time)['/dancer/ana/peak'];
  expect(peakAt(1.5)).toBeGreaterThan(0.3);
  expect(peakAt(1.5) - peakAt(2.5)).toBeCloseTo(0.1, 3);
});
