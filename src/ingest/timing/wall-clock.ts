import { median, type Seconds } from '../../base/units.ts';
import type { ClockSegment } from './clock-segment.ts';

/** A lasting shift of all arrival times by more than this means that the wall clock was changed. */
const STEP: Seconds = 0.25;
/** The shift must last this long, which distinguishes it from a backlog. */
const SETTLE: Seconds = 10;
const MAX_HELD = 50_000;
/** Time zones and summer time move the clock by whole quarters of an hour. */
const QUARTER: Seconds = 900;
/** No packet is logged this long before an earlier one. */
const BACKWARDS: Seconds = 3;

export interface LoggedTime {
  segment: ClockSegment;
  device: Seconds;
  logged: Seconds;
  sampleJitter: Seconds;
  /** Called in order, after the segment has observed the entry, with the arrival time corrected for clock changes. */
  onCorrected(arrival: Seconds): void;
}

/** Removes changes of the wall clock from a log's times. They are detected by comparison with the devices' counters. */
export class WallClock {
  private shift: Seconds = 0;
  private latest: Seconds = -Infinity;
  private readonly known = new WeakSet<ClockSegment>();
  private held: LoggedTime[] = [];

  push(entry: LoggedTime): void {
    if (this.held.length > 0) {
      const since = entry.logged - this.held[0].logged;
      if (since < SETTLE && since > -BACKWARDS && this.held.length < MAX_HELD) return void this.held.push(entry);
      this.settle();
    }
    const delay = this.delayOf(entry);
    const goesBack = entry.logged - this.shift < this.latest - STEP / 4;
    if (delay > STEP || (delay < -STEP && goesBack)) this.held.push(entry);
    else this.pass(entry);
  }

  settle(): void {
    const { held } = this;
    this.held = [];
    const delays = held.map((entry) => this.delayOf(entry)).filter(Number.isFinite);
    const least = delays.reduce((a, b) => Math.min(a, b), Infinity);
    const quarters = QUARTER * Math.round(least / QUARTER);
    if (Number.isFinite(least) && Math.abs(least) > STEP)
      // Even the least delayed of a few packets has some delay, which is estimated and subtracted.
      this.shift +=
        Math.abs(least - quarters) < STEP ? quarters : least - expectedMinDelay(delays, least, held[0].sampleJitter);
    for (const entry of held) this.pass(entry);
  }

  private delayOf({ segment, device, logged }: LoggedTime): Seconds {
    return this.known.has(segment) ? logged - this.shift - segment.timeAt(device) : Number.NaN;
  }

  private pass(entry: LoggedTime): void {
    // The clock was set back while every device slept, so the length of the sleep is unknown.
    if (!this.known.has(entry.segment) && entry.logged - this.shift < this.latest - BACKWARDS)
      this.shift = entry.logged - this.latest - 1;
    const arrival = entry.logged - this.shift;
    this.latest = Math.max(this.latest, arrival);
    this.known.add(entry.segment);
    entry.segment.observe(entry.device, arrival, entry.sampleJitter);
    entry.onCorrected(arrival);
  }
}

function expectedMinDelay(delays: number[], least: Seconds, sampleJitter: Seconds): Seconds {
  const spacing = Math.min((2 * (median(delays) - least)) / delays.length, 0.005);
  return Math.max(spacing, Math.sqrt(1.6 * sampleJitter * spacing));
}
