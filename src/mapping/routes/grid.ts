import type { Slot } from '../../base/units.ts';
import type { MappingContext } from '../context.ts';

/** The beat that notes wait for: the music's while a clock comes in, and otherwise the dancers'. */
export class Grid {
  private tempoSlot: Slot = -1;
  private positionSlot: Slot = -1;
  private last = Number.NaN;

  constructor(private readonly stage: MappingContext) {}

  get tempo(): number {
    return this.isMusic ? this.stage.values[this.tempoSlot] : this.stage.tempo;
  }

  get beats(): number {
    return this.isMusic ? this.stage.values[this.positionSlot] : this.stage.beats;
  }

  private get isMusic(): boolean {
    return this.tempoSlot >= 0 && this.stage.values[this.tempoSlot] > 0;
  }

  bind(): void {
    const { layout } = this.stage;
    this.tempoSlot = layout.find('/music/tempo')?.slot ?? -1;
    this.positionSlot = layout.find('/music/position')?.slot ?? -1;
  }

  /** By how many beats the count has leapt since the frame before, as it does where a song loops. To be asked in each. */
  leap(): number {
    const leap = this.beats - this.last - (this.stage.step * this.tempo) / 60;
    this.last = this.beats;
    return Math.abs(leap) > 0.2 ? leap : 0;
  }
}
