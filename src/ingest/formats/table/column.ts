import { type Unit, unitOf } from '../units.ts';

/** Acceleration with gravity, without it, and gravity alone. */
export type Vector = 'accel' | 'linear' | 'gravity' | 'gyro' | 'magnetic';

/** What a column's name says of it. */
export interface Column {
  index: number;
  title: string;
  /** In lower case, with only its letters and digits, and without its unit. */
  key: string;
  unit: Unit | undefined;
  /** The text in its brackets, whether or not that is a unit. */
  unitText: string | undefined;
  axis?: number;
  /** The key without its axis: the three columns of one vector share it. */
  stem?: string;
}

/** Tried in order, on a column's stem or a file's name. */
const VECTORS: [RegExp, Vector][] = [
  [/gyr|rotationrate|angular(vel|rate|speed)|^[gw]$/, 'gyro'],
  [/(lin|free|user).*acc|acc.*(linear|without|nog)/, 'linear'],
  [/acc|gforce|^(a|gf)$/, 'accel'],
  [/grav/, 'gravity'],
  [/mag|^[mb]$/, 'magnetic'],
];

export const keyOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

export const vectorIn = (key: string): Vector | undefined => VECTORS.find(([pattern]) => pattern.test(key))?.[1];

/** `Gyroscope X (deg/s)`, `x-axis (g)`, `gyro_x_dps`, `gFx`, `Shimmer_40AC_Accel_WR_X_CAL`. */
export function readColumn(title: string, index: number): Column {
  const short = title.slice(0, 200);
  const [, before, bracketed] = /^(.+?)[([](.*)[)\]]$/.exec(short) ?? [];
  const [, start, suffix] = /^(.+)[_ ]([^_ ]+)$/.exec(short) ?? [];
  const unitText = bracketed ?? (suffix && unitOf(suffix) ? suffix : undefined);
  const key = keyOf(before ?? (unitText ? start : short));
  const column = { index, title, key, unitText, unit: unitText ? unitOf(unitText) : undefined };
  const last = /^(.*?)([xyz])(?:axis)?((?:un)?cal|raw)?$/.exec(key);
  const first = /^()([xyz])(?:axis)?((?:acc|gyr|lin|mag).*)$/.exec(key);
  const [, head, axis, tail = ''] = first ?? last ?? [];
  return axis ? { ...column, axis: 'xyz'.indexOf(axis), stem: head + tail } : column;
}

/** How good a clock a column is: 0 for none. */
export function rankAsTime({ key, unit }: Column): number {
  if (/^epoch?$|unix/.test(key)) return 5;
  if (/^(time|timestamp|t|sampletimefine)$/.test(key)) return 4;
  if (/timestamp|^time|time$|^(millis|micros|ms|ts)$/.test(key)) return 3;
  return /elapsed|^(date|seconds|secs?)$/.test(key) || unit?.of === 'time' ? 2 : 0;
}
