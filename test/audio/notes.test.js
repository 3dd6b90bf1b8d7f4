import { expect, test } from 'vitest';
import { loudnessOf } from '../../src/audio/loudness.ts';
import { amplitudeAt, decibelsOf, onsetOf, peakOf, pitchOf, sine, span } from '../support/audio.js';
import { playShow, recordingMixer } from '../support/audio-show.js';

const note = (to) => ({
  mappings: [{ from: '/input/key', above: 0.5, to: { output: 'speakers', note: 'A4', ...to } }],
});
const held = (from, to = 99) => ({
  script: [
    [from, { key: 1 }],
    [to, { key: 0 }],
  ],
});

test('a note has its pitch, and starts within 5 ms of its time', async () => {
  const { left } = await playShow(note({ sound: 'Vibraphone' }), 1.5, held(0.5));
  expect(Math.abs(pitchOf(span(left, 0.6, 1.4)) - 440)).toBeLessThan(2);
  expect(onsetOf(left)).toBeGreaterThanOrEqual(0.5);
  expect(onsetOf(left)).toBeLessThan(0.505);
});

test('a harp decays, and strings hold until they are released', async () => {
  const fall = ({ left }, from, to) => decibelsOf(span(left, from, from + 0.5)) - decibelsOf(span(left, to, to + 0.5));
  expect(fall(await playShow(note({ sound: 'Orchestral Harp' }), 4, held(0)), 0, 3)).toBeGreaterThan(20);
  const strings = await playShow(note({ sound: 'String Ensemble 1' }), 8, held(0, 4));
  expect(Math.abs(fall(strings, 1, 3.4))).toBeLessThan(4);
  expect(fall(strings, 1, 7.4)).toBeGreaterThan(40);
});

test('a panic leaves exact silence, reverb included, and a later note sounds', async () => {
  const script = [
    [0, { key: 1 }],
    [1, ({ mapper }) => mapper.panic()],
    [1.5, { key: 0 }],
    [2, { key: 1 }],
  ];
  const { left } = await playShow(note({ sound: 'String Ensemble 1' }), 3, { script });
  expect(peakOf(span(left, 0.8, 0.98))).toBeGreaterThan(0.02);
  expect(peakOf(span(left, 1.02, 2))).toBe(0);
  expect(peakOf(span(left, 2, 3))).toBeGreaterThan(0.02);
});

test('programs are equally loud, and sit in their own places', async () => {
  const levels = [];
  const leans = {};
  for (const sound of ['Acoustic Grand Piano', 'Orchestral Harp', 'Flute', 'Trumpet']) {
    const { left, right } = await playShow(note({ sound, note: 'D4', velocity: 100 }), 1, held(0));
    levels.push(Math.max(...loudnessOf([left, right], 0.2)));
    leans[sound] = decibelsOf(right) - decibelsOf(left);
  }
  expect(Math.max(...levels) - Math.min(...levels)).toBeLessThan(5);
  expect(leans['Acoustic Grand Piano']).toBeLessThan(-1.5);
  expect(leans['Orchestral Harp']).toBeGreaterThan(1.5);
});

test("the output's volume scales it, and the limiter keeps it under -1 dBFS", async () => {
  const play = (volume) =>
    playShow(
      {
        ...note({ note: [36, 48, 55, 60, 64, 67, 72], velocity: 127 }),
        outputs: { speakers: { type: 'audio', volume } },
      },
      1,
      held(0.1),
    );
  const [quiet, half, loud] = [await play(0.1), await play(0.2), await play(4)];
  expect(decibelsOf(half.left) - decibelsOf(quiet.left)).toBeCloseTo(6.02, 1);
  expect(peakOf(quiet.left) * 40).toBeGreaterThan(1.5);
  expect(Math.max(peakOf(loud.left), peakOf(loud.right))).toBeLessThan(10 ** (-1 / 20));
});

test('channel 10 plays drums, and pitch bend moves a note by two semitones', async () => {
  const { offline, left } = await recordingMixer(3);
  const send = (time, ...bytes) => offline.apply({ type: 'midi', output: 'synth', bytes }, time);
  send(0, 0x99, 42, 110);
  send(1, 0xc0, 73);
  send(1, 0xe0, 127, 127);
  send(1, 0x90, 69, 100);
  offline.renderTo(3);
  // As a piano key, the hi-hat's note would be 92 Hz.
  expect(pitchOf(span(left, 0, 0.1))).toBeGreaterThan(3000);
  expect(amplitudeAt(span(left, 1.5, 1.6), 494)).toBeGreaterThan(10 * amplitudeAt(span(left, 1.5, 1.6), 440));
});

test('a full-scale tone of 997 Hz on one channel measures -3.01 LUFS, as BS.1770 says', () => {
  expect(loudnessOf([sine(997, 1, 1)]).at(-1)).toBeCloseTo(-3.01, 1);
});
