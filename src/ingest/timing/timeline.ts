import type { Seconds } from '../../units.ts';
import type { Packet } from '../formats/format.ts';
import type { Sample } from '../sample.ts';
import type { Tally } from '../tally.ts';
import { Run } from './run.ts';
import { type Burst, type Received, Sequencer } from './sequencer.ts';

/** In a file, times are given this long after their packets are read, so that the fit has seen what follows. */
const LOOKAHEAD: Seconds = 30;
/** When the sensor that keeps a capture's time has been silent this long, another takes over. */
const HANDOVER: Seconds = 1;
/** A capture does not tell how long a lone device slept. This is long enough that no movement is drawn across. */
const RESTART_GAP: Seconds = 0.5;

/**
 * Puts the packets of one stream on one clock.
 *
 * Live, that is the host's, and each packet's arrival is the evidence. A raw capture has no arrivals, only their
 * order: there one sensor keeps the time, and each other packet is known to be no older than that sensor's last.
 */
export class Timeline {
  private readonly sequencers = new Map<string, Sequencer>();
  private readonly runs = new Map<string, Run>();
  /** First packets under a new id that may be a known sensor's, corrupted. */
  private readonly strangers = new Map<string, Received>();
  private readonly waiting: { run: Run; burst: Burst; due: Seconds }[] = [];
  private timekeeper: Run | undefined;
  private now: Seconds = 0;

  constructor(private readonly tally: Tally) {}

  push(sensor: string, packet: Packet, arrival: Seconds | undefined): void {
    const received = { packet, arrival, streamTime: this.now };
    let sequencer = this.sequencers.get(sensor);
    if (!sequencer) {
      const first = this.strangers.get(sensor);
      if (!first && [...this.sequencers.values()].some((known) => known.expects(packet))) {
        this.strangers.set(sensor, received);
        return;
      }
      this.strangers.delete(sensor);
      sequencer = this.admit(sensor);
      if (first) sequencer?.push(first);
    }
    sequencer?.push(received);
  }

  /** Appends the samples whose times are settled. */
  drain(samples: Sample[]): void {
    let count = 0;
    for (; count < this.waiting.length && this.waiting[count].due <= this.now; count++)
      this.waiting[count].run.stamp(this.waiting[count].burst, samples);
    this.waiting.splice(0, count);
  }

  end(): void {
    for (const sequencer of this.sequencers.values()) sequencer.end();
    for (const sensor of this.strangers.keys()) this.tally.skip(`a lone packet from an unknown sensor ${sensor}`);
    this.strangers.clear();
    this.now = Infinity;
  }

  private admit(sensor: string): Sequencer | undefined {
    const counts = this.tally.of(sensor);
    if (!counts) return undefined;
    const sequencer = new Sequencer(
      counts,
      (burst) => this.place(sensor, burst),
      (reason) => this.tally.skip(reason),
    );
    this.sequencers.set(sensor, sequencer);
    return sequencer;
  }

  private place(sensor: string, burst: Burst): void {
    const { arrival } = burst.receipt;
    const previous = this.runs.get(sensor);
    let run = previous;
    if (!run || burst.opensRun) {
      run = new Run(sensor, arrival === undefined ? 'earliest' : 'latest', previous);
      this.runs.set(sensor, run);
    }
    if (arrival !== undefined) run.observe(burst.newest, arrival, burst.blur);
    else this.placeByOrder(run, burst, previous);
    this.waiting.push({ run, burst, due: arrival === undefined ? this.now + LOOKAHEAD : -Infinity });
  }

  private placeByOrder(run: Run, { newest, opensRun, receipt }: Burst, previous: Run | undefined): void {
    const restartsTheClock = opensRun && previous === this.timekeeper;
    if (restartsTheClock) run.observe(newest, this.now + newest + (previous ? RESTART_GAP : 0));
    else if (run !== this.timekeeper) run.observe(newest, receipt.streamTime);
    if (restartsTheClock || run.timeAt(newest) > this.now + HANDOVER) this.timekeeper = run;
    if (run === this.timekeeper) this.now = run.timeAt(newest);
  }
}
