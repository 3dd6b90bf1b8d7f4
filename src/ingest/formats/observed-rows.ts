import { MAX_SENSORS } from '../tally.ts';
import type { DecoderSink } from './format.ts';
import { Assembler, type Observation } from './observation.ts';
import type { DecodeOptions } from './options.ts';

export function groupBy<Item, Key>(items: readonly Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Assembles the observations from a file or port into rows for a decoder's sink. */
export class ObservedRows {
  private readonly devices = new Map<string | undefined, { assembler: Assembler; rows: number }>();

  constructor(
    private readonly sink: DecoderSink,
    private readonly options: DecodeOptions,
  ) {}

  take(observations: readonly Observation[]): void {
    const { sink, devices } = this;
    const { rate } = this.options;
    for (const { problem } of observations) if (problem) sink.note(problem);
    for (const [id, own] of groupBy(observations, (observation) => observation.id)) {
      const device = devices.get(id) ?? { assembler: new Assembler(sink.note), rows: 0 };
      if (devices.size < MAX_SENSORS) devices.set(id, device);
      device.assembler.take(own, (reading, time) => {
        if (time !== undefined) sink.row(id, time, reading);
        else if (rate) sink.row(id, device.rows++ / rate, reading);
        else if (sink.arrival !== undefined) sink.row(id, undefined, reading);
        else sink.refuse('its samples have no times. Give the sample rate with --rate.');
      });
    }
  }
}
