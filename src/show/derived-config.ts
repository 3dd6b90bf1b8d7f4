// What a live show adds to its config before it hands it to the engine and to the sources.
import { orderedEntries, orderedRecord } from '../base/key-order.ts';
import type { Config } from '../config/schema.ts';
import { sensorsConvertedBy } from '../ingest/physics/declared-units.ts';
import type { SourceConfig } from '../ingest/sources/schema.ts';

export const bufferMsOf = (source: SourceConfig): number => ('bufferMs' in source && source.bufferMs) || 0;

/** Lengthens the wait for late sensors by the longest delay that a source declares or adds. */
export function withLatencyAllowance(config: Config): Config {
  const delays = Object.values(config.sources).map((source) => (source.latencyMs ?? 0) + bufferMsOf(source));
  const delayMs = Math.max(0, ...delays);
  return { ...config, features: { ...config.features, maxWaitMs: config.features.maxWaitMs + delayMs } };
}

/** A sensor whose calibration converts its unit must not be converted on the way in as well. */
export function sourcesOf({ sources, calibration }: Config): Config['sources'] {
  const asWritten = sensorsConvertedBy(calibration);
  if (asWritten.length === 0) return sources;
  return orderedRecord(orderedEntries(sources).map(([name, source]) => [name, { ...source, asWritten }]));
}
