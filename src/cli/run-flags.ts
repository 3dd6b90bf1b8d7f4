import { basename } from 'node:path';
import { orderedEntries, orderedKeys, orderedRecord } from '../base/key-order.ts';
import { UserError } from '../base/problem.ts';
import type { Config } from '../config/schema.ts';
import { type DecodeOptions, decodeOptionsSchema } from '../ingest/formats/options.ts';
import type { FormatName } from '../ingest/formats/registry.ts';
import { type SourceConfig, sourceSchema } from '../ingest/sources/schema.ts';
import { audioFilesIn } from '../mapping/audio/files.ts';
import { outputSchema } from '../mapping/outputs/schema.ts';
import type { Destination } from './options.ts';

export interface RunFlags extends DecodeOptions {
  usb?: boolean;
  phones?: boolean;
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

const DECODE_FLAGS = ['format', ...decodeOptionsSchema.keyof().options] as const;

function unusedName(wanted: string, taken: object): string {
  let name = wanted;
  for (let n = 2; Object.hasOwn(taken, name); n++) name = `${wanted}${n}`;
  return name;
}

function rejectFlagsWithoutEffect(flags: RunFlags, simulates: boolean): void {
  const needs = (flag: keyof RunFlags, isMet: unknown, other: string): void => {
    if (flags[flag] !== undefined && !isMet)
      throw new UserError(
        `--${flag.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)} goes with ${other}. Add that, or set it on the source in the config.`,
      );
  };
  for (const key of DECODE_FLAGS) needs(key, flags.replay ?? flags.serial, '--replay or --serial');
  needs('baud', flags.serial, '--serial');
  needs('loop', flags.replay, '--replay');
  needs('speed', flags.replay ?? simulates, '--replay or --simulate');
}

/** The sources that the flags name. They replace those of the config. */
function sourcesFrom(flags: RunFlags, hasConfig: boolean): Record<string, SourceConfig> {
  const { replay, serial = [], bluetooth = [], usb, baud, speed, loop } = flags;
  const namesNoSource = !(hasConfig || flags.phones || replay || usb || serial.length + bluetooth.length > 0);
  const simulates = flags.simulate === true || (namesNoSource && speed !== undefined);
  rejectFlagsWithoutEffect(flags, simulates);
  if ([...serial, ...bluetooth, ...(replay ?? []), flags.midi].includes(''))
    throw new UserError('A path or a name is empty. Check the quotes and variables in the command.');
  const sources: Record<string, SourceConfig> = {};
  const add = (name: string, source: object): void => {
    sources[unusedName(name, sources)] = sourceSchema.parse(source);
  };
  const decoding = Object.fromEntries(DECODE_FLAGS.map((key) => [key, flags[key]]));
  for (const path of serial) add(basename(path), { type: 'serial', path, baudRate: baud, ...decoding });
  for (const device of bluetooth) add('bluetooth', { type: 'bluetooth', device });
  if (usb) add('usb', { type: 'usb' });
  if (replay) add('replay', { type: 'replay', files: replay, speed, loop, ...decoding });
  if (simulates) add('simulated', { type: 'simulate', speed });
  return sources;
}

/**
 * `--osc` adds an output. `--midi` points the config's first MIDI output at another port. Without one, the port takes
 * the place of the first audio output, unless the show plays audio files, which a port cannot.
 */
function outputsFrom(config: Config, { osc = [], midi }: RunFlags): Config['outputs'] {
  const outputs = orderedRecord(orderedEntries(config.outputs));
  for (const destination of osc)
    outputs[unusedName('osc', outputs)] = outputSchema.parse({ type: 'osc', ...destination, publish: ['/**'] });
  if (midi === undefined) return outputs;
  const firstOf = (type: string): string | undefined =>
    orderedKeys(outputs).find((each) => outputs[each].type === type);
  const playsFiles = audioFilesIn(config).some(({ kind }) => kind !== 'soundfont');
  const name = firstOf('midi') ?? (playsFiles ? undefined : firstOf('audio')) ?? unusedName('midi', outputs);
  const replaced = outputs[name];
  const kept = replaced?.type === 'audio' ? { programs: replaced.programs, voices: replaced.voices } : replaced;
  outputs[name] = outputSchema.parse({ ...kept, type: 'midi', port: midi, virtual: undefined });
  return outputs;
}

/**
 * `--phones` adds a phones, an OSC and an HTTP source, open to the network, unless the show has one of that type. It
 * removes the simulated dancers, unless `--simulate` is given.
 */
function withPhones(given: Config['sources'], { phones, simulate }: RunFlags): Config['sources'] {
  if (!phones) return given;
  const sources = orderedRecord(orderedEntries(given).filter(([, { type }]) => simulate || type !== 'simulate'));
  for (const type of ['phones', 'osc', 'http'])
    if (!Object.values(sources).some((source) => source.type === type))
      sources[unusedName(type, sources)] = sourceSchema.parse({ type, host: '0.0.0.0' });
  return sources;
}

/** The flags that identify a show without a config, so that crash recovery resumes the right one. */
export const sourcesNamedBy = ({ replay, serial, bluetooth, usb, phones }: RunFlags): unknown[] => [
  replay,
  serial,
  bluetooth,
  usb,
  phones,
];

/** Returns a function that applies the flags to a config. */
export function overlayOf(flags: RunFlags, hasConfig: boolean): (config: Config) => Config {
  const named = sourcesFrom(flags, hasConfig);
  const flagsNameSources = Object.keys(named).length > 0;
  // Source flags replace only the dancers' sensors. MIDI inputs stay, except during a replay, which has its own
  // recorded inputs, or at another speed.
  const controllers = ({ sources }: Config): Config['sources'] =>
    Object.fromEntries(
      Object.entries(sources).filter(([, { type }]) => type === 'midi' && !flags.replay && !flags.speed),
    );
  return (config) => ({
    ...config,
    sources: withPhones(flagsNameSources ? { ...controllers(config), ...named } : config.sources, flags),
    outputs: outputsFrom(config, flags),
  });
}
