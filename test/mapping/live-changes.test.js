import { describe, expect, test } from 'vitest';
import { entriesOf } from '../../src/mapping/entries.ts';
import { sounding } from '../support/midi.js';
import { configOf } from '../support/movement.js';
import { rig } from '../support/rig.js';

const [ANA, ENERGY] = ['/dancer/ana/level', '/ensemble/energy'];
const strings = (more) => ({ instrument: 'strings', output: 'synth', ...more });
const mutesOf = ({ mapper }) => mapper.mappings.map(({ switches }) => switches.mute);

describe('two instruments that differ only in their knobs', () => {
  const [cello, violin] = [strings({ sound: 'Cello' }), strings({ sound: 'Violin' })];

  test.for([
    ['the first is removed', [violin], [false]],
    ['they change places', [violin, cello], [false, true]],
    ['another is put before them', [strings(), cello, violin], [false, true, false]],
    ['the first is given the sound of the second', [violin, violin], [true, false]],
  ])('keep their own mutes when %s', ([, mappings, mutes]) => {
    const show = rig([cello, violin]);
    show.mapper.setSwitch('mute', true, 'mappings/0');
    show.load({ mappings });
    expect(mutesOf(show)).toEqual(mutes);
  });

  test('the second holds its chord when the first is removed', () => {
    const second = { ...violin, channel: 5 };
    const show = rig([cello, second]);
    show.play({ [ENERGY]: 0.8 }, 50);
    const sent = [...show.load({ mappings: [second] }), ...show.play({}, 5)];
    expect(sent.filter(([status]) => status === 0x84 || status === 0x94)).toEqual([]);
    expect(sounding(show.bytes).map((note) => note.split(':')[0])).toEqual(['5', '5', '5']);
  });
});

test('a muted crossfade stays muted when a style gives it another part', () => {
  const mappings = [{ instrument: 'crossfade', output: 'synth' }];
  const show = rig(mappings, { styles: { sway: [] } });
  show.mapper.setSwitch('mute', true, 'crossfade');
  show.load({ mappings, styles: { sway: [], stamp: [] } });
  expect(mutesOf(show)).toEqual([true, true]);
});

test('the release of a hold does not repeat a scene change that the dancing has given', () => {
  const show = rig([{ from: ANA, above: 0.5, to: { scene: 'b' } }], { scenes: { a: [], b: [], c: [] } });
  const sceneAfter = (level) => show.play({ [ANA]: level }, 20) && show.mapper.scene;
  expect(sceneAfter(1)).toBe('b');
  for (const command of [{ type: 'hold', on: true }, { type: 'go' }, { type: 'hold', on: false }])
    show.mapper.cueRouter.fromOperator(command);
  expect([sceneAfter(1), sceneAfter(0), sceneAfter(1)]).toEqual(['c', 'c', 'b']);
});

test.for([-48, 48])(
  'a held chord that is transposed by %d stays in the chord and in the range of MIDI',
  (transpose) => {
    const note = transpose > 0 ? 'C6' : 'C2';
    const keys = (more) => ({
      harmony: { chords: ['D', 'E'], advance: { from: '/dancer/ben/hit' } },
      mappings: [{ from: ANA, to: { output: 'synth', pattern: 'chord', note, count: 6, ...more } }],
    });
    const pitchClasses = () => new Set(sounding(show.bytes).map((each) => Number(each.split(':')[1]) % 12));
    const show = rig([], keys());
    show.play({ [ANA]: 1 });
    show.load(keys({ transpose }));
    show.play();
    expect(pitchClasses()).toEqual(new Set([2, 6, 9]));
    show.hit('/dancer/ben/hit');
    show.play();
    expect([...pitchClasses()].filter((each) => each !== 8).sort((a, b) => a - b)).toEqual([4, 11]);
    expect(show.bytes.filter(([, pitch]) => pitch < 0 || pitch > 127)).toEqual([]);
  },
);

describe('instruments get channels', () => {
  const channelsOf = (scenes) =>
    entriesOf(configOf({ outputs: { synth: { type: 'midi' } }, scenes })).map(({ config }) => config.to.channel);

  test('that no other scene has while some are free, because any scene can fade into any other', () => {
    expect(channelsOf({ a: [strings()], b: [strings()], c: [strings()] })).toEqual([1, 2, 3]);
  });

  test("that no scene's messages use", () => {
    const send = [
      { output: 'synth', program: 5 },
      { output: 'synth', channel: 2, note: 60 },
    ];
    expect(channelsOf({ a: [strings()], b: { send } })).toEqual([3]);
  });
});
