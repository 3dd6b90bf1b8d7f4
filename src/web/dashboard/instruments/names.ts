import { INSTRUMENTS } from '../../../mapping/instruments/list.ts';
import type { InstrumentConfig, InstrumentName } from '../../../mapping/instruments/schema.ts';
import { DRUM_KITS, programOf, SOUNDS } from '../../../mapping/sounds.ts';
import type { OptionGroup } from '../components/select.tsx';
import { capitalize } from '../text/labels.ts';

export const titleOf = ({ name, instrument }: InstrumentConfig): string => name ?? capitalize(instrument);

const FAMILIES = [...new Set(SOUNDS.map(({ family }) => family))];

export const SOUND_GROUPS: OptionGroup[] = FAMILIES.map((family) => [
  family,
  SOUNDS.filter((sound) => sound.family === family).map(({ name }) => name),
]);
export const KIT_GROUPS: OptionGroup[] = [['Drum kits', DRUM_KITS.map(({ name }) => name)]];

/** The standard name of a sound that is written as a number, or in another spelling. */
export function soundName(sound: string | number, isDrums = false): string {
  const program = programOf(sound);
  return (isDrums ? DRUM_KITS : SOUNDS).find((each) => each.program === program)?.name ?? String(sound);
}

/** The name of the sound that an instrument plays, or nothing if each of its parts has its own. */
export function soundOf(config: InstrumentConfig): string {
  const { sound, isDrums } = INSTRUMENTS[config.instrument];
  return soundName(config.sound ?? sound ?? (isDrums ? 1 : ''), isDrums);
}

const NAMES = Object.keys(INSTRUMENTS) as InstrumentName[];
export const NOTE_INSTRUMENTS = NAMES.filter((name) => !INSTRUMENTS[name].playsFiles);
export const FILE_INSTRUMENTS = NAMES.filter((name) => INSTRUMENTS[name].playsFiles);
