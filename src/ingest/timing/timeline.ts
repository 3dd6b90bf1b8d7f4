import type { Hertz, Seconds } from '../../base/units.ts';
import type { DecoderSink, Packet, RateChoice } from '../formats/format.ts';
import type { Sample } from '../sample.ts';
import type { Tally } from '../tally.ts';
import { ClockSegment } from './clock-segment.ts';
import { LossFinder } from './loss-finder.ts';
import { RateFinder } from './rate-finder.ts';
import { SenderClock } from './sender-clock.ts';
import { type Burst, type ReceivedPacket, Sequencer } from './sequencer.ts';
import { WallClock } from './wall-clock.ts';

/** In a file, times are assigned this long after their packets are read, so that the fit includes later packets. */
const LOOKAHEAD: Seconds = 30;
const LOG_LOOKAHEAD: Seconds = 60;
/** When a capture's reference sensor has been silent this long, another sensor becomes the reference. */
const HANDOVER: Seconds = 1;
/**
 * A capture does not show how long a single device slept. This gap is long enough to prevent interpolation across it.
 */
const RESTART_GAP: Seconds = 0.5;

/**
 * The steps that one sensor's packets pass through. The first two apply only to devices with no stated rate or no
 * counter.
 */
interface SensorTiming {
  rate?: RateFinder;
  loss: LossFinder;
  sequencer: Sequencer;
  segment?: ClockSegment;
}

/**
 * Puts the packets of one stream on a common clock.
 *
 * A live stream is fitted to the packets' arrival times on the host's clock, and a log to its logged times. A raw
 * capture has only the order of its packets. There one sensor is the reference, and every other packet is known to be
 * no older than that sensor's last.
 */
export class Timeline {
  private readonly sensors = new Map<string, SensorTiming>();
  /** The first packet of each new id that may be a known sensor's id, corrupted. */
  private readonly unconfirmed = new Map<string, ReceivedPacket>();
  private readonly waiting: { due: Seconds; stamp(samples: Sample[]): void }[] = [];
  private readonly wall = new WallClock();
  private readonly sender = new SenderClock();
  private reference: ClockSegment | undefined;
  private now: Seconds = 0;

  constructor(
    private readonly tally: Tally,
    private readonly user: Pick<DecoderSink, 'note' | 'refuse'>,
  ) {}

  push(sensor: string, packet: Packet, arrival: Seconds | undefined): void {
    const isLogged = arrival === undefined && packet.logged !== undefined;
    const received = { packet, arrival: arrival ?? packet.logged, isLogged, streamTime: this.now };
    let timing = this.sensors.get(sensor);
    if (!timing) {
      const first = this.unconfirmed.get(sensor);
      if (!first && [...this.sensors.values()].some(({ sequencer }) => sequencer.expects(packet))) {
        this.unconfirmed.set(sensor, received);
        return;
      }
      this.unconfirmed.delete(sensor);
      timing = this.admit(sensor);
      if (timing && first) this.enter(timing, first);
    }
    if (timing) this.enter(timing, received);
  }

  /** Takes a sample of a log, timed by a clock that all its sensors share. */
  pushLogged(sample: Sample, logged: Seconds): void {
    const { sender } = this;
    const stamp = (samples: Sample[]): void => void samples.push({ ...sample, time: sender.hostTime(sample.time) });
    const onCorrected = (arrival: Seconds): void => this.awaitFit(arrival, stamp);
    this.wall.push({
      segment: sender.segment,
      device: sender.deviceTime(sample.time),
      logged,
      sampleJitter: 0,
      onCorrected,
    });
  }

  /** Appends the samples whose times are final. */
  drain(samples: Sample[]): void {
    let count = 0;
    for (; count < this.waiting.length && this.waiting[count].due <= this.now; count++)
      this.waiting[count].stamp(samples);
    this.waiting.splice(0, count);
  }

  end(): void {
    for (const [sensor, received] of this.unconfirmed) {
      // A corrupted id is unlikely in a text log, so the sensor is accepted on a single line.
      const timing = received.isLogged ? this.admit(sensor) : undefined;
      if (timing) this.enter(timing, received);
      else this.tally.skip(`a lone packet from an unknown sensor ${sensor}`);
    }
    this.unconfirmed.clear();
    for (const { rate, loss, sequencer } of this.sensors.values()) {
      rate?.end();
      loss.end();
      sequencer.end();
    }
    this.wall.settle();
    this.now = Infinity;
  }

  private admit(sensor: string): SensorTiming | undefined {
    const counts = this.tally.of(sensor);
    if (!counts) return undefined;
    const sequencer = new Sequencer(
      counts,
      (burst) => this.place(sensor, timing, burst),
      (reason) => this.tally.skip(reason),
    );
    const timing: SensorTiming = { sequencer, loss: new LossFinder((received) => sequencer.push(received)) };
    this.sensors.set(sensor, timing);
    return timing;
  }

  private enter(timing: SensorTiming, received: ReceivedPacket): void {
    const { clock, uncounted } = received.packet;
    if ('rates' in clock) {
      timing.rate ??= new RateFinder(clock, { rated: (rated) => this.enter(timing, rated), untimed: this.assumeRate });
      timing.rate.push(received);
    } else (uncounted ? timing.loss : timing.sequencer).push(received);
  }

  private readonly assumeRate = ({ factoryRate, rates }: RateChoice): Hertz | undefined => {
    if (factoryRate)
      this.user.note(
        `it does not state its sample rate, so the factory's ${factoryRate} Hz is assumed. If it was another, give --rate.`,
      );
    else this.user.refuse(`it does not state its sample rate. Give it with --rate, such as --rate ${rates[2]}.`);
    return factoryRate;
  };

  private place(sensor: string, timing: SensorTiming, burst: Burst): void {
    const { arrival, isLogged } = burst.receipt;
    const previous = timing.segment;
    const segment =
      previous && !burst.startsSegment
        ? previous
        : new ClockSegment(sensor, arrival === undefined ? 'earliest' : 'latest', previous);
    timing.segment = segment;
    const stamp = (samples: Sample[]): void => segment.stamp(burst, samples, isLogged ? undefined : arrival);
    if (arrival === undefined) {
      this.placeByOrder(segment, burst, previous);
      this.waiting.push({ stamp, due: this.now + LOOKAHEAD });
    } else if (isLogged) {
      const onCorrected = (corrected: Seconds): void => this.awaitFit(corrected, stamp);
      this.wall.push({ segment, device: burst.newest, logged: arrival, sampleJitter: burst.sampleJitter, onCorrected });
    } else {
      segment.observe(burst.newest, arrival, burst.sampleJitter);
      this.waiting.push({ stamp, due: -Infinity });
    }
  }

  private awaitFit(arrival: Seconds, stamp: (samples: Sample[]) => void): void {
    this.now = Math.max(this.now, arrival);
    this.waiting.push({ stamp, due: this.now + LOG_LOOKAHEAD });
  }

  private placeByOrder(
    segment: ClockSegment,
    { newest, startsSegment, receipt }: Burst,
    previous: ClockSegment | undefined,
  ): void {
    const restartsTheClock = startsSegment && previous === this.reference;
    if (restartsTheClock) segment.observe(newest, this.now + newest + (previous ? RESTART_GAP : 0));
    else if (segment !== this.reference) segment.observe(newest, receipt.streamTime);
    if (restartsTheClock || segment.timeAt(newest) > this.now + HANDOVER) this.reference = segment;
    if (segment === this.reference) this.now = segment.timeAt(newest);
  }
}
