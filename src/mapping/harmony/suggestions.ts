import { Chord, ChordType, Scale, ScaleType } from 'tonal';
import { nearest } from '../../base/problem.ts';

const COMMON_SCALES = ['major', 'minor', 'dorian', 'phrygian', 'lydian', 'mixolydian', 'locrian'];
const COMMON_CHORDS = ['', 'm', '7', 'm7', 'maj7', 'dim', 'aug', 'sus2', 'sus4', '6', 'm6', '9', 'm9', 'add9'];
/** What people write for a key when they use a chord's spelling. */
const SHORT_MODES: Record<string, string> = { '': 'major', m: 'minor', min: 'minor', maj: 'major' };

/** Splits a name into its root and the rest. The German H is read as B, and words for accidentals are understood. */
function splitRoot(name: string): [root: string, rest: string] | undefined {
  const [, letter, accidental = '', rest] = name.trim().match(/^([a-h])(?:[ -]?(sharp|flat|[#♯♭])|b)?(.*)$/i) ?? [];
  if (letter === undefined) return undefined;
  const isFlat = /flat|♭/i.test(accidental) || (!accidental && name.trim().length > rest.length + 1);
  return [letter.toUpperCase().replace('H', 'B') + (isFlat ? 'b' : accidental && '#'), rest.trim()];
}

/** The valid key that is nearest to a wrong one. */
export function nearestKey(name: string): string {
  const isOnlyAScale = !Scale.get(name.toLowerCase()).empty && !Scale.get(name.toLowerCase()).tonic;
  const [root, rest] = (!isOnlyAScale && splitRoot(name)) || ['C', name.replace(/^\S\s/, '')];
  const type = rest.toLowerCase();
  return `${root} ${Object.hasOwn(SHORT_MODES, type) ? SHORT_MODES[type] : nearest(type, [...COMMON_SCALES, ...ScaleType.names()])}`;
}

/** The valid chord that is nearest to a wrong one. */
export function nearestChord(name: string): string {
  const [root, rest] = splitRoot(name) ?? ['C', name.slice(1)];
  const types = [...COMMON_CHORDS, 'major', 'minor', ...ChordType.symbols()];
  const { aliases } = Chord.getChord(nearest(rest.replace(/\/.*/, ''), types) ?? '', root);
  return root + (COMMON_CHORDS.find((type) => aliases.includes(type)) ?? aliases[0]);
}
