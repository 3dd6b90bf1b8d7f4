import type { Slot } from '../../base/units.ts';
import type { MappingContext } from '../context.ts';

/** The beat that notes are quantized to: an incoming MIDI clock's if there is one, and otherwise the dancers'. */
export class BeatGrid {
  private tempoSlot: Slot = -1;
  private positionSlot: Slot = -1;
  private lastBeats = Number.NaN;

  constructor(private readonly context: MappingContext) {}

  get tempo(): number {
    return this.followsMidiClock ? this.context.values[this.tempoSlot] : this.context.tempo;
  }

  get beats(): number {
    return this.followsMidiClock ? this.context.values[this.positionSlot] : this.context.beats;
  }

  private get followsMidiClock(): boolean {
    return this.tempoSlot >= 0 && this.context.values[this.tempoSlot] > 0;
  }

  bind(): void {
    const { layout } = this.context;
    this.tempoSlot = layout.find('/music/tempo')?.slot ?? -1;
    this.positionSlot = layout.find('/music/position')?.slot ?? -1;
  }

  /** How many beats the position has jumped since the previous frame, as when a song loops. Call it once a frame. */
  jump(): number {
    const jump = this.beats - this.lastBeats - (this.context.step * this.tempo) / 60;
    this.lastBeats = this.beats;
    return Math.abs(jump) > 0.2 ? jump : 0;
  }
}
