import type { Seconds } from '../../base/units.ts';

/** Decides which dancers get the costly features. Each sensor's `index` is its place in the order of joining. */
export type DancerFilter = (dancer: { sensors: readonly { id: string; index: number }[] }) => boolean;

/** The work that the caller lets the engine put off or leave out. The engine itself has no policy for overload. */
export interface WorkLimits {
  /** The dancers that get lag and tempo. Absent means all. A filter is applied again when it is replaced. */
  readonly dancerFilter?: DancerFilter;
  /** The least time between the last change of layout and the one that adds this sensor, among so many dancers. */
  joinDelay?(sensor: string, dancers: number): Seconds;
}
