import type { Seconds } from '../../base/units.ts';
import type { Harmony } from '../harmony/harmony.ts';
import { clashes, pitchClassOf } from '../harmony/theory.ts';
import { snapToScale } from '../pitch.ts';
import { type Pattern, type PatternRequest, stepAlong } from './pattern.ts';

/** Motifs, as scale steps from note to note. Each rises overall, is inverted to fall, and steps back after a leap. */
const MOTIFS = [
  [1, 1, 1],
  [2, -1, 2],
  [1, 1, -1],
  [3, -1, -1],
  [-1, 2, 1],
  [2, 2, -1],
];
/** Which of a line's motifs comes next, as an offset in the list. Repeating its own makes a line recognisable. */
const FORM = [0, 0, 1, 0, 0, 2];
/** A note after a silence this long begins a new phrase. */
const PHRASE_GAP: Seconds = 0.9;
/** A note at least this strong, and stronger than the one before, is a note of the chord. */
const STRONG = 0.7;
/** The line turns back when it is this many semitones from the centre. */
const FURTHEST = 7;

/**
 * A line that moves towards the centre in short motifs. Phrases begin on notes of the chord and strong notes land on
 * them, with the key's other notes between. A `count` above 1 adds notes of the chord below.
 */
export class MelodyPattern implements Pattern {
  readonly isLegato = true;
  readonly defaultCount = 1;
  private last = Number.NaN;
  private lastAt: Seconds = -Infinity;
  private lastStrength = 0;
  private motif: readonly number[] = [];
  private motifCount = 0;
  private position = 0;
  private direction = 1;

  /** @param ownMotif The index of the motif that this line repeats. */
  constructor(private readonly ownMotif: number) {}

  choose({ centre, count, strength, time }: PatternRequest, harmony: Harmony): number[] {
    const chord = harmony.chord.pitchClasses;
    const isPhraseStart = time - this.lastAt > PHRASE_GAP || Math.abs(this.last - centre) > 2 * FURTHEST;
    if (isPhraseStart) this.position = this.motif.length;
    const pitch = isPhraseStart ? this.firstPitch(centre, chord) : this.nextPitch(centre, strength, harmony);
    this.last = pitch;
    this.lastAt = time;
    this.lastStrength = strength;
    const pitches = [pitch];
    // Each added note is at least a minor third below the last.
    while (pitches.length < count) pitches.push(stepAlong(pitches[pitches.length - 1] - 2, -1, chord));
    return pitches;
  }

  refit(pitches: readonly number[], _centre: number, { chord }: Harmony): number[] {
    return pitches.map((pitch) => snapToScale(pitch, chord.pitchClasses));
  }

  private firstPitch(centre: number, chord: readonly number[]): number {
    const nearest = snapToScale(centre, chord);
    return nearest === this.last ? stepAlong(nearest, centre < nearest ? -1 : 1, chord) : nearest;
  }

  private nextPitch(centre: number, strength: number, { chord, scale }: Harmony): number {
    const { last } = this;
    if (this.position >= this.motif.length || this.direction * (last - centre) > FURTHEST) this.beginMotif(centre);
    const steps = this.direction * this.motif[this.position++];
    // A note outside the chord resolves by a step, and is not left by a leap.
    const mustResolve = clashes(last, chord);
    const pitch = stepAlong(last, mustResolve ? Math.sign(steps) : steps, scale);
    const isInChord = chord.pitchClasses.includes(pitchClassOf(pitch));
    const isStressed = strength >= STRONG && strength > this.lastStrength;
    return isInChord || !(isStressed || mustResolve) ? pitch : stepAlong(pitch, Math.sign(steps), chord.pitchClasses);
  }

  private beginMotif(centre: number): void {
    this.motif = MOTIFS[(this.ownMotif + FORM[this.motifCount++ % FORM.length]) % MOTIFS.length];
    this.position = 0;
    this.direction = Math.abs(centre - this.last) < 2 ? -this.direction : Math.sign(centre - this.last);
  }
}
