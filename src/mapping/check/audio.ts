import { suggest } from '../../base/problem.ts';
import { FILE_KINDS, type FileKind, PLAYBACK_KEYS } from '../audio/schema.ts';
import { INSTRUMENTS } from '../instruments/list.ts';
import type { InstrumentConfig } from '../instruments/schema.ts';
import type { OutputConfig } from '../outputs/schema.ts';
import { sceneSettings } from '../scenes/forms.ts';
import type { MappingConfig, MappingSet } from '../schema.ts';
import { type CheckContext, checkNumber, isEvent, type Report, reportUnder, textFeatureIn } from './signal.ts';
import { refuseList, refuseTriggers, unexpectedKeys } from './target.ts';

type Outputs = Record<string, Pick<OutputConfig, 'type'>>;

const BEAT_KEYS = ['quantize', 'maxWaitMs'] as const;
const ADD_OUTPUT = 'Add "speakers": { "type": "audio" } under "outputs".';

export const fileKindOf = ({ to }: MappingConfig): FileKind | undefined =>
  FILE_KINDS.find((kind) => to[kind] !== undefined);

function audioOutputsIn(outputs: Outputs): string[] {
  return Object.keys(outputs).filter((name) => outputs[name].type === 'audio');
}

function checkAudioOutput(name: string, outputs: Outputs, report: Report): void {
  const names = audioOutputsIn(outputs);
  if (!names.includes(name))
    report(
      ['output'],
      `only an "audio" output plays files, and "${name}" is none. ${suggest(name, names) || ADD_OUTPUT}`,
    );
}

export function checkFileTarget(
  mapping: MappingConfig,
  kind: FileKind,
  outputs: Outputs,
  context: CheckContext,
  report: Report,
): void {
  const { to } = mapping;
  checkAudioOutput(to.output ?? '', outputs, reportUnder(report, 'to'));
  const keys = PLAYBACK_KEYS.filter((key) => key !== 'position' || kind === 'grains');
  for (const key of unexpectedKeys(to, ['output', kind, ...keys, ...(kind === 'sample' ? BEAT_KEYS : [])]))
    report(['to', key], `cannot be used with "${kind}". Remove it.`);
  refuseList(mapping, report);
  for (const key of keys) {
    const given = to[key];
    if (typeof given === 'object') checkNumber(given, context, reportUnder(report, 'to', key));
  }
  if (kind === 'sample') return;
  refuseTriggers(mapping, `"${kind}"`, report);
  if (isEvent(mapping))
    report(['from'], `is an event, and "${kind}" needs a level. Add a "fallMs", such as 800, or use "sample".`);
  if (textFeatureIn(mapping))
    report(['from'], `${textFeatureIn(mapping)} is a name, and "${kind}" needs a number. Add a "lookup".`);
}

export function checkTracks({ scenes }: MappingSet, outputs: Outputs, report: Report): void {
  for (const [name, scene] of Object.entries(scenes)) {
    const { track } = sceneSettings(scene);
    if (!track) continue;
    const here = reportUnder(report, 'scenes', name, 'track');
    if (track.output !== undefined) checkAudioOutput(track.output, outputs, here);
    else if (audioOutputsIn(outputs).length === 0) here([], `has no "audio" output to play on. ${ADD_OUTPUT}`, true);
    if (track.offsetMs !== undefined && !track.bpm)
      here(['offsetMs'], 'is the time of the first beat, and does nothing without "bpm". Add that.', true);
  }
}

export function checkInstrumentFiles(config: InstrumentConfig, outputs: Outputs, report: Report): void {
  const { instrument, file, output } = config;
  if (!INSTRUMENTS[instrument].playsFiles) {
    if (file) report(['file'], `"${instrument}" plays no file. Remove it, or use "sample", "loop" or "grains".`);
    return;
  }
  if (!file) report(['file'], 'is missing. Name an audio file, such as "sounds/cello.wav".');
  if (Object.hasOwn(outputs, output)) checkAudioOutput(output, outputs, report);
  for (const key of ['sound', 'channel'] as const)
    if (config[key] !== undefined) report([key], `"${instrument}" plays its "file", and has no ${key}. Remove it.`);
}
