import { CATALOGUE } from '../../../features/catalogue.ts';
import { PLACEHOLDER, segmentsOf } from '../../../features/core/paths.ts';
import type { FeatureDescription } from '../../../protocol/index.ts';
import { ownerSegmentCount } from '../text/features.ts';

/** The features that are easiest to make music with are listed first. */
const LISTED_FIRST = ['level', 'hit', 'pitch', 'roll', 'sync', 'beat', 'tempo', 'lag', 'solo', 'still'];

/** Returns the part of a path that names its owner, such as `/dancer/ana` or `/ensemble`. */
export function ownerPathOf(path: string): string {
  const segments = segmentsOf(path.replace(PLACEHOLDER, '*'));
  return `/${segments.slice(0, 1 + ownerSegmentCount(segments[0])).join('/')}`;
}

/** Returns a path's owner with wildcards for its names: `/dancer/*` for `/dancer/ana/level`. */
export function wildcardOwnerOf(path: string): string {
  const [branch] = segmentsOf(path);
  return `/${branch}${'/*'.repeat(ownerSegmentCount(branch))}`;
}

/** Lists the features that can be picked, with wildcard owners: the catalogue, plus any others in the running show. */
export function featureOptions(live: readonly FeatureDescription[]): FeatureDescription[] {
  const all = new Map<string, FeatureDescription>();
  for (const feature of [...CATALOGUE, ...live]) {
    const open = feature.path.replace(PLACEHOLDER, '*');
    const path = wildcardOwnerOf(open) + open.slice(ownerPathOf(open).length);
    if (!all.has(path)) all.set(path, { ...feature, path });
  }
  const rankOf = ({ path }: FeatureDescription): number =>
    LISTED_FIRST.indexOf(path.slice(ownerPathOf(path).length + 1)) + 1 || LISTED_FIRST.length + 1;
  return [...all.values()].sort((a, b) => rankOf(a) - rankOf(b));
}
