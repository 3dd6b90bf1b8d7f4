import { type JsonPath, suggest } from '../../base/problem.ts';
import type { Template } from '../../features/catalogue.ts';
import { checkGlob, type GlobContext, type GlobProblem } from '../../features/check.ts';
import { hasWildcard, PLACEHOLDER, parseGlob, placeholdersIn, segmentsOf } from '../../features/core/paths.ts';
import { templatesFor } from '../../features/lookup.ts';
import { inputAt } from '../../features/modules/inputs/paths.ts';
import { isOwnText, ownNameIn } from '../signal/operands.ts';
import { type ConditionConfig, globsOf, isList, itemsOf, type SignalConfig } from '../signal/schema.ts';

export type Report = (path: JsonPath, message: string, doubt?: boolean) => void;

export const under =
  (report: Report, ...base: JsonPath): Report =>
  (path, message, doubt) =>
    report([...base, ...path], message, doubt);

/** What a mapping's instances are known to have. */
export interface Context {
  expected: GlobContext;
  /** Such as `dancer`, for `{dancer}`. */
  names: string[];
}

export const templatesOf = (glob: string): Template[] => templatesFor(glob.replace(PLACEHOLDER, '*'));

/** The path of a feature that makes the signal a name rather than a number. */
export function nameIn(signal: SignalConfig): string | undefined {
  if (signal.lookup || isList(signal)) return undefined;
  for (const item of itemsOf(signal)) {
    if (typeof item !== 'string') continue;
    if (isOwnText(ownNameIn(item))) return item;
    // A dancer's other features are all numbers, and a wildcard over them may be shaped.
    const templates = templatesOf(item).filter(({ path }) => !(path.endsWith('}/style') && item.endsWith('*')));
    if (templates.some(({ kind }) => kind === 'name')) return templates.find(({ kind }) => kind === 'name')?.path;
  }
  return undefined;
}

export const isEvent = (signal: SignalConfig): boolean =>
  !signal.fallMs && globsOf(signal).every((glob) => templatesOf(glob)[0]?.kind === 'event');

/** The catalogue lets any word stand for a controller's or a note's number. */
function checkInput(glob: string): GlobProblem | undefined {
  if (!glob.startsWith('/input/') || hasWildcard(glob) || inputAt(glob)) return undefined;
  return { message: `there is no input "${glob}". MIDI counts controllers and notes from 0 to 127, with C4 at 60.` };
}

export function exists(glob: string, expected: GlobContext, report: Report): boolean {
  const verdict = checkGlob(glob, expected) ?? checkInput(glob);
  if (verdict) report([], verdict.message, verdict.doubt);
  return !verdict || verdict.doubt === true;
}

export function checkPlaceholders(text: string, { names }: Context, report: Report): boolean {
  const stranger = placeholdersIn(text).find((name) => !names.includes(name));
  if (stranger === undefined) return true;
  const braced = names.map((name) => `{${name}}`);
  report([], `this mapping's "from" gives no {${stranger}}. ${suggest(`{${stranger}}`, braced)}`);
  return false;
}

/**
 * Returns whether its features can exist.
 * @param isMain Whether it is the mapping's own signal, which may be a list or make instances. Any other comes to one value.
 */
export function checkSignal(signal: SignalConfig, context: Context, report: Report, isMain = false): boolean {
  const results = itemsOf(signal).map((item, i) => {
    const here = under(report, 'from', ...(Array.isArray(signal.from) ? [i] : []));
    if (typeof item !== 'string') return checkSignal(item, context, here);
    if (ownNameIn(item) && !isMain && item === signal.from) return checkPlaceholders(item, context, here);
    if (!exists(item.replace(PLACEHOLDER, '*'), context.expected, here) || !checkPlaceholders(item, context, here))
      return false;
    if (!isMain && !signal.combine && isLoose(item, context))
      here([], `"${item}" matches several features, and one value is needed here. Name one, or add "combine".`);
    return true;
  });
  if (isList(signal) && !isMain) report(['from'], 'is a list, and one value is needed here. Add "combine".');
  if (signal.places && !isList(signal)) report(['places'], 'goes with a list, such as "from": ["/dancer/*/level"].');
  if (signal.frozen !== undefined && signal.in !== 'auto') report(['frozen'], 'goes with "in": "auto". Remove it.');
  const name = nameIn(signal);
  const key = (['combine', 'in', 'out', 'curve', 'steps', 'scale', 'riseMs', 'fallMs'] as const).find(
    (each) => each in signal,
  );
  if (name && key) report([key], `${name} is a name, not a number. Add a "lookup", or remove "${key}".`);
  return !results.includes(false);
}

function isLoose(glob: string, { names }: Context): boolean {
  const [template, ...others] = templatesOf(glob);
  if (!template) return false;
  const slots = segmentsOf(template.path);
  const isFree = (segment: string, i: number): boolean => segment === '*' && !names.includes(slots[i].slice(1, -1));
  return (
    others.length > 0 || parseGlob(glob.replace(PLACEHOLDER, 'x')).some((each, i) => each === '**' || isFree(each, i))
  );
}

export function checkNumber(signal: SignalConfig, context: Context, report: Report): void {
  const name = checkSignal(signal, context, report) && nameIn(signal);
  if (name) report(['from'], `${name} is a name, and a number is needed here. Add a "lookup".`);
}

export function checkThresholds(condition: ConditionConfig, report: Report): void {
  const { above, below, is } = condition;
  const key = above === undefined ? 'below' : 'above';
  if (above !== undefined && below !== undefined && above >= below)
    report(['below'], `no value is both above ${above} and below ${below}. Swap them, or use two mappings.`);
  if ((above ?? below) === undefined) return;
  if (is !== undefined) report(['is'], `does not go with "${key}". Keep one of them.`);
  else if (nameIn(condition)) report([key], `${nameIn(condition)} is a name, not a number. Use "is".`);
}
