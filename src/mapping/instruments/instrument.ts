import type { MappingConfig } from '../schema.ts';
import type { SignalConfig } from '../signal/schema.ts';
import type { InstrumentConfig } from './schema.ts';

type Budget = NonNullable<MappingConfig['budget']>;

/** What an instrument sends to an output with addresses, under its name. */
export interface Addresses {
  /** Whether each dancer has addresses of their own, such as `/piano/ana/note`. */
  ofEachDancer?: boolean;
  /** The last segment for a note's pitch, for its velocity, and for the expression. */
  pitch?: string;
  velocity?: string;
  expression?: string;
  /** The last segment for 1 while its notes are held, and 0 otherwise. */
  gate?: string;
}

/** The mappings that share one sound, and so one MIDI channel. */
export interface Part {
  /** For an instrument with several parts. It replaces the instrument's name in addresses. */
  name?: string;
  sound?: string;
  /** Without their name, output, channel and the other keys that the user sets on the instrument. */
  mappings: MappingConfig[];
}

/** An instrument is a few mappings. It has no behaviour of its own, so converting it to them changes nothing. */
export interface Instrument {
  title: string;
  about: string;
  /** Its sound, volume and pan unless the user gives others. */
  sound?: string;
  volume: number;
  pan: number;
  /** Whether it plays a drum kit, on channel 10. */
  isDrums?: boolean;
  /** Whether it plays the user's `file` on an `audio` output. It then has no sound, channel or addresses. */
  playsFiles?: boolean;
  /** The fewest dancers with whom it makes a sound. */
  needs?: number;
  addresses: Addresses;
  /** @param styles The names of the show's styles. */
  parts(config: InstrumentConfig, styles: readonly string[]): Part[];
}

/** A feature of each player. As a mapping's own signal, it makes an instance for each. */
export const each = ({ dancers }: InstrumentConfig, feature: string): SignalConfig => ({
  from: `/dancer/*/${feature}`,
  ...(dancers && { dancers }),
});

/** A feature of the instance's own dancer. */
export const own = (feature: string): SignalConfig => ({ from: `/dancer/{dancer}/${feature}` });

/** A feature of the players together: the ensemble's, or the mean of the chosen dancers. */
export const together = (config: InstrumentConfig, feature: string): SignalConfig =>
  config.dancers ? { ...each(config, feature), combine: 'mean' } : { from: `/ensemble/${feature}` };

/** A velocity from the strength of the dancer's accent, the dancer's energy and that of all the players. */
export const accentVelocity = (config: InstrumentConfig, soft: number, loud: number): SignalConfig => ({
  from: [own('accent'), own('energy'), together(config, 'energy')],
  combine: 'mean',
  in: [0.25, 0.85],
  out: [soft, loud],
});

/** How far a dancer stands out: by moving more than the others, and more than they have lately. */
const PROMINENCE: SignalConfig = {
  from: [
    { ...own('deviation'), absent: 0, in: [-1, 1.5], out: [0.25, 1] },
    { ...own('energy'), absent: 0, out: [0.5, 1] },
  ],
  combine: 'product',
};

const rateFrom = (energy: SignalConfig, calm: number, busy: number): SignalConfig => ({
  ...energy,
  absent: 0,
  in: [0.1, 0.85],
  curve: 1.5,
  out: [calm, busy],
});

/** Notes a second for an instrument that all the players share. It follows their energy. */
export const sharedBudget = (config: InstrumentConfig, calm: number, busy: number): Budget => ({
  perSecond: rateFrom(together(config, 'energy'), calm, busy),
});

/**
 * The same for an instrument with an instance for each player. Those who stand out get more of it, and a soloist's own
 * energy counts, however many others stand still.
 */
export function playersBudget(config: InstrumentConfig, calm: number, busy: number): Budget {
  const ofSoloist: SignalConfig = { from: [own('energy'), own('solo')], combine: 'product' };
  const energy: SignalConfig = { from: [together(config, 'energy'), ofSoloist], combine: 'max' };
  return { perSecond: rateFrom(energy, calm, busy), priority: PROMINENCE };
}

/** Draws a note to a sure beat's sixteenths, by a delay that is too short to be heard as one. */
export const DRAWN_TO_BEAT = { quantize: 0.25, maxWaitMs: 45 };

/** The melodic instruments take turns in this group. */
export const LEAD = 'lead';

/** For an instrument that holds chords, `density` is the number of voices, of which it has `usual` at 0.5. */
export function voiceCount({ density = 0.5 }: InstrumentConfig, usual: number): number | SignalConfig {
  const [fewest, most] = [usual - 2, usual + 2];
  if (typeof density === 'number') return density === 0 ? 0 : Math.round(fewest + (most - fewest) * density);
  const curve: [number, number][] = [
    [0, 0],
    [0.01, fewest / most],
    [1, 1],
  ];
  return { from: [{ out: [0, 1], ...density }], combine: 'max', absent: 0.5, in: [0, 1], curve, out: [0, most] };
}
