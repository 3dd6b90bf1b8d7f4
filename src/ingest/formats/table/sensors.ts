import { excerpt } from '../../../base/problem.ts';
import type { DeclaredUnits } from '../../physics/declared-units.ts';
import { includesGravity } from '../../physics/gravity.ts';
import { givenFactor } from '../../physics/scale.ts';
import { MAX_EXTRAS, type Reading } from '../../sample.ts';
import { groupBy } from '../observed-rows.ts';
import { ACCEL_UNITS, nameOfUnit, type Unit } from '../units.ts';
import { timeColumns, timesIn } from './clock.ts';
import { type Column, keyOf } from './column.ts';
import { axisFactorsOf, declaredUnitOf, gravityFactorOf, gravityOf, valuesOf } from './column-units.ts';
import type { TablePreview } from './preview.ts';
import { preferenceOf, type Triple, type VectorKind } from './vectors.ts';

/** In another program's table, these are the only extra columns that are kept. */
const KNOWN_EXTRAS: [string, Unit['of']][] = [
  ['battery', 'voltage'],
  ['temperature', 'temperature'],
  ['pressure', 'pressure'],
];
const NAMES_SENSOR = [/^sensor$/, /^(sensorid|device(id)?)$/];
const NAMES_DEVICE =
  /^(sensor|device|node|imu|module|board|tag)(name|id|no|nr|num(ber)?|address|mac|index|serial)?$|^(mac)?address$|^mac$/;
const MAY_NAME_DEVICE = /id$|name$|^(location|position|placement|limb|side|source|unit|serial\w*|dancer|subject)$/;

/** The columns that hold one sensor's values. */
export interface SensorColumns {
  /** Set only if the table has several sensors side by side. */
  name: string | undefined;
  accel: Triple | undefined;
  /** Gravity, to be added to an acceleration that excludes it. */
  gravity: Triple | undefined;
  gyro: Triple | undefined;
  /** Each column may have a unit of its own. These convert each axis to the unit in `units`. */
  factors: Record<'accel' | 'gravity' | 'gyro', number[]>;
  part: Reading['part'];
  units: DeclaredUnits;
  extras: { name: string; index: number; factor: number }[];
}

/** Returns the unit in which the first rows look like gravity, if any. */
function gravityIn(triple: Triple, preview: TablePreview, mayBeRotation = false): number | undefined {
  const gravity = gravityOf(triple, preview);
  // A rotation of about 1 rad/s would also look roughly like 1 g.
  const rough = gravity.roughFactor();
  return gravity.factor() ?? (mayBeRotation && rough === ACCEL_UNITS.g ? undefined : rough);
}

/** Whether a vector that its maker writes without gravity has gravity after all, as another program's `ax` may. */
function hasGravityAfterAll(triple: Triple, preview: TablePreview): boolean {
  const { maker, options, sink } = preview;
  if (maker?.isUncertain) return gravityIn(triple, preview) !== undefined;
  // Only a calm second counts here, since the pull on a swinging arm looks roughly like gravity.
  const calm = gravityOf(triple, preview).factor();
  const unit = givenFactor('accel', options) ?? declaredUnitOf(triple, 'accel', preview).factor;
  if (calm && calm !== unit)
    sink.note(
      `${excerpt(triple.first.title)} is read as ${maker?.name} writes it, in ${nameOfUnit('accel', unit)} without gravity. If it is another program's, give --accel-unit.`,
    );
  return calm === unit;
}

