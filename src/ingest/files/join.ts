import type { Seconds } from '../../base/units.ts';
import { groupBy } from '../formats/observed-rows.ts';
import { gravityFactorOf } from '../formats/table/column-units.ts';
import type { DeclaredUnits } from '../physics/declared-units.ts';
import type { UnitOptions } from '../physics/scale.ts';
import type { Sample } from '../sample.ts';

/** A reading further away in time than this is not used for interpolation. */
const MAX_DISTANCE: Seconds = 0.5;

/** Reads a stream of samples at any requested times, which must not decrease. */
export class SampleCursor {
  /** For each sensor, the samples that have not been passed yet. */
  private readonly queues = new Map<string, { samples: Sample[]; index: number }>();
  private firstBatch: Sample[] = [];
  private latest: Seconds = Number.NaN;
  private isDone = false;

  constructor(private readonly batches: AsyncGenerator<Sample[]>) {}

  async first(): Promise<Sample | undefined> {
    await this.readUpTo(-Infinity);
    return this.firstBatch[0];
  }

  /** Reads ahead until the given time is covered. */
  async readUpTo(time: Seconds): Promise<void> {
    while (!this.isDone && !(this.latest >= time + MAX_DISTANCE)) {
      const next = await this.batches.next();
      this.isDone = next.done === true;
      if (next.done) return;
      if (Number.isNaN(this.latest)) this.firstBatch = next.value;
      this.latest = next.value[next.value.length - 1].time;
      for (const [sensor, samples] of groupBy(next.value, ({ sensor }) => sensor)) {
        const queue = this.queues.get(sensor);
        this.queues.set(sensor, { samples: [...(queue?.samples.slice(queue.index) ?? []), ...samples], index: 0 });
      }
    }
  }

  /** Returns the interpolated value at the sample's time, or NaN if the stream has no reading near it. */
  valueAt({ sensor, time }: Sample, axis: number): number {
    const queue = this.queues.get(sensor);
    if (!queue) return Number.NaN;
    const { samples } = queue;
    while (samples[queue.index + 1]?.time <= time) queue.index++;
    const [before, after] = [samples[queue.index], samples[queue.index + 1]];
    if (Math.abs(time - before.time) > MAX_DISTANCE) return Number.NaN;
    const share = after && time > before.time ? (time - before.time) / (after.time - before.time) : 0;
    return share ? before.values[axis] + share * (after.values[axis] - before.values[axis]) : before.values[axis];
  }

  get units(): DeclaredUnits | undefined {
    return this.firstBatch[0]?.units;
  }

  async *rest(): AsyncGenerator<Sample[]> {
    yield this.firstBatch;
    yield* this.batches;
  }

  async close(): Promise<void> {
    await this.batches.return(undefined);
  }
}

/**
 * Yields the leading stream's samples, with gravity added and rotation interpolated from streams that have their own
 * times.
 */
export async function* joinStreams(
  lead: SampleCursor,
  gravity: SampleCursor | undefined,
  gyro: SampleCursor | undefined,
  start: Seconds,
  options: UnitOptions,
): AsyncGenerator<Sample[]> {
  const units = gyro && { ...lead.units, gyro: gyro.units?.gyro };
  const gravityFactor = gravityFactorOf(gravity?.units?.accel, lead.units?.accel, options);
  for await (const batch of lead.rest()) {
    for (const cursor of [gravity, gyro]) await cursor?.readUpTo(batch[batch.length - 1].time);
    for (const sample of batch) {
      for (let axis = 0; axis < 3; axis++) {
        if (gravity) sample.values[axis] += gravityFactor * gravity.valueAt(sample, axis);
        if (gyro) sample.values[3 + axis] = gyro.valueAt(sample, 3 + axis);
      }
      if (gravity) sample.part = undefined;
      if (gyro) sample.units = units;
      sample.time += start;
    }
    yield batch;
  }
}
