import { SOURCE_LOAD } from '../../../base/load-policy.ts';
import type { Seconds } from '../../../base/units.ts';
import { Assembler, type Observation, partOf } from '../../formats/observation.ts';
import { groupBy } from '../../formats/observed-rows.ts';
import { Ids, shortenId } from '../../ids.ts';
import { PhysicalCheck } from '../../physics/check.ts';
import { RateCheck } from '../../physics/time-unit.ts';
import type { UnitCheckContext } from '../../physics/unit-check.ts';
import type { Sample } from '../../sample.ts';
import { type SensorCounts, type Tally, TOO_MANY } from '../../tally.ts';
import { ArrivalClock } from '../../timing/arrival-clock.ts';
import { Gaps } from '../../timing/gaps.ts';
import { SenderClock } from '../../timing/sender-clock.ts';

/** After this much silence, another device may have the id: it is most likely the same one, at a new address. */
const VACANT_AFTER: Seconds = 3;
const FORGET_AFTER: Seconds = 1800;
/** Two ports of one address are two devices once they have taken turns this often with the same kind of reading. */
const TURNS = 4;
const LEAST_STEP: Seconds = 1e-5;
/** Movement older than this is of no use to a show. */
const STALE: Seconds = 3;
/** Lag needs about this many samples a second. */
const COARSE = 20;

export interface Origin {
  address: string;
  port?: number;
  arrival: Seconds;
  /** From a collector, whose sensors share one clock. */
  clock?: SenderClock;
}

interface Device {
  sensor: string;
  counts: SensorCounts;
  /** Its own name for itself, or else its address. */
  identity: string;
  /** The port that is its own, once another device has been found at its address. */
  port: number | undefined;
  /** For each part, the last two ports that it came from. */
  ports: Map<string, { last?: number; before?: number; turns: number }>;
  heardAt: Seconds;
  time: Seconds;
  /** The present second, and its samples. */
  second: { start: Seconds; samples: number; slow: number; stale: number };
  assembler: Assembler;
  clock: SenderClock;
  arrivals: ArrivalClock;
  pace: RateCheck;
  gaps: Gaps;
}

/** `ana-2.leftArm`, so that it is another dancer and not another limb. */
const numbered = (id: string, n: number): string => (n === 1 ? id : id.replace(/(\.\p{L}[^.]*)?$/u, `-${n}$&`));

const isVacant = ({ heardAt }: Device, { arrival }: Origin): boolean => arrival - heardAt > VACANT_AFTER;

const newestIn = (observations: readonly Observation[]): Seconds =>
  observations.reduce((latest, { time = -Infinity }) => Math.max(latest, time), -Infinity);

/** The devices that one network source hears: who is who, and what time it is on each. */
export class Devices {
  private readonly byId = new Map<string, Device[]>();
  private sweptAt: Seconds = -Infinity;
  private readonly ids: Ids;
  private readonly check: PhysicalCheck;

  constructor(
    private readonly tally: Tally,
    private readonly prefix: string,
    private readonly warn: (message: string) => void,
    units: UnitCheckContext['options'] = {},
  ) {
    this.ids = new Ids(warn);
    this.check = new PhysicalCheck(units, warn);
  }

  hear(observations: readonly Observation[], origin: Origin): Sample[] {
    const samples: Sample[] = [];
    if (origin.arrival - this.sweptAt > VACANT_AFTER) this.sweep(origin.arrival);
    for (const { problem } of observations) if (problem) this.warn(problem);
    if (observations.length === 1) this.read(observations, origin, samples);
    else
      for (const own of groupBy(observations, (each) => each.id ?? origin.address).values())
        this.read(own, origin, samples);
    this.tally.mark(origin.arrival);
    const ready = this.check.push(samples, true);
    return ready.length > 1 ? ready.sort((a, b) => a.time - b.time) : ready;
  }

  /** A batch that has to wait for its turn tells the time all the same. */
  foresee(observations: readonly Observation[], origin: Origin): void {
    const [first] = observations;
    if (first?.id !== undefined && newestIn(observations) > -Infinity)
      this.find(this.ids.of(first.id), first, origin)?.clock.observe(newestIn(observations), origin.arrival);
  }

  private read(observations: readonly Observation[], origin: Origin, samples: Sample[]): void {
    const { arrival, clock: shared } = origin;
    const device = this.find(this.ids.of(observations[0].id ?? origin.address), observations[0], origin);
    if (!device) return;
    const { counts, sensor, second } = device;
    const written = newestIn(observations);
    const news = !shared && written > -Infinity && device.pace.hear(written, arrival);
    if (news) {
      this.warn(`${sensor}: ${news}`);
      Object.assign(device, { clock: new SenderClock(), gaps: new Gaps() });
    }
    const clock = shared ?? device.clock;
    const { factor } = device.pace;
    const newest = written * factor;
    if (!shared && newest > -Infinity) clock.observe(newest, arrival);
    if (arrival - second.start >= 1) this.closeSecond(device, arrival);
    device.heardAt = arrival;
    device.assembler.take(observations, ({ values, extras, cut, part, claims }, own) => {
      const stamp = own && own * factor;
      const hasAxes = !values.every(Number.isNaN);
      if (stamp !== undefined && hasAxes) counts.lost += device.gaps.push(stamp);
      if (!hasAxes) second.slow = 0;
      const time = stamp === undefined ? device.arrivals.timeOf(arrival) : Math.min(clock.hostTime(stamp), arrival);
      counts.clock = stamp === undefined ? 'arrival' : 'device';
      if (!(time > arrival - STALE)) second.stale++;
      if (++second.samples > SOURCE_LOAD.maxSamplesPerSecond || !(time > arrival - STALE)) counts.lost++;
      else if (time < device.time + LEAST_STEP) counts.duplicates++;
      else {
        device.time = time;
        counts.samples++;
        samples.push({ sensor, time, values, extras, cut, part, claims });
      }
    });
  }

