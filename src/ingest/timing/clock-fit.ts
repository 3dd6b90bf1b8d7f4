import { clamp, type Seconds } from '../../units.ts';

/** One observation is kept for each stretch this long: the one that was least delayed. */
const BUCKET: Seconds = 0.25;
/** A steady clock is judged over this long. One that changes, as when it warms up, over less, down to the second. */
const MEMORY: Seconds = 300;
const LEAST_MEMORY: Seconds = 40;
/** If none of this many least delayed points is in the newest quarter, chance is not the reason (1 in 1000). */
const PROMPTEST = 24;
/** How far a device's clock is expected to be off its nominal rate, and the most that is believed. */
const USUAL_DRIFT = 0.01;
const MAX_DRIFT = 0.06;
/** An observation this much better than all before it may be a corrupt packet, and waits for a second one. */
const TOO_GOOD: Seconds = 0.025;
const WITNESS_WITHIN: Seconds = 2;
const OBSERVATIONS_TO_TRUST = 16;

interface Point {
  device: Seconds;
  /** Host time minus device time. */
  offset: Seconds;
}

/** The points, in order of device time, that no line between two others passes below. */
function lowerHull(points: Point[]): Point[] {
  const hull: Point[] = [];
  for (const point of points) {
    while (
      hull.length >= 2 &&
      slope(hull[hull.length - 2], hull[hull.length - 1]) >= slope(hull[hull.length - 1], point)
    )
      hull.pop();
    hull.push(point);
  }
  return hull;
}

const slope = (a: Point, b: Point): number => (b.offset - a.offset) / (b.device - a.device);

/**
 * Maps a device's clock to the host's, from pairs of the two.
 *
 * A packet can arrive late but never early, so the true relation is a line under all the pairs that touches the
 * least delayed. Late arrivals, however late, do not move it.
 */
export class ClockFit {
  /** How much faster the host's clock runs than the device's: 0.01 is one percent. */
  drift: number;
  private offset = 0;
  private readonly expectedDrift: number;
  private readonly points: Point[] = [];
  private observations = 0;
  private suspect: Point | undefined;
  private stale = false;
  private fittedUpTo: Seconds = 0;
  /** How late even the promptest points probably were. */
  private leastDelay: Seconds = 0;

  /** @param drift What an earlier run of the same device showed. */
  constructor(drift = 0) {
    this.drift = drift;
    this.expectedDrift = drift;
  }

  /** The device's clock showed `device` no later than the host's showed `host`. */
  observe(device: Seconds, host: Seconds): void {
    const point = { device, offset: host - device };
    if (this.observations >= OBSERVATIONS_TO_TRUST && this.delayOf(point) < -TOO_GOOD) {
      const witness = this.suspect;
      this.suspect = point;
      if (!witness || device - witness.device > WITNESS_WITHIN) return;
      point.offset = Math.max(point.offset, witness.offset + this.drift * (device - witness.device));
    }
    this.observations++;
    this.keep(point);
  }

  hostTime(device: Seconds): Seconds {
    if (this.stale) this.fit();
    return device + this.offset + this.drift * device - this.leastDelay;
  }

  private delayOf({ device, offset }: Point): Seconds {
    if (this.stale) this.fit();
    return offset - this.offset - this.drift * device;
  }

  private keep(point: Point): void {
    const { points } = this;
    const last = points.at(-1);
    if (last && Math.floor(point.device / BUCKET) <= Math.floor(last.device / BUCKET)) {
      if (point.device < last.device || this.delayOf(point) >= this.delayOf(last)) return;
      points.pop();
    }
    // One that was held up until about when this one came tells nothing, and a whole backlog of such would tilt the line.
    while (points.length > 0 && slope(points[points.length - 1], point) < -0.5) points.pop();
    points.push(point);
    while (point.device - points[0].device > MEMORY) points.shift();
    // The more there is to go on, the less a point above the line can change.
    const isDue = point.device - this.fittedUpTo >= (point.device - points[0].device) / 50;
    this.stale ||= isDue || point.offset < this.offset + this.drift * point.device;
  }

  /** Each point's height above the line, lowest first. */
  private delays(from = 0): Float64Array {
    return Float64Array.from(
      this.points.slice(from),
      ({ device, offset }) => offset - this.offset - this.drift * device,
    ).sort();
  }

  private fit(): void {
    const { points } = this;
    this.stale = false;
    this.fittedUpTo = points[points.length - 1].device;
    this.placeLine();
    const delays = this.delays();
    // The line rests on the two promptest points. How far the next few are above them suggests how far the truth is below.
    this.leastDelay = delays.length < 32 ? 0 : 0.45 * delays[7];
    const canForget = this.fittedUpTo - points[0].device > LEAST_MEMORY && points.length > 4 * PROMPTEST;
    if (canForget && this.delays((3 * points.length) >> 2)[0] > delays[PROMPTEST]) points.splice(0, points.length >> 3);
  }

  /**
   * The likeliest line, if delays are exponential and drift is normal about the expected. With much evidence that is
   * the hull's edge at the middle of the observations; with little, the drift stays near the expected.
   */
  private placeLine(): void {
    const { points } = this;
    const hull = lowerHull(points);
    const heights = this.delays();
    const usualDelay = Math.max(heights[heights.length >> 1] - heights[0], 0.002);
    const middle = points.reduce((sum, { device }) => sum + device, 0) / points.length;
    const evidence = (points.length * USUAL_DRIFT ** 2) / usualDelay;

    let drift = -Infinity;
    for (let i = 0; i < hull.length; i++) {
      // The best drift among lines that rest on this corner, which are those between the slopes of its two edges.
      const best = this.expectedDrift + evidence * (middle - hull[i].device);
      const rightEdge = i + 1 < hull.length ? slope(hull[i], hull[i + 1]) : Infinity;
      drift = clamp(best, drift, rightEdge);
      if (best <= rightEdge) break;
    }
    this.drift = clamp(drift, -MAX_DRIFT, MAX_DRIFT);
    this.offset = Math.min(...hull.map(({ device, offset }) => offset - this.drift * device));
  }
}
