import type { Log } from '../../base/problem.ts';
import type { Seconds } from '../../base/units.ts';
import type { Feature, Layout } from '../../features/core/layout.ts';
import type { OscType } from '../schema.ts';
import type { AddressedOutput, Outlet, OutputStatus, Value } from './output.ts';
import { RateLimit } from './rate-limit.ts';

/** A mapped value that has not changed is sent again this often, for a lost datagram or a patch opened late. */
const REPEAT: Seconds = 1;

interface Place<Address> {
  path: string;
  address: Address;
}

interface Mapped<Address> extends Place<Address> {
  value: Value | null;
  sent: Value | null;
  sentAt: Seconds;
}

/** Sends features and mapped values to addresses: lasting ones at a capped rate, newest only, and events at once. */
export abstract class Publisher<Address> implements AddressedOutput {
  /** Hears each message while someone watches the output. */
  tap: ((path: string, value: Value) => void) | undefined;
  private readonly pace: RateLimit;
  private readonly mapped = new Set<Mapped<Address>>();
  private published: (Place<Address> & { feature: Feature })[] = [];
  private events = new Map<Feature, Place<Address>>();
  private layout: Layout | undefined;
  /** Whether the receiver may have missed a change. */
  private hasMissed = false;

  constructor(
    private readonly publishing: { publish: string[]; rate?: number; steady?: boolean },
    private readonly log?: Log,
  ) {
    this.pace = new RateLimit(publishing.rate);
  }

  abstract open(): Promise<void>;
  abstract close(): Promise<void>;
  abstract status(): OutputStatus;

  /** Does once for an address whatever need not be done for each message. */
  protected abstract prepare(path: string, types?: OscType | OscType[]): Address;
  protected abstract add(address: Address, value: Value): void;
  /** Sends what has been added. */
  protected abstract send(): void;

  /** While it is not, lasting values are left out, and not queued. */
  protected isReady(): boolean {
    return true;
  }

  advise(message: string): void {
    this.log?.warn(message);
  }

  bind(layout: Layout): void {
    if (layout === this.layout) return;
    this.layout = layout;
    const all = layout
      .select(this.publishing.publish)
      .map((feature) => ({ feature, path: feature.path, address: this.prepare(feature.path) }));
    this.published = all.filter(({ feature }) => feature.kind !== 'event');
    this.events = new Map(all.flatMap((place) => (place.feature.kind === 'event' ? [[place.feature, place]] : [])));
  }

  event(feature: Feature, value: number): void {
    const place = this.events.get(feature);
    if (place) this.sendNow(place, value);
  }

  outlet(path: string, _kind: unknown, types?: OscType | OscType[]): Outlet {
    const mapped: Mapped<Address> = {
      path,
      address: this.prepare(path, types),
      value: null,
      sent: null,
      sentAt: -Infinity,
    };
    this.mapped.add(mapped);
    return {
      set: (value, isUrgent) => {
        mapped.value = value;
        if (!isUrgent || value === null || value === mapped.sent) return;
        mapped.sent = value;
        mapped.sentAt = Number.NaN;
        this.sendNow(mapped, value);
      },
      emit: (value) => this.sendNow(mapped, value),
      close: () => this.mapped.delete(mapped),
    };
  }

  flush(time: Seconds, values: Float64Array): void {
    if (!this.layout || !this.pace.isDue(time)) return;
    const repeatsAll = this.hasMissed || this.publishing.steady;
    this.hasMissed = !this.isReady();
    if (this.hasMissed) return;
    for (const mapped of this.mapped) {
      if (Number.isNaN(mapped.sentAt)) mapped.sentAt = time;
      const isNews = repeatsAll || mapped.value !== mapped.sent || time - mapped.sentAt >= REPEAT;
      mapped.sent = mapped.value;
      if (mapped.value === null || !isNews) continue;
      mapped.sentAt = time;
      this.put(mapped, mapped.value);
    }
    for (const place of this.published) {
      const value = this.layout.show(place.feature, values[place.feature.slot]);
      if (value !== null) this.put(place, value);
    }
    this.send();
  }

  private put({ path, address }: Place<Address>, value: Value): void {
    this.add(address, value);
    this.tap?.(path, value);
  }

  private sendNow(place: Place<Address>, value: Value): void {
    this.put(place, value);
    this.send();
  }
}
