import { type ConfigProblem, suggest } from '../../base/problem.ts';
import type { GlobContext } from '../../features/check.ts';
import { placeholdersIn } from '../../features/core/paths.ts';
import { gathers, leadingGlob } from '../instances.ts';
import type { OutputConfig } from '../outputs/schema.ts';
import { entriesOf, type MappingConfig, type MappingSet } from '../schema.ts';
import { checkNumber, checkSignal, checkThresholds, exists, type Report, templatesOf, under } from './signal.ts';
import { checkAddressTarget, checkMidiTarget, checkSceneTarget } from './target.ts';

/** The names that every instance of a mapping has. A sensor's features also know who wears it, and where. */
function namesOf(mapping: MappingConfig): string[] {
  const glob = leadingGlob(mapping);
  if (glob === undefined) return ['index'];
  const lists = templatesOf(glob).map(({ path }) => [
    ...(path.startsWith('/sensor/') ? ['dancer', 'limb'] : []),
    ...placeholdersIn(path),
  ]);
  const names = (lists[0] ?? ['sensor', 'dancer', 'limb']).filter((name) => lists.every((list) => list.includes(name)));
  return [...names.filter((name) => !gathers(mapping) || placeholdersIn(glob).includes(name)), 'index'];
}

/** What the schema cannot see: that each mapping's features can exist, and that its target suits its output. */
export function checkMappings(
  score: MappingSet,
  outputs: Record<string, OutputConfig>,
  expected: GlobContext,
): ConfigProblem[] {
  const problems: ConfigProblem[] = [];
  const all: Report = (path, message, doubt) => void problems.push({ path, message, doubt });
  const checkName = (name: string, what: string, known: object, report: Report): boolean => {
    const mend = suggest(name, Object.keys(known)) || `Add it under "${what}s".`;
    if (!Object.hasOwn(known, name)) report([what], `there is no ${what} "${name}". ${mend}`);
    return Object.hasOwn(known, name);
  };

  if (score.scene !== undefined) checkName(score.scene, 'scene', score.scenes, all);
  for (const [name, output] of Object.entries(outputs)) {
    const report = under(all, 'outputs', name);
    if ('publish' in output)
      output.publish.forEach((glob, i) => void exists(glob, expected, under(report, 'publish', i)));
    if (output.type !== 'osc') continue;
    if (output.framing && output.transport !== 'tcp') report(['framing'], 'goes with "transport": "tcp". Add that.');
    if (output.timetag && !output.samples) report(['timetag'], 'goes with "samples": true. Add that.');
  }

  for (const { config: mapping, path } of entriesOf(score)) {
    const report = under(all, ...path);
    const context = { expected, names: namesOf(mapping) };
    const { when = [], probability, to } = mapping;
    const canExist = checkSignal(mapping, context, report, true);
    const hasOutput = to.output !== undefined && checkName(to.output, 'output', outputs, under(report, 'to'));
    if (to.scene !== undefined) checkName(to.scene, 'scene', score.scenes, under(report, 'to'));
    else if (to.output === undefined) report(['to', 'output'], 'is missing. Name one of "outputs", or give a "scene".');
    if (!canExist) continue;

    checkThresholds(mapping, report);
    [when].flat().forEach((condition, i) => {
      const here = under(report, 'when', ...(Array.isArray(when) ? [i] : []));
      if (checkSignal(condition, context, here)) checkThresholds(condition, here);
    });
    if (typeof probability === 'object') checkNumber(probability, context, under(report, 'probability'));
    const type = hasOutput ? outputs[to.output ?? ''].type : undefined;
    if (to.scene !== undefined) checkSceneTarget(mapping, report);
    else if (type === 'midi') checkMidiTarget(mapping, context, report);
    else if (type) checkAddressTarget(mapping, type, context, report);
  }
  return problems;
}
