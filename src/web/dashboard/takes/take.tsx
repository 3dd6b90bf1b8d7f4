import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { formatDuration } from '../../../base/format.ts';
import type { Range, Seconds } from '../../../base/units.ts';
import type { ExportJob, TakeFile, TakeOverview } from '../../../protocol/index.ts';
import { ProblemNotice } from '../components/problem-notice.tsx';
import { Toggle } from '../components/toggle.tsx';
import { tutti } from '../connection/api.ts';
import { command, status } from '../connection/status.ts';
import { TextInput } from '../forms/text-input.tsx';
import { TeachSpanButton } from '../styles/teach.tsx';
import { takeName } from '../text/files.ts';
import { Downloads } from './downloads.tsx';
import { ManageTake } from './manage.tsx';
import { playTake } from './playback.ts';
import { Timeline } from './timeline.tsx';

interface Props {
  take: TakeFile;
  isPlaying: boolean;
  isRecording: boolean;
  jobs: ExportJob[];
  onRenamed: (file: string) => void;
}

export function Take({ take: { file, markers, bytes }, isPlaying, isRecording, jobs, onRenamed }: Props): JSX.Element {
  const outline = useSignal<TakeOverview | undefined>(undefined);
  const problem = useSignal<string | undefined>(undefined);
  const isOpening = useSignal(false);
  const picked = useSignal<Range | undefined>(undefined);
  useEffect(() => {
    if (isRecording) return;
    tutti.request('GET /api/takes/outline', { file }).then(
      (found) => (outline.value = found),
      ({ message }) => (problem.value = message),
    );
  }, [isRecording || bytes]);
  const playback = isPlaying ? status.value?.sources.find((source) => source.playback)?.playback : undefined;
  const duration = outline.value?.duration ?? 0;
  const span = playback?.span ?? picked.value;
  const [from, to] = span ?? [0, Number(duration.toFixed(1))];

  /** Starts this take if it is not playing, and then sends a playback command. */
  async function play(then?: () => Promise<void>): Promise<void> {
    if (!isPlaying) {
      isOpening.value = true;
      const hasStarted = await playTake(file);
      isOpening.value = false;
      if (!hasStarted) return;
    }
    await then?.();
  }
  function pick(range: Range): void {
    picked.value = range;
    if (playback?.span) void play(() => command('loop', { from: range[0], to: range[1] }));
  }
  const end = (label: string, value: Seconds, set: (time: Seconds) => Range): JSX.Element => (
    <div class="labelled">
      <span aria-hidden="true">{label}</span>
      <TextInput
        label={label}
        type="number"
        class="short"
        step={0.1}
        min={0}
        value={String(Math.min(value, Math.ceil(duration)))}
        onChange={(text) => pick(set(Number(text)))}
      />
    </div>
  );

  return (
    <div class="take">
      <section class="card full-width">
        <div class="heading">
          <h2>{takeName(file)}</h2>
          <span class="muted grow">{outline.value && formatDuration(duration)}</span>
          <ManageTake file={file} isBusy={isPlaying || isRecording} onRenamed={onRenamed} />
          {!isPlaying && (
            <button type="button" class="primary" disabled={isRecording} onClick={() => play()}>
              {isOpening.value ? 'Opening…' : 'Play in place of the sensors'}
            </button>
          )}
          {isPlaying && status.value?.dropped && (
            <button type="button" onClick={() => command('eject')}>
              Back to the sensors
            </button>
          )}
        </div>
        <ProblemNotice text={problem.value} />
        {!outline.value && !problem.value && (
          <p class="muted">{isRecording ? 'The timeline appears when the recording stops.' : 'Reading the take…'}</p>
        )}
        {outline.value && (
          <>
            <Timeline
              outline={outline.value}
              markers={markers}
              position={playback?.position}
              span={span}
              onSeek={(seconds) => play(() => command('seek', { seconds }))}
              onSpan={pick}
            />
            <div class="fields">
              {end('From (s)', from, (time) => [time, to])}
              {end('To (s)', to, (time) => [from, time])}
              <Toggle
                on={playback?.span !== undefined}
                onChange={(on) => play(() => command('loop', on ? { from, to } : {}))}
              >
                Loop this span
              </Toggle>
              <TeachSpanButton
                file={file}
                from={from}
                to={to}
                dancers={outline.value.dancers.map(({ name }) => name)}
              />
              <small class="grow">Click the timeline to play from there. Drag across it to pick a span.</small>
            </div>
          </>
        )}
      </section>
      <section class="card">
        <h2>Markers</h2>
        {markers.length === 0 && (
          <p class="muted">Press Mark in the bottom bar while this take is recorded or played.</p>
        )}
        <ul class="markers">
          {markers.map((marker, i) => (
            <li key={i} class="group">
              <button
                type="button"
                class="plain grow"
                disabled={isRecording}
                onClick={() => play(() => command('seek', { seconds: marker.time }))}
              >
                <time>{formatDuration(marker.time)}</time> {marker.name}
              </button>
              <button
                type="button"
                class="remove"
                aria-label={`Remove the marker ${marker.name}`}
                onClick={() => command('takes/unmark', { file, ...marker })}
              >
                ×
              </button>
            </li>
          ))}
        </ul>
      </section>
      <Downloads file={file} jobs={jobs} />
    </div>
  );
}
