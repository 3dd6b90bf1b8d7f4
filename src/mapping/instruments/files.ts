// What the three instruments that play the user's own files have in common.
import type { TargetConfig } from '../schema.ts';
import type { SignalConfig } from '../signal/schema.ts';
import type { InstrumentConfig } from './schema.ts';

/** At this volume a file plays at its own level. */
export const FILE_VOLUME = 0.8;
/** A continuous sound is at its loudest at this energy, when its density is 0.5. */
const FULL_ENERGY = 0.8;

/** The gain goes with the square of the volume, as on a MIDI channel. */
function gainOf(volume: NonNullable<InstrumentConfig['volume']>): TargetConfig['gain'] {
  if (typeof volume === 'number') return Math.round(1e4 * (volume / FILE_VOLUME) ** 2) / 1e4;
  const from = [{ out: [0, 1], ...volume } satisfies SignalConfig];
  return { from, combine: 'max', absent: FILE_VOLUME, in: [0, 1], curve: 2, out: [0, 1.5625] };
}

/** The user's volume, pan and octave, as the keys of a target that plays files. */
export const playbackOf = ({ volume = FILE_VOLUME, pan = 0, octave = 0 }: InstrumentConfig): TargetConfig => ({
  gain: gainOf(volume),
  pan,
  pitch: 12 * octave,
});

/** The level of a continuous sound. It follows an energy, and with a higher density it takes less of that. */
export function levelOf({ density = 0.5, dancers }: InstrumentConfig, energy: SignalConfig): SignalConfig {
  const smoothed: SignalConfig = { ...energy, absent: 0, riseMs: 150, fallMs: 700 };
  const chosen = dancers && { dancers };
  if (typeof density === 'number') {
    const full = FULL_ENERGY / (2 * density || 1);
    return { from: [smoothed], ...chosen, combine: 'max', in: [0, full], out: [0, density > 0 ? 1 : 0] };
  }
  const from = [smoothed, { absent: 0.5, out: [0, 1], ...density } satisfies SignalConfig];
  return { from, ...chosen, combine: 'product', in: [0, FULL_ENERGY / 2], out: [0, 1] };
}
