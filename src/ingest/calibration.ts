import { z } from 'zod';
import { UserError } from '../base/problem.ts';
import { median, type Seconds } from '../base/units.ts';
import type { Sample } from './sample.ts';

const vector = z.tuple([z.number(), z.number(), z.number()]);

/** By sensor id. Each axis becomes (reading - offset) * slope. */
export const calibrationSchema = z.record(
  z.string(),
  z.strictObject({
    offset: vector.default([0, 0, 0]),
    slope: vector.default([1, 1, 1]),
    gyroOffset: vector.default([0, 0, 0]),
    gyroSlope: vector.default([1, 1, 1]),
  }),
);

export type Calibration = z.output<typeof calibrationSchema>[string];

/** Returns a function that applies a calibration. It reuses its result array, which is valid until the next call. */
export function calibrator({ offset, slope, gyroOffset, gyroSlope }: Calibration): (values: number[]) => number[] {
  const [offsets, slopes] = [
    [...offset, ...gyroOffset],
    [...slope, ...gyroSlope],
  ];
  const corrected = offsets.map(() => Number.NaN);
  return (values) => {
    for (let axis = 0; axis < offsets.length; axis++) corrected[axis] = (values[axis] - offsets[axis]) * slopes[axis];
    return corrected;
  };
}

const WINDOW: Seconds = 0.5;
const LEAST_SAMPLES = 5;
// These limits are fractions of the reading for 1 g, so that the readings may be in any unit.
const STILL = 0.02;
const NEVER_STILL = 0.12;
/** An orientation tilted further than this, about 11 degrees, would put the slope 2% off. */
const TILT = 0.2;

interface WindowStats {
  mean: number[];
  /** The largest standard deviation among the accelerometer's axes. */
  spread: number;
}

const extreme = (windows: WindowStats[], axis: number, sign: number): WindowStats =>
  windows.reduce((a, b) => (sign * b.mean[axis] > sign * a.mean[axis] ? b : a));

/** Finds one sensor's calibration from a recording in which it lay still with each axis up and then down. */
export class SixPositions {
  private readonly windows: WindowStats[] = [];
  private samples: Sample[] = [];

  constructor(private readonly sensor: string) {}

  push(sample: Sample): void {
    const { samples } = this;
    const isFull = samples.length >= LEAST_SAMPLES && sample.time - samples[0].time >= WINDOW;
    if (isFull || sample.cut) this.close();
    this.samples.push(sample);
  }

  /** Throws a `UserError` that names the orientations which are missing. */
  solve(): Partial<Calibration> {
    this.close();
    const axes = [0, 1, 2].filter((axis) => this.windows.some(({ mean }) => Number.isFinite(mean[axis])));
    const { still, unit } = this.stillWindows(axes);
    const level = [0, 1, 2].map((axis) => {
      const others = axes.filter((other) => other !== axis);
      const beside = others.length === 2 ? others : [axis];
      if (still.length === 0) return Number.NaN;
      const readings = beside.flatMap((other) => [1, -1].map((sign) => extreme(still, other, sign).mean[axis]));
      const [a, b] = readings.sort((x, y) => x - y).slice(readings.length / 2 - 1);
      return (a + b) / 2;
    });
    const missing: string[] = [];
    const reading = (axis: number, sign: number): number => {
      const isLevel = ({ mean }: WindowStats, other: number): boolean =>
        Math.abs(mean[other] - level[other]) < TILT * unit;
      const upright = still.filter(
        (window) =>
          sign * (window.mean[axis] - level[axis]) > 0.6 * unit &&
          axes.every((other) => other === axis || isLevel(window, other)),
      );
      if (upright.length === 0) missing.push(`${'xyz'[axis]} ${sign > 0 ? 'up' : 'down'}`);
      const middle = median(upright.map(({ mean }) => mean[axis]));
      const near = upright.filter(({ mean }) => Math.abs(mean[axis] - middle) <= STILL * unit);
      return near.reduce((sum, { mean }) => sum + mean[axis], 0) / near.length;
    };
    const ends = [0, 1, 2].map((axis) => (axes.includes(axis) ? [reading(axis, 1), reading(axis, -1)] : [1, -1]));
    if (missing.length > 0 || axes.length === 0)
      throw new UserError(
        `Sensor ${this.sensor} never lay still and level with ${missing.join(', ') || 'any side up'}. ` +
          'Record again, resting it for two seconds on each of its six sides.',
      );
    const three = (value: (axis: number) => number): Calibration['offset'] => {
      const rounded = (axis: number): number => Number(value(axis).toPrecision(6));
      return [rounded(0), rounded(1), rounded(2)];
    };
    const hasGyro = Number.isFinite(still[0].mean[3]);
    return {
      offset: three((axis) => (ends[axis][0] + ends[axis][1]) / 2),
      slope: three((axis) => 2 / (ends[axis][0] - ends[axis][1])),
      ...(hasGyro && { gyroOffset: three((axis) => median(still.map(({ mean }) => mean[3 + axis])) || 0) }),
    };
  }

  /** Returns the windows in which the sensor lay still, and the approximate reading for 1 g. */
  private stillWindows(axes: number[]): { still: WindowStats[]; unit: number } {
    const all = this.windows.filter(({ mean }) => axes.every((axis) => Number.isFinite(mean[axis])));
    if (all.length === 0) return { still: [], unit: 1 };
    const unitOf = (some: WindowStats[]): number =>
      Math.max(0, ...axes.map((axis) => extreme(some, axis, 1).mean[axis] - extreme(some, axis, -1).mean[axis])) / 2;
    const noise = all.map(({ spread }) => spread).sort((a, b) => a - b)[Math.floor(all.length / 5)];
    const limit = Math.min(Math.max(STILL * unitOf(all), 2 * noise), NEVER_STILL * unitOf(all));
    const still = all.filter(({ spread }) => spread <= limit);
    return { still, unit: still.length > 0 ? unitOf(still) : 1 };
  }

  private close(): void {
    const { samples } = this;
    this.samples = [];
    if (samples.length < LEAST_SAMPLES) return;
    const average = (of: (values: number[]) => number): number =>
      samples.reduce((sum, { values }) => sum + of(values), 0) / samples.length;
    const mean = samples[0].values.map((_, axis) => average((values) => values[axis]));
    const variances = [0, 1, 2].map((axis) => average((values) => (values[axis] - mean[axis]) ** 2) || 0);
    this.windows.push({ mean, spread: Math.sqrt(Math.max(...variances)) });
  }
}
