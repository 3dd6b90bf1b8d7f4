import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useMemo } from 'preact/hooks';
import { axisTicks, formatDuration } from '../../../base/format.ts';
import { dancerColours } from '../../../base/palette.ts';
import { clamp, type Range, type Seconds } from '../../../base/units.ts';
import type { Marker, TakeOverview } from '../../../protocol/index.ts';
import { DancerLabel } from '../components/dancer-label.tsx';
import { status } from '../connection/status.ts';

/** A press that moves less than this many pixels is a click. */
const CLICK_TOLERANCE = 6;
const STEPS: Record<string, Seconds> = { ArrowRight: 1, ArrowLeft: -1, PageUp: 10, PageDown: -10, Home: -Infinity };

interface Props {
  outline: TakeOverview;
  markers: Marker[];
  /** The playback position, or undefined if this take is not playing. */
  position: Seconds | undefined;
  span: Range | undefined;
  onSeek: (time: Seconds) => void;
  onSpan: (span: Range) => void;
}

/** A take's movement over time. A click plays from there, a drag picks a span, and the playhead can be dragged. */
export function Timeline({ outline, markers, position, span, onSeek, onSpan }: Props): JSX.Element {
  const duration = outline.duration || 1;
  const drag = useSignal<{ from: Seconds; to: Seconds; x: number; mode: 'click' | 'span' | 'scrub' } | undefined>(
    undefined,
  );
  const at = (time: Seconds): string => `${(100 * clamp(time / duration, 0, 1)).toFixed(2)}%`;
  function timeOf({ clientX, currentTarget }: PointerEvent): Seconds {
    const { left, width } = (currentTarget as HTMLElement).getBoundingClientRect();
    return Number((duration * clamp((clientX - left) / width, 0, 1)).toFixed(1));
  }
  const lanes = useMemo(() => {
    const colours = dancerColours(
      outline.dancers.map(({ name }) => name),
      status.peek()?.cast.roles.map(({ name }) => name),
    );
    return outline.dancers
      .filter(({ levels }) => levels.length > 0)
      .map(({ name, levels }) => (
        <div key={name} class="lane">
          <svg viewBox={`0 0 ${levels.length} 1`} preserveAspectRatio="none" aria-hidden="true">
            <path
              fill={colours.get(name)}
              d={`M0 1${levels.map((level) => `V${(1 - level).toFixed(2)}h1`).join('')}V1z`}
            />
          </svg>
          <DancerLabel name={name} colour={colours.get(name)} />
        </div>
      ));
  }, [outline]);
  const held = drag.value;
  const ordered = ({ from, to }: { from: Seconds; to: Seconds }): Range => [Math.min(from, to), Math.max(from, to)];
  const shownSpan = held?.mode === 'span' ? ordered(held) : span;
  const playhead = held?.mode === 'scrub' ? held.to : position;
  return (
    <div class="timeline">
      <div class="flags" aria-hidden="true">
        {markers.map(({ time, name }, i) => (
          <span key={i} style={{ left: at(time), maxWidth: at((markers[i + 1]?.time ?? duration) - time) }}>
            {name}
          </span>
        ))}
      </div>
      {outline.scenes.length > 0 && (
        <div class="scene-lane">
          {outline.scenes.map(({ name, from, to }) => (
            <bdi
              key={from}
              title={`${name}, from ${formatDuration(from)}`}
              style={{ left: at(from), width: at(to - from) }}
            >
              {name}
            </bdi>
          ))}
        </div>
      )}
      <div
        class="lanes"
        role="slider"
        tabIndex={0}
        aria-label="Place in the take"
        aria-valuemin={0}
        aria-valuemax={Math.ceil(duration)}
        aria-valuenow={Math.floor(playhead ?? 0)}
        aria-valuetext={formatDuration(playhead ?? 0)}
        onKeyDown={(event) => {
          if (!STEPS[event.key]) return;
          event.preventDefault();
          onSeek(clamp((position ?? 0) + STEPS[event.key], 0, duration));
        }}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          const mode = (event.target as HTMLElement).matches('.head') ? 'scrub' : 'click';
          drag.value = { from: timeOf(event), to: timeOf(event), x: event.clientX, mode };
        }}
        onPointerMove={(event) => {
          const now = drag.value;
          if (!now) return;
          const mode = now.mode === 'click' && Math.abs(event.clientX - now.x) > CLICK_TOLERANCE ? 'span' : now.mode;
          drag.value = { ...now, to: timeOf(event), mode };
        }}
        onPointerUp={() => {
          if (drag.value?.mode === 'span') onSpan(ordered(drag.value));
          else if (drag.value) onSeek(drag.value.to);
        }}
        onLostPointerCapture={() => (drag.value = undefined)}
      >
        {lanes}
        {outline.holds.map(({ from, to }) => (
          <i key={from} class="held" title="Held" style={{ left: at(from), width: at(to - from) }} />
        ))}
        {shownSpan && <i class="span" style={{ left: at(shownSpan[0]), right: at(duration - shownSpan[1]) }} />}
        {markers.map(({ time }, i) => (
          <i key={i} class="marker" style={{ left: at(time) }} />
        ))}
        {playhead !== undefined && <i class="head" style={{ left: at(playhead) }} />}
      </div>
      <div class="ruler" aria-hidden="true">
        {axisTicks(0, 0.96 * duration, 8)
          .filter(Number.isInteger)
          .map((time) => (
            <small key={time} style={{ left: at(time) }}>
              {formatDuration(time)}
            </small>
          ))}
      </div>
    </div>
  );
}
