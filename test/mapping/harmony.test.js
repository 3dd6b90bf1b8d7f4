import { ScaleType } from 'tonal';
import { describe, expect, test } from 'vitest';
import { Engine } from '../../src/engine/engine.ts';
import { progressionOf, scaleOver } from '../../src/mapping/harmony/theory.ts';
import { sounding } from '../support/midi.js';
import { configOf, snapshot } from '../support/movement.js';
import { rig } from '../support/rig.js';

const [ACCENT, ENERGY, LEVEL, HIT] = ['/dancer/ana/accent', '/ensemble/energy', '/dancer/ana/level', '/dancer/ben/hit'];
const CHORDS = ['Dm', 'G', 'Am', 'C'];
/** The chord moves on at each of Ben's hits. */
const BY_HITS = { key: 'D dorian', chords: CHORDS, advance: { from: HIT } };
const to = (keys) => ({ output: 'synth', ...keys });
const pitchesIn = (bytes) => bytes.filter(([status]) => status >> 4 === 9).map(([, pitch]) => pitch);
const heldIn = (bytes) =>
  sounding(bytes)
    .map((key) => Number(key.split(':')[1]))
    .sort((a, b) => a - b);
const chordOf = ({ mapper }) => mapper.context.harmony.chord.name;
const namesOf = (...harmonies) => progressionOf(...harmonies).chords.map(({ name }) => name);

describe('a progression', () => {
  test.for([
    ['C major', ['C', 'G', 'Am', 'F']],
    ['C4 major', ['C', 'G', 'Am', 'F']],
    ['A minor', ['Am', 'F', 'C', 'G']],
    ['A aeolian', ['Am', 'F', 'C', 'G']],
    ['D dorian', ['Dm', 'G', 'F', 'C']],
    ['Bb major', ['Bb', 'F', 'Gm', 'Eb']],
  ])('of %s is %j', ([key, chords]) => expect(namesOf({ key })).toEqual(chords));

  test('of every scale stays inside it', () => {
    for (const type of ScaleType.names()) {
      const { key, chords } = progressionOf({ key: `F# ${type}` });
      expect(key.pitchClasses, type).toEqual(expect.arrayContaining(chords.flatMap((chord) => chord.pitchClasses)));
    }
  });

  test("of a scene with its own key leaves the show's chords behind", () => {
    expect(namesOf({ key: 'D dorian', chords: CHORDS }, { key: 'F lydian' })).toEqual(['F', 'G', 'Am', 'G']);
    expect(progressionOf({ key: 'D dorian' }, { chords: ['Am'] }).key.name).toBe('D dorian');
  });

  test('without a key gets the one that fits', () =>
    expect(progressionOf({ chords: ['Em', 'C', 'D'] }).key.name).toBe('E minor'));

  test('with a chord outside the key bends the scale', () => {
    const { key, chords } = progressionOf({ key: 'A minor', chords: ['E/G#'] });
    expect(scaleOver(chords[0], key).sort((a, b) => a - b)).toEqual([0, 2, 4, 5, 8, 9, 11]);
    expect(chords[0].bass).toBe(8);
  });
});

