import type { Seconds } from '../../base/units.ts';
import { ABSURD } from '../resampler.ts';
import type { Sample } from '../sample.ts';
import { UnitCheck, type UnitCheckContext } from './unit-check.ts';

/** How long a file's samples wait for a custom to be borne out, and for a unit that nobody has stated to show. */
const WAIT: Seconds = 12;
const LONG_WAIT: Seconds = 600;
const MAX_HELD = 400_000;
const MAX_HELD_LIVE = 2000;
const [MOST_ACCEL, , , MOST_GYRO] = ABSURD;

const isAbsurd = (values: number[]): boolean =>
  Math.abs(values[0]) > MOST_ACCEL ||
  Math.abs(values[1]) > MOST_ACCEL ||
  Math.abs(values[2]) > MOST_ACCEL ||
  Math.abs(values[3]) > MOST_GYRO ||
  Math.abs(values[4]) > MOST_GYRO ||
  Math.abs(values[5]) > MOST_GYRO;

export const ONLY_GRAVITY =
  "it holds gravity alone, which shows tilt and no other movement. Give the accelerometer's values too.";

/**
 * The physical check that every sample passes, from a file or live. It takes values as they were written, with what is
 * claimed of their units, and gives them in g and deg/s.
 *
 * A file waits until its units are settled, so that they hold from its first row. Live samples go on at once.
 */
export class PhysicalCheck {
  readonly gauges = new Map<string, UnitCheck>();
  /** Why the input cannot be read without a guess. Live, it lasts only until the movement has shown the unit. */
  refusal: string | undefined;
  private held: Sample[] = [];
  /** The sensors that are being waited for. */
  private readonly awaited = new Set<UnitCheck>();
  private readonly suspects = new Map<UnitCheck, Sample[]>();
  private hasSeenAbsurd = false;
  private readonly court: UnitCheckContext;

  constructor(options: UnitCheckContext['options'], note: (message: string) => void) {
    this.court = { options, isLive: false, note: (sensor, message) => note(this.about(sensor, message)) };
  }

  get hasOnlyGravity(): boolean {
    return [...this.gauges.values()].some(({ part }) => part === 'gravity');
  }

  /** Returns the samples that are ready. */
  push(samples: readonly Sample[], isLive: boolean): Sample[] {
    const ready: Sample[] = [];
    this.court.isLive = isLive;
    for (const sample of samples) {
      const known = this.gauges.get(sample.sensor);
      if (known?.hasNothingToDo(sample.claims) && this.held.length === 0) {
        sample.claims = undefined;
        this.admit(sample, ready);
        continue;
      }
      const gauge = known ?? new UnitCheck(sample.sensor, sample.claims, this.court);
      if (!known) this.gauges.set(sample.sensor, gauge);
      gauge.hear(sample);
      sample.claims = undefined;
      if (isLive) this.passLive(gauge, sample, ready);
      else if (gauge.isAwaited || this.held.length > 0) this.hold(gauge, sample, ready);
      else this.pass(gauge, sample, ready);
    }
    return ready;
  }

  end(): Sample[] {
    const ready: Sample[] = [];
    for (const gauge of this.gauges.values()) this.awaited.add(gauge);
    this.release(ready);
    return ready;
  }

  forget(sensor: string): void {
    const gauge = this.gauges.get(sensor);
    if (gauge) this.suspects.delete(gauge);
    this.gauges.delete(sensor);
  }

  private pass(gauge: UnitCheck, sample: Sample, ready: Sample[]): void {
    gauge.convert(sample);
    this.admit(sample, ready);
  }

  private admit(sample: Sample, ready: Sample[]): void {
    ready.push(sample);
    if (this.hasSeenAbsurd || !isAbsurd(sample.values) || this.court.options.asWritten?.includes(sample.sensor)) return;
    this.hasSeenAbsurd = true;
    this.court.note(
      sample.sensor,
      `values over ${MOST_ACCEL} g or ${MOST_GYRO} deg/s count as missing. Check the sensor and its units.`,
    );
  }

  private passLive(gauge: UnitCheck, sample: Sample, ready: Sample[]): void {
    const waiting = this.suspects.get(gauge);
    if (gauge.isSuspect) {
      if (!waiting) this.suspects.set(gauge, [sample]);
      else if (waiting.length < MAX_HELD_LIVE) waiting.push(sample);
      return;
    }
    if (waiting) this.suspects.delete(gauge);
    if (gauge.lacks('accel')) {
      this.refusal = this.about(gauge.sensor, gauge.refusal() ?? '');
      return;
    }
    this.refusal = undefined;
    if (waiting) for (const earlier of waiting) this.pass(gauge, earlier, ready);
    this.pass(gauge, sample, ready);
  }

  private hold(gauge: UnitCheck, sample: Sample, ready: Sample[]): void {
    const { held, awaited } = this;
    held.push(sample);
    if (gauge.isAwaited) awaited.add(gauge);
    else awaited.delete(gauge);
    const waited = sample.time - held[0].time;
    const mayWait = waited < WAIT || (waited < LONG_WAIT && this.awaitsUnit());
    if (awaited.size === 0 || !mayWait || held.length >= MAX_HELD) this.release(ready);
  }

  private awaitsUnit(): boolean {
    for (const gauge of this.awaited) if (gauge.isPuzzling) return true;
    return false;
  }

  private release(ready: Sample[]): void {
    const gauges = [...this.gauges.values()];
    for (const gauge of this.awaited) gauge.conclude(gauges);
    for (const gauge of this.awaited) {
      const refusal = gauge.refusal();
      if (refusal) this.refusal ??= this.about(gauge.sensor, refusal);
    }
    if (!this.refusal)
      for (const sample of this.held) this.pass(this.gauges.get(sample.sensor) as UnitCheck, sample, ready);
    this.awaited.clear();
    this.held = [];
  }

  private about(sensor: string, message: string): string {
    return this.court.isLive || this.gauges.size > 1 ? `${sensor}: ${message}` : message;
  }
}
