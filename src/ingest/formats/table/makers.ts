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
  /** If given, this must also match the file's name and the metadata beside it, joined by line ends. */
  context?: RegExp;
  /** The units of columns that state none. They are kept, with a warning if the movement contradicts them. */
  accel?: number;
  gyro?: number;
  /** Others write the same header, or the units depend on a setting, so the movement may overrule the units. */
  isUncertain?: boolean;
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

const SENSOR_LOGGER = { ...METRIC, isOneDevice: true, mayBeInverted: true };
const WEARABLE = { ...SENSOR_LOGGER, signature: /seconds.?elapsed.*rotationrate/is, linear: /^acceleration$/ };
const TOOLBOX = { name: 'Physics Toolbox', ...METRIC, linear: /^a$/, isOneDevice: true };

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
  { name: 'phyphox', signature: /^/, context: /^fileFormat:|^experiment time:/im, ...METRIC, isOneDevice: true },
  { name: "Sensor Logger's watch or headphones", ...WEARABLE, context: /^standardisation: true/im },
  // Unless they are standardised, headphones give acceleration in g beside gravity in m/s2.
  { name: "Sensor Logger's headphones", ...WEARABLE, context: /^headphone/i, accel: PLAIN.accel },
  {
    name: "Sensor Logger's headphones",
    ...WEARABLE,
    signature: /seconds.?elapsed.*devicelocation/is,
    accel: PLAIN.accel,
  },
  { name: "Sensor Logger's watch", ...WEARABLE, accel: PLAIN.accel, isUncertain: true },
  // On iOS, the uncalibrated accelerometer is in g.
  { name: 'Sensor Logger', signature: /seconds.?elapsed/i, context: /^.*uncal/i, ...SENSOR_LOGGER, isUncertain: true },
  { name: 'Sensor Logger', signature: /seconds.?elapsed/i, ...SENSOR_LOGGER, linear: /(?<!total.*)accelerometer$/ },
  {
    name: 'Core Motion',
    signature: /user.?acceleration/i,
    accel: PLAIN.accel,
    gyro: METRIC.gyro,
    isUncertain: true,
    mayBeInverted: true,
  },
  { ...TOOLBOX, signature: /(^|\n)(?![^\n]*\b(gx|sensor)\b)[^\n]*\b(gfx|(?<=\baz\b[^\n]*)at(otal)?)\b[^\n]*$/i },
  { ...TOOLBOX, signature: /(^|\n)(?![^\n]*\b(gx|sensor)\b)[^\n]*\bwx\b[^\n]*$/i, isUncertain: true },
  { name: 'Gulf Coast X2', signature: /gcdataconcepts.*\bx2-.*gain\W+high/is, accel: 1 / 13108 },
  { name: 'Gulf Coast X2', signature: /gcdataconcepts.*\bx2-.*gain\W+low/is, accel: 1 / 6554 },
  { name: 'Gulf Coast X16', signature: /gcdataconcepts.*\bx16-(1d|5)\b/is, accel: 1 / 2048 },
  { name: 'ROS', signature: /angular_velocity\.x.*linear_acceleration\.x/, ...METRIC },
];

/** The maker that is assumed for a table that has no header and whose rows begin with dates. */
export const AXIVITY: Maker = {
  name: 'Axivity',
  signature: /^/,
  ...PLAIN,
  isUncertain: true,
  headerless: ['time ax ay az', 'time ax ay az gx gy gz'],
};

/** The maker of a table that has no header, and gives its start time and its rate in its first two rows. */
export const EMPATICA: Maker = { name: 'Empatica E4', signature: /^/, accel: 1 / 64, headerless: ['ax ay az'] };
