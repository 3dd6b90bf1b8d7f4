import type { Slot } from '../../base/units.ts';
import type { Names } from './paths.ts';
import type { Placement } from './placement.ts';

// A place says where one owner's features are in a table. A feature's slot is the place's `slot` plus its offset.

export interface SensorPlace extends Placement {
  id: string;
  /** Its `sensor`, `dancer` and `limb`, as spelt in paths. */
  names: Names;
  /** Its position in `Layout.sensors`, which is the order of joining. */
  index: number;
  /** Its dancer's position in `Layout.dancers`. */
  wearer: number;
  slot: Slot;
  /** The first slot of the `dancerLimb` features. */
  limbSlot: Slot;
  /** The first slot of its device's own columns, and their number. */
  columnSlot: Slot;
  columnCount: number;
}

export interface DancerPlace {
  name: string;
  /** The name as spelt in paths. */
  segment: string;
  index: number;
  slot: Slot;
  /** The name's number in `Layout.labels`. Unlike `index`, it stays the same when the cast changes. */
  label: number;
  sensors: SensorPlace[];
}

/** One limb across the whole ensemble. */
export interface LimbPlace {
  name: string;
  half: 'upper' | 'lower' | undefined;
  slot: Slot;
  /** The name's number in `Layout.labels`. */
  label: number;
  sensors: SensorPlace[];
}

export interface PairPlace {
  a: DancerPlace;
  b: DancerPlace;
  slot: Slot;
}
