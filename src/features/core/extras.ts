import type { Seconds } from '../../base/units.ts';
import { Proximity, proximityName } from '../modules/groups/proximity.ts';

const MAX_EXTRAS = 64;

/** What a sensor measures besides movement, and what is worked out from that. Each is held until its next value. */
export class Extras {
  readonly names: string[] = [];
  readonly values: number[] = [];
  private readonly known = new Map<string, { index: number; near?: Proximity }>();

  constructor(private readonly sensor: string) {}

  /** Returns whether a new one has appeared. */
  set(extras: Record<string, number>, interval: Seconds): boolean {
    const { length } = this.names;
    for (const name in extras) {
      const entry = this.known.get(name) ?? this.add(name);
      if (!entry) continue;
      const value = Math.abs(extras[name]) < 1e30 ? extras[name] : Number.NaN;
      this.values[entry.index] = value;
      if (entry.near) this.values[entry.index + 1] = entry.near.push(value, interval);
    }
    return this.names.length > length;
  }

  add(name: string): { index: number; near?: Proximity } | undefined {
    if (this.names.length >= MAX_EXTRAS) return undefined;
    const derived = proximityName(this.sensor, name);
    const entry = { index: this.names.length, near: derived ? new Proximity() : undefined };
    this.names.push(name, ...(derived ? [derived] : []));
    this.known.set(name, entry);
    return entry;
  }
}
