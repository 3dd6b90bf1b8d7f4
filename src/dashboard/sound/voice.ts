import { immediate } from 'tone';
import type { Seconds } from '../../units.ts';

/** Long enough for the audio thread to see a note before it is due. */
const LEAD: Seconds = 0.01;

/** The soonest time for a voice's next event. Tone refuses two at one instant, and messages come in clumps. */
export function soonest(voice: { at: Seconds }): Seconds {
  voice.at = Math.max(immediate() + LEAD, voice.at + 0.002);
  return voice.at;
}

export const hertzOf = (note: number): number => 440 * 2 ** ((note - 69) / 12);
