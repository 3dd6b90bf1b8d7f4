import { SOURCE_LOAD } from '../../../base/load-policy.ts';
import type { Seconds } from '../../../base/units.ts';
import { Assembler, type Observation, partOf } from '../../formats/observation.ts';
import { groupBy } from '../../formats/observed-rows.ts';
import { Ids, shortenId, withNumber } from '../../ids.ts';
import { PhysicalCheck } from '../../physics/check.ts';
import { RateCheck } from '../../physics/time-unit.ts';
import type { UnitCheckContext } from '../../physics/unit-check.ts';
import type { Sample } from '../../sample.ts';
import { type SensorCounts, type Tally, TOO_MANY } from '../../tally.ts';
import { ArrivalClock } from '../../timing/arrival-clock.ts';
import { Gaps } from '../../timing/gaps.ts';
import { ReorderWindow } from '../../timing/reorder-window.ts';
import { SenderClock } from '../../timing/sender-clock.ts';
import type { SenderEvent } from '../source.ts';

/** After this much silence, a new device may take over an id. It is most likely the same device at a new address. */
const ID_REUSABLE_AFTER: Seconds = 3;
const FORGET_AFTER: Seconds = 1800;
/** Two ports of one address count as two devices once they have alternated this often with the same kind of reading. */
const ALTERNATIONS = 4;
const MIN_SAMPLE_INTERVAL: Seconds = 1e-5;
/** Movement older than this is of no use to a show. */
const MAX_SAMPLE_AGE: Seconds = 3;
/** Lag needs about this many samples a second. */
const MIN_USEFUL_RATE = 20;

export interface Origin {
  address: string;
  port?: number;
  arrival: Seconds;
  /** Set for a batch from a collector, whose sensors share one clock. */
  clock?: SenderClock;
}

interface Device {
  sensor: string;
  counts: SensorCounts;
  /** The name that the device reports, or else its address. */
  identity: string;
  /** The port that identifies it, once a second device has been found at the same address. */
  port: number | undefined;
  /** For each kind of reading, the last two ports that it came from. */
  ports: Map<string, { last?: number; before?: number; alternations: number }>;
  lastSeenAt: Seconds;
  time: Seconds;
  /** Counts for the current second. `slowSeconds` is the number of seconds in a row with too few samples. */
  second: { start: Seconds; samples: number; slowSeconds: number; lateSamples: number };
  assembler: Assembler;
  clock: SenderClock;
  arrivals: ArrivalClock;
  rateCheck: RateCheck;
  gaps: Gaps;
  /** Only for a source with a buffer. */
  reordering?: ReorderWindow;
}

const isSilent = ({ lastSeenAt }: Device, { arrival }: Origin): boolean => arrival - lastSeenAt > ID_REUSABLE_AFTER;

const newestIn = (observations: readonly Observation[]): Seconds =>
  observations.reduce((latest, { time = -Infinity }) => Math.max(latest, time), -Infinity);

/** Identifies the devices that send to one network source, and converts each one's time to the show's clock. */
export class Devices {
  private readonly byId = new Map<string, Device[]>();
  private lastCleanupAt: Seconds = -Infinity;
  private readonly ids: Ids;
  private readonly check: PhysicalCheck;

  constructor(
    private readonly tally: Tally,
    private readonly prefix: string,
    private readonly warn: (message: string) => void,
    private readonly options: UnitCheckContext['options'] & { bufferMs?: number; type?: string } = {},
    private readonly onSender: (sensor: string, event: SenderEvent) => void = () => {},
  ) {
    this.ids = new Ids(warn);
    this.check = new PhysicalCheck(options, warn);
  }

  hear(observations: readonly Observation[], origin: Origin): Sample[] {
    const samples: Sample[] = [];
    if (origin.arrival - this.lastCleanupAt > ID_REUSABLE_AFTER) this.forgetSilent(origin.arrival);
    for (const { problem } of observations) if (problem) this.warn(problem);
    if (observations.length === 1) this.read(observations, origin, samples);
    else
      for (const own of groupBy(observations, (each) => each.id ?? origin.address).values())
        this.read(own, origin, samples);
    this.tally.updateLoss(origin.arrival);
    const ready = this.check.push(samples, true);
    return ready.length > 1 ? ready.sort((a, b) => a.time - b.time) : ready;
  }

