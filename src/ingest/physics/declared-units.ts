/** The unit that one vector is declared or assumed to have, before its values are checked. */
export interface DeclaredUnit {
  /** The factor that converts its values to g or deg/s. Undefined if the unit is unknown. */
  factor?: number;
  /**
   * A unit from the user, from the data or from what is known of its maker is kept, with a warning if it looks wrong.
   * An assumed one may be corrected.
   */
  origin: 'user' | 'stated' | 'maker' | 'assumed';
  /** The vector's name in the file, for messages. */
  title?: string;
  /** It has Core Motion's sign: face up, z reads -1 g. */
  isInverted?: boolean;
  /** It belongs to a sender that the config describes, so the source's unit options do not apply. */
  isDescribed?: boolean;
}

export interface DeclaredUnits {
  accel?: DeclaredUnit;
  gyro?: DeclaredUnit;
  /** The file is a Tutti recording, which must open whatever values it holds. */
  isTuttiRecording?: boolean;
}

export const stated = (factor: number): DeclaredUnit => ({ factor, origin: 'stated' });
export const assumed = (factor: number): DeclaredUnit => ({ factor, origin: 'assumed' });

/** Lists the sensors whose calibration also converts their unit, as a calibration for raw counts does. */
export const sensorsConvertedBy = (calibration: Record<string, { slope: number[]; gyroSlope: number[] }>): string[] =>
  Object.keys(calibration).filter((id) =>
    [...calibration[id].slope, ...calibration[id].gyroSlope].some((slope) => Math.abs(Math.log2(Math.abs(slope))) > 1),
  );
