// The sounds of General MIDI by name. This file imports nothing of the server's, so the dashboard uses it too.

export const DRUM_CHANNEL = 10;

/** Each family has eight programs. They are listed in order, from program 1. */
const FAMILIES: Record<string, string> = {
  Piano:
    'Acoustic Grand Piano, Bright Acoustic Piano, Electric Grand Piano, Honky-tonk Piano, Electric Piano 1, Electric Piano 2, Harpsichord, Clavinet',
  'Tuned percussion': 'Celesta, Glockenspiel, Music Box, Vibraphone, Marimba, Xylophone, Tubular Bells, Dulcimer',
  Organ: 'Drawbar Organ, Percussive Organ, Rock Organ, Church Organ, Reed Organ, Accordion, Harmonica, Tango Accordion',
  Guitar:
    'Acoustic Guitar (nylon), Acoustic Guitar (steel), Electric Guitar (jazz), Electric Guitar (clean), Electric Guitar (muted), Overdriven Guitar, Distortion Guitar, Guitar Harmonics',
  Bass: 'Acoustic Bass, Electric Bass (finger), Electric Bass (pick), Fretless Bass, Slap Bass 1, Slap Bass 2, Synth Bass 1, Synth Bass 2',
  Strings: 'Violin, Viola, Cello, Contrabass, Tremolo Strings, Pizzicato Strings, Orchestral Harp, Timpani',
  Ensemble:
    'String Ensemble 1, String Ensemble 2, Synth Strings 1, Synth Strings 2, Choir Aahs, Voice Oohs, Synth Voice, Orchestra Hit',
  Brass: 'Trumpet, Trombone, Tuba, Muted Trumpet, French Horn, Brass Section, Synth Brass 1, Synth Brass 2',
  Reed: 'Soprano Sax, Alto Sax, Tenor Sax, Baritone Sax, Oboe, English Horn, Bassoon, Clarinet',
  Pipe: 'Piccolo, Flute, Recorder, Pan Flute, Blown Bottle, Shakuhachi, Whistle, Ocarina',
  'Synth lead':
    'Lead 1 (square), Lead 2 (sawtooth), Lead 3 (calliope), Lead 4 (chiff), Lead 5 (charang), Lead 6 (voice), Lead 7 (fifths), Lead 8 (bass + lead)',
  'Synth pad':
    'Pad 1 (new age), Pad 2 (warm), Pad 3 (polysynth), Pad 4 (choir), Pad 5 (bowed), Pad 6 (metallic), Pad 7 (halo), Pad 8 (sweep)',
  'Synth effects':
    'FX 1 (rain), FX 2 (soundtrack), FX 3 (crystal), FX 4 (atmosphere), FX 5 (brightness), FX 6 (goblins), FX 7 (echoes), FX 8 (sci-fi)',
  Folk: 'Sitar, Banjo, Shamisen, Koto, Kalimba, Bagpipe, Fiddle, Shanai',
  Percussion: 'Tinkle Bell, Agogo, Steel Drums, Woodblock, Taiko Drum, Melodic Tom, Synth Drum, Reverse Cymbal',
  'Sound effects':
    'Guitar Fret Noise, Breath Noise, Seashore, Bird Tweet, Telephone Ring, Helicopter, Applause, Gunshot',
};

export interface Sound {
  name: string;
  family: string;
  /** From 1 to 128. */
  program: number;
}

export const SOUNDS: readonly Sound[] = Object.entries(FAMILIES)
  .flatMap(([family, names]) => names.split(', ').map((name) => ({ name, family })))
  .map((sound, i) => ({ ...sound, program: i + 1 }));

/** The kits of the drum channel. General MIDI has only the first, and most SoundFonts add the others. */
export const DRUM_KITS: readonly Sound[] = Object.entries({
  'Standard Kit': 1,
  'Room Kit': 9,
  'Power Kit': 17,
  'Electronic Kit': 25,
  'TR-808 Kit': 26,
  'Jazz Kit': 33,
  'Brush Kit': 41,
  'Orchestra Kit': 49,
}).map(([name, program]) => ({ name, program, family: 'Drum kit' }));

const withoutPunctuation = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');

const SOUNDS_BY_NAME = new Map([...SOUNDS, ...DRUM_KITS].map((sound) => [withoutPunctuation(sound.name), sound]));

/** Finds a sound or a kit, whatever the letter case, spaces and punctuation of its name. */
export const soundNamed = (name: string): Sound | undefined => SOUNDS_BY_NAME.get(withoutPunctuation(name));

export const programOf = (sound: string | number): number | undefined =>
  typeof sound === 'number' ? sound : soundNamed(sound)?.program;
