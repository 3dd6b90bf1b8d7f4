import type { MappingConfig } from '../../../mapping/schema.ts';
import type { ConditionConfig } from '../../../mapping/signal/schema.ts';

/** The key of every instrument. No two of its notes clash, so any instruments can be combined. */
export const KEY = 'C minor pentatonic';

/** The feature path prefixes for whoever plays an instrument: everyone, or one dancer. */
export interface Players {
  /** `/dancer/*` or `/dancer/ana`. A mapping from this prefix has one instance for each player. */
  each: string;
  /** The prefix by which a nested signal refers to its instance's own dancer. */
  own: string;
  /** `/ensemble` or `/dancer/ana`. A mapping from this prefix has one instance for all the players. */
  all: string;
  /** Conditions that restrict a mapping from `/sensor/*` to the sensors that the players wear. */
  worn: ConditionConfig[];
}

/** A template for a few ordinary mappings. */
export interface Instrument {
  /** The name of its mappings, and the first segment of its OSC addresses. */
  name: string;
  title: string;
  about: string;
  /** Its General MIDI program. Drums have none, and play on channel 10. */
  program?: number;
  /** The minimum number of dancers that it needs to make a sound. */
  needs?: number;
  /** Splits it into several instruments, one for each of the show's styles, each on its own channel. */
  parts?(styles: string[]): Instrument[];
  /** Its mappings for a MIDI output, without their name, output and channel. */
  mappings(players: Players): MappingConfig[];
}
