import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import { addAudioFiles } from '../audio-files/dialog.tsx';
import { isAudioFile, uploading } from '../audio-files/upload.ts';
import { showError } from '../connection/api.ts';
import { command } from '../connection/status.ts';
import { mayReplaceDancers } from '../takes/playback.ts';

/**
 * Counts the elements that a drag is over, because `dragenter` on the next element fires before `dragleave` on the
 * last.
 */
const depth = signal(0);
const isSending = signal(false);

/** Audio files are added to the show. Any other file is taken to be a recording of sensors. */
function receive(files: FileList): void {
  const audio = [...files].filter(isAudioFile);
  void (audio.length > 0 ? addAudioFiles(audio) : play(files));
}

async function play(files: FileList | null | undefined): Promise<void> {
  if (!files?.length) return;
  if (files.length > 1) return showError('Drop one file at a time. To play several together, put them in a zip.');
  const [file] = files;
  if (!(await mayReplaceDancers())) return;
  isSending.value = true;
  await command('replay', { name: file.name }, { body: file });
  isSending.value = false;
}

for (const [type, step] of [
  ['dragenter', 1],
  ['dragover', 0],
  ['dragleave', -1],
  ['drop', -Infinity],
] as const)
  addEventListener(
    type,
    (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      depth.value = Math.max(0, depth.value + step);
      if (type === 'drop') receive(event.dataTransfer.files);
    },
    { capture: true },
  );

export function DropZone(): JSX.Element | null {
  if (uploading.value)
    return (
      <div class="drop-zone" role="status">
        Copying {uploading.value} into the show…
      </div>
    );
  return depth.value > 0 ? (
    <div class="drop-zone">Drop audio to add it to the show, or a recording to play it in place of the sensors</div>
  ) : null;
}

export function OpenRecording({ onPlay }: { onPlay?: () => void }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <button type="button" disabled={isSending.value} onClick={() => input.current?.click()}>
        {isSending.value ? 'Opening…' : 'Open a recording'}
      </button>
      <input
        ref={input}
        type="file"
        hidden
        onChange={async ({ currentTarget }) => {
          await play(currentTarget.files);
          currentTarget.value = '';
          onPlay?.();
        }}
      />
    </>
  );
}
