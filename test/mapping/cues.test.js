import { describe, expect, test } from 'vitest';
import { parseConfig } from '../../src/config/parse.ts';
import { sounding } from '../support/midi.js';
import { rig } from '../support/rig.js';

const [ANA, BEN, HIT] = ['/dancer/ana/level', '/dancer/ben/level', '/dancer/ana/hit'];
const [PEDAL, SWITCH] = ['/input/keys/cc/64', '/input/keys/cc/66'];
const pad = (note, channel = 1) => ({ from: ANA, to: { output: 'synth', note, channel } });
const drum = (note) => ({ from: HIT, to: { output: 'synth', note, velocity: 100, channel: 10 } });
const program = (number) => [{ output: 'synth', channel: 16, program: number }];
const programsIn = (bytes) => bytes.filter(([status]) => status === 0xcf).map(([, number]) => number + 1);
const expressionOf = (bytes, channel) =>
  bytes.filter(([status, cc]) => status === 0xaf + channel && cc === 11).map(([, , value]) => value);
const THREE = { a: { send: program(1) }, b: { send: program(2) }, c: { send: program(3) } };

describe('GO and back', () => {
  test('step through the scenes, and do nothing at either end', () => {
    const { mapper, play, bytes } = rig([], { scenes: THREE });
    mapper.cues.begin();
    const visited = ['back', 'go', 'go', 'go', 'back', 'back', 'back'].map((type) => {
      play({}, 60);
      mapper.cueRouter.fromOperator({ type });
      return mapper.scene;
    });
    expect(visited.join('')).toBe('abccbaa');
    expect(programsIn(bytes)).toEqual([1, 2, 3, 2, 1]);
  });

  test('two presses of GO within half a second count as one, unless back came between them', () => {
    const { mapper, play } = rig([], { scenes: THREE });
    const after = (frames, ...presses) => {
      play({}, frames);
      for (const press of presses) mapper.cues[press]();
      return mapper.scene;
    };
    expect([after(1, 'go'), after(45, 'go'), after(1, 'back', 'go'), after(55, 'go')]).toEqual(['b', 'b', 'b', 'c']);
  });

  test('a pedal that stays down gives one GO, also if every scene has its own mapping for it', () => {
    const go = [{ from: PEDAL, to: { command: 'go' } }];
    const { mapper, play } = rig([], { scenes: { a: go, b: go, c: go } });
    play({ [PEDAL]: 1 }, 100);
    expect(mapper.scene).toBe('b');
    play({ [PEDAL]: 0 });
    play({ [PEDAL]: 1 });
    expect(mapper.scene).toBe('c');
  });
});

describe('a fade', () => {
  const fading = (a, b, mappings = []) => rig(mappings, { scenes: { a, b: { fadeMs: 1000, mappings: b } } });

  test('moves the velocities of short notes from one scene to the other', () => {
    const { mapper, play, hit } = fading([drum(36)], [drum(38)], [drum(42)]);
    const velocitiesAfter = (frames) => {
      play({}, frames);
      return Object.fromEntries(hit(HIT).flatMap(([status, ...data]) => (status === 0x99 ? [data] : [])));
    };
    expect(velocitiesAfter(1)).toEqual({ 36: 100, 42: 100 });
    mapper.cues.go();
    expect(velocitiesAfter(25)).toEqual({ 36: 92, 38: 38, 42: 100 });
    expect(velocitiesAfter(25)).toEqual({ 36: 71, 38: 71, 42: 100 });
    expect(velocitiesAfter(51)).toEqual({ 38: 100, 42: 100 });
  });

  test('moves the expression under long notes, and gives it back once they have died away', () => {
    const { mapper, play, bytes } = fading([pad(48, 1)], [pad(60, 2)]);
    play({ [ANA]: 1 });
    mapper.cues.go();
    const during = play({}, 95);
    expect(sounding(bytes)).toEqual(['1:48', '2:60']);
    const [out, into] = [expressionOf(during, 1), expressionOf(during, 2)];
    expect([out, into]).toEqual([out.toSorted((a, b) => b - a), into.toSorted((a, b) => a - b)]);
    expect([out.at(-1) < 15, into[0] < 5, into.length > 20]).toEqual([true, true, true]);
    expect(during.findIndex(([status]) => status === 0xb1)).toBeLessThan(during.findIndex(([s]) => s === 0x91));
    play({}, 10);
    expect([sounding(bytes), expressionOf(bytes, 1).at(-1), expressionOf(bytes, 2).at(-1)]).toEqual([['2:60'], 0, 127]);
    expect(expressionOf(play({}, 320), 1)).toEqual([127]);
  });

  test('works on a channel whose mapping has been moved into the scene by an edit', () => {
    const { mapper, play, load } = fading([], [], [pad(48)]);
    play({ [ANA]: 1 });
    load({ scenes: { a: [pad(48)], b: { fadeMs: 1000 } } });
    play({}, 400);
    mapper.cues.go();
    expect(expressionOf(play({}, 50), 1).at(-1)).toBe(90);
  });

  test('that is interrupted turns round from where it is', () => {
    const { mapper, play, bytes } = rig([], {
      scenes: { a: { fadeMs: 1000, mappings: [pad(48)] }, b: { fadeMs: 1000 } },
    });
    play({ [ANA]: 1 });
    mapper.cues.go();
    play({}, 50);
    mapper.cues.back();
    play({}, 60);
    const levels = expressionOf(bytes, 1);
    expect([Math.min(...levels), levels.at(-1)]).toEqual([90, 127]);
    expect(bytes.filter(([status]) => status === 0x90)).toHaveLength(1);
  });

  test.for(['panic', 'release'])('leaves no channel quiet after a %s', (stop) => {
    const { mapper, play, bytes } = fading([pad(48, 1)], [pad(60, 2)]);
    play({ [ANA]: 1 });
    mapper.cues.go();
    play({}, 30);
    mapper[stop]();
    expect([sounding(bytes), expressionOf(bytes, 1).at(-1), expressionOf(bytes, 2).at(-1)]).toEqual([[], 127, 127]);
  });
});

