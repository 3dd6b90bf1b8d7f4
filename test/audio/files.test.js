import { describe, expect, test } from 'vitest';
import { soundKey } from '../../src/audio/commands.ts';
import { Mixer } from '../../src/audio/mixer.ts';
import { decodeSound } from '../../src/audio/prepare/decode.ts';
import { seeded } from '../../src/base/random.ts';
import { cueSample } from '../../src/ingest/cue-rows.ts';
import {
  amplitudeAt,
  decibelsOf,
  onsetOf,
  peakOf,
  pitchOf,
  RATE,
  sharpestBendOf,
  sine,
  span,
  wavOf,
} from '../support/audio.js';
import { playShow } from '../support/audio-show.js';
import { configOf, gesture } from '../support/movement.js';

const output = 'speakers';
const fromInput = (name, to, more) => ({ from: `/input/${name}`, ...more, to: { output, ...to } });
const files = { 'low.wav': sine(200, 1, 0.3), 'high.wav': sine(500, 1, 0.3) };
/** What a sine of this frequency and amplitude bends by, with room for a fade. */
const smoothBend = (hertz, amplitude) => 1.5 * amplitude * ((2 * Math.PI * hertz) / RATE) ** 2 + 3e-4;

/** Silence, with a blip of 2 ms at each of some times. */
function blips(seconds, times, rate = RATE) {
  const signal = new Float32Array(seconds * rate);
  for (const time of times) signal.set(sine(1000, 0.002, 0.5, rate), Math.round(time * rate));
  return signal;
}
const blipNear = (signal, time) => time - 0.1 + onsetOf(span(signal, time - 0.1, time + 0.1), 0.1);

describe('sample', () => {
  const presses = (...times) =>
    times.flatMap((time) => [
      [time, { key: 1 }],
      [time + 0.05, { key: 0 }],
    ]);
  const short = { 'low.wav': sine(200, 0.2), 'high.wav': sine(500, 0.2) };

  test('takes turns through its list, on time', async () => {
    const mappings = [fromInput('key', { sample: ['low.wav', 'high.wav'] }, { above: 0.5 })];
    const { left } = await playShow({ mappings }, 2, { files: short, script: presses(0.5, 1, 1.5) });
    expect([0.5, 1, 1.5].map((time) => Math.round(pitchOf(span(left, time, time + 0.2)) / 10))).toEqual([20, 50, 20]);
    expect(onsetOf(left) - 0.5).toBeLessThan(0.003);
  });

  test('has a gain, a pitch, a pan and a cutoff', async () => {
    const play = (to) =>
      playShow({ mappings: [fromInput('key', { sample: 'high.wav', ...to }, { above: 0.5 })] }, 0.3, {
        files: short,
        script: presses(0),
      });
    const level = ({ left }) => decibelsOf(span(left, 0.002, 0.02));
    const plain = await play({});
    expect(level(await play({ gain: 0.5 })) - level(plain)).toBeCloseTo(-6, 1);
    expect(Math.abs(pitchOf(span((await play({ pitch: 7 })).left, 0, 0.12)) - 749)).toBeLessThan(3);
    expect(level(await play({ pan: 1 }))).toBeLessThan(level(plain) - 40);
    expect(level(await play({ cutoff: 125 }))).toBeLessThan(level(plain) - 18);
  });

  test("waits for a division of a track's beat", async () => {
    const scenes = {
      one: {
        track: { file: 'rest.wav', bpm: 120 },
        mappings: [fromInput('key', { sample: 'high.wav', quantize: 1 }, { above: 0.5 })],
      },
    };
    const { left } = await playShow({ scenes }, 1.5, {
      files: { ...short, 'rest.wav': blips(2, []) },
      script: presses(0.7),
    });
    expect(Math.abs(onsetOf(left) - 1)).toBeLessThan(0.008);
  });
});

