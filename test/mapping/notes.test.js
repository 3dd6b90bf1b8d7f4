import { expect, test } from 'vitest';
import { sounding } from '../support/midi.js';
import { rig } from '../support/rig.js';

const [ANA, BEN, HIT] = ['/dancer/ana/level', '/dancer/ben/level', '/dancer/ana/hit'];
const to = (keys) => ({ output: 'synth', ...keys });
const pitchesIn = (bytes) => bytes.filter(([status]) => status >> 4 === 9).map(([, note]) => note);

/** Plays frames at 120 beats a minute from the start of a beat, and gives `[frame, ...message]` for all that is sent. */
const onBeat = ({ play }, from, until) =>
  Array.from({ length: until - from }, (_, i) => from + i).flatMap((frame) =>
    play({ '/ensemble/tempo': 120, '/ensemble/phase': (frame % 50) / 50 }).map((message) => [frame, ...message]),
  );

test('an event plays a 100 ms note at once, with its strength as velocity', () => {
  const { play, hit } = rig([{ from: HIT, to: to({ channel: 10, note: 'D2' }) }]);
  play();
  expect([hit(HIT, 0.5), play({}, 9), play()]).toEqual([[[0x99, 38, 64]], [], [[0x89, 38, 0]]]);
});

test('events are filtered by strength, interval and condition', () => {
  const when = { from: '/ensemble/leader', is: 'ana' };
  const { play, hit } = rig([{ from: HIT, above: 0.5, minIntervalMs: 200, when, to: to({ note: 60 }) }]);
  const plays = (strength) => pitchesIn(hit(HIT, strength)).length;
  play({ '/ensemble/leader': 'ben' });
  expect(plays(1)).toBe(0);
  play({ '/ensemble/leader': 'ana' });
  expect([plays(0.4), plays(0.6), plays(1)]).toEqual([0, 1, 0]);
  play({}, 20);
  expect(plays(1)).toBe(1);
});

test('probability is seeded', () => {
  const run = (seed) => {
    const { play, hit } = rig([{ from: HIT, probability: 0.25, to: to({ note: 60 }) }], { seed });
    return Array.from({ length: 400 }, () => play() && pitchesIn(hit(HIT)).length).join('');
  };
  expect(run(1)).toBe(run(1));
  expect(run(2)).not.toBe(run(1));
  expect(run(1).replaceAll('0', '').length).toBeCloseTo(100, -1.8);
});

test('on change, each new pitch ends the one before, and one that comes too soon waits', () => {
  const { play } = rig([
    { from: ANA, on: 'change', minIntervalMs: 100, out: [60, 64], steps: 3, to: to({ note: true }) },
  ]);
  expect([play({ [ANA]: 0 }), play({ [ANA]: 0.1 }, 4), play({ [ANA]: 1 }, 5), play(), play({ [ANA]: null })]).toEqual([
    [[0x90, 60, 96]],
    [],
    [],
    [
      [0x80, 60, 0],
      [0x90, 64, 96],
    ],
    [[0x80, 64, 0]],
  ]);
});

test('a phrase is drawn from the list and played in time, with its rests', () => {
  const { play, hit } = rig([{ from: HIT, to: to({ phrases: [['C4', null, 64], [50]], stepMs: 100 }) }]);
  play();
  const heard = Array.from({ length: 20 }, () => String([hit(HIT), play({}, 19), play(), play({}, 30)].map(pitchesIn)));
  expect(new Set(heard)).toEqual(new Set(['60,,64,', '50,,,']));
});

test("a note waits for the dancers' beat, but not when it is just after it or there is none", () => {
  const show = rig([{ from: HIT, to: to({ note: 60, quantize: 0.5 }) }]);
  expect(pitchesIn(show.play() && show.hit(HIT))).toEqual([60]);
  onBeat(show, 0, 15);
  expect([...show.hit(HIT, 0.1), ...show.hit(HIT, 1)]).toEqual([]);
  expect(onBeat(show, 15, 53)).toEqual([
    [25, 0x90, 60, 127],
    [35, 0x80, 60, 0],
  ]);
  expect(pitchesIn(show.hit(HIT))).toEqual([60]);
});

