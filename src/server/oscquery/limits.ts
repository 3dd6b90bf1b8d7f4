// A feature's own range is what ordinary dancing covers. OSCQuery's RANGE is a limit, to which Chataigne clamps values.
import type { Range } from '../../base/units.ts';
import type { Config } from '../../config/schema.ts';
import type { Feature } from '../../features/core/layout.ts';
import { templatesFor } from '../../features/lookup.ts';
import { INPUT } from '../../ingest/input.ts';

/** A quantity without a natural limit gets a range that is this many times its usual one. */
const HEADROOM = 100;
const LIMITS_BY_UNIT: Record<string, Range> = {
  beats: [0, 1_000_000],
  bpm: [0, 1000],
  degC: [-100, 200],
};

/** A range that holds every value of a numeric feature. Undefined for a sensor's own column, which may hold anything. */
export function limitsOf({ path, unit, range }: Feature, { features }: Config): Range | undefined {
  const [low, high] = range;
  if (path.startsWith(INPUT) || unit === 'deg') return range;
  if (unit === 'bpm' && !path.startsWith('/music/'))
    return [Math.min(low, features.tempo.range[0]), Math.max(high, features.tempo.range[1])];
  if (unit === '' && high === 1)
    return path.startsWith('/sensor/') && templatesFor(path).length === 0 ? undefined : range;
  return LIMITS_BY_UNIT[unit] ?? [HEADROOM * Math.min(low, 0), HEADROOM * high];
}
