import { type Hertz, median, type Seconds } from '../../base/units.ts';
import { GYRO_UNITS } from '../formats/units.ts';
import type { Sample } from '../sample.ts';
import type { DeclaredUnits } from './declared-units.ts';
import { GravityEstimator } from './gravity.ts';
import { GyroUnitEstimator } from './gyro-unit.ts';
import { type UnitOptions, UnitScale, type VectorType } from './scale.ts';

/** It takes at least this many samples to overrule a declared unit. */
const MIN_SAMPLES = 10;
/** How much of a file is examined before a calm window is trusted, and before a rough estimate is. */
const CALM_AFTER: Seconds = 5;
const ROUGH_AFTER: Seconds = 10;
/** After this many seconds, a unit that is neither confirmed nor contradicted is no longer checked. */
const GIVE_UP_AFTER = { file: 120, live: 1800 };
/** How much of a file is buffered to detect a missing unit, and to confirm the units of a Tutti recording. */
const DETECT_WAIT: Seconds = 600;
const RECORDING_WAIT: Seconds = 12;
/** Median magnitudes in g: more than a dancer sustains, and more than any worn sensor can read. */
const UNLIKELY = 6;
const IMPOSSIBLE = 30;
/** The number of initial samples from which a sensor's rate is measured. */
const RATE_SAMPLES = 256;

/** What the unit checks of one file or source share. */
export interface UnitCheckContext {
  options: UnitOptions;
  isLive: boolean;
  note(sensor: string, message: string): void;
}

/**
 * Checks one sensor's units against physics: gravity is 1 g, and it moves as the gyroscope says that the sensor turns.
 */
export class UnitCheck {
  accel: UnitScale;
  gyro: UnitScale;
  /** The vectors that have had values. */
  readonly has = { accel: false, gyro: false };
  part: Sample['part'];
  private gravity = new GravityEstimator();
  private rotation: GyroUnitEstimator;
  private readonly times: Seconds[] = [];
  private seconds = 0;
  private newest: Seconds = -Infinity;
  private evaluatedAt: Seconds = Number.NaN;
  private firstSize = Number.NaN;
  private isPassThrough = false;
  private hasWarned = false;
  private isDecided = false;

  constructor(
    readonly sensor: string,
    private units: DeclaredUnits | undefined,
    private readonly context: UnitCheckContext,
  ) {
    this.accel = new UnitScale('accel', units?.accel, context.options, sensor);
    this.gyro = new UnitScale('gyro', units?.gyro, context.options, sensor);
    this.rotation = new GyroUnitEstimator(this.gyro.factor);
  }

  /** For a file: a unit may still change, so the samples must be buffered. */
  get isUndecided(): boolean {
    return !this.isDecided && (this.mayChange(this.accel) || this.mayChange(this.gyro));
  }

  /** How much of a file may be buffered while its units are undecided. */
  get longestWait(): Seconds {
    const looksWrong = this.gyro.factor === 1 && this.rotation.isTooSlowForDegrees;
    if (this.lacks('accel') || this.lacks('gyro') || looksWrong) return DETECT_WAIT;
    return this.units?.isTuttiRecording ? RECORDING_WAIT : GIVE_UP_AFTER.file;
  }

  /** For a live sensor: its first samples are so large that they would be a false hit, so they wait for the unit. */
  get isImplausible(): boolean {
    const { accel } = this;
    return this.seconds === 0 && this.mayChange(accel) && !(this.firstSize * (accel.factor ?? Infinity) < UNLIKELY);
  }

  /** The sample rate at the start, ignoring pauses. */
  get rate(): Hertz {
    const steps = this.times.slice(1).map((time, i) => time - this.times[i]);
    const typical = median(steps.filter((step) => step > 0));
    const unbroken = steps.filter((step) => step > 0 && step < 8 * typical);
    return unbroken.length / unbroken.reduce((sum, step) => sum + step, 0);
  }

  /** Whether a vector has values, and no unit. */
  lacks(kind: VectorType): boolean {
    return this.has[kind] && this[kind].factor === undefined;
  }

  /** The fast path: the units are final, and are already g and deg/s. */
  needsNoConversion(units: DeclaredUnits | undefined): boolean {
    return this.isPassThrough && units === this.units;
  }

