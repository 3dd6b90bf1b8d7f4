import type { Frame, Milliseconds, Seconds } from '../../../base/units.ts';
import { framesIn } from '../../core/settings.ts';
import { FITTED } from '../../fitted.ts';
import { logistic } from '../../math/hmm-filter.ts';
import type { Core, DancerPlace, SensorBuffer } from '../../module.ts';
import { AXES } from '../axes.ts';
import { Correlator, type Spectra } from './correlator.ts';
import type { LagMethod, PairState } from './pair-state.ts';
import type { LagSettings } from './settings.ts';

const MAGNITUDES = ['accel', 'gyro'] as const;
/** A channel that varies by less than this is constant but for rounding, and has no shape to compare. */
const FLAT = 1e-9;

interface Channel {
  spectra: Spectra;
  usable: boolean;
}

/** The thesis's lag (5.2.1, 8.2.1): the peak of the cross-covariance of two dancers' magnitudes over the last window. */
export class WindowLag implements LagMethod {
  readonly maxLag: number;
  readonly spacing: Milliseconds;
  readonly stepFrames: number;
  /** The first frame that has a whole window. */
  readonly firstStep: Frame;
  readonly canSpread = false;
  private readonly correlator: Correlator;
  private readonly window: Float64Array;
  private readonly curve: Float64Array;
  /** For each sensor, a channel for each of `MAGNITUDES`. */
  private readonly channels: Channel[][] = [];

  constructor(
    private readonly config: LagSettings,
    private readonly core: Pick<Core, 'sensors'>,
  ) {
    this.maxLag = this.firstStep = framesIn(config.lag.windowMs, config.rate, 2) - 1;
    this.spacing = 1000 / config.rate;
    this.stepFrames = framesIn(config.lag.stepMs, config.rate);
    this.correlator = new Correlator(2 * this.maxLag + 1);
    this.window = new Float64Array(this.maxLag + 1);
    this.curve = new Float64Array(2 * this.maxLag + 1);
  }

  prepare(frame: Frame, { sensors }: DancerPlace): void {
    for (const { index } of sensors) this.transform(frame, this.core.sensors[index]);
  }

  private transform(frame: Frame, sensor: SensorBuffer): void {
    const { correlator, window } = this;
    this.channels[sensor.index] ??= MAGNITUDES.map(() => ({ spectra: correlator.newSpectra(), usable: false }));
    for (let m = 0; m < MAGNITUDES.length; m++) {
      const channel = this.channels[sensor.index][m];
      channel.usable = sensor.history(AXES.sensor[MAGNITUDES[m]], frame, window) && normalise(window);
      if (channel.usable) correlator.transform(window, channel.spectra);
    }
  }

  compare(pair: PairState): void {
    const { correlator, curve, maxLag, config } = this;
    let count = 0;
    for (const mine of pair.a.sensors) {
      const theirs = pair.b.sensors.find(({ limb }) => limb === mine.limb);
      for (let m = 0; theirs && m < MAGNITUDES.length; m++) {
        const a = this.channels[mine.index][m];
        const b = this.channels[theirs.index][m];
        if (!a.usable || !b.usable) continue;
        correlator.add(a.spectra, b.spectra);
        count++;
      }
    }
    pair.lag = pair.similarity = pair.confidence = Number.NaN;
    pair.curve.fill(0);
    if (count === 0) return;

    correlator.take(curve, undefined, -maxLag);
    let peak = 0;
    for (let i = 0; i < curve.length; i++) {
      pair.curve[i] = curve[i] / count;
      if (curve[i] > curve[peak]) peak = i;
    }
    pair.similarity = Math.min(curve[peak] / count, 1);
    if (pair.similarity > config.lag.threshold) pair.lag = ((peak - maxLag) * 1000) / config.rate;
    pair.confidence = windowConfidence(pair.similarity, count, pair.lag / 1000) || 0;
  }
}

/** A peak of a given height is more likely to be true when more channels show it, and when its lag is short. */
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
