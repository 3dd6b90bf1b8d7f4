// The config's keys and values in the words of the forms. One that is not here is spelt out from its name.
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
  on: 'Acts at',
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
  accelUnit: 'Unit of acceleration',
  gyroUnit: 'Unit of rotation',
  cert: 'Certificate',
  control: 'Commands by OSC',
  oscquery: 'OSCQuery',
  leds: 'Lights',
};

export const capital = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const labelOf = (key: string): string =>
  Object.hasOwn(LABELS, key) ? LABELS[key] : capital(formatLimb(key.replace(/Ms$/, ' (ms)')));

/** By key and then value or shape, or by those alone. */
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
  'from object': 'shaped',
  'when object': 'one condition',
  'when list': 'all of several',
  'port false': 'none: the dashboard only',
  'port scalar': 'by name',
  true: "this mapping's value",
  'type list': 'one for each',
  scalar: 'fixed',
  object: 'follows a movement',
  list: 'several',
};

export const variantWords = (key: string, name: string): string => VARIANTS[`${key} ${name}`] ?? VARIANTS[name] ?? name;

/** Tutti's refusal of a config, without the lines and paths of a text that the reader has not seen. */
export const plainly = (message: string): string =>
  message
    .split('\n')
    .map((line) =>
      line.replace(
        /^.*?:\d+:\d+: (?:"[^"]*"|\S)*?(\w+)(\[[^\]]*\])*: (is )?/,
        (_, key, __, is) => labelOf(key) + (is ? ' is ' : ': '),
      ),
    )
    .join('\n');

/** A schema's description, with keys as the form calls them. One that spells out JSON's own words is left to the menu. */
export const hintWords = (description = ''): string =>
  /\b(true|false|null)\b/.test(description)
    ? ''
    : description.replace(/"(\w+)"/g, (whole, key) => (Object.hasOwn(LABELS, key) ? LABELS[key] : whole));
