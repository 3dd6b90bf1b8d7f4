import type { Seconds } from '../base/units.ts';
import type { DeclaredUnits } from './physics/declared-units.ts';

export const AXES = ['ax', 'ay', 'az', 'gx', 'gy', 'gz'] as const;

/** The most extra values that one sensor can have. */
export const MAX_EXTRAS = 64;

/** What a sensor measured at one instant. */
export interface Reading {
  /** One value for each of `AXES`: acceleration in g, rotation in deg/s, NaN where the device has no such axis. */
  values: number[];
  /** Further measurements by name, such as `mx` or `battery`. */
  extras?: Record<string, number>;
  /** The movement does not continue from this sensor's previous reading, as where a loop restarts. */
  cut?: boolean;
  /** Set if the acceleration excludes gravity (`linear`) or is only gravity. */
  part?: 'linear' | 'gravity';
  /** The declared units of `values`, which are unconverted until they pass the physical check. */
  units?: DeclaredUnits;
}

/** A reading with its sensor, on the clock that all sensors share. */
export interface Sample extends Reading {
  sensor: string;
  time: Seconds;
  /** The device's sequence number for this sample, and whether it is the first new sample in its packet. */
  index?: number;
  opensPacket?: boolean;
}

export const accelerationOnly = (x: number, y: number, z: number): Reading => ({
  values: [x, y, z, Number.NaN, Number.NaN, Number.NaN],
});