  /** Whether these declared units differ from the current ones, as under a new header. */
  isChangedBy(units: DeclaredUnits | undefined): boolean {
    return units !== this.units && !(this.accel.isDeclaredAs(units?.accel) && this.gyro.isDeclaredAs(units?.gyro));
  }

  observe({ time, values, part, units }: Sample): void {
    if (units !== this.units) this.redeclare(units);
    const { accel, gyro, has, times } = this;
    const isDone = accel.isFinal && gyro.isFinal;
    has.accel ||= !Number.isNaN(values[0]) || !Number.isNaN(values[1]) || !Number.isNaN(values[2]);
    has.gyro ||= !Number.isNaN(values[3]) || !Number.isNaN(values[4]) || !Number.isNaN(values[5]);
    this.part = part;
    this.isPassThrough = isDone && accel.factor === 1 && gyro.factor === 1 && !accel.isInverted;
    if (times.length < RATE_SAMPLES && times.push(time) === 1) this.evaluatedAt = time;
    // A sample that was overtaken on the network would disturb the estimates.
    if (isDone || (time < this.newest && time > this.newest - 1)) return;
    this.newest = time;
    if (!accel.isFinal && part !== 'linear') this.gravity.push(time, values[0], values[1], values[2]);
    if (!gyro.isFinal) this.rotation.push(time, values, part !== 'linear');
    this.firstSize ||= Math.hypot(values[0] || 0, values[1] || 0, values[2] || 0);
    if (Math.abs(time - this.evaluatedAt) >= 1) {
      this.evaluatedAt = time;
      this.seconds++;
      this.evaluate(false);
    } else if (this.context.isLive && this.seconds === 0 && times.length % MIN_SAMPLES === 0) this.evaluate(false);
  }

  /** Converts the values to g and deg/s in place. An axis with an unknown unit becomes NaN. */
  convert({ values }: Sample): void {
    const accel = (this.accel.factor ?? Number.NaN) * (this.accel.isInverted ? -1 : 1);
    const gyro = this.gyro.factor ?? Number.NaN;
    for (let axis = 0; axis < 6 && (accel !== 1 || gyro !== 1); axis++) {
      // Adding 0 turns -0 into 0.
      const value = values[axis] * (axis < 3 ? accel : gyro) + 0;
      values[axis] = Math.abs(value) < Infinity ? value : Number.NaN;
    }
  }

  /**
   * Decides with the evidence so far. A sensor that has not turned takes the unit of another sensor in the same
   * columns.
   */
  decide(others: readonly UnitCheck[]): void {
    const { gyro } = this;
    const sibling =
      this.lacks('gyro') && others.find((other) => other.gyro.declared === gyro.declared && other.gyro.isFinal);
    if (sibling) Object.assign(gyro, { factor: sibling.gyro.factor, isFinal: true });
    if (!this.isDecided) this.evaluate(true);
    // The refusal of an absurd unit depends on its being provisional.
    if (this.refusal()) return;
    this.isDecided = true;
    for (const scale of [this.accel, gyro]) scale.isInUse = this.has[scale.kind] && scale.factor !== undefined;
  }

  /** Returns why the units cannot be determined, if they cannot. */
  refusal(): string | undefined {
    const { accel, gyro, gravity } = this;
    const { isLive } = this.context;
    if (this.lacks('accel'))
      return `${accel.title} has no unit that Tutti knows, and its values do not show one. ${accel.advice(isLive)}`;
    if (isLive) return undefined;
    if (accel.isProvisional && !this.units?.isTuttiRecording && gravity.size * (accel.factor ?? 1) > IMPOSSIBLE)
      return `${accel.title} is not in ${accel.unit}, for its usual size is ${gravity.size.toPrecision(3)}. ${accel.advice(isLive)}`;
    // If gravity has shown that the values are counts, the acceleration can be read without the rotation.
    if (this.lacks('gyro') && !this.isCounts)
      return `${gyro.title} has no unit that Tutti knows, and the way the sensor turns does not show one. ${gyro.advice(isLive)}`;
    return undefined;
  }

  private get isCounts(): boolean {
    return this.accel.isFinal && (this.accel.factor ?? 1) < 0.01 && this.rotation.isWhole;
  }

  private mayChange(scale: UnitScale): boolean {
    const hasGravity = this.has.accel && this.part !== 'linear';
    return scale.isProvisional && this.has[scale.kind] && (hasGravity || scale.factor === undefined);
  }

