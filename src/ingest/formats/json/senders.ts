import { excerpt } from '../../../base/problem.ts';
import { assumed, type DeclaredUnits, stated } from '../../physics/declared-units.ts';
import { AXES } from '../../sample.ts';
import { magneticField, type Observation, type Part, scaled } from '../observation.ts';
import { ACCEL_UNITS, GYRO_UNITS } from '../units.ts';

export type Json = Record<string, unknown>;

const METRIC = ACCEL_UNITS['m/s2'];
const RADIANS = GYRO_UNITS['rad/s'];
const METRIC_UNITS: DeclaredUnits = { accel: stated(METRIC), gyro: stated(RADIANS) };
export const CORE_MOTION_METRIC: DeclaredUnits = { ...METRIC_UNITS, accel: { ...stated(METRIC), isInverted: true } };
const W3C: DeclaredUnits = { ...METRIC_UNITS, gyro: stated(1) };
const ZIG_SIM_ON_ANDROID: DeclaredUnits = { accel: assumed(1), gyro: assumed(RADIANS) };
const ZIG_SIM: DeclaredUnits = { ...ZIG_SIM_ON_ANDROID, accel: { ...assumed(1), isInverted: true } };
const OWN: DeclaredUnits = { accel: assumed(1), gyro: assumed(1) };
const IPHONE =
  'Sensor Logger seems to run on an iPhone, so the sign of its acceleration is inverted. If "Standardise Units & Frames" is on, turn on Orientation too, or the phone will read as upside down.';
const OWN_NAME = /^[a-z][\w/]{0,63}$/i;
const OWN_KEYS = new Set<string>([...AXES, 'time', 'sensor', 'device', 'cut', 'type']);
const LOGGER_PARTS = new Map<string, Part>([
  ['accelerometer', 'linear'],
  ['totalacceleration', 'accel'],
  ['gravity', 'gravity'],
  ['gyroscope', 'gyro'],
]);

export const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Sensor Logger's exports write numbers as text. */
export function numberIn(value: unknown, factor = 1): number | undefined {
  const number =
    typeof value === 'number' || (typeof value === 'string' && value !== '') ? Number(value) * factor : Number.NaN;
  return Number.isFinite(number) ? number : undefined;
}

export const textIn = (value: unknown): string | undefined =>
  (typeof value === 'string' || typeof value === 'number') && value !== '' ? String(value) : undefined;

export const vectorIn = (value: unknown): number[] | undefined =>
  isObject(value) ? scaled([value.x, value.y, value.z].map((axis) => numberIn(axis))) : undefined;

/** On iOS, Sensor Logger keeps Core Motion's sign unless its metadata says that standardisation is on. */
export const hasAppleSign = (platform: unknown, standardisation: unknown): boolean =>
  /^ios$/i.test(textIn(platform) ?? '') && standardisation !== true && !/^true$/i.test(textIn(standardisation) ?? '');

/**
 * A push has no metadata, so the platform is inferred: only Android's readings include an accuracy. An iPhone is
 * assumed to use Core Motion's sign, unless its orientation shows that standardisation is on.
 */
function pushHasAppleSign(readings: Json[]): boolean {
  if (readings.some((each) => 'accuracy' in each || each.name === 'totalacceleration')) return false;
  const [gravity, turn] = ['gravity', 'orientation'].map((name) => readings.find((each) => each.name === name)?.values);
  const down = vectorIn(gravity);
  if (!down || !isObject(turn)) return true;
  const [w, x, y, z] = [turn.qw, turn.qx, turn.qy, turn.qz].map((each) => numberIn(each) ?? Number.NaN);
  const up = [2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)];
  return !(down[0] * up[0] + down[1] * up[1] + down[2] * up[2] > 0);
}

function sensorLogger(name: unknown, time: unknown, values: unknown, from: Observation): Observation[] {
  const key = textIn(name)?.toLowerCase() ?? '';
  const part = LOGGER_PARTS.get(key);
  const vector = vectorIn(values);
  const common = { ...from, time: numberIn(time, 1e-9) };
  if (!vector || common.time === undefined) return [];
  if (part) return [Object.assign({ [part]: vector }, common)];
  return key === 'magnetometer' ? [{ ...common, extras: magneticField(vector) }] : [];
}

