// Prepares the ends of a decoded file, so that it neither clicks when it starts and stops nor where it loops.
import { clamp, type Seconds } from '../../base/units.ts';
import type { Sound } from '../assets.ts';

const FADE_IN: Seconds = 0.0005;
const FADE_OUT: Seconds = 0.005;
/** The end of a loop is blended into what would lead up to its start, over this time. */
const SEAM: Seconds = 0.015;
/** That lead-up is predicted from this many frames of the start, with a filter of this order. */
const PREDICTION_FRAMES = 4096;
const PREDICTION_ORDER = 32;
/** A seam is compared with this many frames on each side of it. */
const NEIGHBOURS = 256;

export function fadeEnds({ data, channels, frames, sampleRate }: Sound): void {
  const [fadeIn, fadeOut] = [FADE_IN, FADE_OUT].map((time) => Math.min(Math.round(time * sampleRate), frames >> 2));
  for (let i = 0; i < fadeIn * channels; i++) data[i] *= Math.floor(i / channels) / fadeIn;
  for (let i = 0; i < fadeOut * channels; i++) data[data.length - 1 - i] *= Math.floor(i / channels) / fadeOut;
}

/** Linear prediction coefficients by Burg's method, whose filter is always stable. They apply in both directions. */
function predictorOf(signal: Float64Array): Float64Array {
  const [forward, backward] = [signal.slice(), signal.slice()];
  let filter = Float64Array.of(1);
  for (let order = 1; order <= Math.min(PREDICTION_ORDER, signal.length >> 1); order++) {
    let [product, power] = [0, 0];
    for (let i = order; i < signal.length; i++) {
      product += forward[i] * backward[i - 1];
      power += forward[i] ** 2 + backward[i - 1] ** 2;
    }
    const reflection = (-2 * product) / power || 0;
    for (let i = signal.length - 1; i >= order; i--) {
      const error = forward[i];
      forward[i] += reflection * backward[i - 1];
      backward[i] = backward[i - 1] + reflection * error;
    }
    const last = filter;
    filter = Float64Array.from({ length: order + 1 }, (_, i) => (last[i] ?? 0) + reflection * (last[order - i] ?? 0));
  }
  return filter;
}

/** Whether the waveform bends more sharply at the seam than anywhere near it. */
function clicks(at: (frame: number) => number, frames: number): boolean {
  const bendAt = (frame: number): number => Math.abs(at(frame - 1) - 2 * at(frame) + at(frame + 1));
  let usual = 1;
  for (let distance = 1; distance < Math.min(NEIGHBOURS, frames >> 1); distance++)
    usual = Math.max(usual, bendAt(distance), bendAt(-1 - distance));
  return Math.max(bendAt(-1), bendAt(0)) > 1.2 * usual;
}

/**
 * Makes the end of a loop run into its start. The length and the start are kept, so that stems stay in time and a
 * first beat keeps its attack. A loop that is seamless already is left as it is.
 */
export function mendSeam({ data, channels, frames, sampleRate }: Sound): void {
  const length = Math.min(Math.round(SEAM * sampleRate), frames >> 2);
  for (let channel = 0; channel < channels; channel++) {
    const indexOf = (frame: number): number => ((frame + frames) % frames) * channels + channel;
    const at = (frame: number): number => data[indexOf(frame)];
    if (!clicks(at, frames)) continue;
    const start = Float64Array.from({ length: Math.min(PREDICTION_FRAMES, frames - length) }, (_, i) => at(i));
    const filter = predictorOf(start);
    const extended = new Float64Array(length + start.length);
    extended.set(start, length);
    for (let i = length - 1; i >= 0; i--) {
      for (let lag = 1; lag < filter.length; lag++) extended[i] -= filter[lag] * extended[i + lag];
      const share = Math.sin((Math.PI * (i + 1)) / (2 * length)) ** 2;
      const blended = share * extended[i] + (1 - share) * at(i - length);
      data[indexOf(i - length)] = clamp(Math.round(blended), -32_768, 32_767);
    }
  }
}