  private closeSecond({ second, sensor }: Device, now: Seconds): void {
    second.slow = second.samples > 2 && second.samples < COARSE && now - second.start < 1.5 ? second.slow + 1 : 0;
    if (second.samples > SOURCE_LOAD.maxSamplesPerSecond)
      this.warn(
        `${sensor} sends over ${SOURCE_LOAD.maxSamplesPerSecond} samples a second, and the rest are dropped. Lower its rate.`,
      );
    if (second.slow === 3)
      this.warn(
        `${sensor} sends under ${COARSE} samples a second, too few for lag and hits. Set its rate to 60 or more.`,
      );
    if (second.stale > 0)
      this.warn(
        `${sensor} sends samples over ${STALE} s late, and they are dropped. Check its Wi-Fi, or shorten its batches.`,
      );
    second.start = now;
    second.stale = 0;
    second.samples = 0;
  }

  private find(id: string, observation: Observation, origin: Origin): Device | undefined {
    const identity = shortenId(observation.device ?? origin.address);
    const twins = this.byId.get(id) ?? [];
    let known: Device | undefined;
    for (const device of twins) {
      if (device.identity !== identity) continue;
      if (device.port === undefined || device.port === origin.port || isVacant(device, origin)) known ??= device;
      if (device.port === origin.port && known?.port !== origin.port) known = device;
    }
    if (known && (observation.device || !this.takesTurns(known, observation, origin.port))) return known;
    return this.enrol(id, identity, origin, known ? undefined : twins.find((device) => isVacant(device, origin)));
  }

  /** @param vacant A silent device whose place it takes. */
  private enrol(id: string, identity: string, origin: Origin, vacant: Device | undefined): Device | undefined {
    const twins = this.byId.get(id) ?? [];
    const sensor = vacant?.sensor ?? this.prefix + numbered(id, twins.length + 1);
    const counts = this.tally.of(sensor);
    if (!counts) return void this.warn(`${TOO_MANY}. One that has been silent for ${VACANT_AFTER} s makes room.`);
    this.check.forget(sensor);
    if (!vacant && twins.length > 0)
      this.warn(
        `two devices have the id ${id}, so the one at ${origin.address} is ${sensor}. Give each its own id, or they may swap at the next start.`,
      );
    const device: Device = {
      sensor,
      counts,
      identity,
      port: twins.some((twin) => twin.identity === identity) ? origin.port : undefined,
      ports: new Map(),
      heardAt: origin.arrival,
      time: vacant?.time ?? -Infinity,
      second: { start: origin.arrival, samples: 0, slow: 0, stale: 0 },
      assembler: new Assembler((message) => this.warn(`${sensor}: ${message}`)),
      pace: new RateCheck(),
      gaps: new Gaps(),
      clock: new SenderClock(),
      arrivals: new ArrivalClock(),
    };
    this.byId.set(id, vacant ? twins.with(twins.indexOf(vacant), device) : [...twins, device]);
    return device;
  }

  /** A port alone tells nothing: some programs open a new one for every message, and some one for each sensor. */
  private takesTurns(device: Device, observation: Observation, port: number | undefined): boolean {
    if (device.port !== undefined) {
      device.port = port;
      return false;
    }
    const part = partOf(observation) ?? '';
    const seen = device.ports.get(part) ?? { turns: 0 };
    device.ports.set(part, seen);
    if (port === seen.last) return false;
    seen.turns = port === seen.before ? seen.turns + 1 : 0;
    [seen.before, seen.last] = [seen.last, port];
    if (seen.turns < TURNS - 1) return false;
    // What it has learnt is of two clocks mixed.
    Object.assign(device, {
      port: seen.before,
      clock: new SenderClock(),
      arrivals: new ArrivalClock(),
      gaps: new Gaps(),
    });
    return true;
  }

  private sweep(now: Seconds): void {
    const patience = this.tally.isFull ? VACANT_AFTER : FORGET_AFTER;
    this.sweptAt = now;
    for (const [id, twins] of this.byId) {
      if (twins.some(({ heardAt }) => now - heardAt < patience)) continue;
      this.byId.delete(id);
      for (const { sensor } of twins) {
        this.tally.sensors.delete(sensor);
        this.check.forget(sensor);
      }
    }
  }
}