test.for([
  [{ voices: 2 }, {}],
  [{}, { voices: 2 }],
])('the oldest note is ended when the voices run out (%j)', ([target, synth]) => {
  const { play, bytes } = rig([{ from: ANA, to: to({ note: [60, 64, 67], ...target }) }], { synth });
  play({ [ANA]: 1 });
  expect(sounding(bytes)).toEqual(['1:64', '1:67']);
});

test('a lost sensor ends a note that its resting value would hold, and lifts the pedal', () => {
  const { play } = rig([
    { from: ANA, below: 0.1, to: to({ note: 60 }) },
    { from: ANA, in: [1, 0], to: to({ cc: 64 }) },
  ]);
  expect(play({ [ANA]: 0 })).toHaveLength(2);
  expect(play({ '/sensor/ana.leftArm/online': 0 }, 5)).toEqual([
    [0x80, 60, 0],
    [0xb0, 64, 0],
  ]);
});

test.for([
  [
    { cc: 1, bits: 14 },
    0.5,
    [
      [0xb0, 1, 64],
      [0xb0, 33, 0],
    ],
  ],
  [{ bend: true }, 0.5, [[0xe0, 0, 64]]],
  [{ bend: true }, 1, [[0xe0, 127, 127]]],
  [{ pressure: true, channel: 2 }, 1, [[0xd1, 127]]],
  [{ program: 41 }, 1, [[0xc0, 40]]],
  [{ program: true }, 1, [[0xc0, 127]]],
])('%j at %d sends %j, once', ([target, level, bytes]) => {
  expect(rig([{ from: ANA, to: to(target) }]).play({ [ANA]: level }, 5)).toEqual(bytes);
});

test('controllers share the bandwidth of a DIN cable, end on their newest value, and delay no note', () => {
  const controllers = Array.from({ length: 60 }, (_, cc) => ({ from: ANA, to: to({ cc }) }));
  const { play, bytes } = rig([...controllers, { from: BEN, to: to({ note: 60 }) }]);
  for (let frame = 0; frame < 100; frame++) play({ [ANA]: frame / 100 });
  expect(bytes.flat().length).toBeCloseTo(3125, -2.6);
  expect(play({ [ANA]: 1, [BEN]: 1 }, 10)[0]).toEqual([0x90, 60, 96]);
  expect([
    ...new Map(bytes.filter(([status]) => status === 0xb0).map(([, cc, value]) => [cc, value])).values(),
  ]).toEqual(Array(60).fill(127));
});

test('the clock starts on the beat, gives 24 pulses to each, and stops with the tempo', () => {
  const show = rig([{ from: '/ensemble/tempo', to: to({ clock: true }) }]);
  const sent = onBeat(show, 20, 250);
  expect(sent.slice(0, 2)).toEqual([
    [50, 0xfa],
    [50, 0xf8],
  ]);
  expect(sent.length - 1).toBeOneOf([96, 97]);
  expect(show.play({ '/ensemble/tempo': null }, 5)).toEqual([[0xfc]]);
});

test('a port that comes back gets its programs, held notes and controllers', () => {
  const mappings = [
    { from: ANA, to: to({ note: 60 }) },
    { from: ANA, to: to({ cc: 7 }) },
  ];
  const { play, bytes, port } = rig(mappings, { synth: { programs: { 1: 41 } } });
  play({ [ANA]: 1 });
  bytes.length = 0;
  port.reconnect();
  play();
  expect(bytes.slice(1)).toEqual([
    [0xb0, 123, 0],
    [0xc0, 40],
    [0x90, 60, 96],
    [0xb0, 7, 127],
  ]);
});

test('a gate on an angle has its hysteresis where the angle wraps around too', () => {
  const roll = '/sensor/ana.leftArm/roll';
  const { play } = rig([{ from: roll, above: 150, to: { output: 'synth', note: 60 } }]);
  const sent = [-175, 175, -175, 175, -160].map((angle) => play({ [roll]: angle }).map(([status]) => status));
  expect(sent).toEqual([[], [0x90], [], [], [0x80]]);
});
