// Gives out MIDI channels to instruments. The result depends on the config alone, so it is the same in every run.
import { type OutputType, takesMidi } from '../outputs/kinds.ts';
import { pitchOf } from '../pitch.ts';
import { sceneSettings } from '../scenes/forms.ts';
import type { MappingConfig, MappingSet } from '../schema.ts';
import { DRUM_CHANNEL } from '../sounds.ts';
import { INSTRUMENTS } from './list.ts';
import { type InstrumentConfig, isInstrument } from './schema.ts';

const MELODIC_CHANNELS = Array.from({ length: 16 }, (_, i) => i + 1).filter((each) => each !== DRUM_CHANNEL);

interface Listed {
  config: MappingConfig | InstrumentConfig;
  scene: string | undefined;
}

/** The parts of a config that use channels besides its mappings and instruments. */
interface ChannelUsers extends Pick<MappingSet, 'scenes'> {
  outputs: Record<string, { type: OutputType; programs?: Record<string, number> }>;
}

const outputOf = ({ config }: Listed): string | undefined => (isInstrument(config) ? config.output : config.to.output);

/** The channels that an entry names. Of a signal, they are known only if it has a `lookup` or an `out`. */
function writtenChannelsOf(config: Listed['config']): number[] {
  if (isInstrument(config)) return config.channel === undefined ? [] : [config.channel];
  const { channel = 1, note, phrases, cc, bend, pressure, program } = config.to;
  if ((note ?? phrases ?? cc ?? bend ?? pressure ?? program) === undefined) return [];
  if (typeof channel === 'number') return [channel];
  const ends = channel.out?.map(pitchOf);
  if (ends) return MELODIC_CHANNELS.filter((each) => each >= Math.min(...ends) && each <= Math.max(...ends));
  return Object.values(channel.lookup ?? {}).map(pitchOf);
}

const setsItsSound = ({ config }: Listed): boolean => isInstrument(config) || config.to.sound !== undefined;

/** The first channel with the lowest cost. */
const cheapest = (costOf: (channel: number) => number): number =>
  MELODIC_CHANNELS.reduce((best, each) => (costOf(each) < costOf(best) ? each : best));

function assignOnOutput<Entry extends Listed>(
  entries: readonly Entry[],
  usedOtherwise: readonly number[],
  partCountOf: (config: InstrumentConfig) => number,
  assigned: Map<Entry, number[]>,
): void {
  const channelsIn = (some: readonly Entry[]): number[] => some.flatMap(({ config }) => writtenChannelsOf(config));
  // Mappings without a sound rely on what the synthesizer has on their channel, so it is left alone if possible.
  const reserved = new Set([...usedOtherwise, ...channelsIn(entries.filter((entry) => !setsItsSound(entry)))]);
  let ofEveryScene: number[] = [];
  /** For each channel, the position in `scenes` of the latest scene that has it. */
  const lastUse = new Map<number, number>();
  const scenes = [...new Set([undefined, ...entries.map((entry) => entry.scene)])];
  for (const [position, scene] of scenes.entries()) {
    const here = entries.filter((entry) => entry.scene === scene);
    const taken = [...ofEveryScene, ...channelsIn(here)];
    const ofLaterScenes = new Set(scene === undefined ? channelsIn(entries) : []);
    // Any scene may still be fading out as this one begins, and most likely the one before it.
    const costOf = (channel: number): number =>
      8 * taken.filter((each) => each === channel).length +
      4 * Number(ofLaterScenes.has(channel)) +
      2 * Number(reserved.has(channel)) +
      (lastUse.get(channel) ?? 0) / scenes.length;
    for (const entry of here) {
      const { config } = entry;
      if (!isInstrument(config) || INSTRUMENTS[config.instrument].playsFiles) continue;
      const first = config.channel ?? (INSTRUMENTS[config.instrument].isDrums ? DRUM_CHANNEL : undefined);
      const channels = Array.from({ length: partCountOf(config) }, (_, part) => {
        if (part === 0 && first !== undefined) return first;
        taken.push(cheapest(costOf));
        return taken[taken.length - 1];
      });
      assigned.set(entry, channels);
    }
    if (scene === undefined) ofEveryScene = taken;
    else for (const channel of taken) lastUse.set(channel, position);
  }
}

/** The channel of each part of each instrument on an output that has channels. Past 15 in a scene, they share. */
export function assignChannels<Entry extends Listed>(
  entries: readonly Entry[],
  { outputs, scenes }: ChannelUsers,
  partCountOf: (config: InstrumentConfig) => number,
): Map<Entry, number[]> {
  const assigned = new Map<Entry, number[]>();
  const messages = Object.values(scenes).flatMap((scene) => sceneSettings(scene).send ?? []);
  for (const [name, { type, programs = {} }] of Object.entries(outputs)) {
    const own = takesMidi(type) ? entries.filter((entry) => outputOf(entry) === name) : [];
    if (!own.some(({ config }) => isInstrument(config))) continue;
    const ofMessages = messages.filter(({ output }) => output === name).map(({ channel = 1 }) => channel);
    assignOnOutput(own, [...Object.keys(programs).map(Number), ...ofMessages], partCountOf, assigned);
  }
  return assigned;
}
