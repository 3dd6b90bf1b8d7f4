import { magneticField, type Observation, type Part, scaled } from '../observation.ts';
import type { DecodeOptions } from '../options.ts';
import { ACCEL_UNITS, GYRO_UNITS, TIME_UNITS } from '../units.ts';
import type { OscMessage } from './packet.ts';
import type { SenderConfig } from './schema.ts';

const METRIC = ACCEL_UNITS['m/s2'];
const RADIANS = GYRO_UNITS['rad/s'];

export type OscOptions = Pick<DecodeOptions, 'accelUnit' | 'gyroUnit'> & { senders?: SenderConfig[] };

type Parts = Record<string, [Part, number]>;

const IRCAM: Parts = { accelerometer: ['accel', METRIC], gyroscope: ['gyro', RADIANS], gravity: ['gravity', METRIC] };
const ANDROID: Parts = { ...IRCAM, linearacceleration: ['linear', METRIC] };
const ZIG_SIM: Parts = { accel: ['linear', 1], gravity: ['gravity', 1], gyro: ['gyro', RADIANS] };
/** Its `gyro` is an angle, not a rate. */
const GYROSC: Parts = { accel: ['linear', 1], grav: ['gravity', 1], rrate: ['gyro', RADIANS] };
/** Where an R-IoT v2 has its acceleration, by the number of arguments: BITalino's firmware, and IRCAM's. */
const RIOT_V2: Record<number, number> = { 22: 0, 20: 2 };

/** What the known senders also send, and Tutti has no use for. */
const UNUSED = /^\/(quaternion|euler|rotationvector|orientation|[^/]+\/(deviceinfo|quaternion|quat|euler|analog))$/;

/** Reads the messages of the senders that Tutti knows, and of those that the config describes. */
export class OscSenders {
  private readonly described: { pattern: RegExp; sender: SenderConfig }[];

  constructor(private readonly options: OscOptions) {
    this.described = (options.senders ?? []).map((sender) => {
      const segments = sender.address
        .split('/')
        .map((each) =>
          each === '*'
            ? '[^/]+'
            : each.replace(/[^\w{}]|\{(?!sensor\})|(?<!\{sensor)\}/g, '\\$&').replace('{sensor}', '([^/]+)'),
        );
      return { pattern: new RegExp(`^${segments.join('/')}$`), sender };
    });
  }

  /** Nothing for an address that is unknown; an empty observation for one that is known and of no use. */
  read(message: OscMessage): Observation | undefined {
    for (const { pattern, sender } of this.described) {
      const match = pattern.exec(message.address);
      if (match) return this.readDescribed(message, sender, match[1]);
    }
    return this.readKnown(message);
  }

  private readKnown({ address, args, time }: OscMessage): Observation | undefined {
    const [, first, second, third, fourth, ...rest] = address.split('/');
    const from = (start: number, part: Part, factor: number): number[] => this.vector(args.slice(start), part, factor);
    const partIn = (parts: Parts, name: string | undefined): Observation | undefined => {
      if (name === undefined || !Object.hasOwn(parts, name) || args.length < 3) return undefined;
      return { [parts[name][0]]: from(0, ...parts[name]) };
    };
    const field = (start: number, factor: number): Observation['extras'] =>
      magneticField(scaled(args.slice(start), factor));

    if ((first === 'riot' || first === 'comote') && second === 'v3') {
      const stamp = {
        id: third,
        time: typeof args[3] === 'number' && Number.isFinite(args[3]) ? args[3] / 1000 : undefined,
      };
      const observation =
        rest.length > 0 ? undefined : fourth === 'magnetometer' ? { extras: field(0, 1) } : partIn(IRCAM, fourth);
      return observation ? Object.assign(observation, stamp) : {};
    }
    if (first === 'comote') {
      if (third !== 'devicemotion' || args.length < 7) return {};
      return { id: second, accel: from(1, 'accel', METRIC), gyro: this.vector([args[5], args[6], args[4]], 'gyro', 1) };
    }
    if (second === 'raw' && third === undefined && args.length in RIOT_V2) {
      const at = RIOT_V2[args.length];
      return {
        id: first,
        accel: from(at, 'accel', 1),
        gyro: from(at + 3, 'gyro', GYRO_UNITS['deg/ms']),
        extras: field(at + 6, 100),
      };
    }
    if (address === '/sensors' && args.length === 10)
      return { time, gyro: from(0, 'gyro', 1), accel: from(3, 'accel', 1), extras: field(6, 1) };
    if (address === '/accxyz' && args.length === 3) return { accel: from(0, 'accel', 1) };
    if (address === '/magneticfield') return { extras: field(0, 1) };
    const segments = address.split('/').slice(1);
    if (segments.some((segment) => segment.toLowerCase() === 'gyrosc')) {
      const tag = segments.slice(0, -1).find((segment) => segment.toLowerCase() !== 'gyrosc');
      return { id: tag, ...partIn(GYROSC, segments.at(-1)) };
    }
    if (first === 'ZIGSIM') return { id: second, ...partIn(ZIG_SIM, third) };
    // Older versions of ZIG SIM have no prefix, and an id too long to be a word that someone chose.
    const known =
      segments.length === 1
        ? partIn(ANDROID, first)
        : segments.length === 2 && first.length >= 8 && partIn(ZIG_SIM, second);
    if (known) return { id: segments.length === 2 ? first : undefined, ...known };
    return UNUSED.test(address) ? {} : undefined;
  }

  private readDescribed(
    { args, time: tag }: OscMessage,
    sender: SenderConfig,
    id: string | undefined,
  ): Observation | undefined {
    if (args.length < sender.args.length) return undefined;
    const named = new Map(sender.args.map((name, i) => [name, args[i]]));
    const take = (name: string): unknown => {
      const value = named.get(name);
      named.delete(name);
      return value;
    };
    const triple = (prefix: string, factor: number): number[] | undefined => {
      const values = ['x', 'y', 'z'].map((axis) => take(prefix + axis));
      return values.some((value) => value !== undefined) ? scaled(values, factor) : undefined;
    };
    const [time, sensor] = [take('time'), take('sensor')];
    const [accel, gyro] = [triple('a', ACCEL_UNITS[sender.accelUnit]), triple('g', GYRO_UNITS[sender.gyroUnit])];
    const extras = [...named].flatMap(([name, value]) =>
      name !== '_' && Number.isFinite(value) ? [[name, value]] : [],
    );
    return {
      id: sensor === undefined ? (id ?? sender.sensor) : String(sensor),
      time: Number.isFinite(time) ? Number(time) * TIME_UNITS[sender.timeUnit] : sender.timetag ? tag : undefined,
      accel,
      gyro,
      extras: extras.length > 0 ? Object.fromEntries(extras) : undefined,
    };
  }

  private vector(values: readonly unknown[], part: Part, factor: number): number[] {
    const { accelUnit, gyroUnit } = this.options;
    return scaled(
      values,
      (part === 'gyro' ? gyroUnit && GYRO_UNITS[gyroUnit] : accelUnit && ACCEL_UNITS[accelUnit]) ?? factor,
    );
  }
}
