import type { FeatureDescription } from '../../../base/protocol.ts';
import { CATALOGUE } from '../../../features/catalogue.ts';
import { PLACEHOLDER, segmentsOf } from '../../../features/core/paths.ts';
import { ownersIn } from '../words/features.ts';

/** What makes music at once comes first. */
const FIRST = ['level', 'hit', 'pitch', 'roll', 'sync', 'beat', 'tempo', 'lag', 'solo', 'still'];

/** Such as `/dancer/ana` or `/ensemble`. */
export function ownerIn(path: string): string {
  const segments = segmentsOf(path.replace(PLACEHOLDER, '*'));
  return `/${segments.slice(0, 1 + ownersIn(segments[0])).join('/')}`;
}

/** Such as `/dancer/*`, of `/dancer/ana/level`. */
export function everyoneIn(path: string): string {
  const [branch] = segmentsOf(path);
  return `/${branch}${'/*'.repeat(ownersIn(branch))}`;
}

/** Everything that can be picked, for every owner at once: the catalogue, and whatever else the show has now. */
export function offersOf(live: readonly FeatureDescription[]): FeatureDescription[] {
  const all = new Map<string, FeatureDescription>();
  for (const feature of [...CATALOGUE, ...live]) {
    const open = feature.path.replace(PLACEHOLDER, '*');
    const path = everyoneIn(open) + open.slice(ownerIn(open).length);
    if (!all.has(path)) all.set(path, { ...feature, path });
  }
  const rankOf = ({ path }: FeatureDescription): number =>
    FIRST.indexOf(path.slice(ownerIn(path).length + 1)) + 1 || FIRST.length + 1;
  return [...all.values()].sort((a, b) => rankOf(a) - rankOf(b));
}
