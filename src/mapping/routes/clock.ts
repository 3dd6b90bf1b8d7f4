import { clamp } from '../../base/units.ts';
import type { MidiOutput } from '../outputs/midi.ts';
import type { MappingConfig } from '../schema.ts';
import { Route, type RouteScope } from './route.ts';

const PULSES_PER_BEAT = 24;
/** The clock runs at most this much fast or slow to meet the dancers' beat, since a sequencer cannot jump. */
const MAX_CORRECTION = 0.06;
const CORRECTION_GAIN = 0.4;

/** Sends MIDI clock. If its tempo is the dancers', it starts on their beat and stays in phase with it. */
export class ClockRoute extends Route {
  /** The beats since Start, up to the end of the latest frame. NaN while stopped. */
  private position = Number.NaN;

  constructor(
    config: MappingConfig,
    scope: RouteScope,
    private readonly output: MidiOutput,
  ) {
    super(config, scope);
  }

  override play(): void {
    const { context, signal } = this;
    if (!(signal.value > 0 && this.isAllowed && signal.isLive)) {
      this.release();
      return;
    }
    const tempo = clamp(signal.value, 20, 400);
    const beats = Math.abs(tempo / context.tempo - 1) < 0.05 ? context.beats : Number.NaN;
    // After a stall the clock continues from where it was, instead of sending a burst of pulses.
    const step = Math.min(context.step, 0.1);
    if (Number.isNaN(this.position)) {
      if (beats % 1 > (1.5 * step * tempo) / 60 || !this.output.startClock(this)) return;
      this.position = 0;
    }
    const behind = beats - this.position - Math.round(beats - this.position) || 0;
    const speed = (tempo / 60) * (1 + clamp(CORRECTION_GAIN * behind, -MAX_CORRECTION, MAX_CORRECTION));
    const end = this.position + speed * step;
    for (let pulse = Math.ceil(this.position * PULSES_PER_BEAT); pulse < end * PULSES_PER_BEAT; pulse++)
      this.output.pulse((pulse / PULSES_PER_BEAT - this.position) / speed);
    this.position = end;
  }

  override release(): void {
    if (!Number.isNaN(this.position)) this.output.stopClock();
    this.position = Number.NaN;
  }
}
