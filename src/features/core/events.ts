import type { Frame, Seconds } from '../../base/units.ts';
import { DANCER, DANCER_LIMB, SENSOR } from '../catalogue.ts';
import type { Feature, Layout, SensorPlace } from './layout.ts';
import { PerDancer } from './per-dancer.ts';

/** A landing reaches all of a dancer's sensors within this long, and is one hit. */
const ONE_HIT: Seconds = 0.07;

/** Sends events at once, and keeps each until the frame that it belongs to is run. */
export class Events {
  private waiting: { frame: Frame; path: string; value: number }[] = [];
  private readonly shown: number[] = [];
  private readonly lastHits = new PerDancer(() => [-Infinity, -Infinity, -Infinity]);

  constructor(private readonly send: (feature: Feature, value: number, time: Seconds) => void) {}

  raise(feature: Feature, value: number, frame: Frame, time: Seconds): void {
    this.waiting.push({ frame, path: feature.path, value });
    this.send(feature, value, time);
  }

  hit(layout: Layout, sensor: SensorPlace, strength: number, frame: Frame, time: Seconds): void {
    this.raise(layout.list.at(sensor.slot + SENSOR.hit), strength, frame, time);
    this.raise(layout.list.at(sensor.limbSlot + DANCER_LIMB.hit), strength, frame, time);
    // Several are remembered, as sensors that send in bursts report out of order.
    const dancer = layout.dancers[sensor.wearer];
    const recent = this.lastHits.of(dancer);
    if (recent.some((other) => Math.abs(time - other) < ONE_HIT)) return;
    recent.copyWithin(1, 0)[0] = time;
    this.raise(layout.list.at(dancer.slot + DANCER.hit), strength, frame, time);
  }

  /** Puts a frame's events into its table. */
  show(frame: Frame, table: Float64Array, layout: Layout): void {
    if (this.waiting.length === 0) return;
    for (const event of this.waiting) {
      const slot = event.frame <= frame ? layout.find(event.path)?.slot : undefined;
      if (slot === undefined) continue;
      table[slot] = event.value;
      this.shown.push(slot);
    }
    this.waiting = this.waiting.filter((event) => event.frame > frame);
  }

  clear(table: Float64Array): void {
    for (const slot of this.shown) table[slot] = Number.NaN;
    this.shown.length = 0;
  }
}
