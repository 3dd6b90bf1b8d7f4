import { WorkerRpc } from '../base/worker-rpc.ts';
import { placeSensors } from '../features/core/placement.ts';
import type { DancersConfig } from '../features/schema.ts';
import { readTake } from '../ingest/files/take.ts';
import type { TakeOverview } from '../protocol/index.ts';
import { CueSpans, type Span } from '../report/cue-spans.ts';
import { Strip } from '../report/strip.ts';

const MAX_SENSORS = 256;
const MAX_DANCERS = 12;
const MAX_CACHED = 16;
/** In g per second. A take with less movement than this is drawn flat, so that its noise is not magnified. */
const MIN_FULL_SCALE = 5;

/**
 * How fast each dancer's acceleration changes over a take. Real features would look the same at this size, and take far
 * longer.
 */
export async function computeOverview(file: string, placed: DancersConfig): Promise<TakeOverview> {
  const sensors = new Map<string, { strip: Strip; time: number; values: number[] }>();
  const cues = new CueSpans();
  let duration = 0;
  for await (const batch of readTake([file]))
    for (const sample of batch) {
      const { sensor, time, values } = sample;
      cues.add(sample);
      duration = time;
      const last = sensors.get(sensor);
      if (Number.isNaN(values[0]) || (!last && sensors.size >= MAX_SENSORS)) continue;
      if (!last) sensors.set(sensor, { strip: new Strip(), time, values });
      else if (time > last.time) {
        const change = Math.hypot(values[0] - last.values[0], values[1] - last.values[1], values[2] - last.values[2]);
        last.strip.add(time, [change / Math.max(time - last.time, 0.005)]);
        last.time = time;
        last.values = values;
      }
    }
  const byDancer = new Map<string, number[]>();
  const placements = placeSensors([...sensors.keys()], placed);
  for (const [i, { strip }] of [...sensors.values()].entries()) {
    const before = byDancer.get(placements[i].dancer);
    const peaks = strip.columns(duration).map((column, at) => Math.max(column?.[0] ?? 0, before?.[at] ?? 0));
    byDancer.set(placements[i].dancer, peaks);
  }
  const fullScale = Math.max(MIN_FULL_SCALE, ...[...byDancer.values()].map((levels) => Math.max(...levels)));
  const dancers = [...byDancer]
    .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))
    .map(([name, levels], i) => ({
      name,
      levels: i < MAX_DANCERS ? levels.map((level) => Number(Math.sqrt(level / fullScale).toFixed(2))) : [],
    }));
  const timesOf = ([from, to]: Span): { from: number; to: number } => ({ from, to: Math.min(to, duration) });
  const scenes = [...cues.scenes].flatMap(([name, spans]) => spans.map((span) => ({ name, ...timesOf(span) })));
  return { duration, dancers, scenes: scenes.sort((a, b) => a.from - b.from), holds: cues.holds.map(timesOf) };
}

/** Computes overviews of takes on a separate thread, and caches them. */
export class TakeOverviews {
  private readonly thread = new WorkerRpc(true);
  private readonly cache = new Map<string, Promise<TakeOverview>>();

  /** @param version Any value that changes when the file does. */
  of(file: string, version: unknown, placed: DancersConfig): Promise<TakeOverview> {
    const key = JSON.stringify([file, version, placed]);
    const overview = this.cache.get(key) ?? this.thread.run(import.meta.url, computeOverview, [file, placed]);
    this.cache.set(key, overview);
    for (const old of [...this.cache.keys()].slice(0, -MAX_CACHED)) this.cache.delete(old);
    return overview;
  }

  close(): Promise<void> {
    return this.thread.close();
  }
}
