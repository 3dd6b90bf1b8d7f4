// Keys, chords and progressions by name. Nothing here has state, and the dashboard uses it too.
import { Chord as Chords, Note, Scale } from 'tonal';

export const DEFAULT_KEY = 'C minor';

/** Pitch classes count semitones from C, from 0 to 11. */
export interface Key {
  name: string;
  /** The tonic comes first. */
  pitchClasses: readonly number[];
}

export interface Chord {
  name: string;
  /** The root, the third, the fifth and so on. */
  pitchClasses: readonly number[];
  /** What a bass plays: the root, or the note after the slash in a name such as "C/E". */
  bass: number;
}

export interface Progression {
  key: Key;
  chords: readonly Chord[];
}

/** The roots of each mode's own progression, in semitones above the tonic. */
const MODE_PROGRESSIONS: Record<string, number[]> = {
  major: [0, 7, 9, 5],
  minor: [0, 8, 3, 10],
  dorian: [0, 5, 3, 10],
  phrygian: [0, 1, 10, 1],
  lydian: [0, 2, 4, 2],
  mixolydian: [0, 10, 5, 7],
  'harmonic minor': [0, 5, 8, 7],
  'melodic minor': [0, 5, 2, 7],
};
/** For any other scale, the roots are tried in this order. */
const OTHER_ROOTS = [0, 5, 3, 10, 7, 9, 8, 2, 4, 1, 6, 11];
/** The chord on a root is the first of these that has no note outside the key. */
const CHORD_TYPES = ['', 'm', 'sus2', 'sus4', 'dim', 'aug', '5'];
const PROGRESSION_LENGTH = 4;
/** The modes that are tried for chords that are given without a key. */
const LIKELY_MODES = ['major', 'minor', 'dorian', 'mixolydian', 'lydian', 'phrygian', 'harmonic minor'];

export const pitchClassOf = (pitch: number): number => ((pitch % 12) + 12) % 12;

export function parseKey(name: string): Key | undefined {
  const { tonic, notes } = Scale.get(name);
  return tonic && notes.length > 0 ? { name, pitchClasses: notes.map(Note.chroma) } : undefined;
}

export function parseChord(name: string): Chord | undefined {
  const [root, type, bass] = Chords.tokenize(name);
  const { notes } = Chords.getChord(type, root);
  if (!root || notes.length === 0) return undefined;
  const pitchClasses = [...new Set([...notes, bass || root].map(Note.chroma))];
  return { name, pitchClasses, bass: Note.chroma(bass || root) };
}

const fitsIn = (chord: Chord | undefined, key: Key): chord is Chord =>
  chord?.pitchClasses.every((each) => key.pitchClasses.includes(each)) === true;

/** A progression that has no note outside the key. A scale that has no chord at all is its own single chord. */
function ownChordsOf(key: Key): Chord[] {
  const { type, notes } = Scale.get(key.name);
  const [tonic] = key.pitchClasses;
  const chords = (MODE_PROGRESSIONS[type] ?? OTHER_ROOTS).flatMap((semitones) => {
    const root = notes[key.pitchClasses.indexOf(pitchClassOf(tonic + semitones))];
    if (root === undefined) return [];
    return (
      CHORD_TYPES.map((each) => parseChord(Note.simplify(Note.pitchClass(root)) + each)).find((each) =>
        fitsIn(each, key),
      ) ?? []
    );
  });
  return chords.length > 0 ? chords.slice(0, PROGRESSION_LENGTH) : [{ ...key, bass: tonic }];
}

/** The mode on the first chord's root that has the most of the chords' notes. */
function likelyKeyOf(chords: readonly Chord[]): Key {
  const [root] = Chords.tokenize(chords[0].name);
  const notes = chords.flatMap(({ pitchClasses }) => pitchClasses);
  const fitOf = (key: Key): number => notes.filter((note) => key.pitchClasses.includes(note)).length;
  return LIKELY_MODES.flatMap((mode) => parseKey(`${root} ${mode}`) ?? []).reduce((best, key) =>
    fitOf(key) > fitOf(best) ? key : best,
  );
}

interface HarmonyNames {
  key?: string;
  chords?: readonly string[];
}

/**
 * The key and chords that are played. A scene that names a key does not take the show's chords, which may not suit it.
 * Names that cannot be parsed are left out.
 */
export function progressionOf(ofShow: HarmonyNames = {}, ofScene: HarmonyNames = {}): Progression {
  const chordNames = ofScene.chords ?? (ofScene.key === undefined ? ofShow.chords : undefined) ?? [];
  const chords = chordNames.flatMap((name) => parseChord(name) ?? []);
  const named = parseKey(ofScene.key ?? ofShow.key ?? '');
  if (chords.length > 0) return { key: named ?? likelyKeyOf(chords), chords };
  const key = named ?? (parseKey(DEFAULT_KEY) as Key);
  return { key, chords: ownChordsOf(key) };
}

const isSemitoneApart = (a: number, b: number): boolean => pitchClassOf(a - b) === 1 || pitchClassOf(b - a) === 1;

/** Whether a pitch is a semitone away from a note of the chord, without being one of its notes. */
export const clashes = (pitch: number, { pitchClasses }: Chord): boolean =>
  !pitchClasses.includes(pitchClassOf(pitch)) && pitchClasses.some((each) => isSemitoneApart(pitch, each));

/**
 * The notes that a melody may use over a chord. A note of the chord that is outside the key replaces its neighbours, so
 * that G becomes G# over E major in A minor.
 */
export function scaleOver(chord: Chord, key: Key): number[] {
  const foreign = chord.pitchClasses.filter((each) => !key.pitchClasses.includes(each));
  const isKept = (note: number): boolean =>
    note === key.pitchClasses[0] ||
    chord.pitchClasses.includes(note) ||
    !foreign.some((each) => isSemitoneApart(note, each));
  return [...key.pitchClasses.filter(isKept), ...foreign];
}
