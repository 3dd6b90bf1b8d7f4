import { FITTED } from '../../src/features/fitted.ts';
import { Tempo } from '../../src/features/modules/tempo/module.ts';
import { TempoGrid } from '../../src/features/modules/tempo/periodicity.ts';
import { chanceOf, TEMPOS, TempoFinder } from '../../src/features/modules/tempo/tempo-finder.ts';
import { TEMPO } from '../../src/ingest/simulation/piece.ts';
import { isTempo } from '../accuracy/beat.js';
import { WEARINGS } from '../support/aist.js';
import { measure, simulatedTake } from '../support/dances.js';
import { changing, hurried } from '../support/staging.js';
import { optimise, recordCalls, surprise } from './optimise.js';

const GRID = new TempoGrid(100);
const FRAMES_A_BLOCK = 40;

/** Without music, a tempo wanders: here by 3% either way. */
const wandering = (solo, i) => hurried(solo, (n) => 1 + 0.03 * Math.sin(n / 500 + i));

/** What the ensemble's finder is shown of a genre's casts, so that constants can be tried without the engine. */
export function tempoCases({ solos: real, ensembles }, seed) {
  // The simulation stands for improvisation, which has a beat and never repeats.
  const improvised = [0, 1, 2].map((i) => ({
    bpm: TEMPO,
    dancers: [simulatedTake({ dancers: 1, seed: seed + i, from: 6, seconds: 40 }).sim1],
  }));
  const solos = [...real, ...improvised];
  const steady = [...solos, ...ensembles].map(({ bpm, dancers }) => ({ bpm: () => bpm, dancers }));
  const casts = [
    ...steady,
    ...solos.filter((_, i) => i % 3 === 1).map(changing),
    ...solos.filter((_, i) => i % 6 === 0).map(wandering),
  ];
  return Object.entries(WEARINGS).flatMap(([wearing, wear]) =>
    casts
      .filter(({ dancers }) => wearing !== 'pocket' || dancers[0].hips)
      .map(({ bpm, dancers }) => {
        const run = () =>
          measure(Object.fromEntries(dancers.map((dancer, i) => [`d${i}`, wear(dancer)])), ['/ensemble/tempo']);
        const note = ({ autocorrelation, states, dancers: tracked }) => ({
          autocorrelation: autocorrelation.slice(),
          movers: tracked.filter((dancer) => states.of(dancer).stillFor === 0).length,
        });
        return { bpm, blocks: recordCalls(Tempo, 'updateEnsemble', note, run) };
      }),
  );
}

/** Gives what `read` makes of a finder and the true tempo after each block. */
function replay({ bpm, blocks }, read) {
  const finder = new TempoFinder(GRID, [60, 180]);
  return blocks.flatMap(({ autocorrelation, movers }, block) => {
    if (movers === 0) return [];
    finder.update(autocorrelation, 1, movers);
    return [read(finder, bpm(FRAMES_A_BLOCK * block))];
  });
}

const tempoLoss = (each) =>
  replay(each, (finder, bpm) => {
    const truth = Math.round(Math.log(bpm / TEMPOS[0]) / Math.log(TEMPOS[1] / TEMPOS[0]));
    return surprise(finder.shareOf(truth));
  }).reduce((sum, loss) => sum + loss, 0);

export function fitTempo(cases) {
  optimise(FITTED.tempo, cases, tempoLoss);
  const answer = (finder, bpm) => ({
    share: finder.shareOf(finder.chosen),
    recentScore: finder.recentScores[finder.chosen],
    isRight: isTempo(bpm)(finder.tempo),
    isShown: !Number.isNaN(finder.tempo),
  });
  optimise(
    FITTED.pulse,
    cases.map((each) => replay(each, answer).filter(({ isShown }) => isShown)),
    (answers) =>
      answers.reduce(
        (loss, { share, recentScore, isRight }) =>
          loss + surprise(isRight ? chanceOf(share, recentScore) : 1 - chanceOf(share, recentScore)),
        0,
      ),
  );
}
