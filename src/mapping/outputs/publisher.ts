import type { Log } from '../../base/problem.ts';
import type { Seconds } from '../../base/units.ts';
import type { Feature, Layout } from '../../features/core/layout.ts';
import type { OscType } from '../scenes/schema.ts';
import type { AddressedOutput, Outlet, OutputStatus, Value } from './output.ts';
import { RateLimit } from './rate-limit.ts';

/** A mapped value that has not changed is sent again this often, for a lost datagram or a patch opened late. */
const REPEAT_INTERVAL: Seconds = 1;

interface Destination<Address> {
  path: string;
  address: Address;
}

interface MappedValue<Address> extends Destination<Address> {
  value: Value | null;
  sent: Value | null;
  sentAt: Seconds;
}

/** Sends features and mapped values to addresses. Continuous values are rate limited, and events are sent at once. */
export abstract class Publisher<Address> implements AddressedOutput {
  /** Receives each message while the dashboard watches this output. */
  private tap: ((path: string, value: Value) => void) | undefined;
  private readonly rateLimit: RateLimit;
  private readonly mapped = new Set<MappedValue<Address>>();
  private published: (Destination<Address> & { feature: Feature })[] = [];
  private events = new Map<Feature, Destination<Address>>();
  private layout: Layout | undefined;
  /** Whether the receiver may have missed a change. */
  private hasMissed = false;

  constructor(
    private readonly publishing: { publish: string[]; rate?: number; steady?: boolean },
    private readonly log?: Log,
  ) {
    this.rateLimit = new RateLimit(publishing.rate);
  }

  abstract open(): Promise<void>;
  abstract close(): Promise<void>;
  abstract status(): OutputStatus;

  /** Precomputes the form of an address that `add` needs, so that this is not done for each message. */
  protected abstract prepare(path: string, types?: OscType | OscType[]): Address;
  protected abstract add(address: Address, value: Value): void;
  /** Sends what has been added. */
  protected abstract send(): void;

  /** While this is false, continuous values are skipped instead of queued. */
  protected isReady(): boolean {
    return true;
  }

  watchMessages(listener: ((path: string, value: Value) => void) | undefined): void {
    this.tap = listener;
  }

  warn(message: string): void {
    this.log?.warn(message);
  }

  bind(layout: Layout): void {
    if (layout === this.layout) return;
    this.layout = layout;
    const all = layout
      .select(this.publishing.publish)
      .map((feature) => ({ feature, path: feature.path, address: this.prepare(feature.path) }));
    this.published = all.filter(({ feature }) => feature.kind !== 'event');
    this.events = new Map(
      all.flatMap((destination) => (destination.feature.kind === 'event' ? [[destination.feature, destination]] : [])),
    );
  }

  event(feature: Feature, value: number): void {
    const destination = this.events.get(feature);
    if (destination) this.sendNow(destination, value);
  }

  outlet(path: string, _kind: unknown, types?: OscType | OscType[]): Outlet {
    const mapped: MappedValue<Address> = {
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
      finish: (value) => {
        mapped.value = mapped.sent = null;
        this.sendNow(mapped, value);
      },
      emit: (value) => this.sendNow(mapped, value),
      close: () => this.mapped.delete(mapped),
    };
  }

  flush(time: Seconds, values: Float64Array): void {
    if (!this.layout || !this.rateLimit.isDue(time)) return;
    const repeatsAll = this.hasMissed || this.publishing.steady;
    this.hasMissed = !this.isReady();
    if (this.hasMissed) return;
    for (const mapped of this.mapped) {
      if (Number.isNaN(mapped.sentAt)) mapped.sentAt = time;
      const isDue = repeatsAll || mapped.value !== mapped.sent || time - mapped.sentAt >= REPEAT_INTERVAL;
      mapped.sent = mapped.value;
      if (mapped.value === null || !isDue) continue;
      mapped.sentAt = time;
      this.addAndNotify(mapped, mapped.value);
    }
    for (const destination of this.published) {
      const value = this.layout.show(destination.feature, values[destination.feature.slot]);
      if (value !== null) this.addAndNotify(destination, value);
    }
    this.send();
  }

  private addAndNotify({ path, address }: Destination<Address>, value: Value): void {
    this.add(address, value);
    this.tap?.(path, value);
  }

  private sendNow(destination: Destination<Address>, value: Value): void {
    this.addAndNotify(destination, value);
    this.send();
  }
}
