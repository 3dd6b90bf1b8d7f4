import { clamp } from '../../../base/units.ts';
import { Alignment, addCosts } from './alignment.ts';
import { AS_WORN, type Block, STATISTICS, WIDTH } from './descriptor.ts';

/** One sensor's part in a template. */
export interface Part {
  limb: string;
  /** Its descriptor, a row for each point. */
  rows: Float32Array;
  hasGyro: boolean;
  /** Of each column. */
  mean: Float32Array;
  variance: Float32Array;
}

/** A few seconds of one dancer's example. It is plain data, so that it can be made on another thread. */
export interface StyleTemplate {
  dancer: string;
  /** In points. */
  length: number;
  parts: Part[];
  /** How far it is from itself at other times, where 1 is as far as any two of its points. */
  variety: number;
  /** From 0, for a sequence that is repeated, to 1 for a way of moving in which nothing comes twice. */
  freedom: number;
}

/** Each style's name, and the templates that teach it. */
export type StyleModels = ReadonlyMap<string, readonly StyleTemplate[]>;

/** Points that pass before the averages of the statistics are meaningful. */
const SETTLING = 6;
/** A point is like its neighbours, up to this many away, without anything having been repeated. */
const NEIGHBOURS = 8;
/** With fewer points than this, even a sequence that is repeated may show only once. */
const ROOM_TO_REPEAT = 42;

export function partOf(limb: string, rows: Float32Array): Part {
  const length = rows.length / WIDTH;
  const [mean, variance] = [new Float32Array(WIDTH), new Float32Array(WIDTH)];
  for (let column = 0; column < WIDTH; column++) {
    const first = column >= STATISTICS[0].first ? SETTLING : 0;
    let [sum, squares] = [0, 0];
    for (let i = first; i < length; i++) {
      sum += rows[i * WIDTH + column];
      squares += rows[i * WIDTH + column] ** 2;
    }
    mean[column] = sum / (length - first);
    variance[column] = Math.max(0, squares / (length - first) - mean[column] ** 2);
  }
  return { limb, rows, hasGyro: !Number.isNaN(mean[AS_WORN[1].first]), mean, variance };
}

/** The mean squared distance between two points of a part, in these columns. */
export function spreadOf({ variance }: Part, { first, width }: Block): number {
  let sum = 0;
  for (let column = first; column < first + width; column++) sum += variance[column];
  return 2 * sum;
}

function varietyOf(parts: Part[], length: number): number {
  const blocks = parts.flatMap((part) => AS_WORN.slice(0, part.hasGyro ? 2 : 1).map((block) => ({ part, block })));
  const spread = blocks.reduce((sum, { part, block }) => sum + spreadOf(part, block), 0.01);
  const alignment = new Alignment(length);
  const costs = new Float64Array(length);
  const distances = Array.from({ length }, (_, point) => {
    costs.fill(0);
    for (const { part, block } of blocks) addCosts(costs, part.rows, length, part.rows, point * WIDTH, block);
    costs.fill(2 * spread, Math.max(0, point - NEIGHBOURS), point + NEIGHBOURS + 1);
    return alignment.step(costs, 1 / spread);
  });
  const settled = distances.slice(Math.min(2 * NEIGHBOURS, length >> 1)).sort((a, b) => a - b);
  return Math.max(0.02, settled[Math.floor(0.3 * settled.length)]);
}

export function templateOf(dancer: string, parts: Part[]): StyleTemplate {
  const length = parts[0].rows.length / WIDTH;
  // With fewer sensors, chance alone brings a movement nearer to itself.
  const variety = Math.min(varietyOf(parts, length), length < ROOM_TO_REPEAT ? 0.15 : 1);
  const free = 0.22 * parts.length ** 0.17;
  return { dancer, length, parts, variety, freedom: clamp((variety / free - 0.75) / 0.25, 0, 1) };
}
