import { excerpt } from '../../../base/problem.ts';
import type { Claim, Claims } from '../../physics/claim.ts';
import { Gravity, holdsGravity } from '../../physics/gravity.ts';
import { MAX_EXTRAS, type Reading } from '../../sample.ts';
import { groupBy } from '../observed-rows.ts';
import { NumberReader } from '../text/cells.ts';
import { ACCEL_UNITS, type Unit } from '../units.ts';
import { clocksAmong, timesIn } from './clock.ts';
import { type Column, keyOf } from './column.ts';
import type { Survey } from './preview.ts';
import { meritOf, type Triple, type Vector } from './vectors.ts';

/** Of another program's further columns, only these are kept. */
const KNOWN_EXTRAS: [string, Unit['of']][] = [
  ['battery', 'voltage'],
  ['temperature', 'temperature'],
  ['pressure', 'pressure'],
];
const NAMES_SENSOR = [/^sensor$/, /^(sensorid|device(id)?)$/];
const NAMES_DEVICE =
  /^(sensor|device|node|imu|module|board|tag)(name|id|no|nr|num(ber)?|address|mac|index|serial)?$|^(mac)?address$|^mac$/;
const MAY_NAME_DEVICE = /id$|name$|^(location|position|placement|limb|side|source|unit|serial\w*|dancer|subject)$/;

/** Where in a row one sensor's values are. */
export interface SensorColumns {
  /** Only where several stand side by side. */
  name: string | undefined;
  accel: Triple | undefined;
  /** To be added to an acceleration that is without it, after this factor has put it in that one's unit. */
  gravity: Triple | undefined;
  gravityFactor: number;
  gyro: Triple | undefined;
  part: Reading['part'];
  claims: Claims;
  extras: { name: string; index: number; factor: number }[];
}

function valuesOf({ columns }: Triple, rows: string[][]): number[][] {
  const numbers = new NumberReader();
  return rows.map((cells) => columns.map((column) => numbers.read(cells[column?.index ?? -1] ?? '') ?? Number.NaN));
}

/** The unit in which the first rows show gravity, if they do. Their times are not known yet, so 50 are a second. */
function gravityIn(triple: Triple, { rows }: Survey, mayBeRotation = false): number | undefined {
  const gravity = new Gravity();
  for (const [n, [x, y, z]] of valuesOf(triple, rows).entries()) gravity.push(n / 50, x, y, z);
  // A turning of a radian a second is roughly like 1 g.
  const rough = gravity.roughFactor();
  return gravity.factor() ?? (mayBeRotation && rough === ACCEL_UNITS.g ? undefined : rough);
}

/** What a vector is, by its name, its maker, and what its values show. */
function vectorOf(triple: Triple, survey: Survey): Vector | undefined {
  const { vector, stem, first } = triple;
  const { maker, options, triples } = survey;
  const metric = ACCEL_UNITS['m/s2'];
  const key = stem || keyOf(options.name);
  const hasRival = triples.some((other) => other !== triple && other.vector === 'accel');
  // Others use a maker's `ax` too.
  if (vector === 'accel' && maker?.linear?.test(key) && (!triple.isPlain || hasRival || !gravityIn(triple, survey)))
    return 'linear';
  // ROS and others call it linear as opposed to angular.
  if (vector === 'linear' && /linear/.test(key) && !hasRival)
    return gravityIn(triple, survey) === metric && (first.unit?.factor ?? metric) === metric ? 'accel' : vector;
  if (vector || hasRival) return vector;
  const isStated = (options.accelUnit ?? options.accelCounts) !== undefined;
  const shown = gravityIn(triple, survey, !isStated);
  // With a name, it may be a position or a direction, whose size may well be 1.
  if (/\D/.test(stem)) return shown === metric || (shown && isStated) ? 'accel' : undefined;
  if (!isStated && (options.gyroUnit ?? options.gyroCounts) && triples.length === 1) return 'gyro';
  return isStated || shown || maker?.accel ? 'accel' : undefined;
}

