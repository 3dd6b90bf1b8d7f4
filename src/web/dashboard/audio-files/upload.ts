import { signal } from '@preact/signals';
import type { ReplyOf } from '../../../client/index.ts';
import { SOUND_FILE, SOUNDFONT_FILE } from '../../../protocol/constants.ts';
import { tutti } from '../connection/api.ts';

export type Uploaded = ReplyOf<'POST /api/audio/files'>;

export const SOUND_EXTENSIONS = ['.wav', '.aif', '.aiff', '.mp3', '.flac', '.ogg', '.oga', '.opus'];
export const SOUNDFONT_EXTENSIONS = ['.sf2', '.sf3'];

/** Audio that Tutti cannot play counts too, so that the user is told what to convert it to. */
export const isAudioFile = ({ name, type }: File): boolean =>
  SOUND_FILE.test(name) || SOUNDFONT_FILE.test(name) || type.startsWith('audio/');

/** The name of the file that is being copied into the show. */
export const uploading = signal<string | undefined>(undefined);

/** Copies a file into the show's folder. Rejects with the reason if Tutti cannot play it. */
export async function upload(file: File): Promise<Uploaded> {
  uploading.value = file.name;
  try {
    return await tutti.request('POST /api/audio/files', { name: file.name }, { body: file });
  } finally {
    uploading.value = undefined;
  }
}

/** `wood-1.wav` for `sounds/wood-1.wav`. */
export const fileLabel = (file: string): string => file.replace(/^sounds\//, '');
