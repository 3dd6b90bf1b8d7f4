import type { SignalConfig } from '../signal/schema.ts';
import { accentVelocity, DRAWN_TO_BEAT, each, type Instrument, LEAD, own, playersBudget } from './instrument.ts';

/** The dancer's rotation about the vertical, without the swings of a limb. Its sign is the direction. */
const turn = (smoothingMs: number): SignalConfig => ({ ...own('turn'), riseMs: smoothingMs, fallMs: smoothingMs });
const speedOf = (signal: SignalConfig): SignalConfig => ({ from: [signal], combine: 'max', abs: true });

const STRINGS = {
  pattern: 'arpeggio',
  spread: 3,
  durationMs: 1400,
  stepMs: 110,
  voices: 10,
  ...DRAWN_TO_BEAT,
} as const;

const TURNS = { group: LEAD, players: 3, notes: 2, restMs: 1800 };

export const harp: Instrument = {
  title: 'Harp',
  about: 'A turn plucks a run of strings: up for a turn to the left, down for one to the right, and longer for a spin.',
  sound: 'Orchestral Harp',
  volume: 0.8,
  pan: 0.6,
  addresses: { ofEachDancer: true, pitch: 'note' },
  parts: (config) => [
    {
      mappings: [
        {
          ...each(config, 'accent'),
          when: { ...speedOf(turn(150)), above: 130 },
          minIntervalMs: 450,
          budget: playersBudget(config, 0.1, 0.7),
          turns: TURNS,
          to: {
            ...STRINGS,
            note: { ...speedOf(turn(150)), in: [130, 450], out: ['D5', 'A5'] },
            count: { ...turn(150), in: [-300, 300], curve: 's', out: [-3, 3] },
            velocity: accentVelocity(config, 45, 115),
          },
        },
        // A smooth spin has no accents.
        {
          from: [turn(500)],
          ...(config.dancers && { dancers: config.dancers }),
          combine: 'max',
          abs: true,
          above: 260,
          on: 'update',
          minIntervalMs: 1000,
          budget: { perSecond: 0.5 },
          turns: TURNS,
          to: {
            ...STRINGS,
            note: 'E5',
            count: { ...turn(500), in: [-230, 230], out: [-5, 5] },
            velocity: { ...speedOf(turn(500)), in: [230, 600], out: [75, 110] },
          },
        },
      ],
    },
  ],
};
