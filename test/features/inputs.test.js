import { expect, test } from 'vitest';
import { seeded } from '../../src/base/random.ts';
import { Engine } from '../../src/engine/engine.ts';
import { inputSample } from '../../src/ingest/input.ts';
import { recordingMidi } from '../support/midi.js';
import { configOf, framesOf, gesture, percentile, samplesOf, shareOf } from '../support/movement.js';

const inOrder = (...lists) => lists.flat().sort((a, b) => a.time - b.time);
const still = (seconds) => samplesOf({ 'ana.body': () => [0, 0, 1, 0, 0, 0] }, seconds);
const move = (name, ...moves) => moves.map(([time, value]) => inputSample(`/input/${name}`, time, value));

/** Pulses from a time on, each up to `jitter` late. */
function clock(bpm, from, to, { position = 0, jitter = 0, source = 'daw' } = {}) {
  const random = seeded(1);
  return Array.from({ length: Math.floor(((to - from) * bpm * 24) / 60) }, (_, n) =>
    inputSample(`/input/${source}/clock`, from + (n * 60) / 24 / bpm + jitter * random(), position + n / 24),
  );
}

/** A stamp on every beat of a tempo, so many ms early. */
const stamping = (bpm, ms) => (time) => {
  const beats = ((time + ms / 1000) * bpm) / 60;
  const off = ((beats - Math.round(beats)) * 60) / bpm;
  return [0, 0, 1 + 1.5 * Math.exp(-((off / 0.03) ** 2)), 0, 0, 0];
};

/** Each MIDI message of a show, with its time. */
function played(samples, keys) {
  const { output, bytes } = recordingMidi();
  const timed = [];
  const tick = (time) => {
    output.flush(time);
    timed.push(...bytes.splice(0).map((message) => [Number(time.toFixed(2)), ...message]));
  };
  const config = configOf({ outputs: { synth: { type: 'midi' } }, ...keys });
  const engine = new Engine(config, { tick }, new Map([['synth', output]]));
  for (const sample of samples) engine.push(sample);
  return Object.assign(timed, { engine });
}
const noteOns = (timed) => timed.filter(([, status]) => status === 0x90).map(([time, , note]) => [time, note]);

test('an input is absent until it is moved, keeps its value, and is no sensor', () => {
  const frames = framesOf(inOrder(still(1), move('wet', [0.205, 0.2], [0.501, 0.3], [0.502, 0.9])), {
    outputs: { web: { type: 'ws' } },
    mappings: [{ from: '/input/wet', to: { output: 'web', address: '/x' } }],
  });
  expect([20, 21, 50, 51, 99].map((n) => frames[n]['/input/wet'])).toEqual([null, 0.2, 0.2, 0.9, 0.9]);
  expect(Object.keys(frames[99]).filter((path) => /input/.test(path))).toEqual(['/input/wet']);
});

test('keys play with no dancer there, and a press, or a second press, within one frame is not lost', () => {
  const keys = inOrder(
    move('keys/note/60', [0, 0], [0.101, 1], [0.102, 0]),
    move('keys/note/64', [0.2, 0.5], [0.301, 0], [0.302, 0.5], [0.4, 0], [0.5, 0]),
  );
  const timed = played(keys, {
    mappings: [{ from: '/input/keys/note/*', above: 0, to: { output: 'synth', note: { from: '{n}' } } }],
  });
  expect(timed.map(([time, status, note]) => `${time} ${status === 0x90 ? 'on' : 'off'} ${note}`)).toEqual([
    ...['0.11 on 60', '0.12 off 60'],
    ...['0.2 on 64', '0.31 off 64', '0.32 on 64', '0.4 off 64'],
  ]);
});

test('a pedal gates hits, and the same program picks its scene each time, unless a take only repeats it', () => {
  const hits = samplesOf({ 'ana.body': (time) => [0, 0, Math.abs((time % 0.5) - 0.25) < 0.01 ? 4 : 1, 0, 0, 0] }, 3);
  const timed = played(
    inOrder(
      hits,
      move('keys/cc/64', [0.5, 1], [2.5, 0]),
      move('keys/program', [0, 2], [2, 2]),
      move('back', [1, 1], [1.1, 0]),
      inputSample('/input/keys/program', 1.5, 2, 'held'),
    ),
    {
      mappings: [
        { from: '/input/keys/program', is: 2, to: { scene: 'drums' } },
        { from: '/input/back', to: { scene: 'quiet' } },
      ],
      scenes: {
        quiet: [],
        drums: [{ from: '/dancer/*/hit', when: { from: '/input/keys/cc/64' }, to: { output: 'synth', note: 36 } }],
      },
    },
  );
  expect(noteOns(timed).map(([time]) => time)).toEqual([0.75, 2.25].map((time) => expect.closeTo(time, 1)));
});

