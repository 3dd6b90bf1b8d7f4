import type { Seconds } from '../../base/units.ts';
import type { Config } from '../../config/schema.ts';
import type { Engine } from '../../engine/engine.ts';
import type { Source } from '../../ingest/sources/source.ts';
import type { SensorRegistry } from '../sensor-registry.ts';
import type { Cast } from './cast.ts';

/** What the cast's reports need of the show. */
export interface CastHost {
  readonly cast: Cast;
  readonly config: Config;
  readonly engine: Engine;
  readonly sensors: SensorRegistry;
  readonly sources: ReadonlyMap<string, Source>;
  now(): Seconds;
}
