import { assumed, type DeclaredUnit, type DeclaredUnits } from '../../physics/declared-units.ts';
import { AXES } from '../../sample.ts';
import type { Observation } from '../observation.ts';
import { ACCEL_UNITS, GYRO_UNITS, TIME_UNITS } from '../units.ts';
import { numberIn, type OscMessage } from './packet.ts';
import type { SenderConfig } from './schema.ts';

const NO_VALUES = ['_', 'time', 'sensor'];

function declaredUnitOf(unit: number | undefined, counts: number | undefined): DeclaredUnit {
  const factor = counts ? 1 / counts : unit;
  return { ...(factor ? { factor, origin: 'user' } : assumed(1)), isDescribed: true };
}

const valueAt = (args: OscMessage['args'], at: number): number => (at < 0 ? null : numberIn(args[at])) ?? Number.NaN;

/** Reads the messages of a sender that the config describes. */
export class DescribedSender {
  /** Its one group, if any, is the sensor's id. */
  readonly pattern: RegExp;
  private readonly units: DeclaredUnits;
  /** The index of each value among the arguments, or -1. */
  private readonly at: { time: number; sensor: number; accel?: number[]; gyro?: number[] };
  private readonly extras: [name: string, at: number][];
  private readonly hasCustomValues: boolean;

  constructor(private readonly config: SenderConfig) {
    const { address, args, accelUnit, gyroUnit, accelCounts, gyroCounts } = config;
    const segments = address
      .split('/')
      .map((each) =>
        each === '*'
          ? '[^/]+'
          : each.replace(/[^\w{}]|\{(?!sensor\})|(?<!\{sensor)\}/g, '\\$&').replace('{sensor}', '([^/]+)'),
      );
    this.pattern = new RegExp(`^${segments.join('/')}$`);
    this.units = {
      accel: declaredUnitOf(accelUnit && ACCEL_UNITS[accelUnit], accelCounts),
      gyro: declaredUnitOf(gyroUnit && GYRO_UNITS[gyroUnit], gyroCounts),
    };
    const triple = (axes: string[]): number[] | undefined =>
      axes.some((axis) => args.includes(axis)) ? axes.map((axis) => args.lastIndexOf(axis)) : undefined;
    const [time, sensor] = [args.lastIndexOf('time'), args.lastIndexOf('sensor')];
    this.at = { time, sensor, accel: triple(AXES.slice(0, 3)), gyro: triple(AXES.slice(3)) };
    const known = [...NO_VALUES, ...AXES];
    this.extras = [...new Map(args.map((name, at) => [name, at]))].filter(([name]) => !known.includes(name));
    this.hasCustomValues = args.some((name) => !NO_VALUES.includes(name));
  }

  /** @param id The sensor id found in the address. */
  read({ args, time: tag }: OscMessage, id: string | undefined): Observation | undefined {
    const { config, at, units, hasCustomValues } = this;
    if (args.length < config.args.length) return undefined;
    let extras: Observation['extras'];
    for (const [name, place] of this.extras) {
      const value = numberIn(args[place]);
      if (value === null) continue;
      extras ??= {};
      extras[name] = value;
    }
    const time = valueAt(args, at.time);
    return {
      id: at.sensor < 0 ? (id ?? config.sensor) : String(args[at.sensor]),
      time: Number.isFinite(time) ? time * TIME_UNITS[config.timeUnit] : config.timetag ? tag : undefined,
      accel: at.accel?.map((place) => valueAt(args, place)),
      gyro: at.gyro?.map((place) => valueAt(args, place)),
      units,
      hasCustomValues,
      extras,
    };
  }
}
