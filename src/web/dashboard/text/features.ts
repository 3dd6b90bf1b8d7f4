import { formatLimb } from '../../../base/format.ts';
import { PLACEHOLDER, segmentsOf } from '../../../features/core/paths.ts';
import { templatesFor } from '../../../features/lookup.ts';

/** Descriptions for features whose names are not self-explanatory. */
const MEANINGS: Record<string, string> = {
  accel: 'acceleration',
  gyro: 'speed of rotation',
  axis: 'busiest axis',
  pitch: 'tilt',
  hit: 'hits',
  accent: 'accents',
  still: 'stillness',
  online: 'presence',
  upperLower: 'arms against legs',
  limb: 'busiest limb',
  limbActivity: "busiest limb's activity",
  deviation: 'effort against the others',
  distance: 'difference from the others',
  reference: 'most typical dancer',
  groups: 'number of groups',
  pulse: 'certainty of tempo',
  phase: 'place in the beat',
  confidence: 'certainty of lag',
  cc: 'controller',
};
const VECTORS: Record<string, string> = { a: 'acceleration', g: 'rotation', m: 'magnetic field', v: 'velocity' };

/** Returns how many segments name the owner in a branch: one in `/dancer/ana`, two in `/pair/ana/ben`. */
export const ownerSegmentCount = (branch: string): number => ({ dancer: 1, sensor: 1, pair: 2 })[branch] ?? 0;

const isOpen = (segment: string): boolean => segment === '*' || segment.startsWith('{');

function segmentLabel(segment: string): string {
  const vector = /^([agmv])([xyz])$/.exec(segment);
  if (vector) return `${VECTORS[vector[1]]} ${vector[2]}`;
  return Object.hasOwn(MEANINGS, segment) ? MEANINGS[segment] : formatLimb(segment);
}

/** Describes what a path measures, without its owner: `left arm level`, or `hits of each limb`. */
export function describeMeasure(glob: string): string {
  const segments = segmentsOf(glob);
  const skipped = 1 + ownerSegmentCount(segments[0]);
  const rest = segments.slice(skipped);
  const templates = templatesFor(glob.replace(PLACEHOLDER, '*'));
  if (rest.length === 0 || rest.includes('**') || (rest.at(-1) === '*' && templates.length > 1)) return 'features';
  const slots = segmentsOf(templates[0]?.path ?? glob).slice(skipped);
  const each = rest.flatMap((segment, i) => (isOpen(segment) ? ` of each ${slots[i].replace(/[{}]/g, '')}` : []));
  return (
    rest
      .filter((segment) => !isOpen(segment))
      .map(segmentLabel)
      .join(' ') + each.join('')
  );
}

/** @param isNested Whether the signal is nested in a mapping, where a wildcard means that mapping's own dancer. */
export function describeFeature(glob: string, isNested = false): string {
  if (!glob.startsWith('/')) return glob === '{index}' ? 'its place in the cast' : `which ${glob.slice(1, -1)} it is`;
  const [branch, ...rest] = segmentsOf(glob);
  if (branch === '**') return 'everything';
  const named = rest.slice(0, ownerSegmentCount(branch)).filter((segment) => !isOpen(segment) && segment !== '**');
  if (named.length === 2) return `${named.join(' and ')}'s ${describeMeasure(glob)}`;
  if (named.length === 1)
    return `${named[0]}'s ${describeMeasure(glob)}${branch === 'pair' ? ' with each other dancer' : ''}`;
  if (ownerSegmentCount(branch) > 0) return `${isNested ? 'that' : 'each'} ${branch}'s ${describeMeasure(glob)}`;
  return branch === 'input' ? `input ${describeMeasure(glob)}` : `the ${branch}'s ${describeMeasure(glob)}`;
}
