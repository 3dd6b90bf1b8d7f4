import { clamp } from '../../base/units.ts';
import type { MidiOutput } from '../outputs/midi.ts';
import { PULSES_PER_BEAT } from '../outputs/midi-clock.ts';
import type { MappingConfig } from '../schema.ts';
import { Route, type RouteScope } from './route.ts';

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
    const { clock } = this.output;
    const isContinuous = this.config.to.clock === 'continuous';
    const lastTempo = isContinuous ? clock.tempo : Number.NaN;
    const tempo = signal.value > 0 && signal.isLive ? clamp(signal.value, 20, 400) : lastTempo;
    if (Number.isNaN(tempo) || !this.isAllowed) {
      this.release();
      return;
    }
    const { dancersTempo, dancersPosition } = context.beat;
    const beats = Math.abs(tempo / dancersTempo - 1) < 0.05 ? dancersPosition : Number.NaN;
    // After a stall the clock continues from where it was, instead of sending a burst of pulses.
    const step = Math.min(context.step, 0.1);
    if (Number.isNaN(this.position)) {
      // It waits until the dancers are at the same place in their beat as the sequencer.
      const from = isContinuous ? clock.position : 0;
      const late = beats - from - Math.floor(beats - from);
      if (late > (1.5 * step * tempo) / 60 || !clock.start(isContinuous, context.isResumed)) return;
      this.position = from;
    }
    clock.tempo = tempo;
    const behind = beats - this.position - Math.round(beats - this.position) || 0;
    const speed = (tempo / 60) * (1 + clamp(CORRECTION_GAIN * behind, -MAX_CORRECTION, MAX_CORRECTION));
    const end = this.position + speed * step;
    for (let pulse = Math.round(clock.position * PULSES_PER_BEAT); pulse < end * PULSES_PER_BEAT; pulse++)
      clock.pulse(Math.max(0, pulse / PULSES_PER_BEAT - this.position) / speed);
    this.position = end;
  }

  override release(): void {
    if (!Number.isNaN(this.position)) this.output.clock.stop();
    this.position = Number.NaN;
  }
}
