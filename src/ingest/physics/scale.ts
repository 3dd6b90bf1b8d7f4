import { excerpt } from '../../base/problem.ts';
import type { DecodeOptions } from '../formats/options.ts';
import { ACCEL_UNITS, GYRO_UNITS, nameOfUnit } from '../formats/units.ts';
import type { DeclaredUnit } from './declared-units.ts';

export type VectorType = 'accel' | 'gyro';

/** The options with which the user states units. */
export type UnitOptions = Pick<
  DecodeOptions,
  'accelUnit' | 'gyroUnit' | 'accelCounts' | 'gyroCounts' | 'accelSign' | 'asWritten'
>;

const REASONS: Record<DeclaredUnit['origin'], string> = {
  user: 'as you asked',
  stated: 'as stated',
  maker: 'which its maker writes',
  assumed: 'as it was from the first row',
};

/** The factor that the user's options give to one kind of vector, if they give one. */
export function givenFactor(kind: VectorType, options: UnitOptions): number | undefined {
  const { accelUnit, gyroUnit, accelCounts, gyroCounts } = options;
  const counts = kind === 'accel' ? accelCounts : gyroCounts;
  if (counts) return 1 / counts;
  return kind === 'accel' ? accelUnit && ACCEL_UNITS[accelUnit] : gyroUnit && GYRO_UNITS[gyroUnit];
}

/** The scale factor for one vector of one sensor, and where it came from. */
export class UnitScale {
  factor: number | undefined;
  readonly origin: DeclaredUnit['origin'];
  readonly isInverted: boolean;
  /** The factor is final. */
  isFinal: boolean;
  /** Rows of a file have been converted with this factor, so later evidence can only cause a warning. */
  isInUse = false;

  /** @param declared Undefined for a format with fixed units, to which the unit options do not apply. */
  constructor(
    readonly kind: VectorType,
    public declared: DeclaredUnit | undefined,
    options: UnitOptions,
    sensor: string,
  ) {
    const { accelCounts, gyroCounts, accelSign, asWritten }: UnitOptions = declared ? options : {};
    const applicable = declared?.isDescribed ? { accelCounts, gyroCounts } : options;
    const given = declared && declared.origin !== 'user' ? givenFactor(kind, applicable) : undefined;
    this.factor = declared ? (given ?? declared.factor) : 1;
    this.origin = given ? 'user' : (declared?.origin ?? 'stated');
    this.isInverted = kind === 'accel' && accelSign ? accelSign === 'ios' : declared?.isInverted === true;
    this.isFinal = this.factor !== undefined && asWritten?.includes(sensor) === true;
  }

  /** Whether the physical check may still change the factor. */
  get isProvisional(): boolean {
    return this.origin === 'assumed' && !this.isFinal && !this.isInUse;
  }

  get title(): string {
    return this.declared?.title ? excerpt(this.declared.title) : this.kind === 'accel' ? 'acceleration' : 'rotation';
  }

  get unit(): string {
    return nameOfUnit(this.kind, this.factor);
  }

  /** Whether a declaration is equal to the current one, as after a repeated header. */
  isDeclaredAs(declared: DeclaredUnit | undefined): boolean {
    return (['factor', 'origin', 'isInverted', 'title'] as const).every(
      (key) => declared?.[key] === this.declared?.[key],
    );
  }

  /**
   * Adopts the factor that the movement showed, unless another unit was stated. Returns a message if the two differ.
   */
  settle(found: number, evidence: string, isLive: boolean): string | undefined {
    const ratio = found / (this.factor ?? Number.NaN);
    this.isFinal = true;
    if (ratio > 0.8 && ratio < 1.25) return undefined;
    if (this.origin !== 'assumed' || this.isInUse)
      return `${this.title} is read in ${this.unit}, ${REASONS[this.origin]}. ${evidence} it is in ${nameOfUnit(this.kind, found)}. ${this.advice(isLive)}`;
    this.factor = found;
    return `${evidence}, ${this.title} is in ${this.unit}, and is read so.`;
  }

  /** Tells the user how to state the unit. */
  advice(isLive: boolean): string {
    const { kind } = this;
    if (!this.declared) return 'Check the range that the device is set to.';
    const [units, per] = kind === 'accel' ? ['g, m/s2 or mg', 'g'] : ['deg/s or rad/s', 'deg/s'];
    return isLive
      ? `Set "${kind}Unit" to ${units}, or "${kind}Counts" to the counts in 1 ${per}.`
      : `Give --${kind}-unit ${units}, or --${kind}-counts with the counts in 1 ${per}.`;
  }
}
