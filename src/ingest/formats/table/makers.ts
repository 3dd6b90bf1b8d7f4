import { ACCEL_UNITS, GYRO_UNITS, TIME_UNITS } from '../units.ts';

export interface MakerClock {
  key: string;
  /** The possible lengths of one tick in seconds, or null if the column counts samples. */
  ticks: number[] | null;
  wrap: number;
}

/** What is known about one maker's tables, beyond what the files state. */
export interface Maker {
  name: string;
  /** Identifies the maker. It is matched against the preamble and the header, joined by line ends. */
  signature: RegExp;
  /** The units of columns that state none. */
  accel?: number;
  gyro?: number;
  /** Matches the keys of vectors that exclude gravity although their names do not say so. */
  linear?: RegExp;
  /** All columns belong to one device, whatever their names. */
  isOneDevice?: boolean;
  /** With some settings it writes Core Motion's sign, in which z reads -1 g face up. */
  mayBeInverted?: boolean;
  clocks?: MakerClock[];
  /** The column layouts of files that it writes without a header. */
  headerless?: string[];
}

const METRIC = { accel: ACCEL_UNITS['m/s2'], gyro: GYRO_UNITS['rad/s'] };
const PLAIN = { accel: ACCEL_UNITS.g, gyro: GYRO_UNITS['deg/s'] };
const XSENS_CLOCKS = [
  { key: 'sampletimefine', ticks: [TIME_UNITS.us, 1e-4], wrap: 2 ** 32 },
  { key: 'packetcounter', ticks: null, wrap: 2 ** 16 },
  { key: 'counter', ticks: null, wrap: 2 ** 16 },
];

/** The first entry whose signature matches is used. */
export const MAKERS: Maker[] = [
  {
    name: 'Xsens MT',
    signature: /^(?!.*devicetag)(\W*\/\/.*(counter|sampletimefine)\W.*acc_x|.*(counter|sampletimefine)\t.*\tgyr_x\t)/is,
    ...METRIC,
    clocks: XSENS_CLOCKS,
  },
  { name: 'Xsens DOT', signature: /sampletimefine/i, accel: METRIC.accel, gyro: PLAIN.gyro, clocks: XSENS_CLOCKS },
  {
    name: 'ActiGraph',
    signature: /actigraph(?!.*epoch period[^\n]*[1-9])/is,
    ...PLAIN,
    headerless: ['ax ay az', 'time ax ay az'],
  },
  { name: 'GENEActiv', signature: /geneactiv/i, ...PLAIN, headerless: ['time ax ay az _ _ _'] },
  { name: 'HyperIMU', signature: /hyperimu/i, ...METRIC, isOneDevice: true },
  {
    name: "Sensor Logger's watch or headphones",
    signature: /seconds.?elapsed.*rotationrate/is,
    accel: PLAIN.accel,
    gyro: METRIC.gyro,
    linear: /^acceleration$/,
    isOneDevice: true,
    mayBeInverted: true,
  },
  {
    name: 'Sensor Logger',
    signature: /seconds.?elapsed/i,
    ...METRIC,
    linear: /(?<!total.*)accelerometer$/,
    isOneDevice: true,
    mayBeInverted: true,
  },
  { name: 'Core Motion', signature: /user.?acceleration/i, accel: PLAIN.accel, gyro: METRIC.gyro, mayBeInverted: true },
  {
    name: 'Physics Toolbox',
    signature: /(^|\n)(?![^\n]*\b(gx|sensor)\b)[^\n]*\b(gfx|wx|(?<=\baz\b[^\n]*)at(otal)?)\b[^\n]*$/i,
    ...METRIC,
    linear: /^a$/,
    isOneDevice: true,
  },
  { name: 'ROS', signature: /angular_velocity\.x.*linear_acceleration\.x/, ...METRIC },
];

/** The maker that is assumed for a table that has no header and whose rows begin with dates. */
export const AXIVITY: Maker = {
  name: 'Axivity',
  signature: /^/,
  ...PLAIN,
  headerless: ['time ax ay az', 'time ax ay az gx gy gz'],
};
