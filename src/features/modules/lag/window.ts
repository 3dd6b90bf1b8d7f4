import type { Frame, Milliseconds, Seconds } from '../../../base/units.ts';
import { SENSOR } from '../../catalogue.ts';
import type { DancerPlace } from '../../core/layout.ts';
import type { Track } from '../../core/track.ts';
import { FITTED } from '../../fitted.ts';
import { logistic } from '../../math/belief.ts';
import { type FeaturesConfig, framesIn } from '../../schema.ts';
import { Correlator, type Spectra } from './correlator.ts';
import type { LagMethod, Link } from './link.ts';

const MAGNITUDES = [SENSOR.accel, SENSOR.gyro];
/** A channel that varies by less than this is constant but for rounding, and has no shape to compare. */
const FLAT = 1e-9;

interface Channel {
  spectra: Spectra;
  usable: boolean;
}

/** The thesis's lag (5.2.1, 8.2.1): the peak of the cross-covariance of two dancers' magnitudes over the last window. */
export class WindowLag implements LagMethod {
  readonly reach: number;
  readonly spacing: Milliseconds;
  readonly stepFrames: number;
  /** The first frame that has a whole window. */
  readonly firstStep: Frame;
  readonly spreads = false;
  private readonly correlator: Correlator;
  private readonly window: Float64Array;
  private readonly curve: Float64Array;
  /** For each sensor, a channel for each of `MAGNITUDES`. */
  private readonly channels: Channel[][] = [];

  constructor(private readonly config: FeaturesConfig) {
    this.reach = this.firstStep = framesIn(config.lag.windowMs, config, 2) - 1;
    this.spacing = 1000 / config.rate;
    this.stepFrames = framesIn(config.lag.stepMs, config);
    this.correlator = new Correlator(2 * this.reach + 1);
    this.window = new Float64Array(this.reach + 1);
    this.curve = new Float64Array(2 * this.reach + 1);
  }

  prepare(frame: Frame, { sensors }: DancerPlace, tracks: readonly Track[]): void {
    for (const { index } of sensors) this.transform(frame, tracks[index]);
  }

  private transform(frame: Frame, track: Track): void {
    const { correlator, window } = this;
    this.channels[track.index] ??= MAGNITUDES.map(() => ({ spectra: correlator.newSpectra(), usable: false }));
    for (let m = 0; m < MAGNITUDES.length; m++) {
      const channel = this.channels[track.index][m];
      channel.usable = track.history(MAGNITUDES[m], frame, window) && normalise(window);
      if (channel.usable) correlator.transform(window, channel.spectra);
    }
  }

  compare(link: Link): void {
    const { correlator, curve, reach, config } = this;
    let count = 0;
    for (const mine of link.a.sensors) {
      const theirs = link.b.sensors.find(({ limb }) => limb === mine.limb);
      for (let m = 0; theirs && m < MAGNITUDES.length; m++) {
        const a = this.channels[mine.index][m];
        const b = this.channels[theirs.index][m];
        if (!a.usable || !b.usable) continue;
        correlator.add(a.spectra, b.spectra);
        count++;
      }
    }
    link.lag = link.similarity = link.confidence = Number.NaN;
    link.curve.fill(0);
    if (count === 0) return;

    correlator.take(curve, undefined, -reach);
    let peak = 0;
    for (let i = 0; i < curve.length; i++) {
      link.curve[i] = curve[i] / count;
      if (curve[i] > curve[peak]) peak = i;
    }
    link.similarity = Math.min(curve[peak] / count, 1);
    if (link.similarity > config.lag.threshold) link.lag = ((peak - reach) * 1000) / config.rate;
    link.confidence = windowConfidence(link.similarity, count, link.lag / 1000) || 0;
  }
}

/** A peak of a given height is likelier to be true the more channels show it, and the nearer it lies. */
export function windowConfidence(similarity: number, channels: number, lag: Seconds): number {
  const { gain, bar, distance } = FITTED.window;
  return logistic(gain * similarity * channels ** FITTED.window.channels - bar - distance * Math.abs(lag));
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
