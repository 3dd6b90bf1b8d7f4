import { type SensorPriority, sensorPriority } from '../base/load-policy.ts';
import { excerpt, type Log } from '../base/problem.ts';
import type { Hertz, Seconds } from '../base/units.ts';
import { foldName } from '../features/core/paths.ts';
import { type Placement, placeOfId } from '../features/core/placement.ts';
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
  /** The dancer and limb that its id names, and that dancer's name as `foldName` gives it. */
  ownPlace: Placement;
  foldedDancer: string;
  /** False while no device plays as this sensor. `ownId` and `source` are then those of the last that did. */
  isAttached: boolean;
  /** The id under which its source knows the device that plays as it. */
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
  private isRole: (dancer: string) => boolean = () => false;
  private hasWarnedFull = false;

  constructor(private readonly log: Log) {}

  get isFull(): boolean {
    return this.members.size >= MAX_SENSORS;
  }

  /** Takes the config's dancers. A sensor that is placed on one, or has a role, is a performer's, whatever its source. */
  setDancers(dancers: DancersConfig, isRole = this.isRole): void {
    this.isRole = isRole;
    this.placed = sensorsOf(dancers);
    for (const member of this.members.values())
      member.priority = this.priorityFor(member.id, member.source, member.ownPlace);
  }

  /** The sensor that a source's device plays as. */
  find(sourceName: string, ownId: string): Member | undefined {
    return this.bySource.get(sourceName)?.get(ownId);
  }

  /** Lets a device play as a sensor, in place of any that did. */
  attach(member: Member, sourceName: string, ownId: string): void {
    if (member.isAttached) this.detach(member.sourceName, member.ownId);
    Object.assign(member, { sourceName, ownId, isAttached: true });
    this.bySource.set(sourceName, (this.bySource.get(sourceName) ?? new Map()).set(ownId, member));
  }

  /** Leaves a device's sensor in the show, for whichever device plays as it next. */
  detach(sourceName: string, ownId: string): void {
    const member = this.find(sourceName, ownId);
    if (member) member.isAttached = false;
    this.bySource.get(sourceName)?.delete(ownId);
  }

  priorityOf(sensor: string): SensorPriority {
    return this.members.get(sensor)?.priority ?? 'performer';
  }

  /**
   * Counts a sample and gives it an id that no other source uses. Returns false if its sensor is new and the show is
   * full.
   * @param latency What has been taken off the sample's time, which is not jitter.
   * @param wantedId The id for a new sensor.
   */
  admit(
    sample: Sample,
    source: Source,
    sourceName: string,
    now: Seconds,
    latency: Seconds = 0,
    wantedId = sample.sensor,
  ): boolean {
    const member = this.find(sourceName, sample.sensor) ?? this.register(sample, source, sourceName, wantedId);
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
    for (const member of this.members.values()) if (member.sourceName === sourceName) member.expectedAt = now;
  }

  /** Removes the sensors that match, and returns their ids. */
  remove(isGone: (member: Member) => boolean): string[] {
    return [...this.members.values()].filter(isGone).map(({ id, ownId, sourceName, isAttached }) => {
      this.members.delete(id);
      if (isAttached) this.detach(sourceName, ownId);
      return id;
    });
  }

  /**
   * Removes sensors that have been silent for long. One that the config places stays, so that it is shown as offline.
   */
  removeGone(now: Seconds): string[] {
    const { placed } = this;
    const timeout = this.isFull ? RECONNECT_TIMEOUT : FORGET_AFTER;
    return this.remove(
      ({ id, heardAt, expectedAt = Infinity }) =>
        now - expectedAt > RECONNECT_TIMEOUT || (now - heardAt > timeout && !placed.has(id)),
    );
  }

  private priorityFor(id: string, source: Source, { dancer } = placeOfId(id)): SensorPriority {
    return sensorPriority(source.mayBeCrowd === true, this.placed.has(id) || this.isRole(dancer));
  }

  private register(
    { sensor: ownId, time }: Sample,
    source: Source,
    sourceName: string,
    wantedId: string,
  ): Member | undefined {
    if (this.isFull) {
      if (!this.hasWarnedFull)
        this.log.warn(
          `The show has ${MAX_SENSORS} sensors, so ${excerpt(ownId)} and other new ones are left out until some go silent.`,
        );
      this.hasWarnedFull = true;
      return undefined;
    }
    let id = wantedId;
    while (this.members.has(id)) id = `${sourceName}-${id}`;
    if (id !== wantedId)
      this.log.warn(
        `Sources "${this.members.get(wantedId)?.sourceName}" and "${sourceName}" both have a sensor ${wantedId}, so the ` +
          `second is ${id}. Give one of them a "prefix" to keep the ids the same at every start.`,
      );
    const rateWindow = { time, samples: 0, isFirst: true };
    const member = {
      id,
      ownPlace: placeOfId(id),
      foldedDancer: foldName(placeOfId(id).dancer),
      isAttached: false,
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
    this.attach(member, sourceName, ownId);
    return member;
  }
}
