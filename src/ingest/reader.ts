import type { Seconds } from '../base/units.ts';
import type { Decoder, DecoderSink, Format, Packet, ReadSummary } from './formats/format.ts';
import type { DecodeOptions } from './formats/options.ts';
import { Ids } from './ids.ts';
import { PhysicalCheck } from './physics/check.ts';
import type { Reading, Sample } from './sample.ts';
import { MAX_SENSORS, Tally, TOO_MANY } from './tally.ts';
import { ArrivalClock } from './timing/arrival-clock.ts';
import { Gaps } from './timing/gaps.ts';
import { SenderClock } from './timing/sender-clock.ts';
import { Timeline } from './timing/timeline.ts';

export interface ReaderOptions extends DecodeOptions {
  /** The name of the file or source. It is the sensor's id if the format has none and `sensor` is not given. */
  name: string;
  sensor?: string;
  /** Put before every sensor's id. */
  prefix?: string;
  /** The tally in which to count samples and errors. The default is a new one. */
  tally?: Tally;
  /** Receives warnings about how the data was read. */
  note?: (message: string) => void;
  /** Leaves the values unconverted, for a caller that checks the units of several files together. */
  isPart?: boolean;
}

const MAX_NOTES = 16;

/** Wraps a warning callback so that each message is passed on once, up to a limit. */
export function warnOnce(note?: (message: string) => void): (message: string) => void {
  const told = new Set<string>();
  return (message) => {
    if (told.size > MAX_NOTES || told.has(message)) return;
    note?.(told.add(message).size > MAX_NOTES ? `after ${MAX_NOTES} warnings, further ones are not shown.` : message);
  };
}

/** Decodes one stream of any format, from bytes to samples on a common clock. */
export class SampleReader {
  readonly tally: Tally;
  readonly summary: ReadSummary = {};
  readonly check: PhysicalCheck | undefined;
  private refused: string | undefined;
  private readonly decoder: Decoder;
  private readonly timeline: Timeline;
  private readonly sink: DecoderSink & { arrival: Seconds | undefined };
  private rows: Sample[] = [];
  /** Rows that arrive live are on their sender's clock, which all its sensors share. */
  private readonly sender = new SenderClock();
  private readonly live = new Map<string, { arrivals: ArrivalClock; gaps: Gaps }>();

  constructor(format: Pick<Format, 'decoder'>, options: ReaderOptions) {
    const { sensor: name = options.name, prefix = '', tally = new Tally() } = options;
    const note = warnOnce(options.note);
    const ids = new Ids(note);
    const idOf = (sensor = name): string => prefix + ids.of(sensor);
    this.check = options.isPart || options.counts ? undefined : new PhysicalCheck(options, note);
    this.tally = tally;
    this.sink = {
      arrival: undefined,
      packet: (packet: Packet) => this.timeline.push(idOf(packet.sensor), packet, this.sink.arrival),
      row: (sensor, time, reading, logged) => this.row(idOf(sensor), time, reading, logged),
      skip: (reason) => tally.skip(reason),
      summarize: (summary) => void Object.assign(this.summary, summary),
      note,
      refuse: (message) => {
        this.refused ??= message;
      },
    };
    this.timeline = new Timeline(tally, this.sink);
    this.decoder = format.decoder(this.sink, options);
  }

  /** Why the data cannot be read without guessing, and which flag resolves it. */
  get refusal(): string | undefined {
    return this.refused ?? this.check?.refusal;
  }

  /** @param arrival The arrival time of a live chunk, on the host's clock. It is omitted for a file. */
  write(chunk: Uint8Array, arrival?: Seconds): Sample[] {
    this.sink.arrival = arrival;
    this.decoder.write(chunk);
    return this.take();
  }

  /** The remaining samples, in batches. */
  *finish(): Generator<Sample[]> {
    this.decoder.end();
    while (this.decoder.more?.()) yield this.take();
    this.timeline.end();
    yield this.take();
    if (this.check) yield this.check.end();
  }

  end(): Sample[] {
    return [...this.finish()].flat();
  }

  private row(
    sensor: string,
    stamp: Seconds | undefined,
    { values, extras, cut, part, units }: Reading,
    logged: Seconds | undefined,
  ): void {
    const { arrival } = this.sink;
    const counts = this.tally.of(sensor);
    if (!counts) this.sink.note(`${TOO_MANY}.`);
    if (!counts || (stamp === undefined && arrival === undefined)) return;
    let time = stamp ?? Number.NaN;
    if (arrival !== undefined) {
      const line = this.live.get(sensor) ?? { arrivals: new ArrivalClock(), gaps: new Gaps() };
      if (this.live.size < MAX_SENSORS) this.live.set(sensor, line);
      counts.clock = stamp === undefined ? 'arrival' : 'device';
      if (stamp === undefined) time = line.arrivals.timeOf(arrival);
      else counts.lost += line.gaps.push(stamp);
    }
    const sample = { sensor, time, values, extras, cut, part, units };
    if (logged !== undefined && this.sink.arrival === undefined) this.timeline.pushLogged(sample, logged);
    else {
      counts.samples++;
      this.rows.push(sample);
    }
  }

  private take(): Sample[] {
    const { rows: samples, sender } = this;
    const { arrival } = this.sink;
    this.rows = [];
    if (arrival !== undefined && samples.length > 0) {
      sender.observe(samples[samples.length - 1].time, arrival);
      for (const sample of samples) sample.time = Math.min(sender.hostTime(sample.time), arrival);
    }
    const rows = samples.length;
    this.timeline.drain(samples);
    for (let i = rows; i < samples.length; i++) {
      const counts = this.tally.of(samples[i].sensor);
      if (counts) counts.samples++;
    }
    if (arrival !== undefined) this.tally.updateLoss(arrival);
    return this.check?.push(samples, arrival !== undefined) ?? samples;
  }
}
