import { signal, useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { formatCount } from '../../../base/format.ts';
import { EmptyState, TokenRequired } from '../components/empty-state.tsx';
import { mayChange } from '../connection/socket.ts';
import { status } from '../connection/status.ts';
import { useReply } from '../connection/use-reply.ts';
import { OpenRecording } from '../shell/drop-zone.tsx';
import { formatFileSize, takeName } from '../text/files.ts';
import { useDownloads } from './downloads.tsx';
import { Take } from './take.tsx';
import './takes.css';

const PAGE_SIZE = 100;
const selected = signal<string | undefined>(undefined);

function Takes(): JSX.Element | null {
  const { recording } = status.value ?? {};
  const list = useReply('GET /api/takes', {});
  useDownloads(list?.makings ?? []);
  const limit = useSignal(PAGE_SIZE);
  if (!list) return null;
  const { takes, playing, makings } = list;
  if (takes.length === 0)
    return (
      <EmptyState title="No takes yet">
        <p>
          Press <b>Record</b> in the bottom bar while the dancers move. Later, play the take in their place, and tune
          the music without them.
        </p>
        <OpenRecording />
      </EmptyState>
    );
  const take = takes.find(({ file }) => file === (selected.value ?? playing)) ?? takes[0];
  const isRecording = (file: string): boolean => recording?.state === 'recording' && recording.file.endsWith(file);
  return (
    <div class="takes">
      <div class="card">
        <ul class="option-list single" aria-label="Takes">
          {takes.slice(0, limit.value).map(({ file, bytes, markers }) => (
            <li key={file}>
              <button
                type="button"
                title={file}
                aria-current={file === take.file}
                onClick={() => (selected.value = file)}
              >
                <span class="grow">
                  <b>{takeName(file)}</b>
                  <small>
                    {formatFileSize(bytes)}
                    {markers.length > 0 && ` · ${formatCount(markers.length, 'marker')}`}
                  </small>
                </span>
                {file === playing && <span class="tag good">Playing</span>}
                {isRecording(file) && <span class="tag bad">Recording</span>}
              </button>
            </li>
          ))}
        </ul>
        {takes.length > limit.value && (
          <button type="button" onClick={() => (limit.value += 5 * PAGE_SIZE)}>
            List older takes ({takes.length - limit.value} more)
          </button>
        )}
        <OpenRecording />
      </div>
      <Take
        key={take.file}
        take={take}
        isPlaying={take.file === playing}
        isRecording={isRecording(take.file)}
        jobs={makings}
        onRenamed={(file) => (selected.value = file)}
      />
    </div>
  );
}

export const TakesView = (): JSX.Element => (mayChange.value ? <Takes /> : <TokenRequired />);