describe('the chord', () => {
  test('stays in stillness, and moves on when a phrase ends', () => {
    const show = rig([], { harmony: { chords: CHORDS } });
    show.play({ [ENERGY]: 0 }, 3000);
    show.play({ [ENERGY]: 0.8 }, 300);
    expect(chordOf(show)).toBe('Dm');
    show.play({ [ENERGY]: 0.2 }, 100);
    expect(chordOf(show)).toBe('G');
    show.play({ [ENERGY]: 0 }, 3000);
    expect(chordOf(show)).toBe('G');
  });

  test('moves on in dancing that never lets up', () => {
    const show = rig([], { harmony: { chords: CHORDS } });
    show.play({ [ENERGY]: 0.8 }, 900);
    expect(chordOf(show)).toBe('G');
  });

  /** The frames at which the chord changes, at 120 beats a minute. */
  function changesAt(harmony, featuresAt) {
    const show = rig([], { harmony: { chords: CHORDS, ...harmony } });
    return Array.from({ length: 900 }, (_, frame) => frame).filter((frame) => {
      const before = chordOf(show);
      show.play(featuresAt(frame));
      return chordOf(show) !== before;
    });
  }

  test("lasts two bars of the dancers' sure beat", () => {
    const beat = (frame) => ({ '/ensemble/tempo': 120, '/ensemble/phase': (frame % 50) / 50, '/ensemble/pulse': 0.9 });
    expect(changesAt({}, (frame) => ({ ...beat(frame), [ENERGY]: 0.5 }))).toEqual([400, 800]);
  });

  test("keeps to a clock's bar lines, even in stillness", () => {
    const clock = (frame) => ({ '/music/tempo': 120, '/music/position': 2 + frame / 50 });
    expect(changesAt({ bars: 1 }, clock)).toEqual([100, 300, 500, 700]);
  });

  test('with "advance" moves at that trigger alone', () => {
    const show = rig([], { harmony: BY_HITS });
    show.play({ [ENERGY]: 0.8 }, 2000);
    expect([chordOf(show), ...CHORDS.map(() => show.hit(HIT) && chordOf(show))]).toEqual([...CHORDS, 'Dm']);
  });

  test("of a scene begins at the first, and the scene's timing replaces the show's", () => {
    const own = { chords: ['F', 'C'], advance: { from: ACCENT } };
    const show = rig([], { harmony: BY_HITS, scenes: { a: [], b: { harmony: own }, c: [] } });
    show.play();
    show.hit(HIT);
    show.mapper.setScene('c');
    expect(chordOf(show)).toBe('G');
    show.mapper.setScene('b');
    expect([chordOf(show), show.hit(HIT) && chordOf(show), show.hit(ACCENT) && chordOf(show)]).toEqual(['F', 'F', 'C']);
  });

  test('and the scene are features, which follow an edit', () => {
    const scenes = { dusk: [], dawn: { harmony: { key: 'F lydian' } } };
    const engine = new Engine(configOf({ harmony: { key: 'D dorian', chords: CHORDS }, scenes }));
    const shown = () =>
      ['scene', 'key', 'chord'].map((name) => snapshot(engine.layout, engine.latest)[`/show/${name}`]);
    engine.push({ sensor: 'a', time: 0, values: [0, 0, 1, 0, 0, 0] });
    engine.advance(0.1);
    expect(shown()).toEqual(['dusk', 'D dorian', 'Dm']);
    engine.mapper.setScene('dawn');
    expect(shown()).toEqual(['dawn', 'F lydian', 'F']);
    engine.reconfigure(configOf({ scenes: { dawn: { harmony: { key: 'Eb major' } } } }));
    engine.advance(0.2);
    expect(shown()).toEqual(['dawn', 'Eb major', 'Eb']);
  });
});

