// The kinds of target that a mapping can have, and the edits that convert one kind into another.
import type { JSONPath } from 'jsonc-parser';
import { PLACEHOLDER } from '../../../features/core/paths.ts';
import { templatesFor } from '../../../features/lookup.ts';
import { FILE_KINDS } from '../../../mapping/audio/schema.ts';
import { takesMidi } from '../../../mapping/outputs/kinds.ts';
import type { MappingConfig, TargetConfig } from '../../../mapping/schema.ts';
import { TRIGGER_KEYS } from '../../../mapping/trigger-keys.ts';
import { keysAt, removeAt, setAt } from '../config/edit.ts';
import { readConfig, valueAt } from '../config/written.ts';
import { pathsOf } from '../text/mappings.ts';

interface Kind {
  label: string;
  /** The initial value of the key that names this kind. */
  initial: unknown;
  /** The other target keys that apply to this kind. */
  keys: string[];
  /** Whether it sends its signal continuously, and so takes no trigger settings. */
  isContinuous?: boolean;
}

/** The keys of notes that only a MIDI channel has, and those that only notes to addresses have. */
export const CHANNEL_KEYS = ['channel', 'sound', 'pan', 'expression'];
export const NOTE_ADDRESS_KEYS = ['address', 'velocityAddress', 'type'];
const NOTE_KEYS = [
  ...CHANNEL_KEYS,
  'volume',
  'velocity',
  'durationMs',
  'stepMs',
  'quantize',
  'maxWaitMs',
  'voices',
  'transpose',
  'spread',
];
const FILE_KEYS = ['gain', 'pitch', 'pan', 'cutoff'];

export const KINDS: Record<string, Kind> = {
  note: { label: 'Notes', initial: 'C4', keys: ['pattern', 'count', ...NOTE_KEYS] },
  phrases: { label: 'Phrases', initial: [['C4', 'Eb4', 'G4']], keys: NOTE_KEYS },
  cc: { label: 'A controller', initial: 74, keys: ['channel', 'bits'], isContinuous: true },
  bend: { label: 'Pitch bend', initial: true, keys: ['channel'], isContinuous: true },
  pressure: { label: 'Pressure', initial: true, keys: ['channel'], isContinuous: true },
  program: { label: 'A change of sound', initial: 1, keys: ['channel'] },
  clock: { label: 'MIDI clock', initial: 'continuous', keys: [], isContinuous: true },
  sample: { label: 'A sample', initial: '', keys: FILE_KEYS },
  loop: { label: 'A loop', initial: '', keys: FILE_KEYS, isContinuous: true },
  grains: { label: 'Grains', initial: '', keys: [...FILE_KEYS, 'position'], isContinuous: true },
  address: { label: 'An address', initial: '/value', keys: ['args', 'type'] },
  scene: { label: 'A change of scene', initial: '', keys: [] },
  command: { label: 'A cue, such as GO', initial: 'go', keys: [] },
};
/** The kinds that act on the show itself, and so have no output. */
export const CUE_KINDS = ['scene', 'command'];
export const MIDI_KINDS = Object.keys(KINDS).filter((kind) => !['address', ...CUE_KINDS, ...FILE_KINDS].includes(kind));
/** A kind that exists only in the form: `"note": true`, where the pitch is the mapping's value. */
export const MELODY = 'melody';

export const kindOf = (to: TargetConfig): string => Object.keys(KINDS).find((kind) => kind in to) ?? 'address';

/** Lists the target keys to offer for a kind. A key that `KINDS` does not mention is offered for every kind. */
export function keysFor(kind: string, all: string[]): string[] {
  const owned = [...NOTE_ADDRESS_KEYS, ...Object.entries(KINDS).flatMap(([name, { keys }]) => [name, ...keys])];
  const own = kind === 'bend' || kind === 'pressure' ? [] : [kind];
  return [...own, ...KINDS[kind].keys, ...all.filter((key) => key !== 'output' && !owned.includes(key))];
}

/** Whether a mapping sends several values in one message, instead of combining them into one. */
export const sendsList = ({ from, combine }: MappingConfig): boolean => Array.isArray(from) && !combine;

