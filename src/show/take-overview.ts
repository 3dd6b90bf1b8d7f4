import type { TakeOverview } from '../base/protocol-files.ts';
import { WorkerRpc } from '../base/worker-rpc.ts';
import { placeSensors } from '../features/core/placement.ts';
import type { DancersConfig } from '../features/schema.ts';
import { readTake } from '../ingest/files/take.ts';
import { Strip } from '../report/strip.ts';

const MAX_SENSORS = 256;
const MAX_DANCERS = 12;
const MAX_KEPT = 16;
/** In g a second. A take that is stiller than this is drawn flat, and not as its noise enlarged. */
const LEAST_TOP = 5;

/** How fast each dancer's acceleration changes. The features would tell no more at this size, and take far longer. */
export async function traceOutline(file: string, placed: DancersConfig): Promise<TakeOverview> {
  const sensors = new Map<string, { strip: Strip; time: number; values: number[] }>();
  let duration = 0;
  for await (const batch of readTake([file]))
    for (const { sensor, time, values } of batch) {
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
    const most = strip.columns(duration).map((column, at) => Math.max(column?.[0] ?? 0, before?.[at] ?? 0));
    byDancer.set(placements[i].dancer, most);
  }
  const top = Math.max(LEAST_TOP, ...[...byDancer.values()].map((levels) => Math.max(...levels)));
  const dancers = [...byDancer]
    .sort(([a], [b]) => a.localeCompare(b, 'en', { numeric: true }))
    .map(([name, levels], i) => ({
      name,
      levels: i < MAX_DANCERS ? levels.map((level) => Number(Math.sqrt(level / top).toFixed(2))) : [],
    }));
  return { duration, dancers };
}

/** The outlines of takes, each traced once, on a thread of their own. */
export class TakeOverviews {
  private readonly thread = new WorkerRpc(true);
  private readonly kept = new Map<string, Promise<TakeOverview>>();

  /** @param version Changes when the file does. */
  of(file: string, version: unknown, placed: DancersConfig): Promise<TakeOverview> {
    const key = JSON.stringify([file, version, placed]);
    const outline = this.kept.get(key) ?? this.thread.run(import.meta.url, traceOutline, [file, placed]);
    this.kept.set(key, outline);
    for (const old of [...this.kept.keys()].slice(0, -MAX_KEPT)) this.kept.delete(old);
    return outline;
  }

  close(): Promise<void> {
    return this.thread.close();
  }
}
