// Fits src/features/fitted.ts to real dancers: `npm run fit`, for all parts or only for `lag`, `window` or `beat`.
import { readFileSync, writeFileSync } from 'node:fs';
import { FITTED } from '../src/features/fitted.ts';
import { missingDataMessage } from '../test/support/test-data.js';
import { fitLag, lagCases } from './fit/lag.js';
import { fitTempo, tempoCases } from './fit/tempo.js';
import { fitWindow, windowCases } from './fit/window.js';
import { GENRES, readGenre } from './support/aist.js';
import { wanted } from './support/report.js';

const FILE = new URL('../src/features/fitted.ts', import.meta.url);
const PARTS = [
  { name: 'lag', casesOf: lagCases, fit: fitLag, cases: [] },
  { name: 'window', casesOf: windowCases, fit: fitWindow, cases: [] },
  { name: 'beat', casesOf: tempoCases, fit: fitTempo, cases: [] },
].filter(({ name }) => wanted(name));

if (GENRES.length === 0) {
  console.error(missingDataMessage('data/aist'));
  process.exit(1);
}

for (const [i, name] of GENRES.entries()) {
  const genre = await readGenre(name);
  for (const { casesOf, cases } of PARTS) cases.push(...casesOf(genre, 1000 + 10 * i));
}
for (const { fit, cases } of PARTS) fit(cases);

const [head] = readFileSync(FILE, 'utf8').split('export');
writeFileSync(FILE, `${head}export const FITTED = ${JSON.stringify(FITTED, null, 2)};\n`);
console.log(FITTED);
