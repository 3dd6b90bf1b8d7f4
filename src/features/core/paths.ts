const SAFE = /^[\w.-]+$/;

/**
 * A name as a segment of a path, which must be a valid OSC address. Accents are dropped, other letters beyond ASCII
 * become their code points, and spaces and punctuation become `_`.
 */
export function safeName(name: string): string {
  if (SAFE.test(name)) return name;
  return name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^\w.-]/gu, (char) => (/[\p{L}\p{N}]/u.test(char) ? `u${char.codePointAt(0)?.toString(16)}` : '_'))
    .replace(/^$/, '_');
}

/** Two names with the same folded form are the same name, however they were typed. */
export const foldName = (name: string): string => safeName(name.trim().toLowerCase());

/** Gives each name a segment of its own: a later name that would be spelt like an earlier one gets `_2`, `_3`... */
export class SegmentNames {
  private readonly byName = new Map<string, string>();
  private readonly taken: Set<string>;

  constructor(reserved: Iterable<string> = []) {
    this.taken = new Set(reserved);
  }

  /** Assigns these names' segments, independently of their order. A name that is already safe keeps its spelling. */
  settle(names: Iterable<string>): this {
    const sorted = [...new Set(names)].sort();
    for (const name of sorted) if (SAFE.test(name) && !this.taken.has(name)) this.of(name);
    for (const name of sorted) this.of(name);
    return this;
  }

  of(name: string): string {
    const known = this.byName.get(name);
    if (known) return known;
    let segment = safeName(name);
    for (let n = 2; this.taken.has(segment); n++) segment = `${safeName(name)}_${n}`;
    this.taken.add(segment);
    this.byName.set(name, segment);
    return segment;
  }
}

/** The segments that stand for `{dancer}`, `{limb}` and so on. */
export type Names = Readonly<Record<string, string>>;

export const PLACEHOLDER = /\{([^{}]*)\}/g;

export const placeholdersIn = (text: string): string[] => [...text.matchAll(PLACEHOLDER)].map(([, name]) => name);

export const fillIn = (template: string, names: Names): string =>
  template.replace(PLACEHOLDER, (whole, key: string) => (Object.hasOwn(names, key) ? names[key] : whole));

export const segmentsOf = (path: string): string[] => path.split('/').slice(1);

const isWild = (segment: string): boolean => segment === '*' || segment === '**';

/** A glob's segments. Names may be written as typed: they are made safe here as they are in paths. */
export const parseGlob = (glob: string): string[] =>
  segmentsOf(glob).map((segment) => (isWild(segment) ? segment : safeName(segment)));

/** Whether a path fits a glob, in which `*` is one segment and `**` any number. Time is linear in each. */
export function matchesGlob(
  glob: readonly string[],
  path: readonly string[],
  same: (wanted: string, found: string) => boolean = Object.is,
): boolean {
  let [g, p, lastDeep, resumeAt] = [0, 0, -1, 0];
  while (p < path.length) {
    if (glob[g] === '**') [lastDeep, resumeAt] = [g++, p];
    else if (g < glob.length && (glob[g] === '*' || same(glob[g], path[p]))) [g, p] = [g + 1, p + 1];
    else if (lastDeep >= 0) [g, p] = [lastDeep + 1, ++resumeAt];
    else return false;
  }
  while (glob[g] === '**') g++;
  return g === glob.length;
}

/** The text before a glob's first wildcard, and after its last. */
export function fixedEndsOf(glob: readonly string[]): [head: string, tail: string] {
  const parts = `/${glob.join('/')}`.split(/\/\*+/);
  return [parts[0], parts[parts.length - 1]];
}

export function matcher(globs: readonly string[]): (path: string) => boolean {
  const parsed = globs.map(parseGlob);
  // Most paths fail at one of a glob's fixed ends, and need not be split.
  const ends = parsed.map(fixedEndsOf);
  return (path) => {
    if (!ends.some((end) => path.endsWith(end[1]) && path.startsWith(end[0]))) return false;
    const segments = segmentsOf(path);
    return parsed.some((glob) => matchesGlob(glob, segments));
  };
}

export const hasWildcard = (glob: string): boolean => segmentsOf(glob).some(isWild);
