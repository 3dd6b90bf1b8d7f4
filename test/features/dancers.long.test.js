import { expect, test } from 'vitest';
import { Tally, tallyLags, tallyTempo } from '../../bench/accuracy/dancers.js';
import { readGenre } from '../../bench/support/aist.js';
import { needShared } from '../support/needs.js';

test('real house dancers with a phone in a pocket have their lag and their tempo', async (context) => {
  needShared(context, 'data/aist');
  const [genre, tally] = [await readGenre('HO'), new Tally()];
  tallyLags(tally, genre, 'pocket');
  tallyTempo(tally, genre, 'pocket');
  const [lag, beat] = ['lag, pocket', 'tempo, solos, pocket'].map((row) => tally.figures(row));
  for (const figure of [lag.right, lag.sync, beat.tempo, beat.sure]) expect(figure).toBeGreaterThan(0.7);
  for (const figure of [lag.false, lag.wrong, beat.wrong]) expect(figure).toBeLessThan(0.05);
});

test('unison is told from other steps when one wears a phone on the wrist and the other in a pocket', async (context) => {
  needShared(context, 'data/aist');
  const tally = new Tally();
  tallyLags(tally, await readGenre('HO'), 'mixed');
  const figures = tally.figures('lag, mixed');
  expect(figures.told).toBeGreaterThan(0.6);
  // House dancers all bounce on the beat, so this is higher than in the other genres.
  expect(figures.apart).toBeLessThan(0.4);
  expect(figures.false).toBeLessThan(0.02);
});
