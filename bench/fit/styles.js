// Fits src/features/modules/styles/weights.ts: `npx tsx bench/fit/styles.js`. The genres in JUDGED are left out.
import { readFileSync, writeFileSync } from 'node:fs';
import { seeded } from '../../src/base/random.ts';
import { parseConfig } from '../../src/config/parse.ts';
import { teach } from '../../src/engine/teach.ts';
import { StyleDescriptor } from '../../src/features/modules/styles/descriptor.ts';
import { LimbState, TemplateMatcher } from '../../src/features/modules/styles/matcher.ts';
import { GENRES } from '../support/aist.js';
import { lengthOf } from '../support/dances.js';
import { anyTurn, examplesOf, forced, JUDGED, lessonsOf, movesOf, strapped, WORN } from '../support/lessons.js';
import { solve } from './optimise.js';

const FILE = new URL('../../src/features/modules/styles/weights.ts', import.meta.url);
const config = parseConfig({ version: 1 });
const random = seeded(1);
const dot = (a, b) => a.reduce((sum, value, i) => sum + value * b[i], 0);

/** Every style's evidence at some of the points from 2 s into each move, and which style is right, if any. */
function casesOf(lesson, wear, taught) {
  const { models } = teach(examplesOf(lesson, taught), config);
  const limbs = Object.keys(wear(lesson.danced[0].dancer)).map((name) => new LimbState(name));
  const descriptors = limbs.map(() => new StyleDescriptor(100, 0));
  const matchers = [...models.values()].map(([template]) => new TemplateMatcher(template));
  for (const matcher of matchers) matcher.setLimbs(limbs, !lesson.strangers);
  const [cases, axes] = [[], new Float64Array(6)];
  let frame = 0;
  for (const { piece, dancer } of lesson.danced) {
    // Another day: the straps have slipped, and the dancer is fresher or more tired.
    const worn = strapped(forced(wear(dancer), 1.3 ** (2 * random() - 1)), () => anyTurn(random, 5));
    const [right, parts] = [[...models.keys()].indexOf(piece), Object.values(worn)];
    for (let n = 0; n < lengthOf(worn); n++, frame++) {
      let isPoint = false;
      for (const [i, descriptor] of descriptors.entries()) {
        axes.set(parts[i][n]);
        isPoint = descriptor.frame(frame, axes, frame > 0);
      }
      if (!isPoint) continue;
      for (const [i, descriptor] of descriptors.entries())
        limbs[i].load(descriptor.rows, descriptor.rowOf(descriptor.head));
      for (const matcher of matchers) matcher.step();
      if (n >= 200 && descriptors[0].head % 8 === 0)
        cases.push({ right, rows: matchers.map(({ evidence }) => [...evidence]) });
    }
  }
  return cases;
}

/** Newton's method for a choice among the styles and "none of these", whose log odds are 0. */
function fit(cases) {
  let weights = cases[0].rows[0].map(() => 0);
  for (let round = 0; round < 12; round++) {
    const slope = weights.map((weight) => -weight);
    const curvature = weights.map((_, i) => weights.map((_, j) => Number(i === j)));
    for (const { right, rows } of cases) {
      const odds = rows.map((row) => Math.exp(dot(row, weights)));
      const total = odds.reduce((sum, each) => sum + each, 1);
      const mean = weights.map((_, i) => rows.reduce((sum, row, s) => sum + (odds[s] / total) * row[i], 0));
      for (let i = 0; i < weights.length; i++) {
        slope[i] += (rows[right]?.[i] ?? 0) - mean[i];
        for (let j = 0; j < weights.length; j++)
          curvature[i][j] +=
            rows.reduce((sum, row, s) => sum + (odds[s] / total) * row[i] * row[j], 0) - mean[i] * mean[j];
      }
    }
    const step = solve(curvature, slope);
    weights = weights.map((weight, i) => weight + step[i]);
  }
  return weights.map((weight) => Number(weight.toFixed(2)));
}

const cases = { asWorn: [], anyAngle: [] };
for (const genre of GENRES.filter((name) => !JUDGED.includes(name))) {
  const moves = await movesOf(genre);
  // Where there are no gyroscopes, they may have been there for the teaching.
  for (const [round, [name, wear]] of Object.entries(WORN).entries())
    for (const [view, list] of Object.entries(cases))
      for (const [i, lesson] of lessonsOf(moves, round, view === 'anyAngle').entries())
        list.push(...casesOf(lesson, wear, i % 2 ? WORN[name.split(',')[0]] : wear));
}
const lines = Object.entries(cases).map(([view, list]) => `  ${view}: [${fit(list).join(', ')}],\n`);
writeFileSync(FILE, `${readFileSync(FILE, 'utf8').split('export')[0]}export const WEIGHTS = {\n${lines.join('')}};\n`);
console.log(lines.join(''));
