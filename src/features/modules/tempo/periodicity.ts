import { type Hertz, type Seconds, smoothing } from '../../../base/units.ts';
import type { SensorPlace } from '../../core/layout.ts';
import { OUTLINE, type Outlines, type Point, pointRate } from '../../core/outlines.ts';
import type { Track } from '../../core/track.ts';

/** Rhythm needs no finer grid than this. */
const TICK_RATE: Hertz = 25;
/** The tempo is looked at once in this long. */
const BLOCK: Seconds = 0.4;
/** Eight beats of the slowest tempo. */
const REACH: Seconds = 8;

/** The grid on which movement is compared with its own past. */
export class Ticks {
  readonly pointsPerTick: number;
  readonly rate: Hertz;
  /** The lengths of a block in ticks, and in time. */
  readonly block: number;
  readonly span: Seconds;
  /** How many delays are tried, from none. A multiple of 4. */
  readonly delays: number;

  constructor(frameRate: Hertz) {
    this.pointsPerTick = Math.max(1, Math.round(pointRate(frameRate) / TICK_RATE));
    this.rate = pointRate(frameRate) / this.pointsPerTick;
    this.block = Math.round(BLOCK * this.rate);
    this.span = this.block / this.rate;
    this.delays = 4 * Math.ceil((REACH * this.rate + 3) / 4);
  }
}

/** Each limb is compared with itself in these, which tell a step to the left from one to the right. */
const OF_LIMBS = [OUTLINE.rising, ...[OUTLINE.accelVector, OUTLINE.gyroVector].flatMap((x) => [x, x + 1, x + 2])];
/** These are summed over the limbs first: limbs take turns, so the body has a pulse where no limb has. */
const OF_BODY = [OUTLINE.impact, OUTLINE.effort, OUTLINE.turning, OUTLINE.rising];
/** Limbs move together, so their weight grows only by this power of their number. */
const LIMBS_COUNT = 0.65;
const COHERENCE_MEMORY: Seconds = 8;
/** All outlines rise together when anything starts, even noise. */
const ONSET: Seconds = 1;

/** Some channels' recent past, and how much their newest block resembles it at each delay. */
class Echo {
  /** Tick after tick, oldest first, each with all its channels. */
  private past = new Float64Array(0);
  private width = 0;

  constructor(private readonly ticks: Ticks) {}

  /** Begins an empty block of so many channels. */
  begin(width: number): void {
    const { block, delays } = this.ticks;
    if (width !== this.width) this.past = new Float64Array(width * (delays + block));
    this.width = width;
    this.past.copyWithin(0, width * block).fill(0, width * delays);
  }

  add(channel: number, points: Float64Array, gain: number): void {
    const { past, width } = this;
    const { pointsPerTick, delays } = this.ticks;
    for (let i = 0, at = width * delays + channel; i < points.length; at += width)
      for (const end = i + pointsPerTick; i < end; i++) past[at] += (gain / pointsPerTick) * points[i];
  }

  /** Four delays at a time, so that the block is read a quarter as often. */
  correlate(into: Float64Array, first: number): void {
    const { past, width } = this;
    const { block, delays } = this.ticks;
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
  readonly likeness: Float64Array;
  /**
   * The correlation of effort with swerve. In a body it is high, as a joint turns the limb that it drives, and in noise
   * it is near 0. It is 0 without a gyroscope.
   */
  coherence = 0;
  private readonly moments = new Float64Array(3);
  private heard = 0;
  private movedFor: Seconds = 0;
  private readonly limbs: Echo;
  private readonly body: Echo;
  private readonly points: Float64Array;
  private readonly swerve: Float64Array;

  constructor(private readonly ticks: Ticks) {
    this.likeness = new Float64Array(2 * ticks.delays);
    this.limbs = new Echo(ticks);
    this.body = new Echo(ticks);
    this.points = new Float64Array(ticks.block * ticks.pointsPerTick);
    this.swerve = this.points.slice();
  }

  /** Takes the block that ends at a point. That of a dancer who stands still is left empty. */
  hear(point: Point, sensors: readonly SensorPlace[], tracks: readonly Track[], moves: boolean): void {
    const { limbs, body, points, moments } = this;
    limbs.begin(OF_LIMBS.length * sensors.length);
    body.begin(OF_BODY.length);
    this.movedFor = moves ? this.movedFor + this.ticks.span : 0;
    if (!moves) return;
    // Each vector has the energy of one channel, which makes three for a limb.
    const limbGain = Math.sqrt(sensors.length ** (LIMBS_COUNT - 1) / 3);
    const bodyGain = 1 / Math.sqrt(sensors.length * OF_BODY.length);
    let channel = 0;
    for (const { index } of sensors) {
      const { outlines } = tracks[index];
      for (const outline of OF_LIMBS) {
        outlines.history(outline, point, points);
        limbs.add(channel++, points, limbGain);
      }
      for (let i = 0; i < OF_BODY.length; i++) {
        outlines.history(OF_BODY[i], point, points);
        body.add(i, points, bodyGain);
      }
      if (this.movedFor > ONSET) this.cohere(outlines, point);
    }
    // Over a few points even noise correlates.
    const byChance = Math.max(0, 3 / Math.sqrt(this.heard + 1) - 0.15);
    this.coherence = (moments[0] / Math.sqrt(moments[1] * moments[2]) || 0) - byChance;
    for (let i = 0; i < 3; i++) moments[i] *= 1 - smoothing(this.ticks.span, COHERENCE_MEMORY);
    limbs.correlate(this.likeness, 0);
    body.correlate(this.likeness, this.ticks.delays);
  }

  private cohere(outlines: Outlines, point: Point): void {
    const { moments, points: effort, swerve } = this;
    this.heard += effort.length;
    outlines.history(OUTLINE.effort, point, effort);
    outlines.history(OUTLINE.swerve, point, swerve);
    for (let i = 0; i < effort.length; i++) {
      moments[0] += effort[i] * swerve[i];
      moments[1] += effort[i] * effort[i];
      moments[2] += swerve[i] * swerve[i];
    }
  }
}
