import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseMidi } from 'midi-file';
import { expect, test } from 'vitest';
import { during, gesture, rowsOf, samplesOf, tableOf } from '../support/movement.js';
import { scratch } from '../support/scratch.js';

test("the manual's examples of a feature and an instrument compile and run, with the steps that it gives", () => {
  const root = scratch().folder;
  for (const name of ['src', 'config', 'package.json', 'tsconfig.json'])
    cpSync(name, join(root, name), { recursive: true });
  symlinkSync(resolve('node_modules'), join(root, 'node_modules'), 'junction');
  const examples = readFileSync('docs/architecture.md', 'utf8').matchAll(/`(src\/\S+)`:\n\n```ts\n(.*?)```/gs);
  for (const [, path, source] of examples) writeFileSync(join(root, path), source);
  const edit = (path, change) => writeFileSync(join(root, path), change(readFileSync(path, 'utf8')));
  edit(
    'src/features/index.ts',
    (text) => `import { peakModule } from './modules/peak.ts';\n${text.replace(/\);\n$/, '  peakModule,\n);\n')}`,
  );
  edit('src/mapping/instruments/schema.ts', (text) => text.replace('] as const', "'chimes'] as const"));
  edit(
    'src/mapping/instruments/list.ts',
    (text) => `import { chimes } from './chimes.ts';\n${text.replace(/};\n$/, '  chimes,\n};\n')}`,
  );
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

  const show = {
    version: 1,
    outputs: { synth: { type: 'midi' } },
    mappings: [{ instrument: 'chimes', output: 'synth' }],
  };
  writeFileSync(join(root, 'chimes.json'), JSON.stringify(show));
  writeFileSync(join(root, 'solo.csv'), node('dist/cli/main.js', 'simulate', '--dancers', '1', '--seconds', '15'));
  node(
    'dist/cli/main.js',
    'analyze',
    'solo.csv',
    '--config',
    'chimes.json',
    '--midi',
    'chimes.mid',
    '--select',
    '/ensemble/energy',
  );
  const events = parseMidi(readFileSync(join(root, 'chimes.mid'))).tracks.flat();
  expect(events.filter(({ type }) => type === 'noteOn').length).toBeGreaterThan(5);
});
