import { Fault, messageOf } from '../../problem.ts';
import type { Seconds } from '../../units.ts';
import type { Format } from '../formats/format.ts';
import { describeUnknown, detectFormat, FORMATS, type FormatName } from '../formats/registry.ts';
import { SampleReader } from '../reader.ts';
import type { SerialConfig } from '../schema.ts';
import { type SensorCounts, Tally } from '../tally.ts';
import { openSerialLine, type SerialLine } from './serial-line.ts';
import type { Source, SourceHost, SourceStatus } from './source.ts';

const RETRY_MS = 500;
/** An open port that has given no sample by now gets a word of advice. */
const PATIENCE_MS = 5000;
/** How much of a stream is kept while its format is unknown. */
const MAX_UNREAD = 4096;

/** A serial port that is waited for, and opened again whenever it comes back. */
export class SerialSource implements Source {
  private readonly tally = new Tally();
  private readonly fault: Fault;
  private format: FormatName | undefined;
  private line: SerialLine | undefined;
  private reader: SampleReader | undefined;
  /** The latest chunks, up to the first sample: for detection, and to tell the user what came. */
  private unread: { chunk: Buffer; arrival: Seconds }[] | undefined;
  private timer: NodeJS.Timeout | undefined;
  private opening: Promise<void> | undefined;
  private stopped = false;

  constructor(
    private readonly name: string,
    private readonly config: SerialConfig,
    private readonly host: SourceHost,
  ) {
    this.fault = new Fault(host.log);
    this.format = config.format;
  }

  start(): void {
    this.opening = this.open();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    await this.opening;
    clearTimeout(this.timer);
    await this.line?.close();
    this.line = undefined;
  }

  status(): SourceStatus {
    const state = this.stopped ? 'ended' : this.line ? 'running' : 'waiting';
    return { state, problem: this.fault.message, format: this.format, skipped: this.tally.skipped };
  }

  countsOf(sensor: string): SensorCounts | undefined {
    return this.tally.sensors.get(sensor);
  }

  private get title(): string {
    return `Serial port ${this.config.path} (source "${this.name}")`;
  }

  private async open(): Promise<void> {
    const { path, baudRate, format } = this.config;
    this.unread = [];
    this.reader = undefined;
    try {
      this.line = await openSerialLine(path, baudRate, {
        data: (chunk) => this.receive(chunk, this.host.now()),
        lost: () => this.retry(`${this.title} has gone. Plug it in again`),
      });
    } catch (error) {
      // After an unplugging, the port's absence is no news.
      return this.retry(`${this.title} did not open: ${messageOf(error)}`, this.fault.message?.includes('has gone'));
    }
    this.fault.clear(`${this.title} is open.`);
    // Only a device that was named is spoken to: another kind might take the words for a command.
    const { greeting }: Partial<Format> = format ? FORMATS[format] : {};
    if (greeting) this.line.write(greeting);
    this.timer = setTimeout(() => this.advise(), PATIENCE_MS);
  }

  private retry(problem: string, known = false): void {
    this.line = undefined;
    clearTimeout(this.timer);
    if (this.stopped) return;
    if (!known) this.fault.raise(`${problem}. Tutti keeps trying, and the rest runs.`);
    this.timer = setTimeout(() => this.start(), RETRY_MS);
  }

  private receive(chunk: Buffer, arrival: Seconds): void {
    const { unread } = this;
    unread?.push({ chunk, arrival });
    while (unread && unread.length > 1 && this.head().length - unread[0].chunk.length > MAX_UNREAD) unread.shift();
    if (this.reader) {
      this.read(this.reader, chunk, arrival);
      return;
    }

    this.format = this.config.format ?? detectFormat(this.head());
    if (!this.format) return;
    const note = (message: string): void => this.host.log.warn(`${this.title}: ${message}`);
    const reader = new SampleReader(FORMATS[this.format], { ...this.config, name: this.name, tally: this.tally, note });
    this.reader = reader;
    for (const early of unread ?? []) this.read(reader, early.chunk, early.arrival);
  }

  private read(reader: SampleReader, chunk: Buffer, arrival: Seconds): void {
    const samples = reader.write(chunk, arrival);
    if (samples.length === 0) return;
    if (this.unread) this.fault.clear(`${this.title} is sending ${this.format}.`);
    this.unread = undefined;
    this.host.deliver(this, samples);
  }

  private head(): Buffer {
    return Buffer.concat(this.unread?.map(({ chunk }) => chunk) ?? []);
  }

  private advise(): void {
    if (!this.unread) return;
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
