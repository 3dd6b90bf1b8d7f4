import { Note } from 'tonal';
import { formatValue } from '../../../base/format.ts';
import { clamp } from '../../../base/units.ts';
import { PLACEHOLDER } from '../../../features/core/paths.ts';
import { templatesFor } from '../../../features/lookup.ts';
import type { MappingConfig, TargetConfig } from '../../../mapping/schema.ts';
import type { SignalConfig } from '../../../mapping/signal/schema.ts';
import { DRUM_CHANNEL } from '../../../mapping/sounds.ts';
import type { InstanceReport } from '../../../protocol/index.ts';
import { describeFeature } from './features.ts';
import { capitalize, variantLabel } from './labels.ts';

export const noteName = (note: number | string): string =>
  typeof note === 'number' ? Note.fromMidi(Math.round(note)) : note;

export const pathsOf = ({ from }: SignalConfig): string[] =>
  [from].flat().flatMap((item) => (typeof item === 'string' ? item : pathsOf(item)));

export function describeSignal(signal: SignalConfig, isNested = false): string {
  const parts = [...new Set(pathsOf(signal).map((path) => describeFeature(path, isNested && !signal.combine)))];
  const all = parts.length > 2 ? `${parts.length} movements` : parts.join(' and ');
  return signal.combine ? `the ${variantLabel('combine', signal.combine)} of ${all}` : all;
}

function describeMessage({
  note,
  phrases,
  cc,
  bend,
  pressure,
  program,
  clock,
  address,
  channel,
  sample,
  loop,
  grains,
  pattern,
}: TargetConfig): string {
  const [kind, files] = Object.entries({ sample, loop, grains }).find(([, given]) => given !== undefined) ?? [];
  if (files)
    return `${kind} ${[files]
      .flat()
      .map((file) => file.replace(/.*\//, ''))
      .join(', ')}`;
  if (address !== undefined) return address;
  if (cc !== undefined) return typeof cc === 'number' ? `controller ${cc}` : 'a controller';
  if (note !== undefined && channel === DRUM_CHANNEL) return 'drums';
  if (pattern) return { melody: 'a melody', bass: 'a bass line', chord: 'chords', arpeggio: 'arpeggios' }[pattern];
  if (Array.isArray(note)) return `chord ${note.map(noteName).join(' ')}`;
  if (note !== undefined) return typeof note === 'object' || note === true ? 'a melody' : `note ${noteName(note)}`;
  const others = { phrases, 'pitch bend': bend, pressure, 'a change of sound': program, clock };
  return Object.entries(others).find(([, given]) => given !== undefined)?.[0] ?? '';
}

export function describeTarget(to: TargetConfig): string {
  if (to.command) return variantLabel('command', to.command);
  return to.scene === undefined ? `${capitalize(to.output ?? '')}, ${describeMessage(to)}` : `Scene ${to.scene}`;
}

/** `Each dancer's level → Synth, controller 74`. */
export function describeMapping(mapping: MappingConfig): string {
  const { above, below, is, only } = mapping;
  const limits = Object.entries({ above, below, is }).flatMap(([word, limit]) =>
    limit === undefined ? [] : ` ${word} ${formatWithUnit(limit, unitOf(mapping))}`,
  );
  return `${capitalize(describeSignal(mapping))}${limits.join(' and')}${only ? ` (${only} ones)` : ''} → ${describeTarget(mapping.to)}`;
}

function unitOf(signal: SignalConfig): string {
  const isPlain = typeof signal.from === 'string' && !signal.lookup;
  return (isPlain && templatesFor(String(signal.from).replace(PLACEHOLDER, '*'))[0]?.unit) || '';
}

export function formatWithUnit(value: number | string, unit: string): string {
  if (typeof value === 'string' || !unit) return formatValue(value);
  const number = Math.abs(value) >= 10 || ['deg', 'ms'].includes(unit) ? Math.round(value) : Number(value.toFixed(2));
  return unit === 'deg' ? `${number}°` : `${number} ${unit}`;
}

/**
 * Formats a mapping's input and output, such as `35% → Eb4`. An input without a unit is given as a percentage of its
 * range.
 */
export function formatReading(mapping: MappingConfig, { input, value, range: [from, to] }: InstanceReport): string {
  if (input === null) return '–';
  const unit = unitOf(mapping);
  const taken =
    typeof input === 'string' || unit
      ? formatWithUnit(input, unit)
      : `${Math.round(100 * clamp((input - from) / (to - from || 1), 0, 1))}%`;
  const { address, args, note, phrases, scene, command, bend } = mapping.to;
  const isGate =
    ((scene ?? command ?? phrases ?? note) !== undefined && note !== true && !mapping.out) ||
    args?.includes(true) === false;
  if (value === null || isGate) return taken;
  if (note === true || typeof mapping.out?.[0] === 'string') return `${taken} → ${noteName(value)}`;
  const isWhole =
    (address ?? bend ?? mapping.to.sample ?? mapping.to.loop ?? mapping.to.grains) === undefined ||
    Math.abs(value) >= 100;
  return `${taken} → ${isWhole ? Math.round(value) : Number(value.toFixed(2))}`;
}
