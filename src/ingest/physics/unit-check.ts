import { type Hertz, median, type Seconds } from '../../base/units.ts';
import { GYRO_UNITS } from '../formats/units.ts';
import type { Sample } from '../sample.ts';
import type { Claims } from './claim.ts';
import { Gravity } from './gravity.ts';
import { type Kind, Scale, type UnitOptions } from './scale.ts';
import { Turning } from './turning.ts';

/** Fewer samples than this do not overturn a claim. */
const ENOUGH = 10;
/** How long a file is heard before a calm stretch is believed, and before a rough guess is. */
const CALM_AFTER: Seconds = 5;
const ROUGH_AFTER: Seconds = 10;
/** After so many seconds, a unit that has been neither borne out nor belied is left in peace. */
const PATIENCE = { file: 120, live: 1800 };
/** In g. No dancer keeps up the first, and nothing that is worn the second. */
const UNLIKELY = 6;
const IMPOSSIBLE = 30;
/** The first so many samples tell a sensor's rate. */
const TIMED = 256;

/** What the gauges of one input share. */
export interface UnitCheckContext {
  options: UnitOptions;
  isLive: boolean;
  note(sensor: string, message: string): void;
}

/** Holds one sensor's units against the facts: gravity is 1 g, and it turns as the gyroscope says. */
export class UnitCheck {
  accel: Scale;
  gyro: Scale;
  /** The vectors that have had values. */
  readonly has = { accel: false, gyro: false };
  part: Sample['part'];
  private gravity = new Gravity();
  private turning: Turning;
  private readonly times: Seconds[] = [];
  private seconds = 0;
  private judgedAt: Seconds = Number.NaN;
  private firstSize = Number.NaN;
  private isPlain = false;
  private hasDoubted = false;
  private hasConcluded = false;

  constructor(
    readonly sensor: string,
    private claims: Claims | undefined,
    private readonly court: UnitCheckContext,
  ) {
    this.accel = new Scale('accel', claims?.accel, court.options, sensor);
    this.gyro = new Scale('gyro', claims?.gyro, court.options, sensor);
    this.turning = new Turning(this.gyro.factor);
  }

  /** In a file: a unit may yet change. */
  get isAwaited(): boolean {
    return !this.hasConcluded && (this.mayChange(this.accel) || this.mayChange(this.gyro));
  }

  /** It is worth a long wait: a unit is missing, or the custom looks false. */
  get isPuzzling(): boolean {
    return this.lacks('accel') || this.lacks('gyro') || (this.gyro.factor === 1 && this.turning.isTooSlowForDegrees);
  }

  /** Live: its first samples would be a jolt that nobody made, and are better a little late. */
  get isSuspect(): boolean {
    const { accel } = this;
    return this.seconds === 0 && this.mayChange(accel) && !(this.firstSize * (accel.factor ?? Infinity) < UNLIKELY);
  }

  /** At its start, and apart from pauses. */
  get rate(): Hertz {
    const steps = this.times.slice(1).map((time, i) => time - this.times[i]);
    const typical = median(steps.filter((step) => step > 0));
    const unbroken = steps.filter((step) => step > 0 && step < 8 * typical);
    return unbroken.length / unbroken.reduce((sum, step) => sum + step, 0);
  }

  /** Whether a vector has values, and no unit. */
  lacks(kind: Kind): boolean {
    return this.has[kind] && this[kind].factor === undefined;
  }

  /** Most samples are of a sensor that has been heard out, in g and deg/s already. */
  hasNothingToDo(claims: Claims | undefined): boolean {
    return this.isPlain && claims === this.claims;
  }

  hear({ time, values, part, claims }: Sample): void {
    if (claims !== this.claims) this.reclaim(claims);
    const { accel, gyro, has, times } = this;
    const isDone = accel.isSettled && gyro.isSettled;
    has.accel ||= !Number.isNaN(values[0]) || !Number.isNaN(values[1]) || !Number.isNaN(values[2]);
    has.gyro ||= !Number.isNaN(values[3]) || !Number.isNaN(values[4]) || !Number.isNaN(values[5]);
    this.part = part;
    this.isPlain = isDone && accel.factor === 1 && gyro.factor === 1 && !accel.isTurned;
    if (times.length < TIMED && times.push(time) === 1) this.judgedAt = time;
    if (isDone) return;
    if (!accel.isSettled && part !== 'linear') this.gravity.push(time, values[0], values[1], values[2]);
    if (!gyro.isSettled) this.turning.push(time, values, part !== 'linear');
    this.firstSize ||= Math.hypot(values[0] || 0, values[1] || 0, values[2] || 0);
    if (Math.abs(time - this.judgedAt) >= 1) {
      this.judgedAt = time;
      this.seconds++;
      this.judge(false);
    } else if (this.court.isLive && this.seconds === 0 && times.length % ENOUGH === 0) this.judge(false);
  }

  /** Turns its values into g and deg/s. An axis whose unit is not known has no value. */
  convert({ values }: Sample): void {
    const accel = (this.accel.factor ?? Number.NaN) * (this.accel.isTurned ? -1 : 1);
    const gyro = this.gyro.factor ?? Number.NaN;
    for (let axis = 0; axis < 6 && (accel !== 1 || gyro !== 1); axis++) {
      // Adding 0 makes 0 of -0.
      const value = values[axis] * (axis < 3 ? accel : gyro) + 0;
      values[axis] = Math.abs(value) < Infinity ? value : Number.NaN;
    }
  }

