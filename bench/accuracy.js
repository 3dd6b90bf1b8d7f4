// Measures how well the features match a known truth. Run it with `npm run bench:accuracy`, optionally followed by the
// parts to run: lag, beat, together, hits or clock. docs/accuracy.md explains each figure.
import { composePiece, TEMPO } from '../src/ingest/simulation/piece.ts';
import { missingDataMessage } from '../test/support/test-data.js';
import { scoreBeats, scoreChange, scoreNoPulse, scoreTempo } from './accuracy/beat.js';
import { scoreClock } from './accuracy/clock.js';
import { Tally, tallyGenre } from './accuracy/dancers.js';
import { hitsPerMinute, levelRange, scoreAddedHits, scoreHits } from './accuracy/hits.js';
import { noGyro, oneSensor, scoreLag } from './accuracy/lag.js';
import { canonBesideCouple, scoreGroups, scoreRoles } from './accuracy/together.js';
import { GENRES, readGenre, TEST_GENRES } from './support/aist.js';
import { hasRealDances, realTake, simulatedTake } from './support/dances.js';
import { meanOf, report, wanted } from './support/report.js';

const SEEDS = [1, 2, 3, 4, 5];
/** In beats a minute. It is an estimate from the dancers' feet, which comes with the recordings. */
const SALSA_TEMPO = 82.5;
const SALSAS = ['salsa-01', 'salsa-02', 'salsa-03'];
const soloist = (seed, seconds = 30) => simulatedTake({ dancers: 1, seed, from: 6, seconds }).sim1;

function reportLags(title, people) {
  report(`${title}: tracked`, scoreLag(people));
  report(`${title}: window (the thesis)`, scoreLag(people, { method: 'window' }));
  report(`${title}: no gyroscopes`, scoreLag(people, { wear: noGyro }));
  report(`${title}: one sensor`, scoreLag(people, { wear: oneSensor }));
  report(`${title}: one sensor, window`, scoreLag(people, { wear: oneSensor, method: 'window' }));
}

const GENRE_SETS = [
  ['Genres that were not fitted', TEST_GENRES, 'data/aist-test'],
  ['Genres that were fitted', GENRES, 'data/aist'],
];
for (const [title, genres, folder] of wanted('lag') || wanted('beat') ? GENRE_SETS : []) {
  console.log(genres.length > 0 ? `${title}:` : missingDataMessage(folder));
  const tally = new Tally();
  for (const genre of genres) tallyGenre(tally, await readGenre(genre), wanted);
  tally.report();
}

if (wanted('lag'))
  reportLags(
    'lag, simulated',
    [11, 12, 13, 14, 15].map((seed) => soloist(seed)),
  );
if (wanted('together')) {
  // The two-group section follows a canon of all five dancers at 55.2 s. Scoring starts 3 s into it.
  report('groups, simulated', meanOf(SEEDS.map((seed) => scoreGroups(simulatedTake({ seed }), 5820, 7150))));
  for (const dancers of [2, 5])
    report(`roles, ${dancers} simulated`, scoreRoles(simulatedTake({ dancers }), composePiece(dancers)));
}
if (wanted('hits')) {
  report('hits, simulated', meanOf(SEEDS.map(scoreHits)));
  report('level, simulated', levelRange(simulatedTake({ from: 30, seconds: 40 })));
}
if (wanted('beat')) {
  report(
    'tempo, simulated',
    meanOf(SEEDS.map((seed) => scoreTempo(simulatedTake({ seed, from: 29, seconds: 42 }), TEMPO))),
  );
  report('tempo change, simulated', meanOf(SEEDS.map((seed) => ({ seconds: scoreChange(soloist(seed, 60), TEMPO) }))));
  report(
    'tempo without a pulse',
    meanOf(SEEDS.map((seed) => ({ one: scoreNoPulse(seed, ['a']), four: scoreNoPulse(seed, ['a', 'b', 'c', 'd']) }))),
  );
  report(
    'beat, simulated unison',
    meanOf(SEEDS.map((seed) => scoreBeats(simulatedTake({ seed, seconds: 41 }), 3030, 4050))),
  );
}
if (wanted('clock'))
  for (const rateCode of [10, 9])
    for (const seconds of [60, 600])
      report(`clock, ${rateCode === 10 ? 100 : 50} Hz for ${seconds} s`, scoreClock({ rateCode, seconds }));

if (hasRealDances) {
  const takes = [...SALSAS, 'studio'].map(realTake);
  const people = takes.flatMap(Object.values);
  if (wanted('lag')) reportLags('lag, real', people);
  const casts = people.map((_, i) => [0, 4, 2, 6, 7].map((k) => people[(i + k) % people.length]));
  if (wanted('together'))
    for (const [title, copiedShare] of [
      ['attentive', 0.8],
      ['distracted', 0.62],
    ])
      report(
        `groups, real, ${title}`,
        meanOf(casts.map((cast, i) => scoreGroups(canonBesideCouple(cast, 10 * i, copiedShare), 300))),
      );
  if (wanted('hits')) report('hits added to real dancing', meanOf(people.map(scoreAddedHits)));
  if (wanted('hits'))
    for (const [i, take] of [takes[0], takes[3]].entries())
      report(`level and hits, real ${i ? 'studio' : 'salsa'}`, {
        ...levelRange(take),
        hitsPerMinute: hitsPerMinute(take),
      });
  if (wanted('beat'))
    for (const [i, name] of SALSAS.entries()) report(`tempo, real ${name}`, scoreTempo(takes[i], SALSA_TEMPO));
} else console.log(`Some real dancers were not scored. ${missingDataMessage('data/dance')}`);