  private evaluate(isLast: boolean): void {
    const { accel, gyro, seconds } = this;
    const { isLive } = this.context;
    if (!accel.isFinal && (isLast || isLive || seconds >= CALM_AFTER))
      this.evaluateAccel(isLast || seconds >= (isLive ? 1 : ROUGH_AFTER));
    if (!gyro.isFinal && this.has.gyro && (isLast || !this.mayChange(accel) || seconds >= ROUGH_AFTER))
      this.evaluateGyro(isLast || (isLive && seconds === (gyro.factor ? 3 * ROUGH_AFTER : CALM_AFTER)));
    if (seconds >= GIVE_UP_AFTER[isLive ? 'live' : 'file'])
      for (const scale of [accel, gyro]) scale.isFinal ||= !this.lacks(scale.kind);
  }

  private evaluateAccel(mayGuess: boolean): void {
    const { accel, gyro, gravity } = this;
    const isUnknown = accel.factor === undefined;
    if (gravity.samples < (isUnknown ? 1 : MIN_SAMPLES)) return;
    const size = gravity.size * (accel.factor ?? Number.NaN);
    // A rough estimate may replace a missing or absurd unit at once. To replace a plausible unit it needs more data.
    const needsGuess =
      isUnknown || (size > UNLIKELY ? !this.units?.isTuttiRecording : this.seconds >= ROUGH_AFTER && size < 1);
    const found = gravity.factor() ?? (mayGuess && needsGuess ? gravity.roughFactor() : undefined);
    if (found) {
      this.note(accel.settle(found, 'By the size of gravity', this.context.isLive));
      // If the acceleration is in counts, whole-number rotation is in counts too, whatever was assumed.
      if (this.isCounts && gyro.isProvisional) gyro.factor = undefined;
    } else if (
      mayGuess &&
      !this.hasWarned &&
      size > (gravity.calm && gravity.calm > 0.9 * gravity.size ? UNLIKELY / 2 : UNLIKELY) &&
      !this.refusal()
    ) {
      this.hasWarned = true;
      this.advise(accel, `is read in ${accel.unit}, which makes gravity ${Number(size.toPrecision(3))} g`);
    }
  }

  private evaluateGyro(isLast: boolean): void {
    const { accel, gyro, rotation } = this;
    const { isLive } = this.context;
    const isUnknown = gyro.factor === undefined;
    const found = rotation.factor(gyro.factor);
    const isDegrees = rotation.isTooFastForRadians(isUnknown, isLast);
    if (found) this.note(gyro.settle(found, 'By the way gravity turns', isLive));
    else if (isDegrees && gyro.isProvisional)
      this.note(gyro.settle(GYRO_UNITS['deg/s'], 'Being too large for rad/s', isLive));
    else if (!isLast || !gyro.isProvisional) return;
    // Zeros are the same in any unit.
    else if (rotation.peak === 0) gyro.factor ??= isLive ? undefined : GYRO_UNITS['deg/s'];
    else if (isUnknown && !this.refusal())
      this.advise(gyro, 'is left out until the sensor turns enough to show its unit');
    // If the assumed unit of acceleration was wrong, that of rotation may be wrong too.
    else if (
      gyro.factor === 1 &&
      (rotation.isTooSlowForDegrees || (accel.declared?.factor === 1 && accel.factor !== 1))
    )
      this.advise(gyro, 'is taken to be in deg/s, though nothing shows it');
  }

  private redeclare(units: DeclaredUnits | undefined): void {
    const { context, sensor } = this;
    if (this.isChangedBy(units)) this.isDecided = false;
    this.units = units;
    if (this.accel.isDeclaredAs(units?.accel)) this.accel.declared = units?.accel;
    else {
      this.accel = new UnitScale('accel', units?.accel, context.options, sensor);
      this.gravity = new GravityEstimator();
    }
    if (this.gyro.isDeclaredAs(units?.gyro)) this.gyro.declared = units?.gyro;
    else {
      this.gyro = new UnitScale('gyro', units?.gyro, context.options, sensor);
      this.rotation = new GyroUnitEstimator(this.gyro.factor);
    }
  }

  private advise(scale: UnitScale, what: string): void {
    this.note(`${scale.title} ${what}. ${scale.advice(this.context.isLive)}`);
  }

  private note(message: string | undefined): void {
    if (message) this.context.note(this.sensor, message);
  }
}
