import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { tutti } from '../connection/api.ts';
import { command } from '../connection/status.ts';

/** The master volume of the dashboard's sound, on whichever page plays it. */
export function Volume({ volume }: { volume: number }): JSX.Element {
  /** The slider's position during a drag, so that an older status does not move it away from the finger. */
  const dragged = useSignal<number | undefined>(undefined);
  const shown = dragged.value ?? volume;
  const percent = `${Math.round(100 * shown)}%`;
  function drag(value: number): void {
    dragged.value = value;
    tutti.send({ type: 'volume', value });
  }
  async function release(value: number): Promise<void> {
    await command('volume', { value });
    if (dragged.value === value) dragged.value = undefined;
  }
  return (
    <div class="volume">
      <span aria-hidden="true">Volume</span>
      <input
        type="range"
        aria-label="Volume"
        aria-valuetext={percent}
        max={1}
        step={0.01}
        value={shown}
        onInput={({ currentTarget }) => drag(currentTarget.valueAsNumber)}
        onChange={({ currentTarget }) => release(currentTarget.valueAsNumber)}
      />
      <span aria-hidden="true">{percent}</span>
    </div>
  );
}
