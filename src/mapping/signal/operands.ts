import type { Range, Slot } from '../../base/units.ts';
import type { Feature, Layout } from '../../features/core/layout.ts';
import { fillIn, hasWildcard, type Names, parseGlob, segmentsOf } from '../../features/core/paths.ts';
import { templatesFor } from '../../features/lookup.ts';
import type { Shaping } from './schema.ts';

type Combination = NonNullable<Shaping['combine']>;

/** The placeholder's name if `from` is only a placeholder, such as `{limb}`, and not a feature's path. */
export const placeholderIn = (glob: string): string | undefined => glob.match(/^\{(\w+)\}$/)?.[1];

/** All placeholders are text, except `{index}` and a MIDI input's `{n}`. */
export const isTextPlaceholder = (name: string | undefined): boolean =>
  name !== undefined && name !== 'index' && name !== 'n';

/**
 * In a mapping's inner signals, `*` means the same as the placeholder in its position, such as this instance's dancer.
 */
function fillWildcards(glob: string, names: Names): string {
  if (!hasWildcard(glob)) return glob;
  const template = segmentsOf(templatesFor(glob)[0]?.path ?? glob);
  return `/${segmentsOf(glob)
    .map((segment, i) => (segment === '*' && template[i] ? fillIn(template[i], names) : segment))
    .join('/')}`;
}

/**
 * The features that a glob matches for one instance, sorted by path.
 * @param pools Whether a wildcard takes all its matches, instead of only the instance's own.
 */
export function featuresFor(glob: string, names: Names, pools: boolean, layout: Layout): Feature[] {
  const path = pools ? fillIn(glob, names) : fillWildcards(fillIn(glob, names), names);
  if (hasWildcard(path)) return layout.select([path]).sort((a, b) => (a.path < b.path ? -1 : 1));
  const feature = layout.find(`/${parseGlob(path).join('/')}`);
  return feature ? [feature] : [];
}

/** Keeps the features that belong to the named dancers, in any letter case, and those that belong to no dancer. */
export function ofDancers(features: Feature[], dancers: string[] | undefined, names: Names, layout: Layout): Feature[] {
  if (!dancers) return features;
  const wanted = dancers.map((name) => fillIn(name, names).toLowerCase());
  const segments = layout.dancers
    .filter(({ name, segment }) => wanted.includes(name.toLowerCase()) || wanted.includes(segment.toLowerCase()))
    .map(({ segment }) => segment);
  return features.filter(({ names: { dancer, a, b } }) =>
    [dancer, a, b].every((segment) => segment === undefined || segments.includes(segment)),
  );
}

/** The `online` slots of the sensors that a feature is computed from. Empty if it does not depend on sensors. */
export function onlineSlotsOf({ path, names }: Feature, layout: Layout): Slot[] {
  const { sensors, dancers } = layout;
  if (/^\/(input|music|show)\/|\/online$/.test(path)) return [];
  const candidates = names.dancer ? (dancers.find(({ segment }) => segment === names.dancer)?.sensors ?? []) : sensors;
  return candidates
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