/** Decides what a vector measures, from its name, the table's maker and its values. */
function vectorOf(triple: Triple, preview: TablePreview): VectorKind | undefined {
  const { vector, stem, first } = triple;
  const { maker, options, triples } = preview;
  const metric = ACCEL_UNITS['m/s2'];
  const key = stem || keyOf(options.name);
  const hasOtherAccel = triples.some((other) => other !== triple && other.vector === 'accel');
  if (
    vector === 'accel' &&
    maker?.linear?.test(key) &&
    (!triple.hasTuttiNames || hasOtherAccel || !hasGravityAfterAll(triple, preview))
  )
    return 'linear';
  // ROS and others say "linear" as opposed to "angular", and do include gravity.
  if (vector === 'linear' && /linear/.test(key) && !hasOtherAccel)
    return gravityIn(triple, preview) === metric && (first.unit?.factor ?? metric) === metric ? 'accel' : vector;
  if (vector || hasOtherAccel) return vector;
  const isStated = (options.accelUnit ?? options.accelCounts) !== undefined;
  const gravityUnit = gravityIn(triple, preview, !isStated);
  // A vector with an unknown name may be a position or a direction, so a magnitude of 1 does not prove that it is in g.
  if (/\D/.test(stem)) return gravityUnit === metric || (gravityUnit && isStated) ? 'accel' : undefined;
  if (!isStated && (options.gyroUnit ?? options.gyroCounts) && triples.length === 1) return 'gyro';
  return isStated || gravityUnit || maker?.accel ? 'accel' : undefined;
}

function knownExtras(columns: Column[], magnetic: Triple | undefined): SensorColumns['extras'] {
  const field = (magnetic?.columns ?? []).map((column, axis) => ({ name: `m${'xyz'[axis]}`, column, of: 'magnetic' }));
  const named = KNOWN_EXTRAS.map(([name, of]) => ({
    name,
    of,
    column: columns.find(({ key, unit }) => key.includes(name) && unit?.of === of),
  }));
  return [...field, ...named].flatMap(({ name, column, of }) =>
    column?.unit?.of === of ? { name, index: column.index, factor: column.unit.factor } : [],
  );
}

function sensorOf(name: string | undefined, triples: Triple[], preview: TablePreview): SensorColumns {
  const ranked = triples.toSorted((a, b) => preferenceOf(b.first.name) - preferenceOf(a.first.name));
  const find = (wanted: VectorKind): Triple | undefined => ranked.find(({ vector }) => vector === wanted);
  const [whole, gravity, gyro] = [find('accel'), find('gravity'), find('gyro')];
  // Core Motion's acceleration excludes gravity but is often called just "acceleration", so the values decide.
  const hasGravity =
    whole && (!gravity || includesGravity(valuesOf(whole, preview.rows), valuesOf(gravity, preview.rows)));
  const accel = hasGravity ? whole : (find('linear') ?? whole ?? gravity);
  const added = hasGravity || accel === gravity ? undefined : gravity;
  const units = {
    accel: accel && declaredUnitOf(accel, 'accel', preview),
    gyro: gyro && declaredUnitOf(gyro, 'gyro', preview),
    isTuttiRecording: preview.isTuttiRecording,
  };
  const gravityFactor = gravityFactorOf(added && declaredUnitOf(added, 'accel', preview), units.accel, preview.options);
  const own = preview.columns.filter((column) => !name || column.key.includes(keyOf(name)));
  return {
    name,
    accel,
    gravity: added,
    gyro,
    factors: {
      accel: axisFactorsOf(accel, 'accel'),
      gravity: axisFactorsOf(added, 'accel').map((factor) => factor * gravityFactor),
      gyro: axisFactorsOf(gyro, 'gyro'),
    },
    part: hasGravity || added || !accel ? undefined : accel === gravity ? 'gravity' : 'linear',
    units,
    extras: preview.hasTuttiColumns ? [] : knownExtras(own, find('magnetic')),
  };
}

/**
 * Groups the vectors into sensors. The same kind of vector under different names means several sensors side by side.
 */
