import { excerpt } from '../../../base/problem.ts';
import { assumed, type DeclaredUnits, stated } from '../../physics/declared-units.ts';
import { magneticField, type Observation, PARTS, type Part, partOf, scaled } from '../observation.ts';
import type { DecodeOptions } from '../options.ts';
import { ACCEL_UNITS, GYRO_UNITS } from '../units.ts';
import { DescribedSender } from './described.ts';
import { numberIn, type OscMessage } from './packet.ts';

const METRIC = ACCEL_UNITS['m/s2'];
const RADIANS = GYRO_UNITS['rad/s'];

/** A sender's vectors, keyed by the last segment of their addresses, and their units. */
interface App {
  parts: Record<string, Part>;
  units: DeclaredUnits;
}

/** The units are only assumed: R-IoT firmware before 3.20 sent deg/s, and any sender may use Android's names. */
const IRCAM: App = {
  parts: { accelerometer: 'accel', gyroscope: 'gyro', gravity: 'gravity' },
  units: { accel: assumed(METRIC), gyro: assumed(RADIANS) },
};
const ANDROID: App = { ...IRCAM, parts: { ...IRCAM.parts, linearacceleration: 'linear' } };
const CORE_MOTION: DeclaredUnits = { accel: { ...assumed(1), isInverted: true }, gyro: assumed(RADIANS) };
const ZIG_SIM: App = { parts: { accel: 'linear', gravity: 'gravity', gyro: 'gyro' }, units: CORE_MOTION };
const ZIG_SIM_ON_ANDROID: App = { ...ZIG_SIM, units: { ...CORE_MOTION, accel: assumed(1) } };
/** Its `gyro` is an angle, not a rate. */
const GYROSC: App = { parts: { accel: 'linear', grav: 'gravity', rrate: 'gyro' }, units: CORE_MOTION };
const COMOTE_V2: DeclaredUnits = { accel: stated(METRIC), gyro: stated(1) };
const RIOT_V2_UNITS: DeclaredUnits = { accel: stated(1), gyro: stated(GYRO_UNITS['deg/ms']) };
const NGIMU: DeclaredUnits = { accel: stated(1), gyro: stated(1) };
/** Mk1 sends g, and the scripts of later versions m/s2. */
const TOUCH_OSC: DeclaredUnits = { accel: assumed(1) };
/** The index of an R-IoT v2's acceleration, keyed by argument count: 22 for BITalino's firmware and 20 for IRCAM's. */
const RIOT_V2: Record<number, number> = { 22: 0, 20: 2 };

/** Addresses from known senders that Tutti does not use. */
const UNUSED = /^\/(quaternion|euler|rotationvector|orientation|[^/]+\/(deviceinfo|quaternion|quat|euler|analog))$/;

const isEmpty = (part: number[] | undefined): boolean => part?.every(Number.isNaN) === true;

/** Explains why a message lacks some of the expected values. */
function problemOf({ address, args, unknownTag }: OscMessage): string {
  const text = args.find((arg) => typeof arg === 'string' && numberIn(arg) === null);
  const what = unknownTag
    ? `the type tag ${excerpt(unknownTag)}, which OSC does not define`
    : typeof text === 'string'
      ? 'text that is not a number'
      : 'no number';
  return `${excerpt(address)} has ${what}, where a value should be. Send numbers, as floats or integers.`;
}

/** Reads the messages of the senders that Tutti knows, and of those that the config describes. */
export class OscSenders {
  private readonly described: DescribedSender[];
  /** The id of a ZIG SIM sender that runs on Android. It reports its platform at the start of each bundle. */
  private onAndroid: string | undefined;

  constructor(options: Pick<DecodeOptions, 'senders'>) {
    this.described = (options.senders ?? []).map((sender) => new DescribedSender(sender));
  }

  /** Returns undefined for an unknown address, and an empty observation for a known address that is not used. */
  read(message: OscMessage): Observation | undefined {
    const observation = this.readAny(message);
    if (!observation) return undefined;
    const { accel, linear, gravity, gyro, hasCustomValues, extras } = observation;
    const hasHole = isEmpty(accel) || isEmpty(linear) || isEmpty(gravity) || isEmpty(gyro);
    if (!hasHole && !(hasCustomValues && !extras && !partOf(observation))) return observation;
    for (const part of PARTS) if (isEmpty(observation[part])) observation[part] = undefined;
    return { ...observation, problem: problemOf(message) };
  }

  private readAny(message: OscMessage): Observation | undefined {
    for (const sender of this.described) {
      const match = sender.pattern.exec(message.address);
      if (match) return sender.read(message, match[1]);
    }
    return this.readKnown(message);
  }

  private readKnown({ address, args: written, time }: OscMessage): Observation | undefined {
    const [, first, second, third, fourth, ...rest] = address.split('/');
    const args = written.map(numberIn);
    const from = (start: number): number[] => scaled(args.slice(start));
    const partIn = ({ parts, units }: App, name: string | undefined): Observation | undefined =>
      name !== undefined && Object.hasOwn(parts, name) && args.length >= 3
        ? { [parts[name]]: from(0), units }
        : undefined;
    const zigSim = (id: string): App => (id === this.onAndroid ? ZIG_SIM_ON_ANDROID : ZIG_SIM);
    const field = (start: number, factor: number): Observation['extras'] =>
      magneticField(scaled(args.slice(start), factor));

    if ((first === 'riot' || first === 'comote') && second === 'v3') {
      const stamp = {
        id: third,
        time: typeof args[3] === 'number' ? args[3] / 1000 : undefined,
      };
      const observation =
        rest.length > 0 ? undefined : fourth === 'magnetometer' ? { extras: field(0, 1) } : partIn(IRCAM, fourth);
      return observation ? Object.assign(observation, stamp) : {};
    }
    if (first === 'comote') {
      if (third !== 'devicemotion' || args.length < 7) return {};
      return { id: second, accel: from(1), gyro: scaled([args[5], args[6], args[4]]), units: COMOTE_V2 };
    }
    if (second === 'raw' && third === undefined && args.length in RIOT_V2) {
      const at = RIOT_V2[args.length];
      return {
        id: first,
        accel: from(at),
        gyro: from(at + 3),
        units: RIOT_V2_UNITS,
        extras: field(at + 6, 100),
      };
    }
    if (address === '/sensors' && args.length === 10)
      return { time, gyro: from(0), accel: from(3), units: NGIMU, extras: field(6, 1) };
    if (address === '/accxyz' && args.length === 3) return { accel: from(0), units: TOUCH_OSC };
    if (address === '/magneticfield') return { extras: field(0, 1) };
    const segments = address.split('/').slice(1);
    if (segments.some((segment) => segment.toLowerCase() === 'gyrosc')) {
      const tag = segments.slice(0, -1).find((segment) => segment.toLowerCase() !== 'gyrosc');
      return { id: tag, ...partIn(GYROSC, segments.at(-1)) };
    }
    if (segments.at(-1) === 'deviceinfo' && written.some((arg) => /^android$/i.test(String(arg))))
      this.onAndroid = segments.at(-2);
    if (first === 'ZIGSIM') return { id: second, ...partIn(zigSim(second), third) };
    // Older versions of ZIG SIM have no prefix. They are recognised by an id that is longer than a typical name.
    const known =
      segments.length === 1
        ? partIn(ANDROID, first)
        : segments.length === 2 && first.length >= 8 && partIn(zigSim(first), second);
    if (known) return { id: segments.length === 2 ? first : undefined, ...known };
    return UNUSED.test(address) ? {} : undefined;
  }
}
