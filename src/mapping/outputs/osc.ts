import type { Log } from '../../base/problem.ts';
import type { Seconds } from '../../base/units.ts';
import type { Sample } from '../../ingest/sample.ts';
import type { OscType } from '../scenes/schema.ts';
import { OscMessage, OscPacker } from './osc-packer.ts';
import type { OutputStatus, Value } from './output.ts';
import { Publisher } from './publisher.ts';
import type { OscConfig } from './schema.ts';
import { TcpSender } from './tcp.ts';
import { UdpSender } from './udp.ts';
import { WaxPackets, waxBundle } from './waxrec.ts';

export class OscOutput extends Publisher<OscMessage> {
  readonly sample: ((sample: Sample) => void) | undefined;
  private readonly sender: UdpSender | TcpSender;
  private readonly packer: OscPacker;
  private sent = 0;

  constructor(
    name: string,
    private readonly config: OscConfig,
    log: Log,
    now: () => Seconds,
  ) {
    super(config, log);
    const title = `OSC output "${name}"`;
    this.sender =
      config.transport === 'tcp'
        ? new TcpSender(title, config, log)
        : new UdpSender(title, config.host, config.port, log);
    const send = (packet: Buffer, messages: number): void => {
      if (this.sender.send(packet)) this.sent += messages;
    };
    this.packer = new OscPacker(config.bundle, send);
    if (config.samples)
      this.sample = new WaxPackets(
        now,
        (packet) => send(waxBundle(packet, config.timetag === true), packet.samples.length),
        (message) => log.info(`${title} ${message}`),
      ).push;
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

  protected override isReady(): boolean {
    return this.sender.isReady();
  }

  protected prepare(path: string, types?: OscType | OscType[]): OscMessage {
    return new OscMessage(path, [types ?? []].flat());
  }

  protected add(message: OscMessage, value: Value): void {
    this.packer.add(message.encodeValue(value));
  }

  protected send(): void {
    this.packer.flush();
  }
}