test('the controls stay as they are through an edit that starts the features anew', () => {
  const { engine } = played(inOrder(still(0.5), move('wet', [0.1, 0.7])), {});
  engine.reconfigure(configOf({ features: { rate: 50 } }));
  engine.advance(0.6);
  expect(engine.latest[engine.layout.find('/input/wet').slot]).toBe(0.7);
});

test('a jittery clock gives its tempo and beats, through a change of tempo and beside a second clock, until it stops', () => {
  const pulses = [clock(120, 1, 5, { jitter: 0.003 }), clock(150, 5, 9, { position: 8, jitter: 0.003 })];
  const frames = framesOf(inOrder(still(10), ...pulses, clock(90, 2, 8, { source: 'other' })), {}, ['/music/*']);
  const tempos = (from, to) => frames.slice(from, to).map((frame) => frame['/music/tempo']);
  expect(tempos(200, 500).filter((tempo) => !(Math.abs(tempo - 120) < 0.3))).toEqual([]);
  expect(tempos(550, 900).filter((tempo) => !(Math.abs(tempo - 150) < 1))).toEqual([]);
  expect(new Set([...tempos(0, 100), ...tempos(935)])).toEqual(new Set([null]));
  expect([frames[325]['/music/phase'], frames[325]['/music/position']]).toEqual(
    [0.5, 4.5].map((n) => expect.closeTo(n, 2)),
  );
  const beats = frames.filter((frame) => frame['/music/beat']).map(({ time }) => time);
  const due = [...Array.from({ length: 8 }, (_, n) => 1 + n / 2), ...Array.from({ length: 11 }, (_, n) => 5 + 0.4 * n)];
  expect(beats).toEqual(due.map((time) => expect.closeTo(time, 1.6)));
});

test('notes wait for the bar of the music, also across its loop, and do not wait once it has stopped', () => {
  const pulses = [clock(120, 0, 4), clock(120, 4, 7), move('daw/clock', [7, Number.NaN])];
  const presses = move(
    'go',
    ...[0.7, 3.2, 4.3, 7.3].flatMap((time) => [
      [time, 1],
      [time + 0.05, 0],
    ]),
  );
  const timed = played(inOrder(still(8), ...pulses, presses), {
    mappings: [{ from: '/input/go', to: { output: 'synth', note: 60, durationMs: 50, quantize: 4 } }],
  });
  expect(noteOns(timed).map(([time]) => time)).toEqual([2, 4, 6, 7.3]);
});

test('`ahead` is how early each dancer is, absent for one who keeps no time, and the ensemble keeps its own tempo', () => {
  const dancers = {
    ana: stamping(100, 60),
    ben: stamping(100, 0),
    cy: stamping(100, -110),
    di: gesture(3),
    ed: stamping(113, 0),
  };
  const frames = framesOf(inOrder(samplesOf(dancers, 14), clock(100, 0, 13)), {}, ['/dancer/*/ahead']);
  const aheads = (name) => frames.slice(600, 1300).map((frame) => frame[`/dancer/${name}/ahead`]);
  for (const [name, ms] of Object.entries({ ana: 60, ben: 0, cy: -110 }))
    for (const share of [0, 1])
      expect(
        Math.abs(
          percentile(
            aheads(name).map((each) => each ?? 1e3),
            share,
          ) - ms,
        ),
        name,
      ).toBeLessThan(10);
  expect(shareOf(aheads('di'), (ms) => ms === null)).toBeGreaterThan(0.9);
  expect(shareOf(aheads('ed'), (ms) => ms === null)).toBeGreaterThan(0.9);
  expect(frames.at(-1)['/dancer/ana/ahead']).toBe(null);

  const [last] = framesOf(inOrder(samplesOf({ ed: stamping(113, 0) }, 12), clock(100, 0, 12)), {}, ['/*/tempo']).slice(
    -1,
  );
  expect(last).toMatchObject({ '/ensemble/tempo': expect.closeTo(113, -0.5), '/music/tempo': expect.closeTo(100, 3) });
});

test('every input that a score names is listed before it is moved, wherever it stands', () => {
  const signal = (name) => ({ from: `/input/${name}` });
  const note = {
    from: ['/input/a', signal('b')],
    combine: 'mean',
    when: [signal('c')],
    probability: signal('d'),
    to: { output: 'synth', note: [60, 64], velocity: signal('e') },
  };
  const { engine } = played([], { scenes: { one: [], two: [note, { ...signal('*'), to: { scene: 'one' } }] } });
  expect(engine.layout.select(['/input/**']).map(({ names }) => names.name)).toEqual([...'abcde']);
});
