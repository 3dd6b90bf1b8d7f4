import { AXES } from '../../sample.ts';
import { magneticField, type Observation, type Part, scaled } from '../observation.ts';
import { ACCEL_UNITS, GYRO_UNITS } from '../units.ts';

export type Json = Record<string, unknown>;

const METRIC = ACCEL_UNITS['m/s2'];
const RADIANS = GYRO_UNITS['rad/s'];
const MAX_EXTRAS = 32;
const OWN_KEYS = new Set<string>([...AXES, 'time', 'sensor', 'device', 'cut', 'type']);
const LOGGER_PARTS = new Map<string, [Part, number]>([
  ['accelerometer', ['linear', METRIC]],
  ['totalacceleration', ['accel', METRIC]],
  ['gravity', ['gravity', METRIC]],
  ['gyroscope', ['gyro', RADIANS]],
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

const vectorIn = (value: unknown, factor: number): number[] | undefined =>
  isObject(value)
    ? scaled(
        [value.x, value.y, value.z].map((axis) => numberIn(axis)),
        factor,
      )
    : undefined;

function sensorLogger(name: unknown, time: unknown, values: unknown, id?: string, device?: string): Observation[] {
  const key = textIn(name)?.toLowerCase() ?? '';
  const [part, factor] = LOGGER_PARTS.get(key) ?? [undefined, 1];
  const vector = vectorIn(values, factor);
  const common = { id, device, time: numberIn(time, 1e-9) };
  if (!vector || common.time === undefined) return [];
  if (part) return [Object.assign({ [part]: vector }, common)];
  return key === 'magnetometer' ? [{ ...common, extras: magneticField(vector) }] : [];
}

function comote(json: Json): Observation {
  const motion = isObject(json.devicemotion) ? json.devicemotion : {};
  const turn = isObject(motion.rotationRate) ? motion.rotationRate : undefined;
  const field = vectorIn(json.magnetometer, 1);
  return {
    id: textIn(json.id),
    time: numberIn(
      isObject(json.accelerometer) ? (json.accelerometer.timestamp ?? json.timestamp) : json.timestamp,
      1e-3,
    ),
    accel: vectorIn(json.accelerometer ?? motion.accelerationIncludingGravity, METRIC),
    gyro: turn ? scaled([turn.beta, turn.gamma, turn.alpha], 1) : vectorIn(json.gyroscope, RADIANS),
    extras: field && magneticField(field),
  };
}

function zigSim({ device, timestamp }: Json, { accel, gravity, gyro }: Json): Observation {
  const date = textIn(timestamp)?.replace(/^(\d+)_(\d+)_(\d+)_/, '$1-$2-$3T') ?? '';
  return {
    id: isObject(device) ? textIn(device.uuid) : undefined,
    time: numberIn(Date.parse(date), 1e-3),
    linear: vectorIn(accel, 1),
    gravity: vectorIn(gravity, 1),
    gyro: vectorIn(gyro, RADIANS),
  };
}

/** A row of the sample table, as an object. */
function own(json: Json): Observation {
  const axes = AXES.map((axis) => numberIn(json[axis]));
  const triple = (values: (number | undefined)[]): number[] | undefined =>
    values.some((value) => value !== undefined) ? scaled(values, 1) : undefined;
  const extras = Object.entries(json).filter(
    ([key, value]) => Number.isFinite(value) && !OWN_KEYS.has(key) && /^[a-z][\w/]{0,31}$/i.test(key),
  );
  return {
    id: textIn(json.sensor),
    device: textIn(json.device),
    time: numberIn(json.time),
    accel: triple(axes.slice(0, 3)),
    gyro: triple(axes.slice(3)),
    extras: extras.length > 0 ? (Object.fromEntries(extras.slice(0, MAX_EXTRAS)) as Record<string, number>) : undefined,
    cut: json.cut === true,
  };
}

/** Sensor Logger's readings are not in order of time, in a push or in an export. */
export const isSensorLogger = (json: Json): boolean => Array.isArray(json.payload) || 'seconds_elapsed' in json;

/** What an object says, if it is from a sender that Tutti knows. */
export function observationsIn(json: Json): Observation[] | undefined {
  if (Array.isArray(json.payload)) {
    const device = textIn(json.deviceId);
    const id = textIn(json.userId) ?? device?.slice(0, 8);
    return json.payload
      .filter(isObject)
      .flatMap(({ name, time, values }) => sensorLogger(name, time, values, id, device));
  }
  if ('seconds_elapsed' in json) return sensorLogger(json.sensor, json.time, json);
  if (isObject(json.sensordata)) return [zigSim(json, json.sensordata)];
  if (isObject(json.accelerometer ?? json.gyroscope ?? json.devicemotion)) return [comote(json)];
  if (json.source === 'comote' || json.sensor === 'Metadata') return [];
  if (Array.isArray(json.samples))
    return json.samples.filter(isObject).map((sample) => own({ sensor: json.sensor, device: json.device, ...sample }));
  return AXES.some((axis) => numberIn(json[axis]) !== undefined) ? [own(json)] : undefined;
}

export const JSON_EXAMPLE = '{"sensor":"ana.leftArm","time":12.34,"ax":0,"ay":0,"az":1,"gx":0,"gy":0,"gz":0}';