export const isEvent = (mapping: MappingConfig): boolean =>
  !mapping.fallMs &&
  pathsOf(mapping).every((path) => templatesFor(path.replace(PLACEHOLDER, '*'))[0]?.kind === 'event');

/** Derives a default address from the feature's path, so that different features get different addresses. */
function addressFor(mapping: MappingConfig): string {
  const [path] = pathsOf(mapping);
  const template = templatesFor(path.replace(PLACEHOLDER, '*'))[0]?.path;
  const own = template && typeof mapping.from === 'string' && !mapping.combine;
  return own ? `/mix${template.replace(/^\/(dancer|sensor|pair|ensemble)/, '')}` : '/mix/value';
}

/** Changes a mapping's output or kind of target, and keeps the settings that still apply. */
export function retarget(before: string, path: JSONPath, wanted: string, output: string | undefined): string {
  const mapping = valueAt(readConfig(before), path) as MappingConfig;
  const [kind, was] = [wanted === MELODY ? 'note' : wanted, kindOf(mapping.to)];
  const wasMelody = mapping.to.note === true;
  let text = before;
  const put = (keys: JSONPath, value: unknown): void => {
    text = value === undefined ? removeAt(text, [...path, ...keys]) : setAt(text, [...path, ...keys], value);
  };
  put(['to', 'output'], output);
  if (kind === 'address' && readConfig(text).outputs?.[output ?? '']?.type !== 'osc')
    for (const key of KINDS.address.keys) put(['to', key], undefined);
  if (kind !== 'address') for (const key of NOTE_ADDRESS_KEYS) put(['to', key], undefined);
  if (kind === 'note' && was === 'phrases') put(['to', 'stepMs'], undefined);
  if (kind === was && wasMelody === (wanted === MELODY)) return text;

  const initialValues: Record<string, unknown> = {
    melody: true,
    address: addressFor(mapping),
    scene: keysAt(text, ['scenes'])[0],
    ...Object.fromEntries(FILE_KINDS.map((each) => [each, mapping.to.sample ?? mapping.to.loop ?? mapping.to.grains])),
  };
  put(['to', kind], initialValues[wanted] ?? KINDS[kind].initial);
  for (const key of Object.keys(mapping.to))
    if (![kind, 'output', ...KINDS[kind].keys].includes(key)) put(['to', key], undefined);
  const isPlainAddress =
    kind === 'address' && (mapping.above ?? mapping.below ?? mapping.is ?? mapping.on) === undefined;
  const stale =
    ((KINDS[kind].isContinuous || isPlainAddress) && !isEvent(mapping)) || kind === 'loop' || kind === 'grains'
      ? TRIGGER_KEYS
      : [];
  // The output range has a different meaning for each kind of target, so it is removed. A melody keeps its pitches when
  // it goes to an address.
  for (const key of [...stale, ...(wasMelody && kind === 'address' ? [] : ['out', 'scale'])]) put([key], undefined);
  if (wanted === MELODY) {
    const melody = { minIntervalMs: 150, on: isEvent(mapping) ? undefined : 'change', scale: 'key', out: ['C4', 'C6'] };
    for (const [key, value] of Object.entries(melody)) put([key], value);
    put(['to', 'durationMs'], mapping.to.durationMs ?? 300);
  } else if (kind === 'clock' && !pathsOf(mapping)[0].endsWith('/tempo')) put(['out'], [60, 140]);
  // These need a level, which an event has only as an envelope.
  else if ((kind === 'loop' || kind === 'grains') && isEvent(mapping)) put(['fallMs'], 800);
  return text;
}

/** Returns the default mapping for a feature on an output of the given type. */
export function firstMapping(from: string, output: string, type: string): MappingConfig {
  const mapping = { from, to: { output } };
  if (!takesMidi(type)) return { from, to: { output, address: addressFor(mapping) } };
  const isName = templatesFor(from)[0]?.kind === 'name';
  return { from, to: isEvent(mapping) || isName ? { output, note: 'C4' } : { output, cc: 74 } };
}
