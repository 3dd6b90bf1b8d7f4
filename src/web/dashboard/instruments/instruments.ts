// The instruments that the dashboard offers. Each is a few ordinary mappings, and all are in the same key.
import type { MappingConfig } from '../../../mapping/schema.ts';
import type { ConditionConfig, SignalConfig } from '../../../mapping/signal/schema.ts';
import { CROSSFADE } from './crossfade.ts';
import { type Instrument, KEY } from './instrument.ts';

const moving = (who: string, above = 0.15): ConditionConfig => ({ from: `${who}/level`, above });

/** The level, smoothed so that it follows the overall movement and not each jolt. */
const smoothedLevel = (who: string, ms: number): SignalConfig => ({
  from: `${who}/level`,
  riseMs: ms,
  fallMs: ms,
  in: [0.2, 1],
});

const loudness = (who: string, soft = 45, loud = 115): SignalConfig => ({
  from: `${who}/level`,
  in: [0.15, 1],
  out: [soft, loud],
});

/** Passes only the sensor that has been its dancer's most active for a moment, so that each dancer plays one voice. */
const BUSIEST: ConditionConfig = {
  from: ['/sensor/{sensor}/level', { from: '/dancer/{dancer}/*/level', combine: 'max' }],
  combine: 'difference',
  riseMs: 60,
  above: -0.005,
};

/** The voices of the chord change at different intervals, so that the chord keeps evolving. */
const VOICES: Pick<MappingConfig, 'out' | 'minIntervalMs'>[] = [
  { out: ['G2', 'Bb3'], minIntervalMs: 3100 },
  { out: ['G3', 'C5'], minIntervalMs: 2300 },
  { out: ['F4', 'C6'], minIntervalMs: 1700 },
];

