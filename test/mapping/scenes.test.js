import fc from 'fast-check';
import { expect, test } from 'vitest';
import { sounding } from '../support/midi.js';
import { rig } from '../support/rig.js';

const [ANA, BEN] = ['/dancer/ana/level', '/dancer/ben/level'];
const held = (note, keys) => ({ from: ANA, ...keys, to: { output: 'synth', note } });

test('a scene change ends the old notes, starts the new, and leaves the common ones alone', () => {
  const { play, bytes, mapper } = rig([held(40), { from: BEN, to: { scene: 'two' } }], {
    scenes: { one: [held(60)], two: [held(72)] },
  });
  play({ [ANA]: 1 });
  expect(play({ [BEN]: 1 }, 2)).toEqual([
    [0x80, 60, 0],
    [0x90, 72, 96],
  ]);
  mapper.setScene('one');
  play({}, 5);
  expect(sounding(bytes)).toEqual(['1:40', '1:60']);
  expect(() => mapper.setScene('tow')).toThrow(/Did you mean "two"/);
});

test('mute and solo find a mapping by name or position, and survive an edit', () => {
  const { play, bytes, mapper, load } = rig([held(40, { name: 'bass' }), held(60), held(72, { mute: true })]);
  const heard = () => play({ [ANA]: 1 }) && sounding(bytes).sort();
  expect(heard()).toEqual(['1:40', '1:60']);
  mapper.setSwitch('solo', true, 'bass');
  load({ mappings: [held(41, { name: 'bass' }), held(60), held(72)] });
  expect(heard()).toEqual(['1:41']);
  mapper.setSwitch('solo', false, 'bass');
  mapper.setSwitch('mute', true, 'mappings/1');
  expect(heard()).toEqual(['1:41', '1:72']);
});

test('a reload does not disturb a mapping that has only moved', () => {
  const { play, load } = rig([held(40), held(60)]);
  play({ [ANA]: 1 });
  expect([...load({ mappings: [held(60, { name: 'tune' })] }), ...play()]).toEqual([[0x80, 40, 0]]);
});

test('a gate to an address falls to 0 when it is muted, and events are emitted', () => {
  const { play, mapper, named, hit, emitted } = rig([
    { name: 'gate', from: ANA, above: 0.5, to: { output: 'web', address: '/gate' } },
    { from: '/dancer/*/hit', out: [0, 10], to: { output: 'web', address: '/bang/{dancer}' } },
  ]);
  play({ [ANA]: 1 });
  expect(named('/gate')).toBe(1);
  mapper.setSwitch('mute', true, 'gate');
  hit('/dancer/ben/hit', 0.5);
  expect([named('/gate'), emitted]).toEqual([0, [['/bang/ben', 5]]]);
});

const target = fc.record(
  {
    output: fc.constant('synth'),
    note: fc.constantFrom(60, [60, 64], true, { from: BEN, out: [59, 61] }),
    channel: fc.constantFrom(1, { from: BEN, out: [1, 2] }),
    durationMs: fc.constantFrom(5, 300),
    quantize: fc.constant(1),
    voices: fc.constantFrom(1, 3),
  },
  { requiredKeys: ['output', 'note'] },
);
const notes = fc.record(
  {
    from: fc.constantFrom(ANA, '/dancer/*/level', '/dancer/*/hit', '/ensemble/level'),
    below: fc.constant(0.5),
    on: fc.constant('update'),
    fallMs: fc.constant(50),
    minIntervalMs: fc.constant(50),
    when: fc.constant({ from: BEN }),
    to: fc.oneof(target, fc.constant({ output: 'synth', phrases: [[60, 62, 60]], durationMs: 400 })),
  },
  { requiredKeys: ['from', 'to'] },
);
const pedal = fc.constant({ from: ANA, in: [1, 0], to: { output: 'synth', cc: 64 } });
const list = fc.array(fc.oneof({ arbitrary: notes, weight: 5 }, pedal), { maxLength: 3 });
const mappingSet = fc.record({
  mappings: list,
  scenes: fc.record({ a: list, b: list.map((mappings) => ({ fadeMs: 300, mappings })) }, { noNullPrototype: true }),
});
const level = fc.constantFrom(0, 0.4, 1, null);
const lose = (online) => ({ '/sensor/ana.leftArm/online': online, '/sensor/ben.leftArm/online': online });
const action = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.tuple(level, level, fc.integer({ min: 1, max: 20 })).map(
      ([a, b, frames]) =>
        (show) =>
          show.play({ [ANA]: a, [BEN]: b, '/ensemble/level': a }, frames),
    ),
  },
  fc.constantFrom('ana', 'ben').map((who) => (show) => show.hit(`/dancer/${who}/hit`, 0.3)),
  fc.constantFrom(120, null).map((tempo) => (show) => show.play({ '/ensemble/tempo': tempo, '/ensemble/phase': 0.5 })),
  fc.constantFrom(0, 1).map((online) => (show) => show.play(lose(online))),
  fc.constantFrom('a', 'b').map((scene) => (show) => show.mapper.setScene(scene)),
  fc.tuple(fc.constantFrom('mute', 'solo'), fc.boolean(), fc.nat()).map(
    ([key, on, n]) =>
      ({ mapper }) =>
        mapper.setSwitch(key, on, mapper.mappings[n % mapper.mappings.length]?.id),
  ),
  mappingSet.map((next) => (show) => show.load(next)),
  fc.constant((show) => show.mapper.panic()),
  fc.constantFrom(true, false, false).map((on) => (show) => show.mapper.cues.hold(on)),
);
const ENDINGS = {
  'a reload': (show) => show.load({}),
  'a mute': (show) => show.mapper.setSwitch('mute', true),
  'a scene change': (show, { scenes }) =>
    show.load({ scenes: { ...scenes, silence: [] } }) && show.mapper.setScene('silence'),
  'lost sensors': (show) => show.play(lose(0), 300),
  'a hold': (show) => [show.mapper.cues.hold(true), show.play({ [ANA]: 1, [BEN]: 1 }, 20)],
  panic: (show) => show.mapper.panic(),
  'the end, or a signal': (show) => show.mapper.release(),
};

test.for(Object.keys(ENDINGS))('whatever came before, no note or pedal is left after %s', (ending) => {
  let notesCut = 0;
  const property = fc.property(mappingSet, fc.array(action, { maxLength: 40, size: 'max' }), (first, actions) => {
    const show = rig(first.mappings, { scenes: first.scenes, synth: { voices: 4 } });
    show.play();
    for (const act of actions) act(show);
    notesCut += sounding(show.bytes).length;
    ENDINGS[ending](show, first);
    expect(sounding(show.bytes)).toEqual([]);
    expect(show.bytes.findLast(([status, cc]) => status === 0xb0 && cc === 64)?.[2] ?? 0).toBe(0);
    expect(show.bytes.flatMap(([, ...data]) => data).every((byte) => Number.isInteger(byte) && byte >> 7 === 0)).toBe(
      true,
    );
  });
  fc.assert(property, { seed: 5, numRuns: 150 });
  expect(notesCut).toBeGreaterThan(20);
});
