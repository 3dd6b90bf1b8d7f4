import { type Hertz, type Seconds, smoothing } from '../../../base/units.ts';
import type { SensorPlace } from '../../core/layout.ts';
import type { Signals } from '../signals/module.ts';
import { type MotionSignals, type Point, pointRate, SIGNAL } from '../signals/motion-signals.ts';

/** Rhythm needs no finer grid than this. */
const TICK_RATE: Hertz = 25;
/** The tempo is updated once in this long. */
const BLOCK: Seconds = 0.4;
/** Eight beats of the slowest tempo. */
const LONGEST_DELAY: Seconds = 8;

/** The grid on which movement is compared with its own past. Its positions are called ticks. */
export class TempoGrid {
  readonly pointsPerTick: number;
  readonly rate: Hertz;
  /** The lengths of a block in grid, and in time. */
  readonly block: number;
  readonly span: Seconds;
  /** How many delays are tried, from none. A multiple of 4. */
  readonly delays: number;

  constructor(frameRate: Hertz) {
    this.pointsPerTick = Math.max(1, Math.round(pointRate(frameRate) / TICK_RATE));
    this.rate = pointRate(frameRate) / this.pointsPerTick;
    this.block = Math.round(BLOCK * this.rate);
    this.span = this.block / this.rate;
    this.delays = 4 * Math.ceil((LONGEST_DELAY * this.rate + 3) / 4);
  }
}

/** Each limb is compared with itself in these, which tell a step to the left from one to the right. */
const OF_LIMBS = [SIGNAL.vertical, ...[SIGNAL.accelVector, SIGNAL.gyroVector].flatMap((x) => [x, x + 1, x + 2])];
/** These are summed over the limbs first: limbs take turns, so the body has a pulse where no limb has. */
const OF_BODY = [SIGNAL.impact, SIGNAL.acceleration, SIGNAL.rotation, SIGNAL.vertical];
/** Limbs move together, so their weight grows only by this power of their number. */
const LIMBS_COUNT = 0.65;
const COHERENCE_MEMORY: Seconds = 8;
/** All signals rise together when anything starts, even noise. */
const ONSET: Seconds = 1;

/** Correlates some channels' newest block with their recent past, at each delay. */
class Autocorrelator {
  /** Tick after tick, oldest first, each with all its channels. */
  private past = new Float64Array(0);
  private width = 0;

  constructor(private readonly grid: TempoGrid) {}

  /** Begins an empty block of so many channels. */
  begin(width: number): void {
    const { block, delays } = this.grid;
    if (width !== this.width) this.past = new Float64Array(width * (delays + block));
    this.width = width;
    this.past.copyWithin(0, width * block).fill(0, width * delays);
  }

  add(channel: number, points: Float64Array, gain: number): void {
    const { past, width } = this;
    const { pointsPerTick, delays } = this.grid;
    for (let i = 0, at = width * delays + channel; i < points.length; at += width)
      for (const end = i + pointsPerTick; i < end; i++) past[at] += (gain / pointsPerTick) * points[i];
  }

  /** Four delays at a time, so that the block is read a quarter as often. */
  correlate(into: Float64Array, first: number): void {
    const { past, width } = this;
    const { block, delays } = this.grid;
    for (let delay = 0; delay < delays; delay += 4) {
      let a = 0;
      let b = 0;
      let c = 0;
      let d = 0;
      for (let i = width * delays, j = i - width * delay; i < past.length; i++, j++) {
        const now = past[i];
        a += now * past[j];
        b += now * past[j - width];
        c += now * past[j - 2 * width];
        d += now * past[j - 3 * width];
      }
      into[first + delay] = a / block;
      into[first + delay + 1] = b / block;
      into[first + delay + 2] = c / block;
      into[first + delay + 3] = d / block;
    }
  }
}

/** How much one dancer's newest block of movement resembles their past, at each delay. */
export class Periodicity {
  /** A row of delays for the limbs, and one for the body. Each is about 1 for an exact repetition on one sensor. */
  readonly autocorrelation: Float64Array;
  /**
   * The correlation of linear with angular acceleration. It is high in a body, as a joint rotates the limb that it
   * moves, and near 0 in noise. It is 0 without a gyroscope.
   */
  coherence = 0;
  private readonly moments = new Float64Array(3);
  private pointCount = 0;
  private movedFor: Seconds = 0;
  private readonly limbs: Autocorrelator;
  private readonly body: Autocorrelator;
  private readonly points: Float64Array;
  private readonly angular: Float64Array;

  constructor(private readonly grid: TempoGrid) {
    this.autocorrelation = new Float64Array(2 * grid.delays);
    this.limbs = new Autocorrelator(grid);
    this.body = new Autocorrelator(grid);
    this.points = new Float64Array(grid.block * grid.pointsPerTick);
    this.angular = this.points.slice();
  }

  /** Takes the block that ends at a point. That of a dancer who stands still is left empty. */
  addBlock(point: Point, sensors: readonly SensorPlace[], source: Signals, moves: boolean): void {
    const { limbs, body, points, moments } = this;
    limbs.begin(OF_LIMBS.length * sensors.length);
    body.begin(OF_BODY.length);
    this.movedFor = moves ? this.movedFor + this.grid.span : 0;
    if (!moves) return;
    // Each vector has the energy of one channel, which makes three for a limb.
    const limbGain = Math.sqrt(sensors.length ** (LIMBS_COUNT - 1) / 3);
    const bodyGain = 1 / Math.sqrt(sensors.length * OF_BODY.length);
    let channel = 0;
    for (const sensor of sensors) {
      const signals = source.sensors.of(sensor);
      for (const signal of OF_LIMBS) {
        signals.history(signal, point, points);
        limbs.add(channel++, points, limbGain);
      }
      for (let i = 0; i < OF_BODY.length; i++) {
        signals.history(OF_BODY[i], point, points);
        body.add(i, points, bodyGain);
      }
      if (this.movedFor > ONSET) this.addToCoherence(signals, point);
    }
    // Over a few points even noise correlates.
    const byChance = Math.max(0, 3 / Math.sqrt(this.pointCount + 1) - 0.15);
    this.coherence = (moments[0] / Math.sqrt(moments[1] * moments[2]) || 0) - byChance;
    for (let i = 0; i < 3; i++) moments[i] *= 1 - smoothing(this.grid.span, COHERENCE_MEMORY);
    limbs.correlate(this.autocorrelation, 0);
    body.correlate(this.autocorrelation, this.grid.delays);
  }

  private addToCoherence(signals: MotionSignals, point: Point): void {
    const { moments, points: linear, angular } = this;
    this.pointCount += linear.length;
    signals.history(SIGNAL.acceleration, point, linear);
    signals.history(SIGNAL.angularAcceleration, point, angular);
    for (let i = 0; i < linear.length; i++) {
      moments[0] += linear[i] * angular[i];
      moments[1] += linear[i] * linear[i];
      moments[2] += angular[i] * angular[i];
    }
  }
}