export function sensorsIn(preview: TablePreview): SensorColumns[] {
  const seen = new Map<string, number>();
  const triples = preview.triples.map((triple) => ({ ...triple, vector: vectorOf(triple, preview) }));
  for (const triple of triples) {
    const key = `${triple.vector} ${triple.stem}`;
    const sameName = triples.filter(({ vector, stem }) => `${vector} ${stem}` === key);
    seen.set(key, (seen.get(key) ?? 0) + 1);
    if (sameName.length > 1) triple.sensorName += seen.get(key);
  }
  const groupBySensor = (wanted: VectorKind): Triple[][] => [
    ...groupBy(
      triples.filter(({ vector }) => vector === wanted),
      ({ sensorName }) => keyOf(sensorName),
    ).values(),
  ];
  const groups =
    [groupBySensor('accel'), groupBySensor('linear'), groupBySensor('gyro')].find((groups) => groups.length > 0) ?? [];
  const isOne = groups.length < 2 || preview.maker?.isOneDevice;
  const isUnread = groups.length === 0 && triples.some(({ vector }) => vector === undefined);
  const sensors = isOne
    ? [sensorOf(undefined, isUnread ? [] : triples, preview)]
    : groups.map(([{ sensorName }]) =>
        sensorOf(
          sensorName || undefined,
          triples.filter((triple) => keyOf(triple.sensorName) === keyOf(sensorName)),
          preview,
        ),
      );
  return sensors.filter(({ accel, gyro }) => accel ?? gyro);
}

/**
 * In Tutti's own table, each extra column belongs to the sensor whose name it begins with, or else to the first sensor.
 */
export function addExtraColumns(sensors: SensorColumns[], columns: Column[], { sink }: TablePreview): void {
  const over: string[] = [];
  for (const { title, index } of columns) {
    const whole = title.toLowerCase();
    const sensorName = sensors.find(
      ({ name }) => name && /^[\W_]./.test(whole.slice(name.length)) && whole.startsWith(name.toLowerCase()),
    );
    const { extras } = sensorName ?? sensors[0];
    const name = whole.slice(sensorName?.name ? sensorName.name.length + 1 : 0).slice(0, 64);
    if (extras.some((extra) => extra.name === name))
      sink.note(`${excerpt(title)} is left out: its first 64 characters are another column's. Shorten its name.`);
    else if (extras.length < MAX_EXTRAS) extras.push({ name, index, factor: 1 });
    else over.push(title);
  }
  if (over.length > 0)
    sink.note(
      `a sensor can have ${MAX_EXTRAS} extra columns, so ${excerpt(over[0])}${over.length > 1 ? ` and the ${over.length - 1} after it are` : ' is'} left out. Remove those that you do not need.`,
    );
}

/** Finds the column that identifies each row's sensor, by its name or because a few values alternate in it. */
export function findSensorColumn(
  preview: TablePreview,
  taken: ReadonlySet<Column | undefined>,
): { column?: Column; firstDevice?: string } {
  const { columns, rows } = preview;
  const [named] = NAMES_SENSOR.flatMap((pattern) => columns.filter(({ key }) => pattern.test(key)));
  const idsIn = ({ index }: Column): string[] => rows.map((cells) => cells[index] ?? '');
  if (named && (preview.isTuttiRecording || new Set(idsIn(named)).size > 1)) return { column: named };
  const [clock] = timeColumns(preview);
  const countRepeats = (some: string[][]): number =>
    clock ? timesIn(clock, some, preview).times.filter((time, i, all) => time <= all[i - 1]).length : 0;
  const before = countRepeats(rows);
  const column = columns.find((each) => {
    const isLikely = NAMES_DEVICE.test(each.key) || MAY_NAME_DEVICE.test(each.key);
    if (taken.has(each) || each === clock || !(isLikely || before > rows.length / 4)) return false;
    const ids = idsIn(each);
    const { size } = new Set(ids);
    if (size < 2 || size > rows.length / 3 || ids.includes('')) return false;
    if (NAMES_DEVICE.test(each.key)) return true;
    const alternates = ids.filter((id, i) => id !== ids[i - 1]).length > rows.length / 4 + size;
    const after = [...groupBy(rows, (cells) => cells[each.index]).values()].reduce(
      (sum, own) => sum + countRepeats(own),
      0,
    );
    return isLikely ? alternates || after < before : after === 0 && ids.some((id) => !/^[-\d.,]+$/.test(id));
  });
  if (column || named) return { column: column ?? named };
  // Only one device has appeared so far. It keeps the file's name, and any device that appears later uses its own.
  const lone = columns.find((each) => NAMES_DEVICE.test(each.key) && new Set(idsIn(each)).size === 1);
  return lone && !preview.hasTuttiColumns ? { column: lone, firstDevice: idsIn(lone)[0] } : {};
}
