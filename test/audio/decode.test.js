import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { decodeSound } from '../../src/audio/prepare/decode.ts';
import { SoundFont } from '../../src/audio/prepare/soundfont.ts';
import { MAX_DECODED_BYTES, MAX_FILES, prepareFiles } from '../../src/show/audio/files.ts';
import { amplitudeAt, sine, wavOf } from '../support/audio.js';

/** Encoded by FFmpeg: a quarter of a second, with 440 Hz at 0.5 on the left and 660 Hz at 0.25 on the right. */
const encoded = (extension) => readFileSync(new URL(`formats/tones.${extension}`, import.meta.url));
const wav = wavOf([sine(440, 0.25, 0.5, 44_100), sine(660, 0.25, 0.25, 44_100)], 44_100);

test.each(['wav', 'aiff', 'mp3', 'flac', 'ogg', 'opus'])(
  '%s is decoded with its channels, level and length',
  async (extension) => {
    const { info, buffer } = await decodeSound(extension === 'wav' ? wav : encoded(extension), false);
    const data = new Int16Array(buffer);
    const side = (first) => Float32Array.from({ length: info.frames }, (_, i) => data[2 * i + first] / 32_768);
    expect(info.channels).toBe(2);
    // An encoder's padding would put a gap in a loop, and a track behind its beat.
    expect(info.frames / info.sampleRate).toBeCloseTo(0.25, 3);
    expect(amplitudeAt(side(0), 440, info.sampleRate)).toBeCloseTo(0.5, 1);
    expect(amplitudeAt(side(1), 660, info.sampleRate)).toBeCloseTo(0.25, 1);
  },
);

test.each([
  ['an empty file', Buffer.alloc(0), /is not a WAV/],
  ['text', Buffer.from('time,sensor\n'), /is not a WAV/],
  ['half a WAV', wav.subarray(0, 20_000), /end is missing/],
  ['half a FLAC', encoded('flac').subarray(0, 11_000), /is damaged/],
  ['the start of an Ogg', encoded('ogg').subarray(0, 100), /is damaged/],
  ['six channels', wavOf(Array(6).fill(sine(440, 0.01))), /has 6 channels/],
])('%s is refused with the reason', async (_, bytes, message) => {
  await expect(decodeSound(bytes, false)).rejects.toThrow(message);
});

test('a damaged SoundFont is refused with the reason', async () => {
  await expect(SoundFont.parse(new TextEncoder().encode('RIFF....sfbkLIST').buffer)).rejects.toThrow(
    /damaged SoundFont/,
  );
  await expect(SoundFont.parse(new ArrayBuffer(100))).rejects.toThrow(/is not a SoundFont/);
});

test("files past a show's limits are reported where they are named, and the rest are used", async () => {
  const uses = Array.from({ length: MAX_FILES + 1 }, (_, i) => ({ file: `${i}.wav`, kind: 'sample', path: [i] }));
  let accepted = 0;
  const problems = await prepareFiles(uses, '.', async ({ file }) => ({
    bytes: file === '7.wav' ? MAX_DECODED_BYTES : 1000,
    accept: () => accepted++,
  }));
  expect(problems).toMatchObject([
    { path: [7], message: expect.stringMatching(/three hours/) },
    { path: [MAX_FILES], message: expect.stringMatching(/1000 files/) },
  ]);
  expect(accepted).toBe(MAX_FILES - 1);
});