describe('notes', () => {
  test('snap to the key and to the chord', () => {
    const snapped = (scale) => ({ from: ACCENT, out: [60, 72], scale, to: to({ note: true }) });
    const { play, hit } = rig([snapped('key'), snapped('chord')], { harmony: BY_HITS });
    play();
    expect(pitchesIn(hit(ACCENT, 0.9))).toEqual([71, 69]);
    hit(HIT);
    expect(pitchesIn(hit(ACCENT, 0.9))).toEqual([71, 71]);
  });

  test('of a held chord move to the nearest voices, and common ones go on', () => {
    const harmony = { ...BY_HITS, chords: ['C', 'Am', 'F', 'G7'] };
    const { play, hit, bytes } = rig([{ from: LEVEL, to: to({ pattern: 'chord', note: 'E4' }) }], { harmony });
    play({ [LEVEL]: 1 });
    expect(heldIn(bytes)).toEqual([60, 64, 67]);
    const next = () => [pitchesIn([...hit(HIT), ...play()]), heldIn(bytes)];
    expect(next()).toEqual([[69], [60, 64, 69]]);
    expect(next()).toEqual([[65], [60, 65, 69]]);
    expect(next()[1]).toEqual([59, 65, 67]);
    play({ [LEVEL]: 0 });
    expect(heldIn(bytes)).toEqual([]);
  });

  test('that clash with a new chord give way, unless their mapping chose the pitch', () => {
    const inKey = (pitch) => ({ from: LEVEL, out: [pitch, pitch + 0.1], scale: 'key' });
    const { play, hit, bytes } = rig(
      [
        { from: LEVEL, to: to({ note: inKey(72) }) },
        { from: LEVEL, to: to({ note: inKey(84), durationMs: 5000 }) },
        { from: LEVEL, to: to({ note: inKey(62), durationMs: 5000 }) },
        { from: LEVEL, to: to({ note: 48 }) },
      ],
      { harmony: BY_HITS },
    );
    play({ [LEVEL]: 1 }, 2);
    hit(HIT);
    play();
    expect(heldIn(bytes)).toEqual([48, 62, 71]);
  });

  /** The pitches that a pattern plays for accents 0.3 s apart. */
  function line(target, strengths, harmony = BY_HITS) {
    const { play, hit } = rig([{ from: ACCENT, to: to(target) }], { harmony });
    play();
    return strengths.flatMap((strength) => pitchesIn([...hit(ACCENT, strength), ...play({}, 30)]));
  }

  test('of a bass favour the root', () => {
    const pitches = line({ pattern: 'bass', note: 'C2' }, Array(24).fill(1));
    const isRoot = (pitch) => pitch % 12 === 2;
    expect(pitches.filter((_, i) => i % 2 === 0).every(isRoot)).toBe(true);
    expect(new Set(pitches.map((pitch) => pitch % 12))).toEqual(new Set([2, 5, 9]));
  });

  test('of a melody move in small steps near its centre, and stressed ones are in the chord', () => {
    const strengths = Array.from({ length: 60 }, (_, i) => (i % 4 === 0 ? 0.9 : 0.4));
    const pitches = line({ pattern: 'melody', note: 'A4' }, strengths);
    const leaps = pitches.slice(1).map((pitch, i) => Math.abs(pitch - pitches[i]));
    expect([Math.min(...leaps) > 0, Math.max(...leaps) <= 9]).toEqual([true, true]);
    expect(Math.max(...pitches.map((pitch) => Math.abs(pitch - 69)))).toBeLessThanOrEqual(14);
    expect(new Set(pitches.filter((_, i) => i % 4 === 0).map((pitch) => pitch % 12))).toEqual(new Set([2, 5, 9]));
    expect(new Set(pitches.map((pitch) => pitch % 12)).size).toBeGreaterThanOrEqual(6);
  });

  test('of an arpeggio rise, or fall for a negative count', () => {
    expect(line({ pattern: 'arpeggio', note: 'F4', count: 3, stepMs: 50 }, [1])).toEqual([62, 65, 69]);
    expect(line({ pattern: 'arpeggio', note: 'F4', count: -3, stepMs: 50 }, [1])).toEqual([69, 65, 62]);
  });
});

test.for([
  [{ key: 'D dorain' }, /harmony\.key: there is no key "D dorain"\. Did you mean "D dorian"/],
  [{ key: 'Am' }, /Did you mean "A minor"/],
  [{ key: 'H major' }, /Did you mean "B major"/],
  [{ key: 'B flat major' }, /Did you mean "Bb major"/],
  [{ key: 'dorian' }, /Did you mean "C dorian"/],
  [{ chords: ['C', 'Dmm'] }, /harmony\.chords\[1\]: there is no chord "Dmm"\. Did you mean "Dm"/],
  [{ chords: ['Hm7'] }, /Did you mean "Bm7"/],
  [{ chords: ['Bbmja7'] }, /Did you mean "Bbm/],
  [{ advance: { from: '/ensemble/beet' } }, /harmony\.advance\.from: .*"\/ensemble\/beat"/],
])('%j is refused with the nearest right name', ([harmony, message]) =>
  expect(() => configOf({ harmony })).toThrow(message),
);
