import type { Seconds } from '../../../base/units.ts';
import type { Format } from '../../formats/format.ts';
import { describeUnknown, detectFormat, FORMATS, type FormatName } from '../../formats/registry.ts';
import type { SampleReader } from '../../reader.ts';
import { type Connection, DeviceSource } from '../device.ts';
import type { SerialConfig } from '../schema.ts';
import type { SourceHost } from '../source.ts';
import { openSerialLine, type SerialLine } from './serial-line.ts';
import { listPorts, type PortInfo } from './serial-ports.ts';

const WATCH_MS = 100;
/** If an open port has given no sample after this long, the user is told what to check. */
const ADVISE_AFTER_MS = 5000;
/**
 * A device that streams continuously is sent its start command again after this much silence, since it may have been
 * switched off.
 */
const SILENCE_MS = 1200;
/**
 * A Bluetooth port can stay open after its device has gone. It is reopened after this many unanswered start commands.
 */
const MAX_GREETINGS = 4;
/** How much of a stream is kept while its format is unknown. */
const MAX_UNREAD = 8192;
/** Format detection runs on every chunk up to this many bytes, and after that only at intervals. */
const ALWAYS_DETECT_BYTES = 1024;
const TRY_EVERY: Seconds = 0.2;

const formatOf = ({ format, senders, columns }: SerialConfig): FormatName | undefined =>
  format ?? (senders && 'osc') ?? (columns && 'table');

export class SerialSource extends DeviceSource {
  protected readonly title: string;
  protected format: FormatName | undefined;
  private triedAt: Seconds = -Infinity;
  private reader: SampleReader | undefined;
  /** The latest chunks, kept until the first sample for format detection and for error messages. */
  private unread: { chunk: Buffer; arrival: Seconds }[] | undefined;

  constructor(
    name: string,
    private readonly config: SerialConfig,
    host: SourceHost,
    private readonly ports: () => Promise<PortInfo[]> = listPorts,
  ) {
    super(name, host);
    this.title = `Serial port ${config.serialNumber ?? config.usb ?? config.path} (source "${name}")`;
    this.format = formatOf(config);
  }

  protected async connect(lost: (what?: string) => void): Promise<Connection> {
    this.unread = [];
    this.reader = undefined;
    this.triedAt = -Infinity;
    let [silentTicks, greetings, ticks] = [0, 0, 0];
    const data = (chunk: Buffer): void => {
      silentTicks = 0;
      greetings = 0;
      this.receive(chunk, this.host.now());
    };
    const line = await this.openFirst(await this.candidates(), (path) =>
      openSerialLine(path, this.config.baudRate, { data, lost }),
    );
    // Commands are sent only if the user named the format, since another kind of device might misinterpret them.
    if (this.config.format || this.config.init) this.greet(line);
    // Time is counted in timer ticks, so that a stall of this process is not mistaken for the device's silence.
    const watch = setInterval(() => {
      if (++ticks === ADVISE_AFTER_MS / WATCH_MS) this.advise();
      if (++silentTicks < SILENCE_MS / WATCH_MS || !this.known()?.streamsSteadily) return;
      silentTicks = 0;
      if (++greetings > MAX_GREETINGS && !this.unread) lost('has fallen silent. Check its battery and its range');
      else this.greet(line);
    }, WATCH_MS);
    return {
      close() {
        clearInterval(watch);
        return line.close();
      },
    };
  }

  private known(): Format | undefined {
    return this.format && FORMATS[this.format];
  }

  private greet(line: SerialLine): void {
    const greeting = this.config.init ?? this.known()?.greeting?.(this.config);
    if (greeting) line.write(greeting);
  }

  private async candidates(): Promise<string[]> {
    const { path, usb, serialNumber } = this.config;
    if (!usb && !serialNumber) return [path ?? ''];
    const ports = await this.ports();
    const matching = ports.filter(
      (port) => (!usb || port.usb === usb.toLowerCase()) && (!serialNumber || port.serialNumber === serialNumber),
    );
    if (matching.length === 0 && !path) throw new Error('no port matches. Plug the device in, or see `tutti devices`');
    return [...matching.map((port) => port.path), ...(path ? [path] : [])];
  }

  /** Opens the first port that is free. With two identical receivers, another source may be using the first. */
  private async openFirst(
    [path, ...others]: string[],
    open: (path: string) => Promise<SerialLine>,
  ): Promise<SerialLine> {
    return open(path).catch((error: unknown) =>
      others.length > 0 ? this.openFirst(others, open) : Promise.reject(error),
    );
  }

  private receive(chunk: Buffer, arrival: Seconds): void {
    const { unread } = this;
    unread?.push({ chunk, arrival });
    while (
      unread &&
      unread.length > 1 &&
      (unread.length > 1024 || this.unreadBytes() - unread[0].chunk.length > MAX_UNREAD)
    )
      unread.shift();
    const waiting = this.reader ? [{ chunk, arrival }] : [...(unread ?? [])];
    if (!this.reader) {
      // Limits the processor time spent on a port that sends unrecognised data.
      if (this.unreadBytes() > ALWAYS_DETECT_BYTES && arrival - this.triedAt < TRY_EVERY) return;
      this.triedAt = arrival;
      this.format = formatOf(this.config) ?? detectFormat(this.head());
      if (!this.format) return;
      this.reader = this.newReader(FORMATS[this.format], this.config);
    }
    for (const part of waiting) {
      if (!this.read(this.reader, part.chunk, part.arrival) || !this.unread) continue;
      this.fault.clear(`${this.title} is sending ${this.format}.`);
      this.unread = undefined;
    }
  }

  private unreadBytes(): number {
    return this.unread?.reduce((sum, { chunk }) => sum + chunk.length, 0) ?? 0;
  }

  private head(): Buffer {
    return Buffer.concat(this.unread?.map(({ chunk }) => chunk) ?? []);
  }

  private advise(): void {
    if (!this.unread || this.reader?.refusal) return;
    const head = this.head();
    const detected = detectFormat(head);
    if (head.length === 0) {
      const start = this.config.format ? '' : ' A WAX9 only starts when its format is given: --format wax9.';
      this.fault.raise(`${this.title} is open but silent. Switch the sensors on, and move them to wake them.${start}`);
    } else if (detected && detected !== this.format)
      this.fault.raise(`${this.title} is read as ${this.format}, but looks like ${detected}. Set that format.`);
    else this.fault.raise(`${this.title} sends no samples. Check its format and baud rate. ${describeUnknown(head)}`);
  }
}
