import type { Seconds } from '../../base/units.ts';
import { VALUE_LIMITS } from '../resampler.ts';
import type { Sample } from '../sample.ts';
import { UnitCheck, type UnitCheckContext } from './unit-check.ts';

const MAX_HELD = 400_000;
const MAX_HELD_LIVE = 2000;
const [MAX_ACCEL, , , MAX_GYRO] = VALUE_LIMITS;

const isOutOfRange = (values: number[]): boolean =>
  Math.abs(values[0]) > MAX_ACCEL ||
  Math.abs(values[1]) > MAX_ACCEL ||
  Math.abs(values[2]) > MAX_ACCEL ||
  Math.abs(values[3]) > MAX_GYRO ||
  Math.abs(values[4]) > MAX_GYRO ||
  Math.abs(values[5]) > MAX_GYRO;

export const ONLY_GRAVITY =
  "it holds gravity alone, which shows tilt and no other movement. Give the accelerometer's values too.";

/**
 * Converts every sample, from a file or live, to g and deg/s, and checks its declared units against physics.
 *
 * A file's samples are buffered until the units are decided, so that one unit applies from its first row to its
 * last. Live samples pass at once.
 */
export class PhysicalCheck {
  readonly unitChecks = new Map<string, UnitCheck>();
  /** Why the units cannot be determined. For a live sensor, it clears once the movement has shown the unit. */
  refusal: string | undefined;
  private held: Sample[] = [];
  /** The sensors whose units the buffered samples are waiting for. */
  private readonly awaited = new Set<UnitCheck>();
  private readonly heldLive = new Map<UnitCheck, Sample[]>();
  private hasWarnedOfRange = false;
  private readonly context: UnitCheckContext;

  constructor(options: UnitCheckContext['options'], note: (message: string) => void) {
    this.context = { options, isLive: false, note: (sensor, message) => note(this.withSensorName(sensor, message)) };
  }

  get hasOnlyGravity(): boolean {
    return [...this.unitChecks.values()].some(({ part }) => part === 'gravity');
  }

  /** Returns the samples that are ready. */
  push(samples: readonly Sample[], isLive: boolean): Sample[] {
    const ready: Sample[] = [];
    this.context.isLive = isLive;
    for (const sample of samples) {
      const known = this.unitChecks.get(sample.sensor);
      if (known?.needsNoConversion(sample.units) && this.held.length === 0) {
        sample.units = undefined;
        this.emit(sample, ready);
        continue;
      }
      // The buffered samples were written in the earlier units.
      if (this.held.length > 0 && known?.isChangedBy(sample.units)) this.release(ready);
      const unitCheck = known ?? new UnitCheck(sample.sensor, sample.units, this.context);
      if (!known) this.unitChecks.set(sample.sensor, unitCheck);
      unitCheck.observe(sample);
      sample.units = undefined;
      if (isLive) this.passLive(unitCheck, sample, ready);
      else if (unitCheck.isUndecided || this.held.length > 0) this.hold(unitCheck, sample, ready);
      else this.pass(unitCheck, sample, ready);
    }
    return ready;
  }

  end(): Sample[] {
    const ready: Sample[] = [];
    for (const unitCheck of this.unitChecks.values()) this.awaited.add(unitCheck);
    this.release(ready);
    return ready;
  }

  forget(sensor: string): void {
    const unitCheck = this.unitChecks.get(sensor);
    if (unitCheck) this.heldLive.delete(unitCheck);
    this.unitChecks.delete(sensor);
  }

  private pass(unitCheck: UnitCheck, sample: Sample, ready: Sample[]): void {
    unitCheck.convert(sample);
    this.emit(sample, ready);
  }

  private emit(sample: Sample, ready: Sample[]): void {
    ready.push(sample);
    if (
      this.hasWarnedOfRange ||
      !isOutOfRange(sample.values) ||
      this.context.options.asWritten?.includes(sample.sensor)
    )
      return;
    this.hasWarnedOfRange = true;
    this.context.note(
      sample.sensor,
      `values over ${MAX_ACCEL} g or ${MAX_GYRO} deg/s count as missing. Check the sensor and its units.`,
    );
  }

  private passLive(unitCheck: UnitCheck, sample: Sample, ready: Sample[]): void {
    const waiting = this.heldLive.get(unitCheck);
    if (unitCheck.isImplausible) {
      if (!waiting) this.heldLive.set(unitCheck, [sample]);
      else if (waiting.length < MAX_HELD_LIVE) waiting.push(sample);
      return;
    }
    if (waiting) this.heldLive.delete(unitCheck);
    if (unitCheck.lacks('accel')) {
      this.refusal = this.withSensorName(unitCheck.sensor, unitCheck.refusal() ?? '');
      return;
    }
    this.refusal = undefined;
    if (waiting) for (const earlier of waiting) this.pass(unitCheck, earlier, ready);
    this.pass(unitCheck, sample, ready);
  }

  private hold(unitCheck: UnitCheck, sample: Sample, ready: Sample[]): void {
    const { held, awaited } = this;
    held.push(sample);
    if (unitCheck.isUndecided) awaited.add(unitCheck);
    else awaited.delete(unitCheck);
    if (!this.isWorthWaiting(sample.time - held[0].time) || held.length >= MAX_HELD) this.release(ready);
  }

  private isWorthWaiting(waited: Seconds): boolean {
    for (const unitCheck of this.awaited) if (waited < unitCheck.longestWait) return true;
    return false;
  }

  private release(ready: Sample[]): void {
    const unitChecks = [...this.unitChecks.values()];
    for (const unitCheck of this.awaited) unitCheck.decide(unitChecks);
    for (const unitCheck of this.awaited) {
      const refusal = unitCheck.refusal();
      if (refusal) this.refusal ??= this.withSensorName(unitCheck.sensor, refusal);
    }
    if (!this.refusal)
      for (const sample of this.held) this.pass(this.unitChecks.get(sample.sensor) as UnitCheck, sample, ready);
    this.awaited.clear();
    this.held = [];
  }

  private withSensorName(sensor: string, message: string): string {
    return this.context.isLive || this.unitChecks.size > 1 ? `${sensor}: ${message}` : message;
  }
}
