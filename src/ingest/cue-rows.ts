// A take stores its scene changes and holds as rows in the form of inputs, so that they stay with the file and are
// merged and replayed with its samples. No real input can have these paths, and a reader ignores other versions.
import type { Seconds } from '../base/units.ts';
import { shortenId } from './ids.ts';
import { INPUT, inputSample, isInput, readInput } from './input.ts';
import type { Sample } from './sample.ts';

const HOLD = `${INPUT}cue/v1/hold`;
const TRACK = `${INPUT}cue/v1/track`;
const SCENE = `${INPUT}cue/v1/scene/`;

/** `trackTime` is how far the scene's backing track has played. */
export type Cue = { scene: string } | { isHeld: boolean } | { trackTime: Seconds };

/** A repeat states what was already in effect, so that playback can start anywhere in a take. */
export type CueRow = Cue & { isRepeat: boolean };

/** A scene's name as a take has it. An id is of limited length, and is one line without spaces at its ends. */
export const sceneNameInTake = (scene: string): string =>
  shortenId(SCENE + scene.replace(/[\p{Cc}\u2028\u2029]|\s$/gu, '_')).slice(SCENE.length);

export function cueSample(cue: Cue, time: Seconds, isRepeat: boolean): Sample {
  const column = isRepeat ? 'held' : 'input';
  if ('scene' in cue) return inputSample(SCENE + sceneNameInTake(cue.scene), time, 1, column);
  if ('trackTime' in cue) return inputSample(TRACK, time, cue.trackTime, column);
  return inputSample(HOLD, time, Number(cue.isHeld), column);
}

/** Returns undefined for any other sample. */
export function readCue(sample: Sample): CueRow | undefined {
  if (!isInput(sample)) return undefined;
  const { path, value, isHeld: isRepeat } = readInput(sample);
  if (path === TRACK) return { trackTime: value, isRepeat };
  if (path === HOLD) return { isHeld: value > 0, isRepeat };
  return path.startsWith(SCENE) ? { scene: path.slice(SCENE.length), isRepeat } : undefined;
}
