// Works out the unit of each column of a table, from its header, its maker and the gravity beside it.
import type { DeclaredUnit } from '../../physics/declared-units.ts';
import { GravityEstimator } from '../../physics/gravity.ts';
import { givenFactor, type UnitOptions, type VectorType } from '../../physics/scale.ts';
import { NumberReader } from '../text/cells.ts';
import type { TablePreview } from './preview.ts';
import type { Triple } from './vectors.ts';

export function valuesOf({ columns }: Triple, rows: string[][]): number[][] {
  const numbers = new NumberReader();
  return rows.map((cells) => columns.map((column) => numbers.read(cells[column?.index ?? -1] ?? '') ?? Number.NaN));
}

/** Measures gravity in the first rows. Their times are not known yet, so 50 Hz is assumed. */
export function gravityOf(triple: Triple, { rows }: TablePreview): GravityEstimator {
  const gravity = new GravityEstimator();
  for (const [n, [x, y, z]] of valuesOf(triple, rows).entries()) gravity.push(n / 50, x, y, z);
  return gravity;
}

/** The factor of the first unit that a vector's titles state. */
const statedFactor = ({ columns }: Triple, kind: VectorType): number | undefined =>
  columns.find((column) => column?.unit?.of === kind)?.unit?.factor;

/** For each axis, the factor that converts its own stated unit to that of the vector. */
export function axisFactorsOf(triple: Triple | undefined, kind: VectorType): number[] {
  const common = (triple && statedFactor(triple, kind)) ?? 1;
  return triple?.columns.map((column) => (column?.unit?.of === kind ? column.unit.factor / common : 1)) ?? [];
}

export function declaredUnitOf(triple: Triple, kind: VectorType, preview: TablePreview): DeclaredUnit {
  const { maker } = preview;
  const { unitText, title } = triple.first;
  const stated = statedFactor(triple, kind);
  if (stated) return { factor: stated, origin: 'stated', title };
  // A vector of gravity alone always has a length of 1 g, so it shows its own unit.
  const measured = triple.vector === 'gravity' ? gravityOf(triple, preview).factor() : undefined;
  if (measured) return { factor: measured, origin: 'stated', title };
  if (unitText) return { origin: 'assumed', title };
  if (!maker?.[kind]) return { factor: triple.hasTuttiNames ? 1 : undefined, origin: 'assumed', title };
  // The maker's unit is not certain for a vector that only its values identified.
  const isNamed = preview.triples.some(({ first, vector }) => first === triple.first && vector);
  return { factor: maker[kind], origin: isNamed && !maker.isUncertain ? 'maker' : 'assumed', title };
}

/**
 * The factor that converts gravity to the unit of the acceleration to which it is added. An acceleration whose unit is
 * only assumed is taken to share gravity's.
 */
export function gravityFactorOf(
  gravity: DeclaredUnit | undefined,
  accel: DeclaredUnit | undefined,
  options: UnitOptions,
): number {
  const known = givenFactor('accel', options) ?? (accel?.origin === 'assumed' ? undefined : accel?.factor);
  return known && gravity?.factor && gravity.origin !== 'assumed' ? gravity.factor / known : 1;
}
