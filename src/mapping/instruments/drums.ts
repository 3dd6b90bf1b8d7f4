import type { MappingConfig } from '../schema.ts';
import type { ConditionConfig } from '../signal/schema.ts';
import { accentVelocity, DRAWN_TO_BEAT, each, type Instrument, own, playersBudget } from './instrument.ts';

const above = (feature: string, limit: number): ConditionConfig => ({ ...own(feature), above: limit, hysteresis: 0 });
const below = (feature: string, limit: number): ConditionConfig => ({ ...own(feature), below: limit, hysteresis: 0 });

// The kinds of accent. Most accents of real dancing point downwards, so "across" begins well before horizontal.
// Accents that are all alike have a strength of 0.5, and count as firm.
const [LIGHT, FIRM] = [below('accent', 0.45), above('accent', 0.45)];
const [SMOOTH, SHARP] = [below('accentSharpness', 0.42), above('accentSharpness', 0.42)];
const UPWARDS = above('accentDirection', 0.6);
const NOT_UPWARDS = below('accentDirection', 0.6);
/** How much an accent is a landing: straight down, and the more so the lower on the body. */
const STEEPNESS = {
  from: [own('accentDirection'), { ...own('accentHeight'), in: [0, 0.5], out: [-0.3, 0] }],
  combine: 'sum',
  hysteresis: 0,
} satisfies ConditionConfig;
const LANDING = { ...STEEPNESS, below: 0.19 };
const ACROSS = { ...STEEPNESS, above: 0.19 };

interface Drum {
  note: MappingConfig['to']['note'];
  when: ConditionConfig[];
  /** Notes a second in calm and in busy dancing. */
  rate: [number, number];
  velocity: [number, number];
  minIntervalMs?: number;
}

const KIT: Record<string, Drum> = {
  kick: { note: 36, when: [FIRM, SHARP, LANDING], rate: [0.4, 2], velocity: [42, 124] },
  snare: { note: 38, when: [FIRM, SHARP, ACROSS, NOT_UPWARDS], rate: [0.3, 1.6], velocity: [40, 120] },
  tom: {
    note: { ...own('accentHeight'), out: [43, 47] },
    when: [FIRM, SMOOTH, NOT_UPWARDS],
    rate: [0.2, 0.8],
    velocity: [45, 110],
  },
  closedHiHat: { note: 42, when: [LIGHT, SHARP, NOT_UPWARDS], rate: [1, 3], velocity: [42, 120] },
  ride: { note: 51, when: [LIGHT, SMOOTH, NOT_UPWARDS], rate: [0.5, 1], velocity: [42, 105] },
  openHiHat: { note: 46, when: [UPWARDS], rate: [0.3, 0.7], velocity: [45, 105] },
  crash: {
    note: 49,
    when: [above('accent', 0.97), above('energy', 0.8)],
    rate: [0, 0.12],
    velocity: [50, 108],
    minIntervalMs: 8000,
  },
};

export const drums: Instrument = {
  title: 'Drums',
  about: 'A landing is the kick, a hit across the snare, a swing a tom, and light accents are the cymbals.',
  sound: 'Standard Kit',
  volume: 0.75,
  pan: 0,
  isDrums: true,
  addresses: { ofEachDancer: true, velocity: 'hit' },
  parts: (config) => [
    {
      mappings: Object.values(KIT).map(({ note, rate, velocity, ...trigger }) => ({
        ...each(config, 'accent'),
        ...trigger,
        budget: playersBudget(config, ...rate),
        to: { note, velocity: accentVelocity(config, ...velocity), ...DRAWN_TO_BEAT },
      })),
    },
  ],
};
