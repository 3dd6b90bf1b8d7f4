import { isDeepStrictEqual } from 'node:util';
import { sensorsConvertedBy } from '../ingest/physics/declared-units.ts';
import type { Config } from './schema.ts';

/** What differs between two configs. The parts of a running show act on this, and keep no config of their own to compare. */
export interface ConfigDiff {
  /** The top-level keys whose values differ. */
  sections: ReadonlySet<keyof Config>;
  /** The names of the sources that were added or removed, or that must restart with other settings. */
  sources: ReadonlySet<string>;
  /** The names of the outputs that were added, removed or changed. */
  outputs: ReadonlySet<string>;
}

const keysOfBoth = (a: object, b: object): Set<string> => new Set([...Object.keys(a), ...Object.keys(b)]);

function changedKeys<Value>(before: Record<string, Value>, after: Record<string, Value>): Set<string> {
  return new Set([...keysOfBoth(before, after)].filter((key) => !isDeepStrictEqual(before[key], after[key])));
}

export function diffConfigs(before: Config, after: Config): ConfigDiff {
  // Every source is told which sensors the calibration converts, so a change to that list restarts them all.
  const isConversionSame = isDeepStrictEqual(
    sensorsConvertedBy(before.calibration),
    sensorsConvertedBy(after.calibration),
  );
  return {
    sections: changedKeys<unknown>(before, after) as Set<keyof Config>,
    sources: isConversionSame ? changedKeys(before.sources, after.sources) : keysOfBoth(before.sources, after.sources),
    outputs: changedKeys(before.outputs, after.outputs),
  };
}