describe('a hold', () => {
  test('ends every note, and keeps every mapping silent through hits, edits and scenes until it is released', () => {
    const mappings = [pad(48), drum(36), { from: BEN, to: { output: 'synth', cc: 74 } }];
    const gate = { from: ANA, above: 0.5, to: { output: 'web', address: '/gate' } };
    const { mapper, play, hit, load, bytes, named } = rig([...mappings, gate], { scenes: { a: [], b: [pad(60)] } });
    play({ [ANA]: 1, [BEN]: 0 });
    mapper.cues.hold(true);
    expect([sounding(bytes), named('/gate')]).toEqual([[], 0]);
    mapper.cues.go();
    const edited = load({ mappings: [...mappings, pad(50)], scenes: { a: [], b: [pad(60)] } });
    expect([...edited, ...hit(HIT), ...play({ [BEN]: 1 }, 200)]).toEqual([]);
    mapper.cues.hold(false);
    expect(play()).toContainEqual([0xb0, 74, 127]);
    expect(sounding(bytes)).toEqual(['1:48', '1:50', '1:60']);
  });

  test('leaves pedals working, and no dancer can change the scene during it', () => {
    const { mapper, play } = rig(
      [
        { from: SWITCH, to: { command: 'toggleHold' } },
        { from: PEDAL, to: { command: 'go' } },
        { from: BEN, to: { scene: 'c' } },
      ],
      { scenes: THREE },
    );
    const press = (path) => [play({ [path]: 1 }, 30), play({ [path]: 0 }, 30)];
    for (const path of [SWITCH, BEN, PEDAL]) press(path);
    expect([mapper.cues.isHeld, mapper.scene]).toEqual([true, 'b']);
    press(SWITCH);
    expect(mapper.cues.isHeld).toBe(false);
  });

  test("keeps back scenes' messages, and at its release sends only those of the scene that has been reached", () => {
    const { mapper, bytes } = rig([], { scenes: THREE });
    const whileHeld = (...scenes) => {
      mapper.cues.hold(true);
      for (const scene of scenes) mapper.setScene(scene);
      const before = programsIn(bytes);
      mapper.cues.hold(false);
      return [before, programsIn(bytes)];
    };
    mapper.cues.begin();
    expect(whileHeld('b', 'a')).toEqual([[1], [1]]);
    expect(whileHeld('b', 'c')).toEqual([[1], [1, 3]]);
  });
});

describe("a scene's messages", () => {
  test('are sent each time that it begins, even if they repeat the last', () => {
    const send = [
      { output: 'synth', note: 'C4', value: 5 },
      { output: 'synth', channel: 2, cc: 20 },
      { output: 'web', address: '/lights', args: [3, 'up'] },
    ];
    const { mapper, bytes, emitted } = rig([], { scenes: { a: [], b: { send }, c: { send } } });
    for (const scene of ['b', 'b', 'c']) mapper.setScene(scene);
    const once = [
      [0x90, 60, 5],
      [0x80, 60, 0],
      [0xb1, 20, 127],
    ];
    expect([bytes, emitted]).toEqual([[...once, ...once], Array(2).fill(['/lights', [3, 'up']])]);
  });

  test('are not sent again by an edit, or when the show resumes after a crash', () => {
    const { mapper, bytes, load } = rig([], { scenes: THREE });
    mapper.cues.resume('b', true);
    mapper.cues.begin();
    mapper.cues.hold(false);
    load({ scenes: { ...THREE, b: { note: 'Later', send: program(9) } } });
    expect([mapper.scene, programsIn(bytes)]).toEqual(['b', []]);
  });

  test.for([
    [{ output: 'qlb', address: '/go' }, /no output "qlb".*Did you mean "qlab"/],
    [{ output: 'qlab' }, /address.*is missing/],
    [{ output: 'qlab', address: 'go' }, /begins with \//],
    [{ output: 'qlab', program: 1 }, /not a MIDI output/],
    [{ output: 'desk', address: '/go' }, /is a MIDI output/],
    [{ output: 'desk', cc: 1, note: 60 }, /one of "program", "note", "cc"/],
  ])('%j is refused with its reason', ([message, reason]) => {
    const outputs = { qlab: { type: 'osc', port: 53000 }, desk: { type: 'midi' } };
    expect(() => parseConfig({ version: 1, outputs, scenes: { a: { send: [message] } } })).toThrow(reason);
  });
});
