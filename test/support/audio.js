import { readFileSync } from 'node:fs';
import FFT from 'fft.js';

export const RATE = 48_000;

export const sine = (hertz, seconds, amplitude = 0.5, rate = RATE) =>
  Float32Array.from(
    { length: Math.round(seconds * rate) },
    (_, i) => amplitude * Math.sin((2 * Math.PI * hertz * i) / rate),
  );

/** A 16-bit WAV file with these channels. */
export function wavOf(channels, rate = RATE) {
  const data = Buffer.alloc(2 * channels.length * channels[0].length);
  channels.forEach((channel, c) => {
    for (let i = 0; i < channel.length; i++)
      data.writeInt16LE(Math.round(32_767 * channel[i]), 2 * (i * channels.length + c));
  });
  const header = Buffer.from('RIFF....WAVEfmt ....................data....', 'latin1');
  header.writeUInt32LE(36 + data.length, 4);
  header.writeUInt32LE(16, 16);
  header.writeUInt16LE(1, 20);
  header.writeUInt16LE(channels.length, 22);
  header.writeUInt32LE(rate, 24);
  header.writeUInt32LE(2 * channels.length * rate, 28);
  header.writeUInt16LE(2 * channels.length, 32);
  header.writeUInt16LE(16, 34);
  header.writeUInt32LE(data.length, 40);
  return Buffer.concat([header, data]);
}

/** The two channels of a rendered file. */
export function readWav(path) {
  const bytes = readFileSync(path);
  const frames = bytes.readUInt32LE(40) / 4;
  return [0, 1].map((c) =>
    Float32Array.from({ length: frames }, (_, i) => bytes.readInt16LE(44 + 4 * i + 2 * c) / 32_767),
  );
}

export const span = (signal, from, to) => signal.subarray(Math.round(from * RATE), Math.round(to * RATE));
export const peakOf = (signal) => signal.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);
export const decibelsOf = (signal) =>
  10 * Math.log10(signal.reduce((sum, value) => sum + value * value, 0) / signal.length);
export const onsetOf = (signal, level = 1e-3) => signal.findIndex((value) => Math.abs(value) > level) / RATE;

/** The largest bend of the waveform. A click shows here, as a smooth low tone hardly bends. */
export const sharpestBendOf = (signal) =>
  signal.reduce(
    (most, value, i) => (i < 2 ? 0 : Math.max(most, Math.abs(value - 2 * signal[i - 1] + signal[i - 2]))),
    0,
  );

/** The amplitude of one frequency. */
export function amplitudeAt(signal, hertz, rate = RATE) {
  let [real, imaginary] = [0, 0];
  signal.forEach((value, i) => {
    const weight = 2 * Math.sin((Math.PI * i) / signal.length) ** 2;
    real += weight * value * Math.cos((2 * Math.PI * hertz * i) / rate);
    imaginary += weight * value * Math.sin((2 * Math.PI * hertz * i) / rate);
  });
  return (2 * Math.hypot(real, imaginary)) / signal.length;
}

/** The strongest frequency, to within a hertz. */
export function pitchOf(signal, rate = RATE) {
  const fft = new FFT(65_536);
  const length = Math.min(signal.length, fft.size);
  const input = Array.from({ length: fft.size }, (_, i) =>
    i < length ? signal[i] * Math.sin((Math.PI * i) / length) ** 2 : 0,
  );
  const spectrum = fft.createComplexArray();
  fft.realTransform(spectrum, input);
  const power = (bin) => spectrum[2 * bin] ** 2 + spectrum[2 * bin + 1] ** 2;
  let best = 1;
  for (let bin = 2; bin < fft.size / 2; bin++) if (power(bin) > power(best)) best = bin;
  return (best * rate) / fft.size;
}
