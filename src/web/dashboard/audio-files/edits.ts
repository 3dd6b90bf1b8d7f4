// Edits that put an audio file to use.
import type { InstrumentName } from '../../../mapping/instruments/schema.ts';
import { keysAt, setAt } from '../config/edit.ts';
import { setSceneSetting } from '../config/scene-settings.ts';
import { readConfig, unusedName } from '../config/written.ts';
import { addInstrument, SPEAKERS, withOutput } from '../instruments/edits.ts';

/** The name of the show's first audio output, or a free name for one. */
export function audioOutputIn(text: string): string {
  const names = keysAt(text, ['outputs']);
  return names.find((name) => readConfig(text).outputs?.[name].type === 'audio') ?? unusedName(SPEAKERS, names);
}

export const withAudioOutput = (text: string): string => withOutput(text, audioOutputIn(text));

/** `wood` for `sounds/wood.wav`, short enough for a name. */
const stemOf = (file: string): string => file.replace(/^.*\/|\.\w+$/g, '').slice(0, 56) || 'Sound';

export const addFileInstrument = (
  text: string,
  instrument: InstrumentName,
  files: string[],
  scene: string | undefined,
): string =>
  addInstrument(
    text,
    {
      instrument,
      output: audioOutputIn(text),
      name: stemOf(files[0]),
      file: files.length > 1 ? files : files[0],
    },
    scene,
  );

/** Makes a file a scene's backing track. With no scene, a new one is added for it. */
export function setTrack(before: string, file: string, given: string | undefined): { text: string; scene: string } {
  const scene = given ?? unusedName(stemOf(file), keysAt(before, ['scenes']));
  const text = withAudioOutput(given === undefined ? setAt(before, ['scenes', scene], []) : before);
  return { text: setSceneSetting(text, scene, 'track', { file }), scene };
}

export const setSoundFont = (text: string, file: string): string =>
  setAt(withAudioOutput(text), ['outputs', audioOutputIn(text), 'soundfont'], file);
