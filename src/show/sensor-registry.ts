import { type SensorPriority, sensorPriority } from '../base/load-policy.ts';
import { excerpt, type Log } from '../base/problem.ts';
import type { Hertz, Seconds } from '../base/units.ts';
import type { DancersConfig } from '../features/schema.ts';
import type { Sample } from '../ingest/sample.ts';
import type { Source } from '../ingest/sources/source.ts';
import { MAX_SENSORS } from '../ingest/tally.ts';
import { JitterMeter } from './jitter-meter.ts';

/** Sample rates are measured over windows of this length. */
const RATE_WINDOW: Seconds = 2;
const RECONNECT_TIMEOUT: Seconds = 3;
const FORGET_AFTER: Seconds = 1800;

export interface Member {
  id: string;
  /** The id under which its source knows it. */
  ownId: string;
  source: Source;
  sourceName: string;
  /** Set when it joins, and again when its source is replaced or the config's dancers change. */
  priority: SensorPriority;
  samples: number;
  heardAt: Seconds;
  rate: Hertz | null;
  battery: number | null;
  hasGravity: boolean;
  jitter: JitterMeter;
  /** For a source with a buffer: the time of the last sample that was played. */
  playedUpTo: Seconds;
  /** When its source was replaced, if it has sent nothing since. */
  expectedAt?: Seconds;
  /** The start of the window over which its rate is being measured. */
  rateWindow: { time: Seconds; samples: number; isFirst: boolean };
}

const sensorsOf = (dancers: DancersConfig): Set<string> => new Set(Object.values(dancers).flatMap(Object.values));

/** The sensors of a live show, each with its source, priority, rate and battery level. */
export class SensorRegistry {
  readonly members = new Map<string, Member>();
  private readonly bySource = new Map<string, Map<string, Member>>();
  private placed = new Set<string>();
  private hasWarnedFull = false;

  constructor(private readonly log: Log) {}

  /** Takes the config's dancers. A sensor that is assigned to one of them is a performer's, whatever its source. */
  setDancers(dancers: DancersConfig): void {
    this.placed = sensorsOf(dancers);
    for (const member of this.members.values()) member.priority = this.priorityFor(member.id, member.source);
  }

  priorityOf(sensor: string): SensorPriority {
    return this.members.get(sensor)?.priority ?? 'performer';
  }

  /**
   * Counts a sample and gives it an id that no other source uses. Returns false if its sensor is new and the show is
   * full.
   * @param latency What has been taken off the sample's time, which is not jitter.
   */
  admit(sample: Sample, source: Source, sourceName: string, now: Seconds, latency: Seconds = 0): boolean {
    const member = this.bySource.get(sourceName)?.get(sample.sensor) ?? this.register(sample, source, sourceName);
    if (!member) return false;
    sample.sensor = member.id;
    if (member.source !== source) member.priority = this.priorityFor(member.id, source);
    member.source = source;
    member.hasGravity = sample.part !== 'linear';
    member.battery = sample.extras?.battery ?? member.battery;
    const { rateWindow } = member;
    const span = sample.time - rateWindow.time;
    if (now - member.heardAt > RATE_WINDOW)
      member.rateWindow = { time: sample.time, samples: member.samples, isFirst: true };
    else if (span >= RATE_WINDOW || (rateWindow.isFirst && span > 0)) {
      member.rate = (member.samples - rateWindow.samples) / span;
      if (span >= RATE_WINDOW) member.rateWindow = { time: sample.time, samples: member.samples, isFirst: false };
    }
    if (!source.poll) member.jitter.add(now - sample.time - latency, now);
    member.samples++;
    member.heardAt = now;
    member.expectedAt = undefined;
    return true;
  }

  /** Notes that a source has been replaced. Its sensors are removed unless the new source delivers them soon. */
  expect(sourceName: string, now: Seconds): void {
    for (const member of this.bySource.get(sourceName)?.values() ?? []) member.expectedAt = now;
  }

  /** Removes the sensors that match, and returns their ids. */
  dismiss(isGone: (member: Member) => boolean): string[] {
    return [...this.members.values()].filter(isGone).map(({ id, ownId, sourceName }) => {
      this.members.delete(id);
      this.bySource.get(sourceName)?.delete(ownId);
      return id;
    });
  }

  /**
   * Removes sensors that have been silent for long. One that the config places stays, so that it is shown as offline.
   */
  dismissGone(now: Seconds, dancers: DancersConfig): string[] {
    const placed = sensorsOf(dancers);
    const timeout = this.members.size >= MAX_SENSORS ? RECONNECT_TIMEOUT : FORGET_AFTER;
    return this.dismiss(
      ({ id, heardAt, expectedAt = Infinity }) =>
        now - expectedAt > RECONNECT_TIMEOUT || (now - heardAt > timeout && !placed.has(id)),
    );
  }

  private priorityFor(id: string, source: Source): SensorPriority {
    return sensorPriority(source.mayBeCrowd === true, this.placed.has(id));
  }

  private register({ sensor: ownId, time }: Sample, source: Source, sourceName: string): Member | undefined {
    if (this.members.size >= MAX_SENSORS) {
      if (!this.hasWarnedFull)
        this.log.warn(
          `The show has ${MAX_SENSORS} sensors, so ${excerpt(ownId)} and other new ones are left out until some go silent.`,
        );
      this.hasWarnedFull = true;
      return undefined;
    }
    let id = ownId;
    while (this.members.has(id)) id = `${sourceName}-${id}`;
    if (id !== ownId)
      this.log.warn(
        `Sources "${this.members.get(ownId)?.sourceName}" and "${sourceName}" both have a sensor ${ownId}, so the ` +
          `second is ${id}. Give one of them a "prefix" to keep the ids the same at every start.`,
      );
    const rateWindow = { time, samples: 0, isFirst: true };
    const member = {
      id,
      ownId,
      source,
      sourceName,
      priority: this.priorityFor(id, source),
      samples: 0,
      heardAt: -Infinity,
      rate: null,
      battery: null,
      hasGravity: true,
      jitter: new JitterMeter(),
      playedUpTo: -Infinity,
      rateWindow,
    };
    this.members.set(id, member);
    this.bySource.set(sourceName, (this.bySource.get(sourceName) ?? new Map()).set(ownId, member));
    return member;
  }
}
