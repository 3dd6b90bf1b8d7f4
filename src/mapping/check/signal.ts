import { type JsonPath, suggest } from '../../base/problem.ts';
import type { Template } from '../../features/catalogue.ts';
import { checkGlob, type GlobContext, type GlobProblem } from '../../features/check.ts';
import { hasWildcard, PLACEHOLDER, parseGlob, placeholdersIn, segmentsOf } from '../../features/core/paths.ts';
import { templatesFor } from '../../features/lookup.ts';
import { inputAt } from '../../features/modules/inputs/paths.ts';
import { isTextPlaceholder, placeholderIn } from '../signal/operands.ts';
import { type ConditionConfig, globsOf, isList, itemsOf, type SignalConfig } from '../signal/schema.ts';

export type Report = (path: JsonPath, message: string, doubt?: boolean) => void;

export const reportUnder =
  (report: Report, ...base: JsonPath): Report =>
  (path, message, doubt) =>
    report([...base, ...path], message, doubt);

/** What the checks know about a mapping: the expected cast, and the placeholders that it may use. */
export interface CheckContext {
  expected: GlobContext;
  /** Such as `dancer`, for `{dancer}`. */
  names: string[];
}

export const templatesOf = (glob: string): Template[] => templatesFor(glob.replace(PLACEHOLDER, '*'));

/** The path of the feature that makes this signal text instead of a number, if there is one. */
export function textFeatureIn(signal: SignalConfig): string | undefined {
  if (signal.lookup || isList(signal)) return undefined;
  for (const item of itemsOf(signal)) {
    if (typeof item !== 'string') continue;
    if (isTextPlaceholder(placeholderIn(item))) return item;
    // A dancer's other features are all numbers, and a wildcard over them may be shaped.
    const templates = templatesOf(item).filter(({ path }) => !(path.endsWith('}/style') && item.endsWith('*')));
    if (templates.some(({ kind }) => kind === 'name')) return templates.find(({ kind }) => kind === 'name')?.path;
  }
  return undefined;
}

export const isEvent = (signal: SignalConfig): boolean =>
  !signal.fallMs && globsOf(signal).every((glob) => templatesOf(glob)[0]?.kind === 'event');

/** The catalogue accepts any word as a controller or note number, so those numbers are checked here. */
function checkInput(glob: string): GlobProblem | undefined {
  if (!glob.startsWith('/input/') || hasWildcard(glob) || inputAt(glob)) return undefined;
  return { message: `there is no input "${glob}". MIDI counts controllers and notes from 0 to 127, with C4 at 60.` };
}

export function checkFeatureExists(glob: string, expected: GlobContext, report: Report): boolean {
  const problem = checkGlob(glob, expected) ?? checkInput(glob);
  if (problem) report([], problem.message, problem.doubt);
  return !problem || problem.doubt === true;
}

export function checkPlaceholders(text: string, { names }: CheckContext, report: Report): boolean {
  const unknown = placeholdersIn(text).find((name) => !names.includes(name));
  if (unknown === undefined) return true;
  const braced = names.map((name) => `{${name}}`);
  report([], `this mapping's "from" gives no {${unknown}}. ${suggest(`{${unknown}}`, braced)}`);
  return false;
}

/**
 * Returns whether the signal's features can exist.
 * @param isMain Whether this is the mapping's own signal, which may be a list or make instances. Any other signal must
 * produce a single value.
 */
export function checkSignal(signal: SignalConfig, context: CheckContext, report: Report, isMain = false): boolean {
  const results = itemsOf(signal).map((item, i) => {
    const here = reportUnder(report, 'from', ...(Array.isArray(signal.from) ? [i] : []));
    if (typeof item !== 'string') return checkSignal(item, context, here);
    if (placeholderIn(item) && !isMain && item === signal.from) return checkPlaceholders(item, context, here);
    if (
      !checkFeatureExists(item.replace(PLACEHOLDER, '*'), context.expected, here) ||
      !checkPlaceholders(item, context, here)
    )
      return false;
    if (!isMain && !signal.combine && matchesSeveral(item, context))
      here([], `"${item}" matches several features, and one value is needed here. Name one, or add "combine".`);
    return true;
  });
  if (isList(signal) && !isMain) report(['from'], 'is a list, and one value is needed here. Add "combine".');
  signal.dancers?.forEach((name, i) => void checkPlaceholders(name, context, reportUnder(report, 'dancers', i)));
  if (signal.places && !isList(signal))
    report(['places'], 'only applies to a list, such as "from": ["/dancer/*/level"].');
  if (signal.frozen !== undefined && signal.in !== 'auto')
    report(['frozen'], 'only applies with "in": "auto". Remove it.');
  const name = textFeatureIn(signal);
  const key = (['combine', 'in', 'out', 'curve', 'steps', 'scale', 'riseMs', 'fallMs'] as const).find(
    (each) => each in signal,
  );
  if (name && key) report([key], `${name} is a name, not a number. Add a "lookup", or remove "${key}".`);
  return !results.includes(false);
}

function matchesSeveral(glob: string, { names }: CheckContext): boolean {
  const [template, ...others] = templatesOf(glob);
  if (!template) return false;
  const slots = segmentsOf(template.path);
  const isFree = (segment: string, i: number): boolean => segment === '*' && !names.includes(slots[i].slice(1, -1));
  return (
    others.length > 0 || parseGlob(glob.replace(PLACEHOLDER, 'x')).some((each, i) => each === '**' || isFree(each, i))
  );
}

export function checkNumber(signal: SignalConfig, context: CheckContext, report: Report): void {
  const name = checkSignal(signal, context, report) && textFeatureIn(signal);
  if (name) report(['from'], `${name} is a name, and a number is needed here. Add a "lookup".`);
}

export function checkConditions(
  when: ConditionConfig | ConditionConfig[] = [],
  context: CheckContext,
  report: Report,
): void {
  [when].flat().forEach((condition, i) => {
    const here = reportUnder(report, 'when', ...(Array.isArray(when) ? [i] : []));
    if (checkSignal(condition, context, here)) checkThresholds(condition, here);
  });
}

export function checkThresholds(condition: ConditionConfig, report: Report): void {
  const { above, below, is } = condition;
  const key = above === undefined ? 'below' : 'above';
  if (above !== undefined && below !== undefined && above >= below)
    report(['below'], `no value is both above ${above} and below ${below}. Swap them, or use two mappings.`);
  if ((above ?? below) === undefined) return;
  if (is !== undefined) report(['is'], `cannot be used with "${key}". Keep one of them.`);
  else if (textFeatureIn(condition)) report([key], `${textFeatureIn(condition)} is a name, not a number. Use "is".`);
}
