import { NOTE_OFF, NOTE_ON, PROGRAM_CHANGE } from '../outputs/midi.ts';
import { CONTROL_CHANGE } from '../outputs/midi-controls.ts';
import type { Output } from '../outputs/output.ts';
import { pitchOf } from '../pitch.ts';
import type { SceneMessage } from './schema.ts';

function midiMessagesOf({ channel = 1, program, note, cc, value = 127 }: SceneMessage): number[][] {
  if (program !== undefined) return [[PROGRAM_CHANGE + channel - 1, program - 1]];
  if (cc !== undefined) return [[CONTROL_CHANGE + channel - 1, cc, value]];
  if (note === undefined) return [];
  return [
    [NOTE_ON + channel - 1, pitchOf(note), value],
    [NOTE_OFF + channel - 1, pitchOf(note), 0],
  ];
}

/** Sends one of a scene's messages, once. */
export function sendSceneMessage(message: SceneMessage, output: Output | undefined): void {
  for (const bytes of midiMessagesOf(message)) output?.sendOnce?.(bytes);
  if (message.address === undefined) return;
  const outlet = output?.outlet?.(message.address, 'event', message.type);
  outlet?.emit(message.args ?? []);
  outlet?.close();
}
