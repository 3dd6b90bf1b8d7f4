/** What is said of a vector's unit, before the movement has been heard. */
export interface Claim {
  /** What turns its values into g or deg/s. Nothing where nobody has said. */
  factor?: number;
  /** What the user or the input states is kept, with a warning if it is false. A custom gives way to the facts. */
  by: 'user' | 'input' | 'custom';
  /** What the input calls it. */
  title?: string;
  /** It has Core Motion's sign: face up, z reads -1 g. */
  isTurned?: boolean;
  /** It is a described sender's, which does not take the source's unit. */
  isDescribed?: boolean;
}

export interface Claims {
  accel?: Claim;
  gyro?: Claim;
  /** It is a recording of Tutti's own, which opens whatever is in it. */
  isKept?: boolean;
}

export const stated = (factor: number): Claim => ({ factor, by: 'input' });
export const usual = (factor: number): Claim => ({ factor, by: 'custom' });

/** The sensors whose calibration changes their unit, as one that was made for raw readings does. */
export const sensorsConvertedBy = (calibration: Record<string, { slope: number[]; gyroSlope: number[] }>): string[] =>
  Object.keys(calibration).filter((id) =>
    [...calibration[id].slope, ...calibration[id].gyroSlope].some((slope) => Math.abs(Math.log2(Math.abs(slope))) > 1),
  );