describe('loop', () => {
  test('follows the value as its gain, and clicks neither at a jump nor at a seam that does not fit', async () => {
    const script = [
      [0, { fader: 1, side: 0 }],
      [1, { fader: 0.25 }],
      [2, { side: 1 }],
      [2.5, { fader: 0 }],
      [2.7, { fader: 1 }],
    ];
    const mappings = [
      fromInput('fader', {
        loop: 'cut.wav',
        pan: { from: '/input/side', out: [0, -1] },
        cutoff: { from: '/input/side', out: [12_000, 3000] },
      }),
    ];
    const { left, right } = await playShow({ mappings }, 3, { files: { 'cut.wav': sine(200, 0.3013) }, script });
    expect(peakOf(span(left, 0.2, 0.9))).toBeCloseTo(0.5, 1);
    expect(peakOf(span(left, 1.2, 1.9))).toBeCloseTo(0.125, 2);
    expect(peakOf(span(right, 2.3, 2.5))).toBeLessThan(1e-3);
    for (const side of [left, right]) expect(sharpestBendOf(span(side, 0.05, 3))).toBeLessThan(smoothBend(200, 0.5));
  });

  test('stems start with their scene and stay locked, whenever they are faded in', async () => {
    const mappings = [fromInput('a', { loop: 'a.wav', pan: -1 }), fromInput('b', { loop: 'b.wav', pan: 1 })];
    const stems = { 'a.wav': blips(0.5, [0.25]), 'b.wav': blips(1, [0.25, 0.75]) };
    const script = [
      [0, { a: 1 }],
      [0.31, ({ mapper }) => mapper.setScene('two')],
      [3.33, { b: 1 }],
    ];
    const { left, right } = await playShow({ scenes: { one: [], two: mappings } }, 5, { files: stems, script });
    expect(Math.abs(onsetOf(left, 0.1) - 0.56)).toBeLessThan(0.01);
    expect(peakOf(span(right, 0, 3.3))).toBeLessThan(1e-6);
    for (const time of [3.56, 4.56])
      expect(Math.abs(blipNear(left, time) - blipNear(right, time))).toBeLessThan(1 / RATE + 1e-9);
  });

  test('an edit of its gain or its filter leaves no gap and no click', async () => {
    const loop = (to) => ({ mappings: [fromInput('fader', { loop: 'low.wav', ...to })] });
    const script = [
      [0, { fader: 1 }],
      [0.5, (_, edit) => edit(loop({ gain: 2 }))],
      [1, (_, edit) => edit(loop({ gain: 2, cutoff: 8000 }))],
    ];
    const { left } = await playShow(loop({}), 1.5, { files, script });
    for (let time = 0.6; time < 1.4; time += 0.005) expect(peakOf(span(left, time, time + 0.005))).toBeGreaterThan(0.5);
    expect(sharpestBendOf(span(left, 0.1, 1.5))).toBeLessThan(smoothBend(200, 0.6));
  });

  test('crossfades with its scene, fades at a hold, and stays silent after a panic until its fader has been down', async () => {
    const scenes = {
      one: [fromInput('fader', { loop: 'low.wav' })],
      two: { fadeMs: 1000, mappings: [fromInput('fader', { loop: 'high.wav' })] },
    };
    const script = [
      [0, { fader: 1 }],
      [0.5, ({ mapper }) => mapper.setScene('two')],
      [2, ({ mapper }) => mapper.cues.hold(true)],
      [3, ({ mapper }) => mapper.cues.hold(false)],
      [3.5, ({ mapper }) => mapper.panic()],
      [4, { fader: 0 }],
      [4.1, { fader: 1 }],
    ];
    const { left } = await playShow({ scenes }, 4.5, { files, script });
    for (const hertz of [200, 500])
      expect(amplitudeAt(span(left, 0.96, 1.06), hertz)).toBeCloseTo(0.3 * Math.SQRT1_2, 1);
    expect(amplitudeAt(span(left, 1.7, 1.9), 200)).toBeLessThan(1e-3);
    expect(peakOf(span(left, 2.1, 2.15))).toBeGreaterThan(0.05);
    expect([span(left, 2.45, 2.99), span(left, 3.52, 4.1)].map(peakOf)).toEqual([0, 0]);
    for (const time of [3.2, 4.3]) expect(peakOf(span(left, time, time + 0.1))).toBeCloseTo(0.3, 1);
  });
});

test('grains sound the place that `position` gives, steadily and without clicks', async () => {
  const sweep = Float32Array.of(...sine(300, 1, 0.3), ...sine(900, 1, 0.3));
  const mappings = [fromInput('fader', { grains: 'sweep.wav', position: { from: '/input/place' } })];
  const script = [
    [0, { fader: 1, place: 0.2 }],
    [2, { place: 0.8 }],
  ];
  const { left } = await playShow({ mappings }, 4, { files: { 'sweep.wav': sweep }, script });
  expect(Math.abs(pitchOf(span(left, 0.5, 1.8)) - 300)).toBeLessThan(12);
  expect(Math.abs(pitchOf(span(left, 2.5, 3.8)) - 900)).toBeLessThan(12);
  expect(Math.abs(decibelsOf(span(left, 0.5, 1.8)) - decibelsOf(sweep))).toBeLessThan(4);
  expect(sharpestBendOf(span(left, 0.2, 1.9))).toBeLessThan(smoothBend(300, 0.8));
});