export const INSTRUMENTS: Instrument[] = [
  {
    name: 'Drums',
    title: 'Drums from hits',
    about: 'A light hit is a hi-hat, a firm one a snare, and a stamp the bass drum.',
    mappings: ({ each, own }) => [
      {
        from: `${each}/hit`,
        out: [60, 127],
        minIntervalMs: 180,
        to: {
          note: {
            from: [{ from: `${own}/hit`, in: [0.1, 0.7], steps: 3, out: [1, 3] }],
            combine: 'max',
            lookup: { 1: 42, 2: 38, 3: 36 },
          },
        },
      },
    ],
  },
  {
    name: 'Melody',
    title: 'Melody from tilt',
    about: 'While a dancer moves, the tilt of their phone or busiest limb picks the note.',
    program: 12,
    mappings: ({ worn }) => [
      {
        from: '/sensor/*/pitch',
        riseMs: 60,
        fallMs: 60,
        in: [60, -60],
        out: ['C4', 'C6'],
        scale: KEY,
        on: 'change',
        minIntervalMs: 280,
        when: [...worn, moving('/sensor/{sensor}'), BUSIEST],
        to: { note: true, velocity: loudness('/sensor/{sensor}'), durationMs: 400, voices: 6 },
      },
    ],
  },
  {
    name: 'Chord',
    title: 'A chord that swells with sync',
    about: 'It comes in when dancers move as one, grows as they agree, and shifts with their effort.',
    program: 90,
    needs: 2,
    mappings: ({ all }) => [
      ...VOICES.map(
        (voice): MappingConfig => ({
          from: `${all}/level`,
          in: [0.2, 1],
          curve: 'exp',
          scale: KEY,
          on: 'update',
          ...voice,
          when: [{ from: `${all}/sync`, above: 0.3, hysteresis: 0.1 }, moving(all, 0.1)],
          to: { note: true, velocity: 85 },
        }),
      ),
      { from: `${all}/sync`, absent: 0, riseMs: 400, fallMs: 600, in: [0.2, 0.8], out: [40, 127], to: { cc: 11 } },
    ],
  },
  {
    name: 'Echo',
    title: 'An echo that follows a canon',
    about: "In a canon, each dancer's movement is a tune: the leader's is loud, and the followers' come softly after.",
    program: 9,
    needs: 2,
    mappings: ({ each, own }) => [
      {
        ...smoothedLevel(each, 120),
        curve: 'exp',
        out: ['G4', 'G6'],
        scale: KEY,
        on: 'change',
        minIntervalMs: 240,
        when: [moving(own), { from: `${own}/lag`, abs: true, above: 50, hysteresis: 15 }],
        to: { note: true, velocity: { from: `${own}/lag`, in: [-150, 150], out: [110, 55] }, durationMs: 500 },
      },
    ],
  },
  {
    name: 'Bass',
    title: "Bass on the dancers' beat",
    about: 'Once the dancing has a pulse, a note on every beat, higher for more effort.',
    program: 34,
    mappings: ({ all }) => [
      {
        from: '/ensemble/beat',
        minIntervalMs: 250,
        when: moving(all, 0.12),
        to: {
          note: { ...smoothedLevel(all, 150), out: ['C2', 'Eb3'], scale: KEY },
          velocity: loudness(all, 70, 120),
          durationMs: 280,
        },
      },
    ],
  },
  {
    name: 'Solo',
    title: 'A voice for the soloist',
    about: 'A flute follows whoever moves far more than the others.',
    program: 74,
    needs: 2,
    mappings: ({ each, own }) => [
      {
        ...smoothedLevel(each, 200),
        curve: 'exp',
        out: ['G4', 'F6'],
        scale: KEY,
        on: 'change',
        minIntervalMs: 280,
        when: [{ from: `${own}/solo` }, moving(own)],
        to: { note: true, velocity: loudness(own, 65), durationMs: 900, voices: 1 },
      },
    ],
  },
  {
    name: 'Harp',
    title: 'Harp from turns',
    about: 'A turn or a spin plucks a run of strings: the faster, the higher.',
    program: 47,
    mappings: ({ each, own }) => [
      {
        from: `${each}/turn`,
        abs: true,
        riseMs: 60,
        fallMs: 60,
        in: [120, 700],
        curve: 'log',
        out: ['C4', 'G6'],
        scale: KEY,
        above: 120,
        hysteresis: 30,
        on: 'change',
        minIntervalMs: 220,
        to: { note: true, velocity: loudness(own, 40, 105), durationMs: 700, voices: 8 },
      },
    ],
  },
  {
    name: 'Strings',
    title: 'Strings that breathe with effort',
    about: 'Long notes that rise and swell as the dancing grows, and fade as it rests.',
    program: 49,
    mappings: ({ all }) => [
      {
        ...smoothedLevel(all, 600),
        out: ['C3', 'C5'],
        scale: KEY,
        on: 'change',
        minIntervalMs: 900,
        when: moving(all, 0.1),
        to: { note: true, velocity: 85, durationMs: 2500, voices: 2 },
      },
      { from: `${all}/level`, riseMs: 150, fallMs: 500, in: [0, 0.9], out: [0, 127], to: { cc: 11 } },
    ],
  },
  {
    name: 'Piano',
    title: 'Piano from effort',
    about: 'Each dancer plays a line that climbs as they move harder. A wave of the phone is enough.',
    program: 1,
    mappings: ({ each, own }) => [
      {
        ...smoothedLevel(each, 120),
        curve: 'exp',
        out: ['G3', 'G6'],
        scale: KEY,
        on: 'change',
        minIntervalMs: 300,
        when: moving(own),
        to: { note: true, velocity: loudness(own), durationMs: 450, voices: 8 },
      },
    ],
  },
  {
    name: 'Bell',
    title: 'A bell for a freeze',
    about: 'One bell when a dancer stops dead, higher after harder dancing. Then silence.',
    program: 15,
    mappings: ({ each, own }) => [
      {
        from: `${each}/level`,
        below: 0.1,
        hysteresis: 0.15,
        minIntervalMs: 1500,
        when: { from: `${own}/level`, riseMs: 700, fallMs: 1500, above: 0.2 },
        to: {
          note: { from: `${own}/level`, fallMs: 2000, in: [0.2, 1], out: ['C4', 'C6'], scale: KEY },
          velocity: 90,
          durationMs: 1500,
        },
      },
    ],
  },
  CROSSFADE,
];
