import type { Seconds } from '../units.ts';
import type { DecodeOptions, Decoder, Format } from './formats/format.ts';
import type { Reading, Sample } from './sample.ts';
import { Tally } from './tally.ts';
import { Run } from './timing/run.ts';
import { Timeline } from './timing/timeline.ts';

export interface ReaderOptions extends DecodeOptions {
  /** The sensor's id where the format carries none. */
  name: string;
  /** Put before every sensor's id. */
  prefix?: string;
  /** Where to count samples and faults, if not in a new tally. */
  tally?: Tally;
  /** Hears what the user should know about how the input was read. */
  note?: (message: string) => void;
}

const MAX_ID = 64;

/** One stream of any format, from bytes to samples on one clock. */
export class SampleReader {
  readonly tally: Tally;
  private readonly decoder: Decoder;
  private readonly timeline: Timeline;
  private samples: Sample[] = [];
  private arrival: Seconds | undefined;
  /** Rows that arrive live are on their sender's clock, which all its sensors share. */
  private sender: { run: Run; origin: Seconds; latest: Seconds } | undefined;

  constructor(format: Format, options: ReaderOptions) {
    const { name, prefix = '', tally = new Tally(), note = () => {} } = options;
    const idOf = (sensor = name): string => prefix + sensor.slice(0, MAX_ID);
    this.tally = tally;
    this.timeline = new Timeline(tally);
    this.decoder = format.decoder(
      {
        packet: (packet) => this.timeline.push(idOf(packet.sensor), packet, this.arrival),
        row: (sensor, time, reading) => this.row(idOf(sensor), time, reading),
        skip: (reason) => tally.skip(reason),
        note,
      },
      options,
    );
  }

  /** @param arrival When a live chunk came, on the host's clock. A file has no such time. */
  write(chunk: Uint8Array, arrival?: Seconds): Sample[] {
    this.arrival = arrival;
    this.decoder.write(chunk);
    return this.take();
  }

  end(): Sample[] {
    this.decoder.end();
    this.timeline.end();
    return this.take();
  }

  private row(sensor: string, time: Seconds, { values, extras }: Reading): void {
    if (!this.tally.of(sensor)) return;
    this.samples.push({
      sensor,
      time: this.arrival === undefined ? time : this.onHost(time, this.arrival),
      values,
      extras,
    });
  }

  private onHost(time: Seconds, arrival: Seconds): Seconds {
    if (!this.sender || Math.abs(time - this.sender.latest) > 5)
      this.sender = { run: new Run('', 'latest'), origin: time, latest: time };
    const { run, origin } = this.sender;
    this.sender.latest = time;
    run.observe(time - origin, arrival);
    return Math.min(run.timeAt(time - origin), arrival);
  }

  private take(): Sample[] {
    const { samples } = this;
    this.samples = [];
    this.timeline.drain(samples);
    for (const { sensor } of samples) {
      const counts = this.tally.of(sensor);
      if (counts) counts.samples++;
    }
    return samples;
  }
}
