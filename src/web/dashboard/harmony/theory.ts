// The keys and chords that the dashboard offers, and how a progression follows a change of key.
import { Chord, Interval, Note, Scale } from 'tonal';

export const ROOTS = ['C', 'C#', 'D', 'Eb', 'E', 'F', 'F#', 'G', 'Ab', 'A', 'Bb', 'B'];
const TRIADS = ['', 'm', 'dim'];
const COLOURED = ['7', 'maj7', 'm7', 'sus2', 'sus4'];

const chromaOf = (note: string): number => Note.chroma(note);

/** The chords of these types on each note of a key, if they have no note outside it. */
function chordsIn(key: string, types: string[]): string[] {
  const notes = Scale.get(key).notes.map(Note.simplify);
  const allowed = notes.map(chromaOf);
  return notes
    .flatMap((root) => types.map((type) => root + type))
    .filter((chord) => Chord.get(chord).notes.every((note) => allowed.includes(chromaOf(note))));
}

/** Chord names in groups, with those that suit the key first. */
export function chordChoices(key: string): [title: string, chords: string[]][] {
  const [triads, coloured] = [chordsIn(key, TRIADS), chordsIn(key, COLOURED)];
  const identityOf = (chord: string): string => Chord.get(chord).notes.map(chromaOf).join();
  const own = [...triads, ...coloured].map(identityOf);
  const others = ROOTS.flatMap((root) => ['', 'm', ...COLOURED].map((type) => root + type));
  return [
    ['In the key', triads],
    ['In the key, with more colour', coloured],
    ['Outside the key', others.filter((chord) => !own.includes(identityOf(chord)))],
  ];
}

/** A chord's root as a degree of the key, by its letter, from 0 to 6. */
const degreeOf = (chord: string, tonic: string): number =>
  Interval.get(Interval.distance(tonic, Chord.get(chord).tonic ?? tonic)).step;

function transposed(chord: string, interval: string): string {
  const [root, type, bass] = Chord.tokenize(chord);
  const move = (note: string): string => Note.simplify(Note.transpose(note, interval));
  return move(root) + type + (bass && `/${move(bass)}`);
}

/**
 * Moves a progression to another key. In the same mode it is transposed. In another mode, each chord becomes the new
 * key's chord on the same degree, so that a minor progression turns major. Returns undefined if the new key lacks one.
 */
export function chordsInNewKey(chords: string[], from: string, to: string): string[] | undefined {
  const [before, after] = [Scale.get(from), Scale.get(to)];
  const [oldTonic, newTonic] = [before.tonic ?? 'C', after.tonic ?? 'C'];
  if (before.type === after.type) return chords.map((each) => transposed(each, Interval.distance(oldTonic, newTonic)));
  const moved = chords.map((chord) => {
    const hasSeventh = Chord.get(chord).intervals.some((interval) => interval.startsWith('7'));
    const candidates = chordsIn(to, hasSeventh ? ['7', 'maj7', 'm7'] : ['', 'm']);
    const rootOn = (degree: number): number | undefined =>
      after.notes.filter((note) => degreeOf(note, newTonic) === degree % 7).map(chromaOf)[0];
    const chordOn = (degree: number): string | undefined =>
      candidates.find((each) => chromaOf(Chord.tokenize(each)[0]) === rootOn(degree));
    const degree = degreeOf(chord, oldTonic);
    // A diminished chord is replaced by the one a third below, which shares two of its notes.
    return chordOn(degree) ?? chordOn(degree + 5);
  });
  return moved.every((chord) => chord !== undefined) ? moved : undefined;
}
