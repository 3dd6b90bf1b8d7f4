import type { Frame, Milliseconds } from '../../../base/units.ts';
import type { DancerPlace } from '../../core/layout.ts';
import { COMPARED, framesPerPoint, pointAt, pointRate } from '../../core/outlines.ts';
import { PerDancer } from '../../core/per-dancer.ts';
import type { Track } from '../../core/track.ts';
import type { FeaturesConfig } from '../../schema.ts';
import { Correlator } from './correlator.ts';
import { Figure, type Part } from './figure.ts';
import { LagModel, type Match, type Sighting } from './lag-model.ts';
import { LagTracker } from './lag-tracker.ts';
import type { LagMethod, Link } from './link.ts';

/**
 * Cross-covariance of outlines, a step at a time. Each step correlates only its own new points, against the other
 * dancer's past: so every lag has full overlap, where a window has less the longer the lag is.
 */
export class TrackedLag implements LagMethod {
  readonly reach: number;
  readonly spacing: Milliseconds;
  readonly stepFrames: number;
  readonly firstStep: Frame;
  readonly spreads = true;
  private readonly model: LagModel;
  private readonly kept: Correlator;
  private readonly turned: Correlator;
  /** Of what a mirror keeps and of what it turns: with b after a, and with b before a. */
  private readonly halves: Float64Array[];
  private readonly sighting: Sighting;
  private readonly figures: PerDancer<Figure>;
  private readonly trackers = new WeakMap<Link, LagTracker>();

  constructor(private readonly config: FeaturesConfig) {
    this.model = new LagModel(config);
    const { reach, step } = this.model;
    this.reach = reach;
    this.spacing = 1000 / pointRate(config.rate);
    this.stepFrames = step * framesPerPoint(config.rate);
    this.firstStep = this.stepFrames - 1;
    const steps = Math.ceil(reach / step) + 1;
    this.kept = new Correlator(steps * step);
    this.turned = new Correlator(steps * step);
    this.halves = Array.from({ length: 4 }, () => new Float64Array(reach + 1));
    const match = (): Match => ({ channels: 0, energyA: 0, energyB: 0 });
    this.sighting = { products: new Float64Array(2 * (2 * reach + 1)), matches: [match(), match()] };
    this.figures = new PerDancer(() => new Figure(this.kept, steps, step));
  }

  prepare(frame: Frame, dancer: DancerPlace, tracks: readonly Track[]): void {
    this.figures.of(dancer).update(pointAt(frame, this.config.rate), dancer, tracks);
  }

  keepOnly(dancers: readonly DancerPlace[]): void {
    this.figures.keepOnly(dancers);
  }

  compare(link: Link, movers: number): void {
    const { kept, turned, reach, sighting } = this;
    const { products, matches } = sighting;
    for (const match of matches) match.channels = match.energyA = match.energyB = 0;
    const other = this.figures.of(link.b);
    for (const a of this.figures.of(link.a).parts) {
      const b = other.part(a.name);
      if (!b) continue;
      kept.add(a.kept, b.kept);
      turned.add(a.turned, b.turned);
      tally(matches[0], a, b, false);
      tally(matches[1], a, b, true);
    }

    const { halves } = this;
    kept.take(halves[0], halves[1]);
    turned.take(halves[2], halves[3]);
    const mirrored = 3 * reach + 1;
    for (let lag = 0; lag <= reach; lag++) {
      products[reach + lag] = halves[0][lag] + halves[2][lag];
      products[reach - lag] = halves[1][lag] + halves[3][lag];
      products[mirrored + lag] = halves[0][lag] - halves[2][lag];
      products[mirrored - lag] = halves[1][lag] - halves[3][lag];
    }
    let tracker = this.trackers.get(link);
    if (!tracker) {
      tracker = new LagTracker(this.model);
      this.trackers.set(link, tracker);
    }
    tracker.update(link, sighting, movers);
  }
}

/** Counts the outlines that both have of a part, with their energy. */
function tally(match: Match, a: Part, b: Part, crosswise: boolean): void {
  const { length } = a.energy;
  for (let i = 0, j = crosswise ? length - COMPARED : 0; i < length; i++, j = j + 1 === length ? 0 : j + 1) {
    if (Number.isNaN(a.energy[i] + b.energy[j])) continue;
    match.channels++;
    match.energyA += a.energy[i];
    match.energyB += b.energy[j];
  }
}
