import { excerpt } from '../../base/problem.ts';
import type { Seconds } from '../../base/units.ts';
import type { DeclaredUnits } from '../physics/declared-units.ts';
import { MAX_EXTRAS, type Reading } from '../sample.ts';

export const PARTS = ['accel', 'linear', 'gravity', 'gyro'] as const;
/** Acceleration with gravity, without it, gravity alone, and rotation. */
export type Part = (typeof PARTS)[number];

/** The contents of one message from one device, which often covers only some of its sensors. */
export interface Observation extends Partial<Record<Part, number[]>> {
  id?: string;
  /** Distinguishes devices that have the same id and the same network address. */
  device?: string;
  /** On the device's clock. */
  time?: Seconds;
  extras?: Record<string, number>;
  cut?: boolean;
  /** The units that its parts are written in. */
  units?: DeclaredUnits;
  /** Its extras are the user's own values, so they make a sample even if the device has no axes. */
  hasCustomValues?: boolean;
  /** A warning about the message, for the user. */
  problem?: string;
}

const finite = (value: unknown, factor: number): number =>
  typeof value === 'number' && Number.isFinite(value * factor) ? value * factor : Number.NaN;

export const scaled = (values: readonly unknown[], factor = 1): number[] => [
  finite(values[0], factor),
  finite(values[1], factor),
  finite(values[2], factor),
];

/** Returns the first of `PARTS` that the observation has. */
export const partOf = ({ accel, linear, gravity, gyro }: Observation): Part | undefined =>
  accel ? 'accel' : linear ? 'linear' : gravity ? 'gravity' : gyro && 'gyro';

export const magneticField = ([mx, my, mz]: number[]): Record<string, number> | undefined =>
  Number.isNaN(mx + my + mz) ? undefined : { mx, my, mz };

/** A vector that is absent from this many readings in a row is taken to have been switched off. */
const MAX_MISSED = 200;
const NO_AXES = [Number.NaN, Number.NaN, Number.NaN];

/**
 * Combines one device's observations into complete readings: one for each acceleration, with the latest other values.
 */
export class Assembler {
  private readonly latest: Partial<Record<Part, number[]>> = {};
  private lead: Part | 'extras' | undefined;
  private units: DeclaredUnits = {};
  private readonly names = new Set<string>();
  private missed = 0;
  private extras: Reading['extras'];
  private composition: string | undefined;

  constructor(private readonly warn: (message: string) => void) {}

  /** Observations with the same time, or with none, are combined whatever their order. */
  take(observations: readonly Observation[], emit: (reading: Reading, time: Seconds | undefined) => void): void {
    const sorted =
      observations.length > 1 ? observations.toSorted((a, b) => (a.time ?? 0) - (b.time ?? 0)) : observations;
    for (let start = 0, end = 1; end <= sorted.length; end++) {
      if (end < sorted.length && sorted[end].time === sorted[start].time) continue;
      const group = end - start === sorted.length ? sorted : sorted.slice(start, end);
      start = end;
      for (const observation of group) this.merge(observation);
      const { lead } = this;
      const last = lead && group.findLast((observation) => observation[lead]);
      this.missed = last ? 0 : this.missed + Number(group.some((each) => each.linear ?? each.gyro));
      for (const observation of group)
        if (observation === last || (lead && lead !== 'extras' && observation[lead]))
          emit(this.readingOf(observation), observation.time);
      if (lead && lead !== 'extras' && this.missed > MAX_MISSED) this.latest[lead] = undefined;
    }
  }

  private merge(observation: Observation): void {
    const { latest, units } = this;
    latest.accel = observation.accel ?? latest.accel;
    latest.linear = observation.linear ?? latest.linear;
    latest.gravity = observation.gravity ?? latest.gravity;
    latest.gyro = observation.gyro ?? latest.gyro;
    for (const name in observation.extras) this.keep(name, observation.extras[name]);
    const accel = (observation.accel ?? observation.linear) ? observation.units?.accel : units.accel;
    const gyro = observation.gyro ? observation.units?.gyro : units.gyro;
    if (accel !== units.accel || gyro !== units.gyro) this.units = { accel, gyro };
    const moving = latest.accel ? 'accel' : latest.linear ? 'linear' : latest.gyro && 'gyro';
    this.lead = moving ?? (observation.hasCustomValues || this.lead === 'extras' ? 'extras' : undefined);
  }

  private keep(name: string, value: number): void {
    const { names } = this;
    if (names.size < MAX_EXTRAS) names.add(name);
    this.extras ??= {};
    if (names.has(name)) this.extras[name] = value;
    else this.warn(`a sensor can have ${MAX_EXTRAS} extra values, so ${excerpt(name)} is left out. Send fewer.`);
  }

  private readingOf(observation: Observation): Reading {
    const { extras, lead, latest } = this;
    const {
      gravity = latest.gravity,
      gyro = latest.gyro ?? NO_AXES,
      accel = latest.accel,
      linear = latest.linear,
    } = observation;
    const moving = accel ?? linear?.map((value, axis) => value + (gravity?.[axis] ?? 0)) ?? NO_AXES;
    const part = lead === 'linear' && !gravity ? 'linear' : undefined;
    // When gravity is first added, the step in the values is not movement, so it is marked as a cut.
    const composition = part ? 'without gravity' : lead;
    const cut = observation.cut || (this.composition !== undefined && this.composition !== composition) || undefined;
    this.composition = composition;
    this.extras = undefined;
    const values = [moving[0], moving[1], moving[2], gyro[0], gyro[1], gyro[2]];
    return { values, extras, part, cut, units: this.units };
  }
}
