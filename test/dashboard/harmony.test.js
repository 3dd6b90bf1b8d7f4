import { expect, test } from 'vitest';
import { chordChoices, chordsInNewKey } from '../../src/web/dashboard/harmony/theory.ts';

test.for([
  ['D dorian', 'Dm G Am7 C/E', 'F dorian', 'Fm Bb Cm7 Eb/G'],
  ['A minor', 'Am Dm Em F', 'A major', 'A D E F#m'],
  ['D dorian', 'Dm G Am C', 'D major', 'D G A A'],
  ['C major', 'Cmaj7 Am7 Dm G7', 'C minor', 'Cm7 Abmaj7 Bb Gm7'],
  ['Eb major', 'Eb Ab Bb', 'Eb minor', 'Ebm Abm Bbm'],
  ['C major', 'C F G', 'C major pentatonic', undefined],
])('in %s, %s is moved to %s as %s', ([from, chords, to, expected]) =>
  expect(chordsInNewKey(chords.split(' '), from, to)?.join(' ')).toBe(expected),
);

test("a key's own chords are offered first, and not again under another spelling", () => {
  const [[, triads], [, coloured], [, others]] = chordChoices('E major');
  expect(triads).toEqual(['E', 'F#m', 'G#m', 'A', 'B', 'C#m', 'D#dim']);
  expect(coloured).toEqual(expect.arrayContaining(['B7', 'Amaj7', 'Esus4']));
  expect(['Em', 'Abm', 'E'].map((chord) => others.includes(chord))).toEqual([true, false, false]);
});
