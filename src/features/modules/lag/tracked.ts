import type { Frame, Milliseconds } from '../../../base/units.ts';
import type { DancerPlace } from '../../core/layout.ts';
import { PerDancer } from '../../core/per-dancer.ts';
import type { Signals } from '../signals/module.ts';
import { COMPARED, framesPerPoint, pointAt, pointRate } from '../signals/motion-signals.ts';
import { Correlator } from './correlator.ts';
import { DancerSpectrum, type LimbSpectrum } from './dancer-spectrum.ts';
import { LagModel, type SharedChannels, type StepObservation } from './lag-model.ts';
import { LagTracker } from './lag-tracker.ts';
import type { LagMethod, PairState } from './pair-state.ts';
import type { LagSettings } from './settings.ts';

/**
 * The cross-covariance of two dancers' motion signals, updated a step at a time. Each step correlates only its new points
 * with the other dancer's past. So every lag has full overlap, whereas in a window a longer lag has less.
 */
export class TrackedLag implements LagMethod {
  readonly maxLag: number;
  readonly spacing: Milliseconds;
  readonly stepFrames: number;
  readonly firstStep: Frame;
  readonly canSpread = true;
  private readonly model: LagModel;
  private readonly symmetric: Correlator;
  private readonly antisymmetric: Correlator;
  /** The symmetric and the antisymmetric correlations, each for b after a and for b before a. */
  private readonly halves: Float64Array[];
  private readonly observation: StepObservation;
  private readonly spectra: PerDancer<DancerSpectrum>;
  private readonly trackers = new WeakMap<PairState, LagTracker>();

  constructor(
    private readonly config: LagSettings,
    private readonly needs: { signals: Signals },
  ) {
    this.model = new LagModel(config);
    const { maxLag, step } = this.model;
    this.maxLag = maxLag;
    this.spacing = 1000 / pointRate(config.rate);
    this.stepFrames = step * framesPerPoint(config.rate);
    this.firstStep = this.stepFrames - 1;
    const steps = Math.ceil(maxLag / step) + 1;
    this.symmetric = new Correlator(steps * step);
    this.antisymmetric = new Correlator(steps * step);
    this.halves = Array.from({ length: 4 }, () => new Float64Array(maxLag + 1));
    const channels = (): SharedChannels => ({ channels: 0, energyA: 0, energyB: 0 });
    this.observation = { products: new Float64Array(2 * (2 * maxLag + 1)), shared: [channels(), channels()] };
    this.spectra = new PerDancer(() => new DancerSpectrum(this.symmetric, steps, step));
  }

  prepare(frame: Frame, dancer: DancerPlace): void {
    this.spectra.of(dancer).update(pointAt(frame, this.config.rate), dancer, this.needs.signals);
  }

  keepOnly(dancers: readonly DancerPlace[]): void {
    this.spectra.keepOnly(dancers);
  }

  compare(pair: PairState, movers: number): void {
    const { symmetric, antisymmetric, maxLag, observation } = this;
    const { products, shared } = observation;
    for (const row of shared) row.channels = row.energyA = row.energyB = 0;
    const other = this.spectra.of(pair.b);
    for (const a of this.spectra.of(pair.a).limbs) {
      const b = other.limb(a.name);
      if (!b) continue;
      symmetric.add(a.symmetric, b.symmetric);
      antisymmetric.add(a.antisymmetric, b.antisymmetric);
      countShared(shared[0], a, b, false);
      countShared(shared[1], a, b, true);
    }

    const { halves } = this;
    symmetric.take(halves[0], halves[1]);
    antisymmetric.take(halves[2], halves[3]);
    const mirrored = 3 * maxLag + 1;
    for (let lag = 0; lag <= maxLag; lag++) {
      products[maxLag + lag] = halves[0][lag] + halves[2][lag];
      products[maxLag - lag] = halves[1][lag] + halves[3][lag];
      products[mirrored + lag] = halves[0][lag] - halves[2][lag];
      products[mirrored - lag] = halves[1][lag] - halves[3][lag];
    }
    let tracker = this.trackers.get(pair);
    if (!tracker) {
      tracker = new LagTracker(this.model);
      this.trackers.set(pair, tracker);
    }
    tracker.update(pair, observation, movers);
  }
}

/** Counts the signals that both dancers have on a limb, and adds up their energy. */
function countShared(shared: SharedChannels, a: LimbSpectrum, b: LimbSpectrum, crosswise: boolean): void {
  const { length } = a.energy;
  for (let i = 0, j = crosswise ? length - COMPARED : 0; i < length; i++, j = j + 1 === length ? 0 : j + 1) {
    if (Number.isNaN(a.energy[i] + b.energy[j])) continue;
    shared.channels++;
    shared.energyA += a.energy[i];
    shared.energyB += b.energy[j];
  }
}
