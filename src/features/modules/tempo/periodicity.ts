import { type Hertz, type Seconds, smoothing } from '../../../base/units.ts';
import type { SensorPlace } from '../../core/layout.ts';
import type { Signals } from '../signals/module.ts';
import { type MotionSignals, type Point, pointRate } from '../signals/motion-signals.ts';
import { COMPARED, SIGNAL } from '../signals/signal-list.ts';

/** The tempo is updated once in this long. */
const BLOCK: Seconds = 0.4;
/** Eight beats of the slowest tempo. */
const LONGEST_DELAY: Seconds = 8;

/** The sizes of the blocks and delays with which movement is compared with its own past. */
export class TempoGrid {
  readonly rate: Hertz;
  /** The length of a block in points, and in seconds. */
  readonly block: number;
  readonly span: Seconds;
  /** How many delays are tried, from none. A multiple of 8. */
  readonly delays: number;

  constructor(frameRate: Hertz) {
    this.rate = pointRate(frameRate);
    this.block = Math.round(BLOCK * this.rate);
    this.span = this.block / this.rate;
    this.delays = 8 * Math.ceil((LONGEST_DELAY * this.rate + 3) / 8);
  }
}

/** Each limb is compared with itself in these, which tell a step to the left from one to the right. */
const OF_LIMBS = [SIGNAL.vertical, ...[SIGNAL.forceAxes, SIGNAL.rotationAxes].flatMap((x) => [x, x + 1, x + 2])];
/** These are summed over the limbs first: limbs take turns, so the body has a pulse where no limb has. */
const OF_BODY = [SIGNAL.impact, SIGNAL.forceChange, SIGNAL.rotation, SIGNAL.vertical];
/**
 * A single sensor says less of the body, so all the signals on which dancers are compared are added to its four. These are
 * the weights of the two sets.
 */
const [SINGLE_BODY_WEIGHT, SINGLE_COMPARED_WEIGHT] = [0.5, 0.8];
/** Limbs move together, so their weight grows only by this power of their number. */
const LIMBS_COUNT = 0.65;
const COHERENCE_MEMORY: Seconds = 8;
/** All signals rise together when anything starts, even noise. */
const ONSET: Seconds = 1;

/** Correlates some channels' newest block with their recent past, at each delay. */
class Autocorrelator {
  /** A row of points for each channel, oldest first. */
  private past = new Float64Array(0);
  private readonly rowLength: number;

  constructor(private readonly grid: TempoGrid) {
    this.rowLength = grid.delays + grid.block;
  }

  /** Begins an empty block of so many channels. */
  begin(channels: number): void {
    const { rowLength } = this;
    const { block, delays } = this.grid;
    if (this.past.length !== channels * rowLength) this.past = new Float64Array(channels * rowLength);
    const { past } = this;
    past.copyWithin(0, block);
    for (let first = delays; first < past.length; first += rowLength)
      for (let i = first; i < first + block; i++) past[i] = 0;
  }

  add(channel: number, points: Float64Array, gain: number): void {
    const { past } = this;
    const first = channel * this.rowLength + this.grid.delays;
    for (let i = 0; i < points.length; i++) past[first + i] += gain * points[i];
  }

  /** It takes eight delays at a time, and passes each past point from one to the next, so that it is read only once. */
  correlate(into: Float64Array, offset: number): void {
    const { past, rowLength } = this;
    const { block, delays } = this.grid;
    for (let delay = 0; delay < delays; delay += 8) {
      let sum0 = 0;
      let sum1 = 0;
      let sum2 = 0;
      let sum3 = 0;
      let sum4 = 0;
      let sum5 = 0;
      let sum6 = 0;
      let sum7 = 0;
      for (let first = delays | 0; first < past.length; first += rowLength) {
        const at = (first - delay) | 0;
        let past1 = past[at - 1];
        let past2 = past[at - 2];
        let past3 = past[at - 3];
        let past4 = past[at - 4];
        let past5 = past[at - 5];
        let past6 = past[at - 6];
        let past7 = past[at - 7];
        for (let i = 0; i < block; i++) {
          const now = past[first + i];
          sum7 += now * past7;
          past7 = past6;
          sum6 += now * past6;
          past6 = past5;
          sum5 += now * past5;
          past5 = past4;
          sum4 += now * past4;
          past4 = past3;
          sum3 += now * past3;
          past3 = past2;
          sum2 += now * past2;
          past2 = past1;
          sum1 += now * past1;
          past1 = past[at + i];
          sum0 += now * past1;
        }
      }
      const at = offset + delay;
      into[at] = sum0 / block;
      into[at + 1] = sum1 / block;
      into[at + 2] = sum2 / block;
      into[at + 3] = sum3 / block;
      into[at + 4] = sum4 / block;
      into[at + 5] = sum5 / block;
      into[at + 6] = sum6 / block;
      into[at + 7] = sum7 / block;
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
    this.points = new Float64Array(grid.block);
    this.angular = this.points.slice();
  }

  /** Takes the block that ends at a point. That of a dancer who stands still is left empty. */
  addBlock(point: Point, sensors: readonly SensorPlace[], source: Signals, moves: boolean): void {
    const { limbs, body, points, moments } = this;
    limbs.begin(OF_LIMBS.length * sensors.length);
    const isSingle = sensors.length === 1;
    body.begin(OF_BODY.length + (isSingle ? COMPARED.length : 0));
    this.movedFor = moves ? this.movedFor + this.grid.span : 0;
    if (!moves) return;
    // Each vector has the energy of one channel, which makes three for a limb.
    const limbGain = Math.sqrt(sensors.length ** (LIMBS_COUNT - 1) / 3);
    const bodyGain = Math.sqrt((isSingle ? SINGLE_BODY_WEIGHT : 1 / sensors.length) / OF_BODY.length);
    const comparedGain = Math.sqrt(SINGLE_COMPARED_WEIGHT / COMPARED.length);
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
      for (let i = 0; isSingle && i < COMPARED.length; i++) {
        signals.history(i, point, points);
        body.add(OF_BODY.length + i, points, comparedGain);
      }
      if (this.movedFor > ONSET) this.addToCoherence(signals, point);
    }
    // Over a few points even noise correlates.
    const byChance = Math.max(0, 3 / Math.sqrt(2 * this.pointCount + 1) - 0.15);
    this.coherence = (moments[0] / Math.sqrt(moments[1] * moments[2]) || 0) - byChance;
    for (let i = 0; i < 3; i++) moments[i] *= 1 - smoothing(this.grid.span, COHERENCE_MEMORY);
    limbs.correlate(this.autocorrelation, 0);
    body.correlate(this.autocorrelation, this.grid.delays);
  }

  private addToCoherence(signals: MotionSignals, point: Point): void {
    const { moments, points: linear, angular } = this;
    this.pointCount += linear.length;
    signals.history(SIGNAL.forceChange, point, linear);
    signals.history(SIGNAL.angularAcceleration, point, angular);
    for (let i = 0; i < linear.length; i++) {
      moments[0] += linear[i] * angular[i];
      moments[1] += linear[i] * linear[i];
      moments[2] += angular[i] * angular[i];
    }
  }
}
