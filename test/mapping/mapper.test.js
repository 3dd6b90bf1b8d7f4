import { expect, test } from 'vitest';
import { sounding } from '../support/midi.js';
import { rig } from '../support/rig.js';

const ANA = '/dancer/ana/activity';
const BEN = '/dancer/ben/activity';

test.for([
  [{}, 0.025, 64],
  [{ in: [0, 0.02] }, 0.005, 32],
  [{ in: [0, 0.02] }, 5, 127],
  [{ in: [0.02, 0] }, 0.005, 95],
  [{ in: [0, 1], out: [100, 20] }, 0.25, 80],
  [{ in: [0, 1], out: [0, 500] }, 1, 127],
])('%j makes %f the controller value %i', ([ranges, input, value]) => {
  const { play } = rig([{ from: ANA, ...ranges, to: { output: 'synth', channel: 16, cc: 74 } }]);
  expect(play({ [ANA]: input })).toEqual([[0xbf, 74, value]]);
});

test('a controller is sent when it changes, and never for an absent value', () => {
  const { play } = rig([{ from: ANA, in: [0, 127], to: { output: 'synth', cc: 1 } }]);
  const sent = [null, 5, 5.2, null, 6].map((value) => play({ [ANA]: value }, 3));
  expect(sent).toEqual([[], [[0xb0, 1, 5]], [], [], [[0xb0, 1, 6]]]);
});

test('a wildcard makes one instance for each match, with its own address', () => {
  const { play, named } = rig([{ from: '/dancer/*/activity', to: { output: 'web', address: '/mix/{dancer}' } }]);
  play({ [ANA]: 0.3 });
  expect([named('/mix/ana'), named('/mix/ben')]).toEqual([0.3, null]);
});

test('a note is held while its gate is open, and noise at the threshold does not repeat it', () => {
  const { play } = rig([{ from: ANA, above: 1, hysteresis: 0.2, to: { output: 'synth', note: 60 } }]);
  const sent = [0.9, 1.1, 0.9, 1.1, 0.7, 1.1, null].map((value) => play({ [ANA]: value }));
  const [on, off] = [[[0x90, 60, 96]], [[0x80, 60, 0]]];
  expect(sent).toEqual([[], on, [], [], off, on, off]);
});

test('a note of fixed length ends on time, whatever the gate does', () => {
  const { play } = rig([{ from: ANA, above: 1, to: { output: 'synth', note: 60, durationMs: 100 } }]);
  expect(play({ [ANA]: 2 })).toEqual([[0x90, 60, 96]]);
  expect(play({ [ANA]: 0 }, 9)).toEqual([]);
  expect(play({})).toEqual([[0x80, 60, 0]]);
});

test("a note that takes its pitch from the instance's own dancer ends on the pitch it began with", () => {
  const note = { from: '/dancer/*/deviation', in: [0, 1], out: [60, 72] };
  const { play } = rig([{ from: '/dancer/*/activity', above: 1, to: { output: 'synth', note } }]);
  expect(play({ [BEN]: 2, '/dancer/ana/deviation': 0, '/dancer/ben/deviation': 0.5 })).toEqual([[0x90, 66, 96]]);
  expect(play({ [BEN]: 0, '/dancer/ben/deviation': 1 })).toEqual([[0x80, 66, 0]]);
});

test('two mappings that share a pitch do not cut each other off', () => {
  const { play, bytes } = rig([{ from: '/dancer/*/activity', above: 1, to: { output: 'synth', note: 60 } }]);
  play({ [ANA]: 2, [BEN]: 2 });
  play({ [ANA]: 0 });
  expect(sounding(bytes)).toEqual(['1:60']);
  play({ [BEN]: 0 });
  expect(sounding(bytes)).toEqual([]);
});

test('panic ends notes, lifts the pedal and silences the channel', () => {
  const { play, mapper, bytes } = rig([
    { from: ANA, above: 1, to: { output: 'synth', note: 60 } },
    { from: ANA, to: { output: 'synth', cc: 64 } },
  ]);
  play({ [ANA]: 2 });
  mapper.panic();
  expect(bytes.slice(2)).toEqual(
    expect.arrayContaining([
      [0x80, 60, 0],
      [0xb0, 64, 0],
      [0xb0, 123, 0],
    ]),
  );
  play({}, 10);
  expect(sounding(bytes)).toEqual([]);
});
