import { type ConfigProblem, suggest } from '../../base/problem.ts';
import type { GlobContext } from '../../features/check.ts';
import { placeholdersIn } from '../../features/core/paths.ts';
import { advancesOf, type Playable, writtenEntriesOf } from '../entries.ts';
import { instanceGlob, poolsWildcards } from '../instances.ts';
import { isInstrument } from '../instruments/schema.ts';
import { takesMidi } from '../outputs/kinds.ts';
import type { OutputConfig } from '../outputs/schema.ts';
import type { MappingConfig } from '../schema.ts';
import type { SignalConfig } from '../signal/schema.ts';
import { checkFileTarget, checkTracks, fileKindOf } from './audio.ts';
import { checkInstrument, checkSharedChannels } from './instruments.ts';
import { checkSceneMessages } from './scenes.ts';
import {
  type CheckContext,
  checkConditions,
  checkFeatureExists,
  checkNumber,
  checkSignal,
  checkThresholds,
  type Report,
  reportUnder,
  templatesOf,
} from './signal.ts';
import { checkAddressTarget, checkCueTarget, checkMidiTarget } from './target.ts';

/** The placeholders that every instance of a mapping has. A sensor's features also have `dancer` and `limb`. */
function placeholderNamesOf(mapping: MappingConfig): string[] {
  const glob = instanceGlob(mapping);
  if (glob === undefined) return ['index'];
  const lists = templatesOf(glob).map(({ path }) => [
    ...(path.startsWith('/sensor/') ? ['dancer', 'limb'] : []),
    ...placeholdersIn(path),
  ]);
  const names = (lists[0] ?? ['sensor', 'dancer', 'limb']).filter((name) => lists.every((list) => list.includes(name)));
  return [...names.filter((name) => !poolsWildcards(mapping) || placeholdersIn(glob).includes(name)), 'index'];
}

/** Checks all of a mapping but its target. Returns whether the features of its own signal can exist. */
function checkTrigger(mapping: MappingConfig, context: CheckContext, report: Report): boolean {
  if (!checkSignal(mapping, context, report, true)) return false;
  checkThresholds(mapping, report);
  checkConditions(mapping.when, context, report);
  const { probability, budget = {} } = mapping;
  if (typeof probability === 'object') checkNumber(probability, context, reportUnder(report, 'probability'));
  for (const [key, given] of Object.entries<number | SignalConfig>(budget))
    if (typeof given === 'object') checkNumber(given, context, reportUnder(report, 'budget', key));
  return true;
}

/** Checks what the schema cannot: that each mapping's features can exist, and that its target suits its output. */
export function checkMappings(
  mappingSet: Playable,
  outputs: Record<string, OutputConfig>,
  expected: GlobContext,
): ConfigProblem[] {
  const problems: ConfigProblem[] = [];
  const reportAtRoot: Report = (path, message, doubt) => void problems.push({ path, message, doubt });
  const checkName = (name: string, what: string, known: object, report: Report): boolean => {
    const fix = suggest(name, Object.keys(known)) || `Add it under "${what}s".`;
    if (!Object.hasOwn(known, name)) report([what], `there is no ${what} "${name}". ${fix}`);
    return Object.hasOwn(known, name);
  };

  if (mappingSet.scene !== undefined) checkName(mappingSet.scene, 'scene', mappingSet.scenes, reportAtRoot);
  for (const [name, output] of Object.entries(outputs)) {
    const report = reportUnder(reportAtRoot, 'outputs', name);
    if ('publish' in output)
      output.publish.forEach((glob, i) => void checkFeatureExists(glob, expected, reportUnder(report, 'publish', i)));
    if (output.type !== 'osc') continue;
    if (output.framing && output.transport !== 'tcp')
      report(['framing'], 'only applies to TCP. Add "transport": "tcp".');
    if (output.timetag && !output.samples)
      report(['timetag'], 'only applies to forwarded samples. Add "samples": true.');
  }

  checkSceneMessages(mappingSet, outputs, reportAtRoot);
  checkTracks(mappingSet, outputs, reportAtRoot);

  for (const { config, path } of advancesOf(mappingSet)) {
    const report = reportUnder(reportAtRoot, ...path);
    if (checkTrigger(config, { expected, names: placeholderNamesOf(config) }, report)) checkCueTarget(config, report);
  }

  const entries = writtenEntriesOf(mappingSet);
  checkSharedChannels(entries, mappingSet, reportAtRoot);
  for (const { config: mapping, path } of entries) {
    const report = reportUnder(reportAtRoot, ...path);
    if (isInstrument(mapping)) {
      checkName(mapping.output, 'output', outputs, report);
      checkInstrument(mapping, mappingSet, { expected, names: [] }, report);
      continue;
    }
    const context = { expected, names: placeholderNamesOf(mapping) };
    const { to } = mapping;
    const canExist = checkTrigger(mapping, context, report);
    const hasOutput = to.output !== undefined && checkName(to.output, 'output', outputs, reportUnder(report, 'to'));
    if (to.scene !== undefined) checkName(to.scene, 'scene', mappingSet.scenes, reportUnder(report, 'to'));
    else if (to.output === undefined && !to.command)
      report(['to', 'output'], 'is missing. Name one of "outputs", or give a "scene" or a "command".');
    if (!canExist) continue;

    const type = hasOutput ? outputs[to.output ?? ''].type : undefined;
    const fileKind = fileKindOf(mapping);
    if (to.scene !== undefined || to.command) checkCueTarget(mapping, report);
    else if (type && fileKind) checkFileTarget(mapping, fileKind, outputs, context, report);
    else if (takesMidi(type)) checkMidiTarget(mapping, type, context, report);
    else if (type) checkAddressTarget(mapping, type, context, report);
  }
  return problems;
}
