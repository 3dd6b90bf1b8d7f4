import { nearest } from '../base/problem.ts';
import { CATALOGUE, catalogue, type Template } from './catalogue.ts';
import { hasWildcard, matchesGlob, parseGlob, segmentsOf } from './core/paths.ts';

const isPlaceholder = (segment: string): boolean => segment.startsWith('{');

const mayBe = (wanted: string, found: string): boolean => wanted === found || isPlaceholder(found);

const SEGMENTS = CATALOGUE.map(({ path }) => segmentsOf(path));

/** The catalogue's entries that a glob can match, for some cast. */
export function templatesFor(glob: string): Template[] {
  if (!glob.startsWith('/')) return [];
  const wanted = parseGlob(glob);
  const found = CATALOGUE.filter((_, i) => matchesGlob(wanted, SEGMENTS[i], mayBe));
  // A style may have any name, but `/ensemble/*/activty` is a typo, and the `like` of `/ensemble/like/*` is no limb.
  const isLike = ({ path }: Template): boolean => path.endsWith('/like/{style}');
  if (wanted.at(-2) === 'like' && found.some(isLike)) return found.filter(isLike);
  return hasWildcard(`/${wanted.at(-1)}`) ? found : found.filter((template) => !isLike(template));
}

/** The names of the modules that declare the features which these globs can match. */
export const modulesFor = (globs: readonly string[]): Set<string> =>
  new Set(globs.flatMap(templatesFor).flatMap((template) => catalogue.moduleOf(template) ?? []));

/** The names that a glob has in the places of a template's placeholders. */
export function namesIn(glob: string, { path }: Template): Record<string, string> {
  const wanted = segmentsOf(glob);
  const end = wanted.includes('**') ? wanted.indexOf('**') : wanted.length;
  const entries = segmentsOf(path).flatMap((segment, i) =>
    i < end && isPlaceholder(segment) && wanted[i] !== '*' && !isPlaceholder(wanted[i])
      ? [[segment.slice(1, -1), wanted[i]]]
      : [],
  );
  return Object.fromEntries(entries);
}

/** The valid path that is most like a glob, keeping the names in it. */
function nearestPath(glob: string): string {
  const wanted = glob.split('/').filter(Boolean);
  const candidates = CATALOGUE.map(({ path }) =>
    segmentsOf(path).map((segment, i) =>
      isPlaceholder(segment) ? (i < wanted.length - 1 ? wanted[i] : '*') : segment,
    ),
  );
  const trees = candidates.flatMap((path) => path.map((_, i) => [...path.slice(0, i), wanted.at(-1)]));
  const choices = hasWildcard(`/${wanted.at(-1)}`) ? trees : candidates;
  const paths = choices.map((path) => `/${path.join('/')}`).filter((path) => templatesFor(path).length > 0);
  return nearest(`/${wanted.join('/')}`, paths) ?? '/**';
}

/** Why no feature can ever match a glob, and how to fix it. Returns nothing if one can. */
export function whyNoFeature(glob: string): string | undefined {
  if (segmentsOf(glob).some((segment) => /^\*.|.\*$|.\*./.test(segment) && segment !== '**'))
    return `"${glob}" has a * inside a name. A * stands for one whole segment, and ** for any number.`;
  const templates = templatesFor(glob);
  if (templates.length === 0) {
    const tree = `${glob.replace(/\/$/, '')}/**`;
    const isBranch = /^\/(sensor|dancer|pair|ensemble|music|show|input)\/?$/.test(glob);
    return `there is no feature "${glob}". Did you mean "${isBranch ? tree : nearestPath(glob)}"?`;
  }
  const [branch, a, b, ...rest] = parseGlob(glob);
  const named = namesIn(glob, templates[0]);
  if (branch !== 'pair' || !named.a || !named.b || a < b) return undefined;
  if (a === b) return `"${glob}" pairs a dancer with themselves. Name two dancers.`;
  const swapped = ['', 'pair', b, a, ...rest].join('/');
  return `a pair is named in sorted order. Did you mean "${swapped}"? Its lag is positive when ${a} moves after ${b}.`;
}