  /** Updates the device's clock from a batch on arrival, even if the batch must wait for an earlier one. */
  foresee(observations: readonly Observation[], origin: Origin): void {
    const [first] = observations;
    if (first?.id !== undefined && newestIn(observations) > -Infinity)
      this.find(this.ids.of(first.id), first, origin)?.clock.observe(newestIn(observations), origin.arrival);
  }

  /** The sensor of the device that gives this id and this token, if it has sent a sample. */
  sensorOf(id: string, token: string): string | undefined {
    return this.withToken(id, token)?.sensor;
  }

  setCharge(id: string, token: string, charge: number | undefined): void {
    const device = this.withToken(id, token);
    if (device) device.counts.charge = charge;
  }

  /** Frees the id of a device that has said that it is leaving. */
  leave(id: string, token: string): void {
    const device = this.withToken(id, token);
    if (!device) return;
    Object.assign(device, { identity: '', lastSeenAt: device.lastSeenAt - 2 * ID_REUSABLE_AFTER });
    this.onSender(device.sensor, 'left');
  }

  private withToken(id: string, token: string): Device | undefined {
    return this.byId.get(this.ids.of(id))?.find(({ identity }) => identity === shortenId(token));
  }

  private read(observations: readonly Observation[], origin: Origin, samples: Sample[]): void {
    const { arrival, clock: collectorClock } = origin;
    const device = this.find(this.ids.of(observations[0].id ?? origin.address), observations[0], origin);
    if (!device) return;
    const { counts, sensor, second } = device;
    const newestStamp = newestIn(observations);
    const warning = !collectorClock && newestStamp > -Infinity && device.rateCheck.hear(newestStamp, arrival);
    if (warning) {
      this.warn(`${sensor}: ${warning}`);
      Object.assign(device, { clock: new SenderClock(), gaps: new Gaps() });
    }
    const clock = collectorClock ?? device.clock;
    const { factor } = device.rateCheck;
    const newest = newestStamp * factor;
    if (!collectorClock && newest > -Infinity) clock.observe(newest, arrival);
    if (arrival - second.start >= 1) this.endSecond(device, arrival);
    device.lastSeenAt = arrival;
    device.assembler.take(observations, ({ values, extras, cut, part, units }, own) => {
      const stamp = own && own * factor;
      const hasAxes = !values.every(Number.isNaN);
      const isOvertaken = stamp !== undefined && hasAxes && device.reordering?.isOvertaken(stamp);
      if (stamp !== undefined && hasAxes && !device.reordering) counts.lost += device.gaps.push(stamp);
      if (!hasAxes) second.slowSeconds = 0;
      const time = stamp === undefined ? device.arrivals.timeOf(arrival) : Math.min(clock.hostTime(stamp), arrival);
      counts.clock = stamp === undefined ? 'arrival' : 'device';
      if (!(time > arrival - MAX_SAMPLE_AGE)) second.lateSamples++;
      if (++second.samples > SOURCE_LOAD.maxSamplesPerSecond || !(time > arrival - MAX_SAMPLE_AGE)) counts.lost++;
      else if (!isOvertaken && time < device.time + MIN_SAMPLE_INTERVAL) counts.duplicates++;
      else {
        device.time = Math.max(time, device.time);
        counts.samples++;
        samples.push({ sensor, time, values, extras, cut, part, units });
      }
    });
  }

  private endSecond({ second, sensor }: Device, now: Seconds): void {
    second.slowSeconds =
      second.samples > 2 && second.samples < MIN_USEFUL_RATE && now - second.start < 1.5 ? second.slowSeconds + 1 : 0;
    if (second.samples > SOURCE_LOAD.maxSamplesPerSecond)
      this.warn(
        `${sensor} sends over ${SOURCE_LOAD.maxSamplesPerSecond} samples a second, and the rest are dropped. Lower its rate.`,
      );
    if (second.slowSeconds === 3)
      this.warn(
        `${sensor} sends under ${MIN_USEFUL_RATE} samples a second, too few for lag and hits. Set its rate to 60 or more.`,
      );
    if (second.lateSamples > 0)
      this.warn(
        `${sensor} sends samples over ${MAX_SAMPLE_AGE} s late, and they are dropped. Check its Wi-Fi, or shorten its batches.`,
      );
    second.start = now;
    second.lateSamples = 0;
    second.samples = 0;
  }

