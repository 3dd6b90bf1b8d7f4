const STANDARD_GRAVITY = 9.80665;
const DEGREES_PER_RADIAN = 180 / Math.PI;

// What a value in each unit is multiplied by, to give g, deg/s or seconds.
export const ACCEL_UNITS = { g: 1, 'm/s2': 1 / STANDARD_GRAVITY, mg: 1e-3 };
export const GYRO_UNITS = { 'deg/s': 1, 'rad/s': DEGREES_PER_RADIAN, 'deg/ms': 1e3, 'mdeg/s': 1e-3 };
export const TIME_UNITS = { s: 1, ms: 1e-3, us: 1e-6, ns: 1e-9 };

export interface Unit {
  of: 'accel' | 'gyro' | 'time' | 'magnetic' | 'voltage' | 'pressure' | 'temperature';
  factor: number;
}

/** A legacy code page may have garbled ², µ and °, so any non-letter is accepted in their place. */
const SPELLINGS: [RegExp, Unit['of'], number][] = [
  [/^(g|gs|g-?force)$/, 'accel', ACCEL_UNITS.g],
  [/^((m|met(er|re)s?)\/s(ec(ond)?)?(2|\/s(ec)?|s|[^a-z]{1,2})|ms2|mss|mps2)$/, 'accel', ACCEL_UNITS['m/s2']],
  [/^(mg|milli-?g)$/, 'accel', ACCEL_UNITS.mg],
  [/^cm\/s2$/, 'accel', ACCEL_UNITS['m/s2'] / 100],
  [/^(rad(ian)?s?\/s(ec(ond)?)?|rads|rps)$/, 'gyro', GYRO_UNITS['rad/s']],
  [/^((deg(ree)?s?|d|o|[^a-z]{1,2})\/s(ec(ond)?)?|dps|degs)$/, 'gyro', GYRO_UNITS['deg/s']],
  [/^(mdps|mdeg\/s)$/, 'gyro', GYRO_UNITS['mdeg/s']],
  [/^(s|secs?|seconds?)$/, 'time', TIME_UNITS.s],
  [/^(ms|msec|millis(econds?)?)$/, 'time', TIME_UNITS.ms],
  [/^((u|[^a-z]{1,2})s|micros(econds?)?)$/, 'time', TIME_UNITS.us],
  [/^(ns|nanos(econds?)?)$/, 'time', TIME_UNITS.ns],
  [/^(u|micro|[^a-z]{1,2})t(esla)?$/, 'magnetic', 1],
  [/^gauss$/, 'magnetic', 100],
  [/^v$/, 'voltage', 1],
  [/^mv$/, 'voltage', 1e-3],
  [/^pa$/, 'pressure', 1],
  [/^(hpa|mbar)$/, 'pressure', 100],
  [/^kpa$/, 'pressure', 1000],
  [/^(deg(rees)?|[^a-z]{0,2})c(elsius)?$/, 'temperature', 1],
];

/** Parses a unit in any common spelling. */
export function unitOf(text: string): Unit | undefined {
  const plain = text
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s()[\]{}^*·⋅.]/g, '')
    .replace(/_?per_?|_/g, '/')
    .replace(/\/?s(?:ec)?[-−](?:1|(2))$/, '/s$1');
  const found = SPELLINGS.find(([spelling]) => spelling.test(plain));
  return found && { of: found[1], factor: found[2] };
}

/** Names a unit for messages, such as `m/s2` or `counts (4096 to 1 g)`. */
export function nameOfUnit(kind: 'accel' | 'gyro' | 'time', factor = Number.NaN): string {
  const units = { accel: ACCEL_UNITS, gyro: GYRO_UNITS, time: TIME_UNITS }[kind];
  const [name] = Object.entries(units).find(([, each]) => each === factor) ?? [];
  if (!name && kind === 'time') return `ticks of ${Number((1000 * factor).toPrecision(4))} ms`;
  return name ?? `counts (${Number((1 / factor).toPrecision(5))} to 1 ${Object.keys(units)[0]})`;
}

/** Returns the time unit in which a number is Unix time between 2001 and 2100, if there is one. */
export const epochUnitOf = (value: number): number | undefined =>
  Object.values(TIME_UNITS).find((unit) => value * unit >= 1e9 && value * unit < 4.1e9);

/** Times above this are Unix time. Smaller ones count from some start. */
export const MIN_UNIX_TIME = 3e8;
