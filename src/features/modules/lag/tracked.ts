import { clamp, type Frame, type Milliseconds } from '../../../base/units.ts';
import { type DancerPlace, PerDancer } from '../../module.ts';
import type { Signals } from '../signals/module.ts';
import { framesPerPoint, pointAt, pointRate } from '../signals/motion-signals.ts';
import { COMPARED } from '../signals/signal-list.ts';
import { Correlator } from './correlator.ts';
import { type BodyPart, DancerSpectrum } from './dancer-spectrum.ts';
import { LagModel, type StepObservation } from './lag-model.ts';
import { LagTracker } from './lag-tracker.ts';
import type { LagMethod, PairState } from './pair-state.ts';
import type { LagSettings } from './settings.ts';
import type { SlidingSpectra } from './sliding-spectra.ts';

/** Two dancers are compared on about this many channels, so few sensors get many signals each, and many get few. */
const CHANNELS = 40;
const FEWEST_SIGNALS = 6;
const signalsFor = (sensors: number): number => clamp(Math.floor(CHANNELS / sensors), FEWEST_SIGNALS, COMPARED.length);

const keptByMirror = new Int32Array(COMPARED.length);
const negatedByMirror = new Int32Array(COMPARED.length);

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
  /** The sums of the products that a mirror leaves as they are, and of those that it negates. */
  private readonly symmetric: Correlator;
  private readonly antisymmetric: Correlator;
  /** Those two sums in turn, each for b after a and for b before a. */
  private readonly halves: Float64Array[];
  private readonly observation: StepObservation;
  private readonly spectra: PerDancer<DancerSpectrum>;
  private readonly trackers = new WeakMap<PairState, LagTracker>();
  /** How many signals the dancer with the fewest sensors is compared on. That many of everyone's are transformed. */
  private mostSignals = COMPARED.length;

  constructor(
    private readonly settings: LagSettings,
    private readonly needs: { signals: Signals },
  ) {
    this.model = new LagModel(settings);
    const { maxLag, step } = this.model;
    this.maxLag = maxLag;
    this.spacing = 1000 / pointRate(settings.rate);
    this.stepFrames = step * framesPerPoint(settings.rate);
    this.firstStep = this.stepFrames - 1;
    this.symmetric = new Correlator(maxLag + step);
    this.antisymmetric = new Correlator(maxLag + step);
    this.halves = Array.from({ length: 4 }, () => new Float64Array(maxLag + 1));
    const products = new Float64Array(2 * (2 * maxLag + 1));
    this.observation = { products, channels: 0, energyA: 0, energyB: 0, sharesLimb: true };
    this.spectra = new PerDancer(() => new DancerSpectrum(this.symmetric, step));
  }

  prepare(frame: Frame, dancer: DancerPlace): void {
    this.spectra.of(dancer).update(pointAt(frame, this.settings.rate), dancer, this.needs.signals, this.mostSignals);
  }

  keepOnly(dancers: readonly DancerPlace[]): void {
    this.spectra.keepOnly(dancers);
    const fewest = Math.min(...dancers.map(({ sensors }) => sensors.length));
    this.mostSignals = dancers.length > 0 ? signalsFor(fewest) : COMPARED.length;
    this.needs.signals.comparedCount = this.mostSignals;
  }

  compare(pair: PairState, movers: number): void {
    const { maxLag, halves, observation } = this;
    this.addProducts(pair.a, pair.b);
    this.symmetric.take(halves[0], halves[1]);
    this.antisymmetric.take(halves[2], halves[3]);
    const { products } = observation;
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

  /** Compares the parts that both dancers wear. If there is none, each of a's parts is compared with each of b's. */
  private addProducts(dancerA: DancerPlace, dancerB: DancerPlace): void {
    const { observation } = this;
    const { parts } = this.spectra.of(dancerA);
    const other = this.spectra.of(dancerB);
    const count = signalsFor(Math.min(dancerA.sensors.length, dancerB.sensors.length));
    observation.channels = observation.energyA = observation.energyB = 0;
    observation.sharesLimb = false;
    for (const a of parts) {
      const b = other.part(a.name);
      if (!b) continue;
      observation.sharesLimb = true;
      this.addPart(a, b, count);
    }
    if (observation.sharesLimb) return;
    const gain = 1 / Math.sqrt(parts.length * other.parts.length);
    for (const a of parts) for (const b of other.parts) this.addChannels(a.sum, b.sum, count, gain, false);
  }

  private addPart(a: BodyPart, b: BodyPart, count: number): void {
    // Against two sensors, a single one stands for both a sum and a difference. That picks out the sensor on its side.
    const gain = !a.difference === !b.difference ? 1 : Math.SQRT1_2;
    this.addChannels(a.sum, b.sum, count, gain, false);
    if (!a.difference && !b.difference) return;
    const sign = (a.difference ? 1 : a.side) * (b.difference ? 1 : b.side);
    this.addChannels(a.difference ?? a.sum, b.difference ?? b.sum, count, sign * gain, true);
  }

  private addChannels(a: SlidingSpectra, b: SlidingSpectra, count: number, gain: number, isDifference: boolean): void {
    const { observation } = this;
    let kept = 0;
    let negated = 0;
    let energyA = 0;
    let energyB = 0;
    for (let signal = 0; signal < count; signal++) {
      const { isHanded, isWholeBody } = COMPARED[signal];
      if (!(observation.sharesLimb || isWholeBody) || Number.isNaN(a.energy[signal] + b.energy[signal])) continue;
      if (isHanded === isDifference) keptByMirror[kept++] = signal;
      else negatedByMirror[negated++] = signal;
      energyA += a.energy[signal];
      energyB += b.energy[signal];
    }
    this.symmetric.add(a.spectra, b.spectra, keptByMirror, kept, gain);
    this.antisymmetric.add(a.spectra, b.spectra, negatedByMirror, negated, gain);
    observation.channels += gain * gain * (kept + negated);
    observation.energyA += gain * gain * energyA;
    observation.energyB += gain * gain * energyB;
  }
}
