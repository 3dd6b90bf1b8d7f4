import { basename } from 'node:path';
import type { Config } from '../config/schema.ts';
import { type DecodeOptions, decodeOptionsSchema } from '../ingest/formats/options.ts';
import type { FormatName } from '../ingest/formats/registry.ts';
import { type SourceConfig, sourceSchema } from '../ingest/schema.ts';
import { type MappingConfig, mappingSchema, outputSchema } from '../mapping/schema.ts';
import { UserError } from '../problem.ts';
import type { Destination } from './options.ts';

export interface RunFlags extends DecodeOptions {
  usb?: boolean;
  bluetooth?: string[];
  replay?: string[];
  serial?: string[];
  simulate?: boolean;
  format?: FormatName;
  baud?: number;
  speed?: number;
  loop?: boolean;
  osc?: Destination[];
  midi?: string;
}

/** What `--midi` plays when no config says: enough to hear that it works, and to assign in a synthesizer. */
const starterMappings = (output: string): MappingConfig[] =>
  [
    { from: '/ensemble/activity', in: [0, 0.008], to: { output, cc: 1 } },
    { from: '/ensemble/upperLower', in: [-0.008, 0.008], to: { output, cc: 10 } },
    { from: '/ensemble/leftArm/activity', above: 0.002, to: { output, note: 67 } },
    { from: '/ensemble/rightArm/activity', above: 0.002, to: { output, note: 64 } },
    { from: '/ensemble/leftLeg/activity', above: 0.002, to: { output, note: 55 } },
    { from: '/ensemble/rightLeg/activity', above: 0.002, to: { output, note: 48 } },
    { from: '/ensemble/body/activity', above: 0.002, to: { output, note: 60 } },
  ].map((mapping) => mappingSchema.parse(mapping));

const DECODING = ['format', ...decodeOptionsSchema.keyof().options] as const;

function unusedName(wanted: string, taken: object): string {
  let name = wanted;
  for (let n = 2; Object.hasOwn(taken, name); n++) name = `${wanted}${n}`;
  return name;
}

function rejectStrayFlags(flags: RunFlags, simulates: boolean): void {
  const needs = (flag: keyof RunFlags, isMet: unknown, other: string): void => {
    if (flags[flag] !== undefined && !isMet)
      throw new UserError(`--${flag} goes with ${other}. Add that, or set it on the source in the config.`);
  };
  for (const key of DECODING) needs(key, flags.replay ?? flags.serial, '--replay or --serial');
  needs('baud', flags.serial, '--serial');
  needs('loop', flags.replay, '--replay');
  needs('speed', flags.replay ?? simulates, '--replay or --simulate');
}

/** The sources that flags name. With no config and none named, the simulated ensemble. */
export function sourcesFrom(flags: RunFlags, hasConfig: boolean): Record<string, SourceConfig> | undefined {
  const { replay, serial = [], bluetooth = [], usb, baud, speed, loop } = flags;
  const hasSource = hasConfig || replay || usb || serial.length + bluetooth.length > 0;
  const simulates = flags.simulate === true || !hasSource;
  rejectStrayFlags(flags, simulates);
  if ([...serial, ...bluetooth, ...(replay ?? []), flags.midi].includes(''))
    throw new UserError('A path or a name is empty. Check the quotes and variables in the command.');
  const sources: Record<string, SourceConfig> = {};
  const add = (name: string, source: object): void => {
    sources[unusedName(name, sources)] = sourceSchema.parse(source);
  };
  const decoding = Object.fromEntries(DECODING.map((key) => [key, flags[key]]));
  for (const path of serial) add(basename(path), { type: 'serial', path, baudRate: baud, ...decoding });
  for (const device of bluetooth) add('bluetooth', { type: 'bluetooth', device });
  if (usb) add('usb', { type: 'usb' });
  if (replay) add('replay', { type: 'replay', files: replay, speed, loop, ...decoding });
  if (simulates) add('simulated', { type: 'simulate', speed });
  return Object.keys(sources).length > 0 ? sources : undefined;
}

/** `--osc` adds an output. `--midi` points the config's MIDI output at another port, or adds one. */
export function withOutputs(config: Config, { osc = [], midi }: RunFlags): Config {
  const outputs = { ...config.outputs };
  for (const destination of osc)
    outputs[unusedName('osc', outputs)] = outputSchema.parse({ type: 'osc', ...destination, publish: ['/**'] });
  if (midi === undefined) return { ...config, outputs };
  const existing = Object.keys(outputs).find((name) => outputs[name].type === 'midi');
  const name = existing ?? unusedName('midi', outputs);
  outputs[name] = outputSchema.parse({ type: 'midi', port: midi });
  return { ...config, outputs, mappings: existing ? config.mappings : [...config.mappings, ...starterMappings(name)] };
}