  /** The samples can wait no longer. A sensor that has not turned takes the unit of another in the same columns. */
  conclude(others: readonly UnitCheck[]): void {
    const { gyro } = this;
    const twin = this.lacks('gyro') && others.find((other) => other.gyro.claim === gyro.claim && other.gyro.isSettled);
    if (twin) Object.assign(gyro, { factor: twin.gyro.factor, isSettled: true });
    if (!this.hasConcluded) this.judge(true);
    this.hasConcluded = true;
  }

  /** Why its samples cannot be read without a guess, if so. */
  refusal(): string | undefined {
    const { accel, gyro, gravity } = this;
    const { isLive } = this.court;
    if (this.lacks('accel'))
      return `${accel.title} has no unit that Tutti knows, and its values do not show one. ${accel.mend(isLive)}`;
    if (isLive) return undefined;
    if (accel.isInDoubt && !this.claims?.isKept && gravity.size * (accel.factor ?? 1) > IMPOSSIBLE)
      return `${accel.title} is not in ${accel.unit}, for its usual size is ${gravity.size.toPrecision(3)}. ${accel.mend(isLive)}`;
    // Where gravity has shown that these are counts, that much can be read.
    if (this.lacks('gyro') && !this.isCounts)
      return `${gyro.title} has no unit that Tutti knows, and the way the sensor turns does not show one. ${gyro.mend(isLive)}`;
    return undefined;
  }

  private get isCounts(): boolean {
    return this.accel.isSettled && (this.accel.factor ?? 1) < 0.01 && this.turning.isWhole;
  }

  private mayChange(scale: Scale): boolean {
    const hasWitness = this.has.accel && this.part !== 'linear';
    return scale.isInDoubt && this.has[scale.kind] && (hasWitness || scale.factor === undefined);
  }

  private judge(isLast: boolean): void {
    const { accel, gyro, seconds } = this;
    const { isLive } = this.court;
    if (!accel.isSettled && (isLast || isLive || seconds >= CALM_AFTER))
      this.judgeAccel(isLast || seconds >= (isLive ? 1 : ROUGH_AFTER));
    if (!gyro.isSettled && this.has.gyro && (isLast || !this.mayChange(accel) || seconds >= ROUGH_AFTER))
      this.judgeGyro(isLast || (isLive && seconds === (gyro.factor ? 3 * ROUGH_AFTER : CALM_AFTER)));
    if (seconds >= PATIENCE[isLive ? 'live' : 'file'])
      for (const scale of [accel, gyro]) scale.isSettled ||= !this.lacks(scale.kind);
  }

  private judgeAccel(mayGuess: boolean): void {
    const { accel, gyro, gravity } = this;
    const isOpen = accel.factor === undefined;
    if (gravity.samples < (isOpen ? 1 : ENOUGH)) return;
    const size = gravity.size * (accel.factor ?? Number.NaN);
    // A rough guess is better than no unit or an absurd one. Against a likely one it needs a long hearing.
    const needsGuess = isOpen || (size > UNLIKELY ? !this.claims?.isKept : this.seconds >= ROUGH_AFTER && size < 1);
    const found = gravity.factor() ?? (mayGuess && needsGuess ? gravity.roughFactor() : undefined);
    if (found) {
      this.note(accel.settle(found, 'By the size of gravity', this.court.isLive));
      // Beside counts, whole numbers are counts too, whatever the custom.
      if (this.isCounts && gyro.isInDoubt) gyro.factor = undefined;
    } else if (
      mayGuess &&
      !this.hasDoubted &&
      size > (gravity.calm && gravity.calm > 0.9 * gravity.size ? UNLIKELY / 2 : UNLIKELY) &&
      !this.refusal()
    ) {
      this.hasDoubted = true;
      this.advise(accel, `is read in ${accel.unit}, which makes gravity ${Number(size.toPrecision(3))} g`);
    }
  }

  private judgeGyro(isLast: boolean): void {
    const { accel, gyro, turning } = this;
    const { isLive } = this.court;
    const isOpen = gyro.factor === undefined;
    const found = turning.factor(gyro.factor);
    const isDegrees = turning.isTooFastForRadians(isOpen, isLast);
    if (found) this.note(gyro.settle(found, 'By the way gravity turns', isLive));
    else if (isDegrees && gyro.isInDoubt)
      this.note(gyro.settle(GYRO_UNITS['deg/s'], 'Being too large for rad/s', isLive));
    else if (!isLast || !gyro.isInDoubt) return;
    // Zeros are the same in any unit.
    else if (turning.peak === 0) gyro.factor ??= isLive ? undefined : GYRO_UNITS['deg/s'];
    else if (isOpen && !this.refusal()) this.advise(gyro, 'is left out until the sensor turns enough to show its unit');
    // An input that breaks the custom for acceleration may not keep it for rotation.
    else if (gyro.factor === 1 && (turning.isTooSlowForDegrees || (accel.claim?.factor === 1 && accel.factor !== 1)))
      this.advise(gyro, 'is taken to be in deg/s, though nothing shows it');
  }

  private reclaim(claims: Claims | undefined): void {
    const { court, sensor } = this;
    this.claims = claims;
    if (!this.accel.renews(claims?.accel)) {
      this.accel = new Scale('accel', claims?.accel, court.options, sensor);
      this.gravity = new Gravity();
    }
    if (!this.gyro.renews(claims?.gyro)) {
      this.gyro = new Scale('gyro', claims?.gyro, court.options, sensor);
      this.turning = new Turning(this.gyro.factor);
    }
  }

  private advise(scale: Scale, what: string): void {
    this.note(`${scale.title} ${what}. ${scale.mend(this.court.isLive)}`);
  }

  private note(message: string | undefined): void {
    if (message) this.court.note(this.sensor, message);
  }
}