function claimOf(triple: Triple | undefined, kind: 'accel' | 'gyro', { maker }: Survey): Claim | undefined {
  if (!triple) return undefined;
  const { unit, unitText, title } = triple.first;
  if (unit?.of === kind) return { factor: unit.factor, by: 'input', title };
  return { factor: unitText ? undefined : (maker?.[kind] ?? (triple.isPlain ? 1 : undefined)), by: 'custom', title };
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

function sensorOf(name: string | undefined, triples: Triple[], survey: Survey): SensorColumns {
  const ranked = triples.toSorted((a, b) => meritOf(b.first.name) - meritOf(a.first.name));
  const find = (wanted: Vector): Triple | undefined => ranked.find(({ vector }) => vector === wanted);
  const [whole, gravity, gyro] = [find('accel'), find('gravity'), find('gyro')];
  // Core Motion's is often called just "acceleration".
  const isWhole = whole && (!gravity || holdsGravity(valuesOf(whole, survey.rows), valuesOf(gravity, survey.rows)));
  const accel = isWhole ? whole : (find('linear') ?? whole ?? gravity);
  const added = isWhole || accel === gravity ? undefined : gravity;
  const claims = { accel: claimOf(accel, 'accel', survey), gyro: claimOf(gyro, 'gyro', survey), isKept: survey.isKept };
  const own = survey.columns.filter((column) => !name || column.key.includes(keyOf(name)));
  return {
    name,
    accel,
    gravity: added,
    gravityFactor: (added?.first.unit?.factor ?? Number.NaN) / (accel?.first.unit?.factor ?? Number.NaN) || 1,
    gyro,
    part: isWhole || added || !accel ? undefined : accel === gravity ? 'gravity' : 'linear',
    claims,
    extras: survey.isOwn ? [] : knownExtras(own, find('magnetic')),
  };
}

/** One sensor, or several side by side: those are known by the same vector under different names. */
export function sensorsIn(survey: Survey): SensorColumns[] {
  const seen = new Map<string, number>();
  const triples = survey.triples.map((triple) => ({ ...triple, vector: vectorOf(triple, survey) }));
  for (const triple of triples) {
    const key = `${triple.vector} ${triple.stem}`;
    const twins = triples.filter(({ vector, stem }) => `${vector} ${stem}` === key);
    seen.set(key, (seen.get(key) ?? 0) + 1);
    if (twins.length > 1) triple.owner += seen.get(key);
  }
  const owners = (wanted: Vector): Triple[][] => [
    ...groupBy(
      triples.filter(({ vector }) => vector === wanted),
      ({ owner }) => keyOf(owner),
    ).values(),
  ];
  const leads = [owners('accel'), owners('linear'), owners('gyro')].find((groups) => groups.length > 0) ?? [];
  const isOne = leads.length < 2 || survey.maker?.isOneDevice;
  const isUnread = leads.length === 0 && triples.some(({ vector }) => vector === undefined);
  const sensors = isOne
    ? [sensorOf(undefined, isUnread ? [] : triples, survey)]
    : leads.map(([{ owner }]) =>
        sensorOf(
          owner || undefined,
          triples.filter((triple) => keyOf(triple.owner) === keyOf(owner)),
          survey,
        ),
      );
  return sensors.filter(({ accel, gyro }) => accel ?? gyro);
}

/** In Tutti's own table, every further column is a value of the sensor whose name it begins with, or of the first. */
export function addOwnExtras(sensors: SensorColumns[], columns: Column[], { sink }: Survey): void {
  const over: string[] = [];
  for (const { title, index } of columns) {
    const whole = title.toLowerCase();
    const owner = sensors.find(
      ({ name }) => name && /^[\W_]./.test(whole.slice(name.length)) && whole.startsWith(name.toLowerCase()),
    );
    const { extras } = owner ?? sensors[0];
    const name = whole.slice(owner?.name ? owner.name.length + 1 : 0).slice(0, 64);
    if (extras.some((extra) => extra.name === name))
      sink.note(`${excerpt(title)} is left out: its first 64 characters are another column's. Shorten its name.`);
    else if (extras.length < MAX_EXTRAS) extras.push({ name, index, factor: 1 });
    else over.push(title);
  }
  if (over.length > 0)
    sink.note(
      `a sensor can have ${MAX_EXTRAS} further columns, so ${excerpt(over[0])}${over.length > 1 ? ` and the ${over.length - 1} after it are` : ' is'} left out. Remove those that you do not need.`,
    );
}

/** The column that tells whose each row is. One with another name gives itself away by taking turns. */
export function namingColumn(
  survey: Survey,
  taken: ReadonlySet<Column | undefined>,
): { column?: Column; alone?: string } {
  const { columns, rows } = survey;
  const [named] = NAMES_SENSOR.flatMap((pattern) => columns.filter(({ key }) => pattern.test(key)));
  const idsIn = ({ index }: Column): string[] => rows.map((cells) => cells[index] ?? '');
  if (named && (survey.isKept || new Set(idsIn(named)).size > 1)) return { column: named };
  const [clock] = clocksAmong(survey);
  const stalls = (some: string[][]): number =>
    clock ? timesIn(clock, some, survey).times.filter((time, i, all) => time <= all[i - 1]).length : 0;
  const before = stalls(rows);
  const column = columns.find((each) => {
    const isLikely = NAMES_DEVICE.test(each.key) || MAY_NAME_DEVICE.test(each.key);
    if (taken.has(each) || each === clock || !(isLikely || before > rows.length / 4)) return false;
    const ids = idsIn(each);
    const { size } = new Set(ids);
    if (size < 2 || size > rows.length / 3 || ids.includes('')) return false;
    if (NAMES_DEVICE.test(each.key)) return true;
    const takesTurns = ids.filter((id, i) => id !== ids[i - 1]).length > rows.length / 4 + size;
    const after = [...groupBy(rows, (cells) => cells[each.index]).values()].reduce((sum, own) => sum + stalls(own), 0);
    return isLikely ? takesTurns || after < before : after === 0 && ids.some((id) => !/^[-\d.,]+$/.test(id));
  });
  if (column || named) return { column: column ?? named };
  // Another device may yet join the one that has had the table to itself, and that one keeps the file's name.
  const lone = columns.find((each) => NAMES_DEVICE.test(each.key) && new Set(idsIn(each)).size === 1);
  return lone && !survey.isOwn ? { column: lone, alone: idsIn(lone)[0] } : {};
}
