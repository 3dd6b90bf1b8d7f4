import { type FeatureInfo, fraction, quantity } from '../../core/declaration.ts';
import { type Names, safeName, segmentsOf } from '../../core/paths.ts';

/** Enough for a large control surface and a whole keyboard. */
export const MAX_INPUTS = 512;

export const INPUT_FEATURES = {
  'input/{name}': fraction('A number from a fader, a pedal or another program'),
  'input/{source}/cc/{n}': fraction('A MIDI controller'),
  'input/{source}/note/{n}': fraction("A MIDI key's velocity while it is held, and then 0"),
  'input/{source}/program': quantity('', [1, 128], 'The latest MIDI program change'),
  'input/{source}/bend': quantity('', [-1, 1], 'MIDI pitch bend'),
  'input/{source}/pressure': fraction('MIDI channel pressure: the aftertouch of the whole keyboard'),
  'input/{source}/aftertouch/{n}': fraction('The polyphonic aftertouch of one MIDI key'),
};

export interface InputPlace {
  path: string;
  info: FeatureInfo;
  names: Names;
}

/** The feature at a path such as `/input/keys/cc/7`. Returns nothing if no input can have that path. */
export function inputAt(given: string): InputPlace | undefined {
  const segments = segmentsOf(given);
  if (segments[0] !== 'input' || segments.some((segment) => /^$|[*{]/.test(segment))) return undefined;
  const [, source, kind, n, ...rest] = segments.map(safeName);
  const path = `/${segments.map(safeName).join('/')}`;
  if (source && !kind) return { path, info: INPUT_FEATURES['input/{name}'], names: { name: source } };
  if ((kind === 'program' || kind === 'bend' || kind === 'pressure') && !n)
    return { path, info: INPUT_FEATURES[`input/{source}/${kind}`], names: { source } };
  const isMidi =
    (kind === 'cc' || kind === 'note' || kind === 'aftertouch') &&
    /^(0|[1-9]\d*)$/.test(n) &&
    Number(n) < 128 &&
    rest.length === 0;
  return isMidi ? { path, info: INPUT_FEATURES[`input/{source}/${kind}/{n}`], names: { source, n } } : undefined;
}

/** Whether a path is a source's MIDI clock, which is not a feature itself. */
export const isMidiClock = (path: string): boolean => /^\/input\/[^/]+\/clock$/.test(path);
