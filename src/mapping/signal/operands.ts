import type { Range, Slot } from '../../base/units.ts';
import type { Feature, Layout } from '../../features/core/layout.ts';
import { fillIn, hasWildcard, type Names, parseGlob, segmentsOf } from '../../features/core/paths.ts';
import { templatesFor } from '../../features/lookup.ts';
import type { Shaping } from './schema.ts';

type Combination = NonNullable<Shaping['combine']>;

/** `{limb}` or `{index}` alone: not a feature, but something that the instance knows of itself. */
export const ownNameIn = (glob: string): string | undefined => glob.match(/^\{(\w+)\}$/)?.[1];

/** `{index}` and a MIDI input's `{n}` are numbers. */
export const isOwnText = (name: string | undefined): boolean => name !== undefined && name !== 'index' && name !== 'n';

/** A signal inside a mapping follows it: `*` and `{dancer}` there both mean this instance's dancer. */
function follow(glob: string, names: Names): string {
  if (!hasWildcard(glob)) return glob;
  const template = segmentsOf(templatesFor(glob)[0]?.path ?? glob);
  return `/${segmentsOf(glob)
    .map((segment, i) => (segment === '*' && template[i] ? fillIn(template[i], names) : segment))
    .join('/')}`;
}

/** @param pools Whether a wildcard takes all its matches. They come in the order of their paths. */
export function featuresFor(glob: string, names: Names, pools: boolean, layout: Layout): Feature[] {
  const path = pools ? fillIn(glob, names) : follow(fillIn(glob, names), names);
  if (hasWildcard(path)) return layout.select([path]).sort((a, b) => (a.path < b.path ? -1 : 1));
  const feature = layout.find(`/${parseGlob(path).join('/')}`);
  return feature ? [feature] : [];
}

/** The `online` slots of the sensors that a feature is made from. None for what is known without them. */
export function witnessesOf({ path, names }: Feature, layout: Layout): Slot[] {
  const { sensors, dancers } = layout;
  if (/^\/(input|music)\/|\/online$/.test(path)) return [];
  const worn = names.dancer ? (dancers.find(({ segment }) => segment === names.dancer)?.sensors ?? []) : sensors;
  return worn
    .filter((sensor) => !names.limb || sensor.names.limb === names.limb)
    .flatMap((sensor) => layout.find(`/sensor/${sensor.names.sensor}/online`)?.slot ?? []);
}

/** Absent values are left out, but a product or a difference needs them all. */
export function combine(how: Combination, values: Float64Array): number {
  let result = Number.NaN;
  let count = 0;
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (Number.isNaN(value)) {
      if (how === 'product' || how === 'difference') return value;
    } else if (count++ === 0) result = value;
    else if (how === 'min') result = Math.min(result, value);
    else if (how === 'max') result = Math.max(result, value);
    else if (how === 'product') result *= value;
    else result += how === 'difference' ? -value : value;
  }
  return how === 'mean' ? result / count : result;
}

/** The range that a combination of these ranges can cover. */
export function combinedRange(how: Combination | undefined, ranges: readonly Range[]): Range {
  const ends = ranges.map(([a, b]): Range => [Math.min(a, b), Math.max(a, b)]);
  if (ends.length === 0) return [0, 1];
  return ends.reduce(([a, b], [c, d]) => {
    if (how === 'sum') return [a + c, b + d];
    if (how === 'difference') return [a - d, b - c];
    const corners = how === 'product' ? [a * c, a * d, b * c, b * d] : [a, b, c, d];
    return [Math.min(...corners), Math.max(...corners)];
  });
}
