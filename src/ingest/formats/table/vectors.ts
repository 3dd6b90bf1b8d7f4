import { groupBy } from '../observed-rows.ts';
import { unitOf } from '../units.ts';
import { type Column, keyOf } from './column.ts';

/**
 * `accel` includes gravity and `linear` excludes it. `other` is a vector that Tutti does not use, such as a position.
 */
export type VectorKind = 'accel' | 'linear' | 'gravity' | 'gyro' | 'magnetic' | 'other';

/** Three columns whose names differ only in x, y and z. With Tutti's own axis names, some may be missing. */
export interface Triple {
  columns: (Column | undefined)[];
  first: Column;
  /** The key without its axis. */
  stem: string;
  /** Undefined if neither the name nor the unit says what it measures. */
  vector: VectorKind | undefined;
  /** The name without the words for the kind of vector. It identifies the sensor if there are several. */
  sensorName: string;
  /** It has Tutti's own axis names, which imply g and deg/s. */
  hasTuttiNames: boolean;
}

/** Tried in order, on the words of a name. */
const VECTORS: [RegExp, VectorKind][] = [
  [/\b(bias|offset|cov|covariance|accuracy|jerk|std|drift|error|inc|delta)\b|\bquat|angular ?acc/, 'other'],
  [/gyr|\brot(ation(al)?)? ?(rate|vel|speed)|\bang(ular)? ?(vel|rate|speed)|rate of turn|omega/, 'gyro'],
  [/acc.*(incl[a-z]*|with|plus) ?g/, 'accel'],
  [/(\blin|linear|free|user|dynamic) ?acc|acc[a-z]* ?(lin(ear)?\b|free|user\b|without|no ?g)|^linear$/, 'linear'],
  [/grav/, 'gravity'],
  [/acc|\bg ?force/, 'accel'],
  [/\bmag(n|\b)|magnet|compass/, 'magnetic'],
  [/orient|euler|angle|attitude|\b(rot|pos|vel)(\b|ation|ition|ocity)|speed|displace|shift/, 'other'],
];
const SHORT: Record<string, VectorKind> = { a: 'accel', ac: 'accel', g: 'gyro', gy: 'gyro', w: 'gyro', m: 'magnetic' };
const VECTOR_WORDS =
  /acc(el(erometer|eration)?|l)?|gyr(o(scope)?)?|gravity|rotation.?rate|angular.?(velocity|rate|speed)|magnet(ometer|ic)?|linear/gi;
/** Words that distinguish sensors within one device, and so do not name a second device. */
const QUALIFIER =
  /^((un)?cal(ibrated)?|raw|ln|wr|high|low|wide|range|noise|total|lin|free|user|earth|global|world|filtered|filt|corrected|motion|including|incl|with|without|no|axis|field|mag|grav|rot|rate|vel|ang|g)$/i;

const WORD = /\p{Lu}+(?!\p{Ll})|\p{Lu}?\p{Ll}+|\p{N}+|\p{L}+/gu;
const wordsOf = (text: string): string[] => text.match(WORD)?.map((word) => word.toLowerCase()) ?? [];

/** Returns the kind of vector that a column or file name suggests. */
export function vectorIn(name: string): VectorKind | undefined {
  const words = wordsOf(name).join(' ');
  return VECTORS.find(([pattern]) => pattern.test(words))?.[1];
}

/**
 * Ranks vectors of the same kind in one device. Calibrated, wide-range values in the sensor's own axes rank highest.
 */
export function preferenceOf(name: string): number {
  const words = wordsOf(name).join(' ');
  const has = (pattern: RegExp): number => Number(pattern.test(words));
  return (
    has(/total|\bwr\b|incl/) +
    2 * has(/inertial|^sensors$|^[ag]x$/) -
    2 * has(/uncal|\braw|earth|global|world|high ?g\b/)
  );
}

/** Finds an abbreviated kind, either just before the axis (`left.ax`, `AcX`) or at the start (`w_RS_S_x`). */
function initialIn(head: string, tail: string): { initial: string; rest: string } {
  const [, before = head, initial = ''] =
    /^(.*?)(?<!\p{L})(ac|gy|[agwm])$/iu.exec(head) ??
    /^(.*\p{Ll})(Ac|Gy|[AG])$/u.exec(head) ??
    (vectorIn(head + tail) ? null : /^()([agwm])_/.exec(head)) ??
    [];
  return { initial: initial.toLowerCase(), rest: `${before}${head.slice(before.length + initial.length)} ${tail}` };
}

const sensorNameIn = (name: string): string =>
  name
    .replace(VECTOR_WORDS, ' ')
    .replace(WORD, (word) => (QUALIFIER.test(word) ? '' : word))
    .replace(/[^\p{L}\p{N}]{2,}/gu, (marks) => marks[0])
    .replace(/^[^\p{L}\p{N}]+|[^\p{L}\p{N}]+$/gu, '');

/**
 * A full name takes priority over the unit, since a magnetometer's G is gauss. The unit takes priority over an
 * abbreviation.
 */
function vectorBy(
  named: VectorKind | undefined,
  hinted: VectorKind | undefined,
  { unit, unitText, key }: Column,
): VectorKind | undefined {
  const measured = unit?.of === 'accel' || unit?.of === 'gyro' || unit?.of === 'magnetic' ? unit.of : undefined;
  if (named) return named === 'other' && measured === 'gyro' && key.includes('rot') ? measured : named;
  if (hinted && (!measured || (measured === 'accel' && hinted !== 'gyro' && hinted !== 'other'))) return hinted;
  return measured ?? (unitText && !/raw|lsb|count/i.test(unitText) ? 'other' : undefined);
}

function tripleOf(columns: (Column | undefined)[], head: string, tail: string, file: string): Triple {
  const [first] = columns.filter((column) => column !== undefined);
  const stem = keyOf(head + tail).replace('axis', '');
  const { initial, rest } = initialIn(head, tail);
  if (/^gf(orce)?$/.test(stem)) first.unit ??= unitOf('g');
  const vector = vectorBy(initial ? undefined : vectorIn(rest), stem ? SHORT[initial] : vectorIn(file), first);
  return {
    columns,
    first,
    stem,
    vector,
    sensorName: sensorNameIn(rest),
    hasTuttiNames: initial === 'a' || initial === 'g',
  };
}

/**
 * Groups the columns into vectors.
 * @param file The file's name, which says what plain x, y and z columns measure.
 */
export function findTriples(columns: readonly Column[], file: string): Triple[] {
  const free = groupBy(columns, ({ key }) => key);
  const triples: Triple[] = [];
  for (const { name } of columns)
    for (const { index } of name.matchAll(/x/gi)) {
      const [head, tail] = [name.slice(0, index), name.slice(index + 1)];
      const queues = [...'xyz'].map((axis) => free.get(keyOf(head + axis + tail)) ?? []);
      if (queues.some((queue) => queue.length === 0)) continue;
      const three = queues.map((queue) => queue.shift());
      triples.push(tripleOf(three, head, tail, file));
      break;
    }
  for (const letter of 'ag') {
    const some = [...'xyz'].map((axis) => free.get(letter + axis)?.[0]);
    if (some.some(Boolean) && !triples.some(({ stem }) => stem === letter))
      triples.push(tripleOf(some, letter, '', file));
  }
  return triples;
}
