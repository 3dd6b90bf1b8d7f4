import { DRUM_BANK } from './commands.ts';

/** Where a sound stands until its channel is told otherwise by controllers 10 and 91. */
export interface Seat {
  /** From -1 (left) to 1 (right). */
  pan: number;
  /** The value of controller 91, from 0 to 127. */
  reverb: number;
}

const DRUMS: Seat = { pan: 0, reverb: 36 };

/** For each family of eight General MIDI programs. Neighbours in register sit apart, and the bass is central and dry. */
const FAMILIES: Seat[] = [
  { pan: -0.25, reverb: 60 }, // Pianos
  { pan: 0.4, reverb: 52 }, // Tuned percussion
  { pan: 0.2, reverb: 48 }, // Organs
  { pan: -0.45, reverb: 36 }, // Guitars
  { pan: 0, reverb: 8 }, // Basses
  { pan: 0.45, reverb: 68 }, // Solo strings and harp
  { pan: -0.35, reverb: 64 }, // String ensembles and choirs
  { pan: 0.35, reverb: 48 }, // Brass
  { pan: 0.25, reverb: 48 }, // Reeds
  { pan: -0.3, reverb: 56 }, // Flutes
  { pan: 0.15, reverb: 40 }, // Synthesizer leads
  { pan: -0.15, reverb: 72 }, // Pads
  { pan: 0.3, reverb: 72 }, // Synthesizer effects
  { pan: -0.4, reverb: 44 }, // Folk instruments
  { pan: 0.3, reverb: 40 }, // Other percussion
  { pan: 0, reverb: 40 }, // Sound effects
];

/** @param program Counted from 0. */
export const seatOf = (bank: number, program: number): Seat => (bank === DRUM_BANK ? DRUMS : FAMILIES[program >> 3]);
