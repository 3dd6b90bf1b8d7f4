import type { Hertz, Seconds } from '../base/units.ts';

/** The mixer always runs at this rate. A browser resamples it if its audio device has another. */
export const SAMPLE_RATE: Hertz = 48_000;
/** The most frames that are rendered at once. It is the block size of an AudioWorklet. */
export const BLOCK = 128;

/** How a file is played. */
export interface Playback {
  /** A factor: 1 plays the file at its own level. */
  gain: number;
  /** In semitones. */
  pitch: number;
  /** From -1 (left) to 1 (right). */
  pan: number;
  /** The frequency of a low-pass filter, or 0 for no filter. */
  cutoff: Hertz;
  /** Where in the file grains are taken, from 0 to 1. A negative value lets them move through it by themselves. */
  position: number;
}

/** A sound that goes on until it is stopped. */
export interface StartCommand extends Playback {
  type: 'start';
  kind: 'loop' | 'grains' | 'track';
  id: number;
  output: string;
  file: string;
  /** The show time at which the file's first frame sounds. Loops with the same value stay locked to each other. */
  since: Seconds;
}

/** Plays a file once. All samples of one mapping share an `id`, by which they are faded and stopped. */
export interface SampleCommand extends Playback {
  type: 'sample';
  id: number;
  output: string;
  file: string;
  /** The level of its fade as it starts. */
  level: number;
}

/** Everything that the mixer can be told. A command acts from the next rendered frame, and is plain JSON. */
export type AudioCommand =
  | StartCommand
  | SampleCommand
  | ({ type: 'set'; id: number } & Playback)
  /** Scales everything that sounds under an id, as a scene's fade does. */
  | { type: 'fade'; id: number; level: number }
  | { type: 'stop'; id: number }
  | { type: 'midi'; output: string; bytes: number[] }
  /** An output's volume and the id of its SoundFont. An output that was never described plays at 1, with the built-in font. */
  | { type: 'output'; output: string; volume: number; font: string }
  /** The operator's master volume, from 0 to 1. It is squared, as suits a fader. */
  | { type: 'volume'; value: number }
  /** The show time now, and how many seconds of it pass in a real second. */
  | { type: 'clock'; time: Seconds; speed: number }
  /** Fades all sound out and keeps it silent, or lets it return. */
  | { type: 'hold'; on: boolean }
  /** Ends everything that sounds at once, including the reverb. */
  | { type: 'silence' }
  /** Like `silence`, and also forgets the clock, programs and controllers. A complete state follows. */
  | { type: 'reset' };

export const BUILT_IN_FONT = 'built-in';
/** SoundFonts keep their drum kits in this bank. */
export const DRUM_BANK = 128;
/** Counted from 0, as in a MIDI message. */
export const DRUM_CHANNEL = 9;

/** Names one preset of a SoundFont. Programs count from 0 here. */
export const presetKey = (font: string, bank: number, program: number): string => `${font}/${bank}/${program}`;

export function parsePresetKey(key: string): { font: string; bank: number; program: number } {
  const [font, bank, program] = key.split('/');
  return { font, bank: Number(bank), program: Number(program) };
}

/** Names a decoded file. A file that is looped has a key of its own, because its ends are prepared differently. */
export const soundKey = (file: string, isLoop: boolean): string => `${isLoop ? 'loop' : 'once'}:${file}`;
