import type { JSONPath } from 'jsonc-parser';
import { Note } from 'tonal';
import type { ConditionConfig } from '../../../mapping/signal/schema.ts';
import type { InstanceReport } from '../../../protocol/index.ts';
import type { Entry } from './entry.ts';

/** A number of a mapping that can be dragged. */
export interface Handle {
  label: string;
  kind: 'end' | 'threshold';
  value: number;
  /** Whether the value is rounded to an integer. */
  isWhole?: boolean;
  /** Formats the value, if it is not displayed as a plain number. */
  format?: (value: number) => string;
  limits?: [number, number];
  /** The other end of its range. The two ends must not be equal. */
  other?: number;
  /** The config key that it sets. */
  path: JSONPath;
  /** Converts the dragged number to that key's value, if the key is not just that number. */
  toConfig?: (value: number) => unknown;
}

/** Dragging an end of an automatic or default range writes the current range into the config as a fixed one. */
export function inputHandles({ config, path }: Entry, { range: live }: InstanceReport): Handle[] {
  const range = Array.isArray(config.in) ? config.in : live;
  const ends = ['In from', 'In to'].map(
    (label, end): Handle => ({
      label,
      kind: 'end',
      value: range[end],
      other: range[1 - end],
      path: [...path, 'in'],
      toConfig: (value) => range.with(end, value),
    }),
  );
  return [...ends, ...thresholdHandles(config, path)];
}

export const thresholdHandles = (signal: ConditionConfig, path: JSONPath): Handle[] =>
  (['above', 'below'] as const).flatMap((key): Handle[] => {
    const value = signal[key];
    const label = key === 'above' ? 'Above' : 'Below';
    return value === undefined ? [] : [{ label, kind: 'threshold', value, path: [...path, key] }];
  });

function targetRange({ config }: Entry): [number, number] | undefined {
  const { to } = config;
  if (to.bend) return [-1, 1];
  if (to.program === true) return [1, 128];
  if (to.cc !== undefined || to.pressure || to.note === true) return [0, to.bits === 14 ? 16383 : 127];
  return undefined;
}

export function outputHandles(entry: Entry): Handle[] {
  const { config, path } = entry;
  const limits = targetRange(entry) ?? (config.to.address === undefined ? [1, 127] : undefined);
  const usual = config.to.address !== undefined && config.in ? [0, 1] : targetRange(entry);
  const out: (number | string)[] | undefined = config.out ?? (config.lookup ? undefined : usual);
  return (out ?? []).map((given, end) => ({
    label: end === 0 ? 'Out from' : 'Out to',
    kind: 'end',
    value: typeof given === 'string' ? (Note.midi(given) ?? 0) : given,
    isWhole: typeof given === 'string' || (limits !== undefined && limits[1] > 1),
    format: typeof given === 'string' ? Note.fromMidi : undefined,
    limits,
    path: [...path, 'out'],
    toConfig: (value) => out?.with(end, typeof given === 'string' ? Note.fromMidi(value) : value),
  }));
}