function comote(json: Json): Observation {
  const motion = isObject(json.devicemotion) ? json.devicemotion : {};
  const turn = isObject(motion.rotationRate) ? motion.rotationRate : undefined;
  const field = vectorIn(json.magnetometer);
  return {
    id: textIn(json.id),
    time: numberIn(
      isObject(json.accelerometer) ? (json.accelerometer.timestamp ?? json.timestamp) : json.timestamp,
      1e-3,
    ),
    accel: vectorIn(json.accelerometer ?? motion.accelerationIncludingGravity),
    gyro: turn ? scaled([turn.beta, turn.gamma, turn.alpha]) : vectorIn(json.gyroscope),
    units: turn ? W3C : METRIC_UNITS,
    extras: field && magneticField(field),
  };
}

function zigSim({ device, timestamp }: Json, { accel, gravity, gyro }: Json): Observation {
  const date = textIn(timestamp)?.replace(/^(\d+)_(\d+)_(\d+)_/, '$1-$2-$3T') ?? '';
  return {
    id: isObject(device) ? textIn(device.uuid) : undefined,
    time: numberIn(Date.parse(date), 1e-3),
    linear: vectorIn(accel),
    gravity: vectorIn(gravity),
    gyro: vectorIn(gyro),
    units: isObject(device) && /android/i.test(textIn(device.os) ?? '') ? ZIG_SIM_ON_ANDROID : ZIG_SIM,
  };
}

function tripleOf(x: unknown, y: unknown, z: unknown): number[] | undefined {
  const values = [numberIn(x), numberIn(y), numberIn(z)];
  return (values[0] ?? values[1] ?? values[2]) === undefined ? undefined : scaled(values);
}

/**
 * Reads a row of the sample table given as an object.
 * @param batch The enclosing object, which may name the sender of all its rows.
 */
function readRow(json: Json, batch: Json = json): Observation {
  let extras: Observation['extras'];
  let invalidName: string | undefined;
  for (const key in json) {
    const value = json[key];
    if (OWN_KEYS.has(key) || typeof value !== 'number' || !Number.isFinite(value)) continue;
    if (OWN_NAME.test(key)) {
      extras ??= {};
      extras[key] = value;
    } else invalidName ??= key;
  }
  return {
    id: textIn(json.sensor ?? batch.sensor),
    device: textIn(json.device ?? batch.device),
    time: numberIn(json.time),
    accel: tripleOf(json.ax, json.ay, json.az),
    gyro: tripleOf(json.gx, json.gy, json.gz),
    extras,
    cut: json.cut === true,
    units: OWN,
    hasCustomValues: true,
    problem:
      invalidName &&
      `the value ${excerpt(invalidName)} is left out. Name it with a letter and up to 63 more letters, digits or _.`,
  };
}

/** Sensor Logger's readings are not in order of time, in a push or in an export. */
export const isSensorLogger = (json: Json): boolean => Array.isArray(json.payload) || 'seconds_elapsed' in json;

/** Returns the observations in an object, if it is from a sender that Tutti knows. */
export function observationsIn(json: Json): Observation[] | undefined {
  if (Array.isArray(json.payload)) {
    const device = textIn(json.deviceId);
    const id = textIn(json.userId) ?? device?.slice(0, 8);
    const readings = json.payload.filter(isObject);
    const isInverted = pushHasAppleSign(readings);
    const isGuess = isInverted && !readings.some(({ name }) => name === 'orientation');
    const from = {
      id,
      device,
      units: isInverted ? CORE_MOTION_METRIC : METRIC_UNITS,
      problem: isGuess ? IPHONE : undefined,
    };
    return readings.flatMap(({ name, time, values }) => sensorLogger(name, time, values, from));
  }
  if ('seconds_elapsed' in json) return sensorLogger(json.sensor, json.time, json, { units: METRIC_UNITS });
  if (isObject(json.sensordata)) return [zigSim(json, json.sensordata)];
  if (isObject(json.accelerometer ?? json.gyroscope ?? json.devicemotion)) return [comote(json)];
  if (json.source === 'comote' || json.sensor === 'Metadata') return [];
  if (Array.isArray(json.samples)) return json.samples.filter(isObject).map((sample) => readRow(sample, json));
  const row = readRow(json);
  return (row.accel ?? row.gyro ?? (row.id && row.extras)) ? [row] : undefined;
}

export const JSON_EXAMPLE = '{"sensor":"ana.leftArm","time":12.34,"ax":0,"ay":0,"az":1,"gx":0,"gy":0,"gz":0}';
