// Scores accents, energy and sharpness. Run it with `npx tsx bench/accuracy/movement.js`, optionally followed by the parts
// to run: simulated, steps, fitted or unfitted. docs/accents.md explains the figures.
import { missingDataMessage } from '../../test/support/test-data.js';
import { GENRES, TEST_GENRES, takesOf, WEARINGS } from '../support/aist.js';
import { quantile } from '../support/dances.js';
import { gyroless } from '../support/lessons.js';
import { report, wanted } from '../support/report.js';
import { hasWornSensors, readWalks } from '../support/worn.js';
import { scoreDances, scoreDelays, scoreSteps } from './accents.js';
import { medianSharpness, scoreAgreement, scoreEnergy, shareSharper, sharpnessOfReaches, traceOf } from './energy.js';

const WORN = { ...WEARINGS, 'wrist, no gyroscope': (dancer) => gyroless(WEARINGS.wrist(dancer)) };

/** @param sharper A genre that is known for sharp movement, and `smoother` one that is known for flowing movement. */
async function reportGenres(title, genres, [sharper, smoother]) {
  if (genres.length === 0) return console.log(`The ${title} genres were not scored. ${missingDataMessage('AIST++')}`);
  const all = [];
  for (const genre of genres) all.push(...(await takesOf(genre)).map((take) => ({ ...take, genre })));
  const [takes, basicMoves] = ['FM', 'BM'].map((kind) => all.filter((take) => take.kind === kind));
  console.log(`${title}: ${takes.length} choreographies and ${basicMoves.length} basic moves`);
  const traces = {};
  for (const [name, wear] of Object.entries(WORN)) {
    const { grid, kinds } = scoreDances(takes, wear);
    report(`${name}: accents`, grid);
    report(`${name}: accents in basic moves`, scoreDances(basicMoves, wear).grid);
    report(`${name}: kinds of accent`, kinds);
    traces[name] = takes.map(({ dancer }) => traceOf(wear(dancer)));
    report(`${name}: energy`, scoreEnergy(traces[name]));
    const of = (genre) => traces[name].filter((_, i) => takes[i].genre === genre);
    report(`${name}: sharpness`, {
      ...Object.fromEntries(genres.map((genre) => [genre, quantile(of(genre).map(medianSharpness), 0.5)])),
      [`${sharper}Above${smoother}`]: shareSharper(of(sharper), of(smoother)),
    });
  }
  report('a wrist against a pocket', scoreAgreement(traces.wrist, traces.pocket));
}

if (wanted('simulated')) {
  for (const rate of [60, 100]) report(`accents' delay in ms at ${rate} Hz`, scoreDelays(rate));
  for (const metres of [0.15, 0.4]) report(`sharpness of reaches of ${metres} m`, sharpnessOfReaches(metres));
}
if (wanted('steps')) {
  if (hasWornSensors)
    report('steps', Object.fromEntries((await readWalks()).map((walk) => [walk.place, scoreSteps(walk)])));
  else console.log(`Steps were not scored. ${missingDataMessage('data/worn')}`);
}
if (wanted('fitted')) await reportGenres('fitted', GENRES, ['LO', 'JB']);
if (wanted('unfitted')) await reportGenres('unfitted', TEST_GENRES, ['PO', 'JS']);
