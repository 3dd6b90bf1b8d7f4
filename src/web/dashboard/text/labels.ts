// The labels that forms use for config keys and values. A key that is not listed gets a label made from its name.
import { formatLimb } from '../../../base/format.ts';

const LABELS: Record<string, string> = {
  from: 'Movement',
  only: 'Every other one',
  lookup: 'Table',
  absent: 'While absent',
  abs: 'Ignore the sign',
  in: 'Input range',
  out: 'Output range',
  frozen: 'Stop learning',
  is: 'Equal to',
  on: 'Triggers on',
  when: 'Only while',
  minIntervalMs: 'At most every (ms)',
  probability: 'Chance',
  mute: 'Begins muted',
  solo: 'Begins soloed',
  type: 'Sent as',
  cc: 'Controller',
  bend: 'Pitch bend',
  quantize: 'Wait for the beat',
  host: 'Network address',
  url: 'Broker',
  publish: 'Also send these',
  programs: 'Sound of each channel',
  path: 'Port',
  usb: 'USB ids',
  init: 'Opening command',
  args: 'Arguments',
  command: 'Cue',
  budget: 'Only the strongest',
  turns: 'Take turns',
  maxWaitMs: 'Wait at most (ms)',
  bpm: 'Tempo (bpm)',
  offsetMs: 'First beat (ms)',
  soundfont: 'SoundFont',
  cutoff: 'Cutoff (Hz)',
  accelUnit: 'Unit of acceleration',
  gyroUnit: 'Unit of rotation',
  cert: 'Certificate',
  control: 'Commands by OSC',
  oscquery: 'OSCQuery',
  origins: 'Origins that may watch',
  leds: 'Lights',
};

export const capitalize = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const labelOf = (key: string): string =>
  Object.hasOwn(LABELS, key) ? LABELS[key] : capitalize(formatLimb(key.replace(/Ms$/, ' (ms)')));

/** Labels for variants. `"key variant"` is looked up first, and then the variant alone. */
const VARIANTS: Record<string, string> = {
  'in auto': 'learnt as they dance',
  'in tuple': 'fixed',
  'on update': 'every update',
  'on change': 'every change of value',
  'curve exp': 'slow, then fast',
  'curve log': 'fast, then slow',
  'curve s': 'S-shaped',
  'curve scalar': 'an exponent',
  'curve list': 'drawn',
  'combine min': 'least',
  'combine max': 'greatest',
  'note scalar': 'one note',
  'note list': 'a chord',
  'scale scalar': 'by name',
  'scale list': 'these notes',
  'from scalar': 'one',
  'sample scalar': 'one',
  'loop scalar': 'one',
  'grains scalar': 'one',
  'file scalar': 'one',
  'from object': 'shaped',
  'when object': 'one condition',
  'when list': 'all of several',
  'port false': 'none: the dashboard only',
  'port scalar': 'by name',
  'clock true': 'starts and stops with the tempo',
  'clock continuous': 'keeps running',
  go: 'GO',
  back: 'Back',
  hold: 'Hold',
  release: 'Release',
  toggleHold: 'Hold or release',
  true: "this mapping's value",
  'type list': 'one for each',
  scalar: 'fixed',
  object: 'follows a movement',
  list: 'several',
};

export const variantLabel = (key: string, name: string): string => VARIANTS[`${key} ${name}`] ?? VARIANTS[name] ?? name;

/** Replaces the line numbers and JSON paths in a config error with field labels, for users of the forms. */
export const simplifyConfigError = (message: string): string =>
  message
    .split('\n')
    .map((line) =>
      line.replace(
        /^.*?:\d+:\d+: (?:"[^"]*"|\S)*?(\w+)(\[[^\]]*\])*: (is )?/,
        (_, key, __, is) => labelOf(key) + (is ? ' is ' : ': '),
      ),
    )
    .join('\n')
    .replace(/^(Sample|Loop|Grains|File|SoundFont) is (too short|missing).*/gm, 'Choose a file.');

/**
 * Turns a schema description into a hint that uses the form's labels. Descriptions that mention true, false or null are
 * left out, because the form has a drop-down list for those.
 */
export const hintText = (description = ''): string =>
  /\b(true|false|null)\b|^One of "outputs"$/.test(description)
    ? ''
    : description.replace(/"(\w+)"/g, (whole, key) => (Object.hasOwn(LABELS, key) ? LABELS[key] : whole));
