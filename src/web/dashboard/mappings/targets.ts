// What a mapping can send, and the change of several keys at once that turns one kind into another.
import type { JSONPath } from 'jsonc-parser';
import { PLACEHOLDER } from '../../../features/core/paths.ts';
import { templatesFor } from '../../../features/lookup.ts';
import type { MappingConfig, TargetConfig } from '../../../mapping/schema.ts';
import { keysAt, removeAt, setAt } from '../config/edit.ts';
import { readConfig, valueAt } from '../config/written.ts';
import { KEY } from '../instruments/instrument.ts';
import { pathsOf } from '../words/sentences.ts';

interface Kind {
  words: string;
  /** What its own key begins as. */
  first: unknown;
  /** The other keys of a target that go with it. */
  keys: string[];
  /** Whether it follows its signal, and so has no trigger. */
  follows?: boolean;
}

const NOTE_KEYS = ['channel', 'velocity', 'durationMs', 'quantize', 'voices'];
const TRIGGER_KEYS = ['above', 'below', 'is', 'hysteresis', 'on', 'minIntervalMs', 'probability'];

export const KINDS: Record<string, Kind> = {
  note: { words: 'Notes', first: 'C4', keys: NOTE_KEYS },
  phrases: { words: 'Phrases', first: [['C4', 'Eb4', 'G4']], keys: [...NOTE_KEYS, 'stepMs'] },
  cc: { words: 'A controller', first: 74, keys: ['channel', 'bits'], follows: true },
  bend: { words: 'Pitch bend', first: true, keys: ['channel'], follows: true },
  pressure: { words: 'Pressure', first: true, keys: ['channel'], follows: true },
  program: { words: 'A change of sound', first: 1, keys: ['channel'] },
  clock: { words: 'MIDI clock', first: true, keys: [], follows: true },
  address: { words: 'An address', first: '/value', keys: ['type'] },
  scene: { words: 'A change of scene', first: '', keys: [] },
};
export const MIDI_KINDS = Object.keys(KINDS).filter((kind) => kind !== 'address' && kind !== 'scene');
/** Not a key of its own: notes whose pitch is the mapping's value. */
export const MELODY = 'melody';

export const kindOf = (to: TargetConfig): string => Object.keys(KINDS).find((kind) => kind in to) ?? 'address';

/** A key that no kind is known to own is offered with every one. */
export function keysFor(kind: string, all: string[]): string[] {
  const owned = Object.entries(KINDS).flatMap(([name, { keys }]) => [name, ...keys]);
  const own = KINDS[kind].first === true ? [] : [kind];
  return [...own, ...KINDS[kind].keys, ...all.filter((key) => key !== 'output' && !owned.includes(key))];
}

export const isEvent = (mapping: MappingConfig): boolean =>
  !mapping.fallMs &&
  pathsOf(mapping).every((path) => templatesFor(path.replace(PLACEHOLDER, '*'))[0]?.kind === 'event');

/** The feature's own path, which a patch can tell from any other. */
function addressFor(mapping: MappingConfig): string {
  const [path] = pathsOf(mapping);
  const template = templatesFor(path.replace(PLACEHOLDER, '*'))[0]?.path;
  const own = template && typeof mapping.from === 'string' && !mapping.combine;
  return own ? `/mix${template.replace(/^\/(dancer|sensor|pair|ensemble)/, '')}` : '/mix/value';
}

/** Sends a mapping elsewhere, keeping whatever still makes sense there. */
export function retarget(before: string, path: JSONPath, wanted: string, output: string | undefined): string {
  const mapping = valueAt(readConfig(before), path) as MappingConfig;
  const [kind, was] = [wanted === MELODY ? 'note' : wanted, kindOf(mapping.to)];
  const wasMelody = mapping.to.note === true;
  let text = before;
  const put = (keys: JSONPath, value: unknown): void => {
    text = value === undefined ? removeAt(text, [...path, ...keys]) : setAt(text, [...path, ...keys], value);
  };
  put(['to', 'output'], output);
  if (kind === 'address' && readConfig(text).outputs?.[output ?? '']?.type !== 'osc') put(['to', 'type'], undefined);
  if (kind === was && wasMelody === (wanted === MELODY)) return text;

  const firsts: Record<string, unknown> = {
    melody: true,
    address: addressFor(mapping),
    scene: keysAt(text, ['scenes'])[0],
  };
  put(['to', kind], firsts[wanted] ?? KINDS[kind].first);
  for (const key of Object.keys(mapping.to))
    if (![kind, 'output', ...KINDS[kind].keys].includes(key)) put(['to', key], undefined);
  const isPlainAddress =
    kind === 'address' && (mapping.above ?? mapping.below ?? mapping.is ?? mapping.on) === undefined;
  const stale = (KINDS[kind].follows || isPlainAddress) && !isEvent(mapping) ? TRIGGER_KEYS : [];
  // A range means something else to another kind of target, but an address may as well carry the pitches.
  for (const key of [...stale, ...(wasMelody && kind === 'address' ? [] : ['out', 'scale'])]) put([key], undefined);
  if (wanted === MELODY) {
    const melody = { minIntervalMs: 150, on: isEvent(mapping) ? undefined : 'change', scale: KEY, out: ['C4', 'C6'] };
    for (const [key, value] of Object.entries(melody)) put([key], value);
    put(['to', 'durationMs'], mapping.to.durationMs ?? 300);
  } else if (kind === 'clock' && !pathsOf(mapping)[0].endsWith('/tempo')) put(['out'], [60, 140]);
  return text;
}

/** What a movement is most likely wanted for, on an output of this type. */
export function firstMapping(from: string, output: string, type: string): MappingConfig {
  const mapping = { from, to: { output } };
  if (type !== 'midi') return { from, to: { output, address: addressFor(mapping) } };
  const isName = templatesFor(from)[0]?.kind === 'name';
  return { from, to: isEvent(mapping) || isName ? { output, note: 'C4' } : { output, cc: 74 } };
}
