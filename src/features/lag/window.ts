import type { Frame } from '../../units.ts';
import { PAIR, SENSOR } from '../catalogue.ts';
import type { Layout, PairPlace } from '../layout.ts';
import { type FeaturesConfig, framesIn } from '../schema.ts';
import type { Track } from '../track.ts';
import { Correlator, type Spectrum } from './correlator.ts';

const MAGNITUDES = [SENSOR.accel, SENSOR.gyro];
/** A channel that varies by less than this is constant but for rounding, and has no shape to compare. */
const FLAT = 1e-9;

interface Channel {
  spectrum: Spectrum;
  usable: boolean;
}

/** The thesis's lag (5.2.1, 8.2.1): the peak of the cross-covariance of two dancers' magnitudes over the last window. */
export class WindowLag {
  readonly length: number;
  private readonly correlator: Correlator;
  private readonly window: Float64Array;
  private readonly curve: Float64Array;
  /** For each sensor, a channel for each of `MAGNITUDES`. */
  private readonly channels: Channel[][] = [];

  constructor(private readonly config: FeaturesConfig) {
    this.length = framesIn(config.lag.windowMs, config, 2);
    this.correlator = new Correlator(2 * this.length - 1);
    this.window = new Float64Array(this.length);
    this.curve = new Float64Array(2 * this.length - 1);
  }

  step(frame: Frame, table: Float64Array, layout: Layout, tracks: readonly Track[]): void {
    for (let i = 0; i < tracks.length; i++) {
      this.channels[i] ??= MAGNITUDES.map(() => ({ spectrum: this.correlator.newSpectrum(), usable: false }));
      for (let m = 0; m < MAGNITUDES.length; m++) {
        const channel = this.channels[i][m];
        channel.usable = tracks[i].history(MAGNITUDES[m], frame, this.length, this.window) && normalise(this.window);
        if (channel.usable) this.correlator.transform(this.window, channel.spectrum);
      }
    }
    for (const pair of layout.pairs) this.compare(pair, table);
  }

  private compare({ shared, slot }: PairPlace, table: Float64Array): void {
    const { correlator, curve, length, config } = this;
    let count = 0;
    for (const sensors of shared) {
      for (let m = 0; m < MAGNITUDES.length; m++) {
        const a = this.channels[sensors[0].index][m];
        const b = this.channels[sensors[1].index][m];
        if (!a.usable || !b.usable) continue;
        correlator.add(a.spectrum, b.spectrum);
        count++;
      }
    }
    table[slot + PAIR.similarity] = Number.NaN;
    table[slot + PAIR.lag] = Number.NaN;
    if (count === 0) return;

    correlator.take(curve, 1 - length, 1 / count);
    let peak = 0;
    for (let i = 1; i < curve.length; i++) if (curve[i] > curve[peak]) peak = i;
    table[slot + PAIR.similarity] = Math.min(curve[peak], 1);
    if (curve[peak] > config.lag.threshold) table[slot + PAIR.lag] = ((peak + 1 - length) * 1000) / config.rate;
  }
}

/** Gives a window a mean of 0 and an energy of 1. Returns false if it is flat, or the sensor has no such axes. */
function normalise(window: Float64Array): boolean {
  let sum = 0;
  for (let i = 0; i < window.length; i++) sum += window[i];
  let energy = 0;
  for (let i = 0; i < window.length; i++) {
    window[i] -= sum / window.length;
    energy += window[i] * window[i];
  }
  if (!(energy > FLAT * FLAT * window.length)) return false;
  const gain = 1 / Math.sqrt(energy);
  for (let i = 0; i < window.length; i++) window[i] *= gain;
  return true;
}
