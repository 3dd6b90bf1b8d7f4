import { Fault, messageOf } from '../../base/problem.ts';
import type { Format } from '../formats/format.ts';
import { type ReaderOptions, SampleReader } from '../reader.ts';
import { type SensorCounts, Tally } from '../tally.ts';
import type { Source, SourceHost, SourceStatus } from './source.ts';

const RETRY_MS = 500;

export interface Connection {
  close(): Promise<void>;
}

/** A source that keeps trying until its device is available, and reconnects whenever the device comes back. */
export abstract class DeviceSource implements Source {
  protected readonly tally = new Tally((reason) =>
    this.host.log.warn(`${this.title}: some input is left out, and counted as skipped. The first: ${reason}.`),
  );
  protected readonly fault: Fault;
  protected abstract readonly title: string;
  protected abstract format: string | undefined;
  private connection: Connection | undefined;
  private timer: NodeJS.Timeout | undefined;
  private opening: Promise<void> | undefined;
  private stopped = false;
  private wasLost = false;

  constructor(
    protected readonly name: string,
    protected readonly host: SourceHost,
  ) {
    this.fault = new Fault(host.log);
  }

  /**
   * Opens the connection, or throws an error that names the cause and the fix.
   * @param lost Call this when the device has disconnected. The connection is then closed.
   */
  protected abstract connect(lost: (reason?: string) => void): Promise<Connection>;

  start(): void {
    this.opening = this.open();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    clearTimeout(this.timer);
    await this.opening;
    const { connection } = this;
    this.connection = undefined;
    await connection?.close();
  }

  status(): SourceStatus {
    const state = this.stopped ? 'ended' : this.connection ? 'running' : 'waiting';
    return { state, problem: this.fault.message, format: this.format, skipped: this.tally.skipped };
  }

  countsOf(sensor: string): SensorCounts | undefined {
    return this.tally.sensors.get(sensor);
  }

  protected newReader(format: Pick<Format, 'decoder'>, options: Partial<ReaderOptions>): SampleReader {
    const note = (message: string): void => this.host.log.warn(`${this.title}: ${message}`);
    return new SampleReader(format, { ...options, name: options.name ?? this.name, tally: this.tally, note });
  }

  /** Returns whether the bytes gave samples. */
  protected read(reader: SampleReader, chunk: Uint8Array, arrival = this.host.now()): boolean {
    const samples = reader.write(chunk, arrival);
    if (reader.refusal) this.fault.raise(`${this.title}: ${reader.refusal}`);
    if (samples.length > 0) this.host.deliver(this, samples);
    return samples.length > 0;
  }

  private async open(): Promise<void> {
    let connection: Connection | undefined;
    let lossReason: string | undefined;
    const lost = (reason = 'has gone. Plug it in again'): void => {
      lossReason ??= reason;
      if (!connection || this.connection !== connection) return;
      this.connection = undefined;
      this.wasLost = true;
      this.warn(reason);
      this.opening = connection.close().then(this.retry, this.retry);
    };
    try {
      connection = await this.connect(lost);
    } catch (error) {
      // The disconnection has been reported already, so failed attempts to reconnect are not.
      if (!this.wasLost) this.warn(`did not open: ${messageOf(error)}`);
      return this.retry();
    }
    this.connection = connection;
    this.wasLost = false;
    this.fault.clear(`${this.title} is open.`);
    if (lossReason) lost(lossReason);
  }

  private warn(reason: string): void {
    if (!this.stopped) this.fault.raise(`${this.title} ${reason}. Tutti keeps trying, and the rest runs.`);
  }

  private readonly retry = (): void => {
    if (!this.stopped) this.timer = setTimeout(() => this.start(), RETRY_MS);
  };
}
