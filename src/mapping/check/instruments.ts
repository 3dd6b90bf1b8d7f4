import { orderedKeys } from '../../base/key-order.ts';
import type { Playable, WrittenEntry } from '../entries.ts';
import { assignChannels } from '../instruments/channels.ts';
import { partsOf } from '../instruments/expand.ts';
import { INSTRUMENTS } from '../instruments/list.ts';
import { type InstrumentConfig, isInstrument } from '../instruments/schema.ts';
import { DRUM_CHANNEL, DRUM_KITS, soundNamed } from '../sounds.ts';
import { checkInstrumentFiles } from './audio.ts';
import { type CheckContext, checkConditions, checkNumber, type Report, reportUnder } from './signal.ts';

export function checkInstrument(
  config: InstrumentConfig,
  playable: Playable,
  context: CheckContext,
  report: Report,
): void {
  const { instrument, sound, octave } = config;
  const { isDrums = false } = INSTRUMENTS[instrument];
  checkConditions(config.when, context, report);
  for (const key of ['volume', 'density', 'pan'] as const) {
    const given = config[key];
    if (typeof given === 'object') checkNumber(given, context, reportUnder(report, key));
  }
  checkInstrumentFiles(config, playable.outputs, report);
  const named = typeof sound === 'string' ? soundNamed(sound) : undefined;
  if (named && DRUM_KITS.includes(named) !== isDrums)
    report(
      ['sound'],
      isDrums
        ? `drums play a kit, and "${sound}" is not one. Choose from: ${DRUM_KITS.map(({ name }) => name).join(', ')}.`
        : `"${sound}" is a drum kit, which only "drums" can play. Choose a sound such as "Marimba".`,
    );
  if (octave && isDrums) report(['octave'], 'drums have no pitch, so this does nothing. Remove it.', true);
  if (instrument === 'crossfade' && orderedKeys(playable.styles).length === 0)
    report(['instrument'], 'it is silent, because the show has no "styles". Teach one under Styles.', true);
}

/** Warns of each instrument that had to be given the channel of another that plays with it. */
export function checkSharedChannels(entries: readonly WrittenEntry[], playable: Playable, report: Report): void {
  const styles = orderedKeys(playable.styles);
  const used = new Set<string>();
  const assigned = assignChannels(entries, playable, (config) => partsOf(config, styles).length);
  for (const [{ config, scene, path }, channels] of assigned) {
    if (!isInstrument(config)) continue;
    const keyOf = (owner: string | undefined, channel: number): string =>
      JSON.stringify([config.output, owner, channel]);
    const isShared = (channel: number): boolean =>
      channel !== DRUM_CHANNEL && (used.has(keyOf(undefined, channel)) || used.has(keyOf(scene, channel)));
    if (config.channel === undefined && channels.some(isShared))
      report(
        path,
        `all 15 melodic channels of "${config.output}" are in use here, so this instrument shares one, with its volume and pan. Add another output for it.`,
        true,
      );
    for (const channel of channels) used.add(keyOf(scene, channel));
  }
}