describe('track', () => {
  const track = { file: 'act.wav', bpm: 96, offsetMs: 120 };
  const beats = [0, 1, 2, 3, 4].map((beat) => 0.12 + beat * 0.625);
  const act = { 'act.wav': blips(3, beats) };

  test('drives /music/* from its first beat to its end', async () => {
    const [events, tempos] = [[], []];
    const listener = {
      event: ({ path }, _, time) => path === '/music/beat' && events.push(time),
      tick: (_, values, { layout }) => tempos.push(values[layout.find('/music/tempo').slot]),
    };
    const { left } = await playShow({ scenes: { one: { track } } }, 4, { files: act, listener });
    expect(events).toHaveLength(5);
    for (const time of events) expect(Math.abs(blipNear(left, time) - time)).toBeLessThan(0.008);
    expect([tempos[5], tempos[20], tempos[290], tempos[310]]).toEqual([Number.NaN, 96, 96, Number.NaN]);
  });

  test('waits during a hold, and starts again when its scene does', async () => {
    const script = [
      [0.5, ({ mapper }) => mapper.cues.hold(true)],
      [1.5, ({ mapper }) => mapper.cues.hold(false)],
      [2, ({ mapper }) => mapper.setScene('two')],
      [2.5, ({ mapper }) => mapper.setScene('one')],
    ];
    const { left } = await playShow({ scenes: { one: { track }, two: [] } }, 3, { files: act, script });
    expect(Math.abs(0.3 + onsetOf(span(left, 0.3, 3), 0.1) - 1.745)).toBeLessThan(0.02);
    expect(Math.abs(2 + onsetOf(span(left, 2, 3), 0.1) - 2.62)).toBeLessThan(0.01);
  });

  test('goes to the place that a take has recorded', async () => {
    const script = [[0, (engine) => engine.push(cueSample({ trackTime: 1 }, 0, true))]];
    const { left } = await playShow({ scenes: { one: { track } } }, 1, { files: act, script });
    expect(Math.abs(onsetOf(left, 0.1) - 0.37)).toBeLessThan(0.003);
  });

  test('keeps within 10 ms for ten minutes on a device that is 0.02% fast, joining late and with a jittery clock', async () => {
    const times = Array.from({ length: 60 }, (_, i) => 5 + 10 * i);
    const mixer = new Mixer(() => {});
    mixer.load(soundKey('long.wav', false), await decodeSound(wavOf([blips(600, times, 8000)], 8000), false));
    const playback = { gain: 1, pitch: 0, pan: 0, cutoff: 0, position: -1 };
    mixer.apply({ type: 'start', kind: 'track', id: 1, output, file: 'long.wav', since: 0, ...playback });
    const [left, right, random, heard] = [new Float32Array(128), new Float32Array(128), seeded(1), []];
    for (let block = 0, now = 12; now < 600; now = 12 + (++block * 128) / RATE / 1.0002) {
      // One reading in twenty is held up for long.
      if (block % 19 === 0)
        mixer.apply({ type: 'clock', time: now - random() * (random() < 0.05 ? 0.08 : 0.006), speed: 1 });
      mixer.render(left, right, 128);
      const at = left.findIndex((value) => value > 0.1);
      if (at >= 0 && !(now - heard.at(-1) < 1)) heard.push(now + at / RATE);
    }
    expect(heard).toHaveLength(59);
    expect(Math.max(...heard.map((time, i) => Math.abs(time - times[i + 1])))).toBeLessThan(0.01);
  });
});

describe('the instruments', () => {
  test.each(['sample', 'loop', 'grains'])(
    '%s sounds while a dancer moves, and not in stillness',
    async (instrument) => {
      const dance = gesture(3, 1.5);
      const listener = { motion: (time) => (time > 2 ? dance(time) : undefined) };
      const play = (keys) =>
        playShow({ mappings: [{ instrument, output, file: 'low.wav', ...keys }] }, 7, { files, listener });
      const { left } = await play({});
      expect(peakOf(span(left, 0, 2))).toBe(0);
      expect(peakOf(span(left, 3, 7))).toBeGreaterThan(0.05);
      const { left: changed } = await play({
        volume: { from: '/input/fader', absent: 0.4 },
        octave: 1,
        density: { from: '/input/more' },
      });
      expect(Math.abs(pitchOf(span(changed, 5, 7)) - 400)).toBeLessThan(12);
      expect(decibelsOf(changed)).toBeLessThan(decibelsOf(left) - 6);
    },
  );
});

test.each([
  [{ mappings: [fromInput('a', { output: 'synth', loop: 'a.wav' })] }, /only an "audio" output plays files.*speakers/],
  [{ mappings: [fromInput('a', { sample: 'a.wav', position: 0.5 })] }, /to.position: cannot be used with "sample"/],
  [{ mappings: [fromInput('a', { loop: 'a.wav', grains: 'a.wav' })] }, /to.grains: cannot be used with "loop"/],
  [{ mappings: [{ from: '/dancer/*/hit', to: { output, loop: 'a.wav' } }] }, /is an event.*"fallMs"/],
  [{ mappings: [fromInput('a', { note: 60, cutoff: 500 })] }, /to.cutoff: cannot be used with "note"/],
  [{ mappings: [{ instrument: 'loop', output }] }, /file: is missing/],
  [{ mappings: [{ instrument: 'harp', output, file: 'a.wav' }] }, /"harp" plays no file/],
  [{ scenes: { one: { track: { file: 'a.wav', output: 'synth' } } } }, /track.output: only an "audio" output/],
])('a wrong use of a file is refused with its fix: %#', (keys, message) => {
  expect(() => configOf({ outputs: { speakers: { type: 'audio' }, synth: { type: 'midi' } }, ...keys })).toThrow(
    message,
  );
});
