import type { Frame } from '../../units.ts';
import { type FeaturesConfig, framesIn } from '../schema.ts';
import { SHAPES, type Track } from '../track.ts';
import { Correlator, type Spectra } from './correlator.ts';
import type { LagMethod, Link } from './link.ts';
import { PeakTracker } from './peak-tracker.ts';

/** Added to each channel's energy, of which a moving one has about 1 a frame, so that faint ones do not match by chance. */
const LEAST_ENERGY = 0.03;

interface Channel {
  /** Of the newest step with the longest lag before it, and of that step alone. */
  spectra: Spectra;
  /** Of the newest step. NaN if the sensor has no such axes, or has fallen silent. */
  energy: number;
}

interface Memory {
  /** The cross-covariance so far, the older part faded. */
  sums: Float64Array;
  /** Each dancer's faded energy, now and at each step before. */
  energyA: Float64Array;
  energyB: Float64Array;
  tracker: PeakTracker;
}

/**
 * Cross-covariance with a fading memory. Each step correlates only its own new frames, against the other dancer's
 * past: so every lag has full overlap, where a window has less the longer the lag is.
 */
export class TrackedLag implements LagMethod {
  readonly reach: number;
  readonly firstStep: Frame;
  readonly spreads = true;
  private readonly step: number;
  private readonly fade: number;
  private readonly correlator: Correlator;
  private readonly window: Float64Array;
  private readonly after: Float64Array;
  private readonly before: Float64Array;
  private readonly channels: Channel[][] = [];
  private readonly memories = new WeakMap<Link, Memory>();

  constructor(private readonly config: FeaturesConfig) {
    this.reach = framesIn(config.lag.maxMs, config, 2);
    this.step = framesIn(config.lag.stepMs, config);
    this.firstStep = this.step - 1;
    this.fade = Math.exp(-this.step / config.rate / (config.lag.memoryMs / 1000));
    this.correlator = new Correlator(this.reach + this.step);
    this.window = new Float64Array(this.reach + this.step);
    this.after = new Float64Array(this.reach + 1);
    this.before = new Float64Array(this.reach + 1);
  }

  prepare(frame: Frame, track: Track): void {
    const { correlator, window, reach } = this;
    this.channels[track.index] ??= SHAPES.map(() => ({
      spectra: correlator.newSpectra(),
      energy: 0,
    }));
    for (let m = 0; m < SHAPES.length; m++) {
      const channel = this.channels[track.index][m];
      channel.energy = Number.NaN;
      // Without its newest frames only half of the curve would be seen, and that half's best peak be a false lag.
      if (track.head <= frame - this.step || (m === 1 && !track.hasGyro)) continue;
      track.history(SHAPES[m], frame, window);
      channel.energy = 0;
      for (let i = reach; i < window.length; i++) channel.energy += window[i] * window[i];
      correlator.transform(window, reach, channel.spectra);
    }
  }

  compare(link: Link, movers: number): void {
    const { correlator, step, fade, after, before } = this;
    const { sums, energyA, energyB, tracker } = this.memoryOf(link);
    for (let back = energyA.length - 1; back > 0; back--) {
      energyA[back] = energyA[back - 1];
      energyB[back] = energyB[back - 1];
    }
    energyA[0] *= fade;
    energyB[0] *= fade;
    let count = 0;
    for (const sensors of link.shared) {
      for (let m = 0; m < SHAPES.length; m++) {
        const a = this.channels[sensors[0].index]?.[m];
        const b = this.channels[sensors[1].index]?.[m];
        if (!a || !b || Number.isNaN(a.energy + b.energy)) continue;
        correlator.add(a.spectra, b.spectra);
        energyA[0] += a.energy;
        energyB[0] += b.energy;
        count++;
      }
    }
    if (count === 0) {
      for (const part of [sums, energyA, energyB, link.curve]) part.fill(0);
      tracker.reset();
      link.lag = link.similarity = Number.NaN;
      return;
    }

    correlator.take(after, before);
    const least = (LEAST_ENERGY * count * step) / (1 - fade);
    this.extend(link.curve, sums, after, energyA, energyB[0], least, 1);
    this.extend(link.curve, sums, before, energyB, energyA[0], least, -1);
    tracker.update(link, count, movers);
  }

  /** Adds a step to one half of a curve. Each lag is normalised by the energy that the earlier dancer had that long ago. */
  private extend(
    curve: Float32Array,
    sums: Float64Array,
    news: Float64Array,
    earlier: Float64Array,
    later: number,
    least: number,
    side: 1 | -1,
  ): void {
    const { reach, step, fade } = this;
    let lag = side > 0 ? 0 : 1;
    let near = 1 / Math.sqrt((earlier[0] + least) * (later + least));
    for (let back = 0; lag <= reach; back++) {
      const far = 1 / Math.sqrt((earlier[back + 1] + least) * (later + least));
      const slope = (far - near) / step;
      const start = back * step;
      for (const end = Math.min(start + step, reach + 1); lag < end; lag++) {
        const at = reach + side * lag;
        const sum = fade * sums[at] + news[lag];
        sums[at] = sum;
        curve[at] = sum * (near + slope * (lag - start));
      }
      near = far;
    }
  }

  private memoryOf(link: Link): Memory {
    let memory = this.memories.get(link);
    if (!memory) {
      const steps = Math.floor(this.reach / this.step) + 2;
      const [energyA, energyB] = [new Float64Array(steps), new Float64Array(steps)];
      memory = { sums: new Float64Array(link.curve.length), energyA, energyB, tracker: new PeakTracker(this.config) };
      this.memories.set(link, memory);
    }
    return memory;
  }
}
