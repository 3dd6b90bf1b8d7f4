// Loudness as ITU-R BS.1770 defines it, at the mixer's rate of 48 kHz.
import type { Seconds } from '../base/units.ts';
import { SAMPLE_RATE } from './commands.ts';

/** The K-weighting: a high shelf and a high-pass filter, each as b0, b1, b2, a1, a2. */
const STAGES = [
  [1.53512485958697, -2.69169618940638, 1.19839281085285, -1.69065929318241, 0.73248077421585],
  [1, -2, 1, -1.99004745483398, 0.99007225036621],
];
const STEP_FRAMES = SAMPLE_RATE / 10;

function weighted(channel: Float32Array): Float32Array {
  const signal = channel.slice();
  for (const [b0, b1, b2, a1, a2] of STAGES) {
    let first = 0;
    let second = 0;
    for (let i = 0; i < signal.length; i++) {
      const input = signal[i];
      const output = b0 * input + first;
      first = b1 * input - a1 * output + second;
      second = b2 * input - a2 * output;
      signal[i] = output;
    }
  }
  return signal;
}

/** The loudness in LUFS of every window, ten a second. With the default window it is the momentary loudness. */
export function loudnessOf(channels: Float32Array[], window: Seconds = 0.4): number[] {
  const energies = new Float64Array(Math.floor(channels[0].length / STEP_FRAMES));
  for (const signal of channels.map(weighted))
    for (let i = 0; i < energies.length * STEP_FRAMES; i++) energies[Math.floor(i / STEP_FRAMES)] += signal[i] ** 2;
  const steps = Math.round(10 * window);
  return Array.from({ length: Math.max(0, energies.length - steps + 1) }, (_, first) => {
    const energy = energies.subarray(first, first + steps).reduce((sum, each) => sum + each);
    return -0.691 + 10 * Math.log10(energy / (steps * STEP_FRAMES));
  });
}
