import type { FeatureInfo } from '../../catalogue.ts';
import { type Names, safeName, segmentsOf } from '../../core/paths.ts';

/** A large control surface and a whole keyboard. */
export const MAX_INPUTS = 512;

const control = (description: string, low = 0, high = 1): FeatureInfo => ({
  unit: '',
  range: [low, high],
  kind: 'number',
  description,
});

export const INPUT_FEATURES = {
  '{name}': control('A number from a fader, a pedal or another program'),
  '{source}/cc/{n}': control('A MIDI controller'),
  '{source}/note/{n}': control("A MIDI key's velocity while it is held, and then 0"),
  '{source}/program': control('The latest MIDI program change', 1, 128),
};

export interface InputPlace {
  path: string;
  info: FeatureInfo;
  names: Names;
}

/** The feature that a path such as `/input/keys/cc/7` is; nothing if no input can have that path. */
export function inputAt(given: string): InputPlace | undefined {
  const segments = segmentsOf(given);
  if (segments[0] !== 'input' || segments.some((segment) => /^$|[*{]/.test(segment))) return undefined;
  const [, source, kind, n, ...rest] = segments.map(safeName);
  const path = `/${segments.map(safeName).join('/')}`;
  if (source && !kind) return { path, info: INPUT_FEATURES['{name}'], names: { name: source } };
  if (kind === 'program' && !n) return { path, info: INPUT_FEATURES['{source}/program'], names: { source } };
  const isMidi = (kind === 'cc' || kind === 'note') && /^(0|[1-9]\d*)$/.test(n) && Number(n) < 128 && rest.length === 0;
  return isMidi ? { path, info: INPUT_FEATURES[`{source}/${kind}/{n}`], names: { source, n } } : undefined;
}

/** A source's MIDI clock, which is no feature itself. */
export const isMidiClock = (path: string): boolean => /^\/input\/[^/]+\/clock$/.test(path);
