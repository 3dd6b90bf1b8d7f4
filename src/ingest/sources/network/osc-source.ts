import { excerpt } from '../../../base/problem.ts';
import type { UnknownAddress } from '../../../protocol/index.ts';
import type { Packet } from '../../formats/format.ts';
import { contentsOf } from '../../formats/osc/osc.ts';
import { type OscMessage, readOsc } from '../../formats/osc/packet.ts';
import { OscSenders } from '../../formats/osc/senders.ts';
import type { SampleReader } from '../../reader.ts';
import type { Connection } from '../device.ts';
import type { SourceHost, SourceStatus } from '../source.ts';
import { NetworkSource, plainAddress } from './network-source.ts';
import { listenForOsc, type Peer } from './osc-listener.ts';
import type { OscSourceConfig } from './schema.ts';

const MAX_UNKNOWN_ADDRESSES = 32;
const MAX_WAXREC_SENDERS = 64;
const NO_BYTES = new Uint8Array(0);

export class OscSource extends NetworkSource {
  protected readonly title: string;
  protected format = 'osc';
  private readonly senders: OscSenders;
  private readonly unknown = new Map<string, UnknownAddress>();
  /** One reader for each computer that runs waxrec, by its address. */
  private readonly readers = new Map<string, SampleReader>();
  private packets: Packet[] = [];

  constructor(
    name: string,
    private readonly config: OscSourceConfig,
    host: SourceHost,
  ) {
    super(name, config, host);
    this.title = `OSC source "${name}" on ${config.host}:${config.port}`;
    this.senders = new OscSenders(config);
  }

  override status(): SourceStatus {
    return { ...super.status(), unknown: [...this.unknown.values()] };
  }

  protected connect(lost: (what?: string) => void): Promise<Connection> {
    return listenForOsc(this.config, {
      packet: (bytes, from) => this.receive(bytes, from),
      broken: (reason) => this.tally.skip(reason),
      lost: () => lost('has lost the network'),
    });
  }

  private receive(bytes: Buffer, from: Peer): void {
    const origin = { address: plainAddress(from.address), port: from.port, arrival: this.host.now() };
    // ZIG SIM can send JSON instead of OSC. It starts with { or [.
    if (bytes[0] === 0x7b || bytes[0] === 0x5b) {
      const batch = this.readJson(bytes.toString());
      if (typeof batch !== 'string') this.hear(batch.observations, origin);
      return;
    }
    const messages = readOsc(bytes);
    if (!messages) this.tally.skip('a packet that is not OSC');
    const { packets, observations, unknown } = contentsOf(messages ?? [], this.senders, this.config);
    this.hear(observations, origin);
    const reader = packets.length > 0 ? this.readerFor(origin.address) : undefined;
    this.packets = packets;
    if (reader) this.read(reader, NO_BYTES, origin.arrival);
    for (const message of unknown) this.noteUnknown(message, origin.address);
  }

  private readerFor(address: string): SampleReader | undefined {
    if (!this.readers.has(address) && this.readers.size < MAX_WAXREC_SENDERS) {
      const reader = this.newReader(
        { decoder: (sink) => ({ write: () => this.packets.forEach(sink.packet), end: () => {} }) },
        { ...this.config, name: address },
      );
      this.readers.set(address, reader);
    }
    if (!this.readers.has(address))
      this.warnOnce(`over ${MAX_WAXREC_SENDERS} computers send waxrec's packets, and further ones are left out.`);
    return this.readers.get(address);
  }

  private noteUnknown({ address: fullAddress, args }: OscMessage, from: string): void {
    const address = fullAddress.slice(0, 128);
    const count = (this.unknown.get(address)?.count ?? 0) + 1;
    if (count === 1 && this.unknown.size >= MAX_UNKNOWN_ADDRESSES)
      return void this.warnOnce(
        `over ${MAX_UNKNOWN_ADDRESSES} unknown addresses have come, and further ones are not listed.`,
      );
    const values = args
      .slice(0, 64)
      .map((arg) => (typeof arg === 'string' ? arg.slice(0, 32) : Number.isFinite(arg) ? arg : null));
    this.unknown.set(address, { address, from, arguments: args.length, count, values });
    if (count === 1 && this.unknown.size <= 3 && this.tally.sensors.size === 0)
      this.warnOnce(
        `${from} sends ${excerpt(address)} with ${args.length} arguments, which Tutti does not know. Describe it under "senders".`,
      );
  }
}
