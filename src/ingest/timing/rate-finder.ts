import { closest, type Hertz, type Seconds } from '../../base/units.ts';
import type { RateChoice } from '../formats/format.ts';
import { type ReceivedPacket, unwrap } from './sequencer.ts';

/** The rate is first measured over the shorter time, and then repeatedly over the longer. */
const FIRST: Seconds = 1;
const LATER: Seconds = 4;
const MAX_HELD = 5000;
/** A pause this long means that the device slept, so it is left out of the measurement. */
const PAUSE: Seconds = 1.5;

export interface RateListener {
  rated(received: ReceivedPacket): void;
  /** Called when there are no arrival times to measure. Returns the rate to assume, if any. */
  untimed(choice: RateChoice): Hertz | undefined;
}

/**
 * Measures the rate of a device whose packets do not state it, from how fast its counter rises. Packets are buffered
 * until then.
 */
export class RateFinder {
  private rate: Hertz | undefined;
  /** The previous measurement. It takes two equal measurements in a row to change the rate. */
  private candidate: Hertz | undefined;
  private readonly held: ReceivedPacket[] = [];
  private marks: { arrival: Seconds; count: number }[] = [];
  private lastEnd = 0;

  constructor(
    private readonly choice: RateChoice,
    private readonly listener: RateListener,
  ) {}

  push(received: ReceivedPacket): void {
    this.held.push(received);
    if (received.arrival === undefined) this.rate ??= this.listener.untimed(this.choice);
    else this.measure(received, received.arrival);
    if (this.rate) this.release(this.rate);
    else if (this.held.length > MAX_HELD) this.held.shift();
  }

  end(): void {
    const rate = this.held.length > 0 && (this.spacing() ?? this.slope() ?? this.listener.untimed(this.choice));
    if (rate) this.release(rate);
  }

  private release(rate: Hertz): void {
    for (const received of this.held.splice(0))
      this.listener.rated({ ...received, packet: { ...received.packet, clock: { rate } } });
  }

  private measure({ packet }: ReceivedPacket, arrival: Seconds): void {
    const last = this.marks.at(-1);
    const end = packet.sequence + packet.readings.length;
    const step = unwrap(end - this.lastEnd, packet.sequenceWrap);
    this.lastEnd = end;
    if (last && Math.abs(arrival - last.arrival) > PAUSE) this.marks = [];
    // Of packets that arrived together, as in a backlog, only the newest gives the time.
    else if (last && arrival - last.arrival < 0.004) this.marks.pop();
    this.marks.push({ arrival, count: (last?.count ?? 0) + step });
    if (this.marks.length < 4 || arrival - this.marks[0].arrival < (this.rate ? LATER : FIRST)) return;
    const found = this.slope();
    if (!this.rate || found === this.candidate) this.rate = found ?? this.rate;
    this.candidate = found;
    this.marks = [];
  }

  /**
   * Returns the median slope between marks a third of the window apart, which a restart or a late packet does not
   * affect.
   */
  private slope(): Hertz | undefined {
    const { marks } = this;
    const apart = Math.ceil(marks.length / 3);
    const slopes = marks
      .slice(apart)
      .map(({ arrival, count }, i) => (count - marks[i].count) / (arrival - marks[i].arrival));
    const rising = slopes.filter((slope) => slope > 0 && slope < Infinity).sort((a, b) => a - b);
    return rising.length > 0 ? closest(rising[rising.length >> 1], this.choice.rates) : undefined;
  }

  private spacing(): Hertz | undefined {
    const period = this.held.find(({ packet }) => packet.period)?.packet.period;
    return period ? closest(1 / period, this.choice.rates) : undefined;
  }
}
