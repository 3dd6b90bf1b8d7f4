import { type ConfigProblem, isTypoOf, nearest, suggest } from '../base/problem.ts';
import { parseGlob, safeName } from './core/paths.ts';
import { namesIn, templatesFor, whyNoFeature } from './lookup.ts';
import { RESERVED_NAMES } from './released.ts';
import type { DancersConfig } from './schema.ts';

export type GlobProblem = Omit<ConfigProblem, 'path'>;

/** What a config says about its dancers, sources and styles. */
export interface GlobContext {
  dancers: DancersConfig;
  /** Whether a source may bring columns that the catalogue does not know. */
  ownColumns: boolean;
  /** The names of its styles, if the config defines them. */
  styles?: readonly string[];
}

const USUAL_LIMBS = ['leftArm', 'rightArm', 'leftLeg', 'rightLeg', 'body'];

export function checkDancers(dancers: DancersConfig): ConfigProblem[] {
  const problems: ConfigProblem[] = [];
  const wearers = new Map<string, string>();
  const spellings = new Map<string, string>();
  for (const [dancer, limbs] of Object.entries(dancers)) {
    const other = spellings.get(safeName(dancer));
    if (other)
      problems.push({
        path: [dancer],
        message: `it and "${other}" are both "${safeName(dancer)}" in paths. Rename one.`,
      });
    spellings.set(safeName(dancer), dancer);
    for (const [limb, id] of Object.entries(limbs)) {
      const path = [dancer, limb];
      const wearer = wearers.get(id);
      if (wearer)
        problems.push({ path, message: `sensor "${id}" is already on ${wearer}. Give each sensor one place.` });
      wearers.set(id, `${dancer}'s ${limb}`);
      const usual = intendedBy(limb, USUAL_LIMBS);
      const message = `"${limb}" is a limb of its own, compared only with limbs spelt the same. Did you mean "${usual}"?`;
      if (usual) problems.push({ path, message, doubt: true });
    }
  }
  return problems;
}

/** The one of `names` that `word` is probably a typo of. */
function intendedBy(word: string, names: readonly string[]): string | undefined {
  const name = nearest(word, names);
  return name && !names.includes(word) && isTypoOf(word, name) ? name : undefined;
}

/** What is wrong with a glob as a source of values, if anything. */
export function checkGlob(glob: string, { dancers, ownColumns, styles = [] }: GlobContext): GlobProblem | undefined {
  const reason = whyNoFeature(glob);
  if (reason) {
    if (!ownColumns || !couldBeColumn(glob)) return { message: reason };
    return { message: `"${glob}" only exists if a sample table has such a column.`, doubt: true };
  }
  const templates = templatesFor(glob);
  const { style } = namesIn(glob, templates[0]);
  if (style !== undefined && styles.length > 0 && !styles.map(safeName).includes(safeName(style)))
    return { message: `no style "${style}" has been taught. ${suggest(style, styles)}`, doubt: true };
  const problems = templates.map((template) => checkNames(namesIn(glob, template), dancers));
  return problems.includes(undefined) ? undefined : problems[0];
}

function couldBeColumn(glob: string): boolean {
  const [branch, , leaf, ...rest] = parseGlob(glob);
  // Every name of two letters is one typo away from another.
  const isKnownWord =
    RESERVED_NAMES.includes(leaf) || (leaf?.length > 2 && intendedBy(leaf, RESERVED_NAMES) !== undefined);
  return branch === 'sensor' && leaf !== undefined && rest.length === 0 && !isKnownWord;
}

/** Sensors may place themselves, so a name that the config lacks is an error only when it is nearly one it has. */
function checkNames(
  { dancer, a, b, limb }: Record<string, string | undefined>,
  dancers: DancersConfig,
): GlobProblem | undefined {
  const cast = Object.keys(dancers).map(safeName);
  const limbs = [...USUAL_LIMBS, ...Object.values(dancers).flatMap(Object.keys).map(safeName)];
  const meantLimb = limb && intendedBy(safeName(limb), limbs);
  if (meantLimb) return { message: `there is no limb "${limb}". Did you mean "${meantLimb}"?` };
  for (const name of [dancer, a, b]) {
    if (name === undefined || cast.length === 0 || cast.includes(safeName(name))) continue;
    const meant = intendedBy(safeName(name), cast);
    const fix = `If a sensor's id brings that name, add "${name}": {} to "dancers".`;
    if (meant) return { message: `there is no dancer "${name}". Did you mean "${meant}"? ${fix}` };
    return { message: `"${name}" is not among the dancers (${cast.join(', ')}). ${fix}`, doubt: true };
  }
  return undefined;
}
