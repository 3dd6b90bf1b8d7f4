import type { Feature, Layout } from '../../features/layout.ts';
import type { Log } from '../../problem.ts';
import type { Seconds } from '../../units.ts';
import type { OscConfig } from '../schema.ts';
import { OscMessage, OscPacker } from './osc-packer.ts';
import type { AddressedOutput, Outlet, OutputStatus, Value } from './output.ts';
import { Pace } from './pace.ts';
import { UdpSender } from './udp.ts';

/** A mapped value that has not changed is sent again this often, for a lost datagram or a patch opened late. */
const REPEAT: Seconds = 1;

interface Mapped {
  message: OscMessage;
  value: Value | null;
  sent: Value | null;
  sentAt: Seconds;
}

export class OscOutput implements AddressedOutput {
  private readonly sender: UdpSender;
  private readonly packer: OscPacker;
  private readonly pace: Pace;
  private readonly mapped = new Map<string, Mapped>();
  private published: { feature: Feature; message: OscMessage }[] = [];
  private events = new Map<Feature, OscMessage>();
  private layout: Layout | undefined;
  private sent = 0;

  constructor(
    name: string,
    private readonly config: OscConfig,
    log: Log,
  ) {
    this.sender = new UdpSender(`OSC output "${name}"`, config.host, config.port, log);
    this.pace = new Pace(config.rate);
    this.packer = new OscPacker(config.bundle, (datagram, messages) => {
      if (this.sender.send(datagram)) this.sent += messages;
    });
  }

  open(): Promise<void> {
    return this.sender.open();
  }

  close(): Promise<void> {
    return this.sender.close();
  }

  status(): OutputStatus {
    const { sender, config, sent } = this;
    const state = sender.isOpen ? 'open' : 'waiting';
    return { state, target: `${config.host}:${config.port}`, problem: sender.fault.message, sent };
  }

  bind(layout: Layout): void {
    this.layout = layout;
    const all = layout
      .select(this.config.publish)
      .map((feature) => ({ feature, message: new OscMessage(feature.path) }));
    this.published = all.filter(({ feature }) => feature.kind !== 'event');
    this.events = new Map(
      all.filter(({ feature }) => feature.kind === 'event').map(({ feature, message }) => [feature, message]),
    );
  }

  event(feature: Feature, value: number): void {
    const message = this.events.get(feature);
    if (!message) return;
    this.packer.add(message.with(value));
    this.packer.flush();
  }

  outlet(address: string): Outlet {
    const mapped = this.mapped.get(address) ?? { message: new OscMessage(address), value: null, sent: null, sentAt: 0 };
    this.mapped.set(address, mapped);
    return {
      set: (value) => {
        mapped.value = value;
      },
      emit: (value) => {
        this.packer.add(mapped.message.with(value));
        this.packer.flush();
      },
    };
  }

  flush(time: Seconds, values: Float64Array): void {
    if (!this.layout || !this.pace.isDue(time)) return;
    for (const mapped of this.mapped.values()) {
      const isNews = mapped.value !== mapped.sent || time - mapped.sentAt >= REPEAT;
      mapped.sent = mapped.value;
      if (mapped.value === null || !isNews) continue;
      mapped.sentAt = time;
      this.packer.add(mapped.message.with(mapped.value));
    }
    for (const { feature, message } of this.published) {
      const value = this.layout.show(feature, values[feature.slot]);
      if (value !== null) this.packer.add(message.with(value));
    }
    this.packer.flush();
  }
}