  private find(id: string, observation: Observation, origin: Origin): Device | undefined {
    const identity = shortenId(observation.device ?? origin.address);
    const sameId = this.byId.get(id) ?? [];
    let known: Device | undefined;
    for (const device of sameId) {
      if (device.identity !== identity) continue;
      if (device.port === undefined || device.port === origin.port || isSilent(device, origin)) known ??= device;
      if (device.port === origin.port && known?.port !== origin.port) known = device;
    }
    if (known && (observation.device || !this.alternatesPorts(known, observation, origin.port))) return known;
    const replaced = known ? undefined : sameId.find((device) => isSilent(device, origin));
    return this.register(id, identity, observation.device !== undefined, origin, replaced);
  }

  /** @param replaced A silent device whose id the new one takes over. */
  private register(
    id: string,
    identity: string,
    hasToken: boolean,
    origin: Origin,
    replaced: Device | undefined,
  ): Device | undefined {
    const sameId = this.byId.get(id) ?? [];
    const sensor = replaced?.sensor ?? this.prefix + withNumber(id, sameId.length + 1);
    const counts = this.tally.of(sensor);
    if (!counts) return void this.warn(`${TOO_MANY}. One that has been silent for ${ID_REUSABLE_AFTER} s makes room.`);
    this.check.forget(sensor);
    const isPhonePage = this.options.type === 'phones';
    counts.charge = undefined;
    this.onSender(sensor, { claimedId: this.prefix + id, device: identity, hasToken, isPhonePage });
    if (!replaced && sameId.length > 0 && !isPhonePage)
      this.warn(
        `two devices have the id ${id}, so the one at ${origin.address} is ${sensor}, or a spare if that id has a role. Give each its own id, or they may swap at the next start.`,
      );
    const device: Device = {
      sensor,
      counts,
      identity,
      port: sameId.some((other) => other.identity === identity) ? origin.port : undefined,
      ports: new Map(),
      lastSeenAt: origin.arrival,
      time: replaced?.time ?? -Infinity,
      second: { start: origin.arrival, samples: 0, slowSeconds: 0, lateSamples: 0 },
      assembler: new Assembler((message) => this.warn(`${sensor}: ${message}`)),
      rateCheck: new RateCheck(),
      gaps: new Gaps(),
      clock: new SenderClock(),
      arrivals: new ArrivalClock(),
    };
    const { bufferMs } = this.options;
    if (bufferMs)
      device.reordering = new ReorderWindow(bufferMs / 1000, (stamp) => {
        counts.lost += device.gaps.push(stamp);
      });
    this.byId.set(id, replaced ? sameId.with(sameId.indexOf(replaced), device) : [...sameId, device]);
    return device;
  }

  /**
   * Whether two devices share this address. A different port alone does not prove it: some programs open a new port for
   * every message, and some use one for each sensor.
   */
  private alternatesPorts(device: Device, observation: Observation, port: number | undefined): boolean {
    if (device.port !== undefined) {
      device.port = port;
      return false;
    }
    const part = partOf(observation) ?? '';
    const seen = device.ports.get(part) ?? { alternations: 0 };
    device.ports.set(part, seen);
    if (port === seen.last) return false;
    seen.alternations = port === seen.before ? seen.alternations + 1 : 0;
    [seen.before, seen.last] = [seen.last, port];
    if (seen.alternations < ALTERNATIONS - 1) return false;
    // The timing estimates so far mix the clocks of two devices, so they are reset.
    Object.assign(device, {
      port: seen.before,
      clock: new SenderClock(),
      arrivals: new ArrivalClock(),
      gaps: new Gaps(),
    });
    return true;
  }

  private forgetSilent(now: Seconds): void {
    const timeout = this.tally.isFull ? ID_REUSABLE_AFTER : FORGET_AFTER;
    this.lastCleanupAt = now;
    for (const [id, sameId] of this.byId) {
      if (sameId.some(({ lastSeenAt }) => now - lastSeenAt < timeout)) continue;
      this.byId.delete(id);
      for (const { sensor } of sameId) {
        this.tally.sensors.delete(sensor);
        this.check.forget(sensor);
        this.onSender(sensor, 'forgotten');
      }
    }
  }
}
