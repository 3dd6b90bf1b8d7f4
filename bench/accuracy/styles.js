// Measures how well taught styles are recognised. Run it with `npx tsx bench/accuracy/styles.js`, and add `fitted` to
// score the genres that the weights were fitted on. docs/styles.md explains each figure.
import { seeded } from '../../src/base/random.ts';
import { parseConfig } from '../../src/config/parse.ts';
import { Engine } from '../../src/engine/engine.ts';
import { missingDataMessage } from '../../test/support/test-data.js';
import { GENRES } from '../support/aist.js';
import { changesIn, lengthOf, quantile, shareOf } from '../support/dances.js';
import {
  anyTurn,
  examplesOf,
  forced,
  gyroless,
  JUDGED,
  lessonsOf,
  movesOf,
  samplesOf,
  strapped,
  WORN,
} from '../support/lessons.js';
import { report } from '../support/report.js';

const random = seeded(2);
const { four, wrist, pocket } = WORN;
const slipped = (wear) => (dancer) => strapped(wear(dancer), () => anyTurn(random, 15));
const three = ({ leftArm, rightArm, leftLeg }) => ({ leftArm, rightArm, leftLeg });

/** Each case gives the sensors worn for teaching, those worn for the test, and whether another dancer is tested. */
const CASES = {
  'four sensors': [four, four],
  'a wrist': [wrist, wrist],
  'a pocket': [pocket, pocket],
  'four, slipped by 15 degrees': [four, slipped(four)],
  'a wrist, slipped by 15 degrees': [wrist, slipped(wrist)],
  'four, 0.7 or 1.4 of the force': [four, (dancer) => forced(four(dancer), random() < 0.5 ? 0.7 : 1.4)],
  'four, one lost': [four, three],
  'four, gyroscopes lost': [four, (dancer) => gyroless(four(dancer))],
  'a wrist, gyroscope lost': [wrist, (dancer) => gyroless(wrist(dancer))],
  'another dancer, four sensors': [four, four, true],
  'another dancer, a wrist': [wrist, wrist, true],
  'another dancer, a pocket': [pocket, pocket, true],
};

/**
 * Teaches the styles, and plays the test moves with no pause. Returns the style recognised in each frame of each move.
 */
function recogniseMoves(lesson, taught, worn) {
  const [styles, name] = [[], lesson.strangers ? 'pupil' : 'teacher'];
  let style;
  const listener = {
    layout: (layout) => (style = layout.find(`/dancer/${name}/style`)),
    frame: (_, values) => styles.push(engine.layout.show(style, values[style.slot])),
  };
  const engine = new Engine(parseConfig({ version: 1 }), listener, undefined, { lag: false, pulse: false });
  const warnings = engine.teach(examplesOf(lesson, taught));
  let start = 0;
  const spans = lesson.danced.map(({ piece, dancer }) => {
    for (const sample of samplesOf(name, worn(dancer), start)) engine.push(sample);
    start += lengthOf(dancer);
    return { truth: piece in lesson.examples ? piece : null, from: start - lengthOf(dancer), to: start };
  });
  engine.end();
  return spans.map(({ truth, from, to }) => ({ truth, recognised: styles.slice(from, to), warnings: warnings.length }));
}

const args = process.argv.slice(2);
const genres = [];
for (const genre of GENRES) if (JUDGED.includes(genre) !== args.includes('fitted')) genres.push(await movesOf(genre));
if (genres.length === 0) console.log(missingDataMessage('data/aist'));
for (const [title, [taught, worn, strangers]] of genres.length > 0 ? Object.entries(CASES) : []) {
  const lessons = genres.flatMap((moves) => [0, 1].flatMap((round) => lessonsOf(moves, round, strangers)));
  const moves = lessons.flatMap((lesson) => recogniseMoves(lesson, taught, worn));
  const [known, unknown] = [moves.filter(({ truth }) => truth), moves.filter(({ truth }) => !truth)];
  const outcomes = known.flatMap(({ truth, recognised }) =>
    recognised.slice(200).map((style) => style && style === truth),
  );
  const delays = known.map(({ truth, recognised }) => recognised.indexOf(truth) / 100).filter((delay) => delay >= 0);
  const changes = moves.reduce((sum, { recognised }) => sum + changesIn(recognised.slice(200)), 0);
  report(title, {
    right: shareOf(outcomes, (outcome) => outcome),
    wrong: shareOf(outcomes, (outcome) => outcome === false),
    false: shareOf(
      unknown.flatMap(({ recognised }) => recognised.slice(200)),
      (style) => style !== null,
    ),
    seconds: quantile(delays, 0.5),
    changesPerMinute: (6000 * changes) / moves.reduce((sum, { recognised }) => sum + recognised.length - 200, 0),
    warned: shareOf(moves, ({ warnings }) => warnings > 0),
  });
}
