// Puts a stored state back into a show.
import { formatCount } from '../base/format.ts';
import { messageOf } from '../base/problem.ts';
import type { ShowController } from './controller.ts';
import type { Learnt, State } from './state.ts';

/** @param withMutes Whether mutes and solos are restored too. Otherwise they are as the config says. */
export function restoreRanges({ show, log }: ShowController, { ranges, mappings }: Learnt, withMutes: boolean): void {
  const { mapper } = show.engine;
  for (const { measured, usual, learnt } of ranges) mapper.context.rangeFor(measured, usual).recall(learnt);
  const settings = mappings.map(({ switches, ...rest }) => {
    const { mute = false, solo = false } = withMutes ? switches : rest.written;
    return { ...rest, switches: { ...switches, mute, solo } };
  });
  mapper.restore(settings);
  if (!withMutes && mapper.mappings.some(({ switches }) => switches.freeze))
    log.info('The learnt ranges are still frozen, as they were left.');
}

/**
 * Puts the unsaved edits of a state into effect if it can, and otherwise keeps them as a file. Returns whether they
 * are in effect.
 */
export async function restoreEdits({ live, log }: ShowController, state: State, isFresh: boolean): Promise<boolean> {
  const { unsaved, keptIn, player, revision } = state;
  if (keptIn !== undefined) live.keptEdits.announce(keptIn, live.file, 'Tutti was stopped before they were saved');
  if (unsaved === undefined || unsaved === live.text) return false;
  let reason = 'they no longer pass the checks';
  if (!player) reason = 'Tutti was stopped before they were saved';
  else if (isFresh) reason = 'Tutti was started with --fresh';
  else if (live.file !== undefined && revision !== live.savedRevision)
    reason = 'the file has changed since they were made';
  else
    try {
      await live.put(unsaved);
      return true;
    } catch (error) {
      log.warn(messageOf(error));
    }
  await live.keptEdits.keep(unsaved, live.file, reason).catch((error) => log.warn(messageOf(error)));
  return false;
}

/** Ends the notes that a crash may have left sounding, as soon as their ports open. */
export function endStaleNotes({ show: { outputs } }: ShowController, { played }: State): void {
  for (const [name, keys] of played) {
    const output = outputs.byName.get(name);
    if (!output?.endOnOpening) continue;
    output.endOnOpening(keys);
    outputs.played.set(name, new Set(keys));
  }
}

/** Restores what only a crash interrupts: the scene, the chord, the hold, the lock, who may play, the faders and the track's place. */
export function restorePerformance({ show, perform, audio }: ShowController, state: State): void {
  const { mapper } = show.engine;
  const isHeld = state.held === true;
  mapper.cues.resume(state.firstScene === mapper.firstScene ? state.scene : undefined, isHeld, isHeld && state.unsent);
  if (mapper.scene === state.scene) mapper.context.harmony.restart(state.chord);
  if (state.cast) show.cast.admission.restore(state.cast);
  perform.restore(state.perform);
  audio.volume = state.volume ?? 1;
  if (state.trackSeconds && mapper.scene === state.scene) audio.seek(state.trackSeconds);
  for (const [path, value] of state.faders) show.controls.restore(path, value);
}

/** Tells the operator what has been restored after a crash. */
export function describeResume({ show, live }: ShowController, state: State, hasEdits: boolean): string {
  const { scene, mappings } = show.engine.mapper;
  const count = (key: 'mute' | 'solo' | 'freeze'): number => mappings.filter(({ switches }) => switches[key]).length;
  const ifAny = (number: number, noun: string): string | false => number > 0 && formatCount(number, noun);
  const restored = [
    scene && `scene "${scene}"`,
    ifAny(count('mute'), 'muted mapping'),
    ifAny(count('solo'), 'solo'),
    ifAny(state.ranges.length, count('freeze') > 0 ? 'frozen or learnt range' : 'learnt range'),
    state.cast?.admitted && 'the closed cast',
    hasEdits && 'the unsaved edits',
  ].filter(Boolean);
  return [
    `Tutti did not stop cleanly, and has resumed the show${restored.length > 0 ? ` with ${restored.join(', ')}` : ''}.`,
    state.held && 'It is still held.',
    live.problem && 'The config file cannot be loaded now, so the text that was playing plays on.',
    live.file !== undefined &&
      state.revision !== live.savedRevision &&
      'The config file has changed meanwhile, and plays as it now is.',
    state.recording && 'The recording goes on in a new file.',
  ]
    .filter(Boolean)
    .join(' ');
}
