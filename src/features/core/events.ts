import type { Frame } from '../../base/units.ts';
import type { Feature, Layout } from './layout.ts';

/** Events are emitted at once. This queue keeps each until the aligned frame that it belongs to is computed. */
export class EventQueue {
  private readonly waiting: { frame: Frame; feature: Feature; layout: Layout; value: number }[] = [];
  private readonly written: number[] = [];

  add(frame: Frame, feature: Feature, layout: Layout, value: number): void {
    this.waiting.push({ frame, feature, layout, value });
  }

  /** Writes a frame's events into its table. */
  write(frame: Frame, table: Float64Array, layout: Layout): void {
    if (this.waiting.length === 0) return;
    const { waiting } = this;
    let kept = 0;
    for (const event of waiting) {
      if (event.frame > frame) waiting[kept++] = event;
      else {
        const slot = (event.layout === layout ? event.feature : layout.find(event.feature.path))?.slot;
        if (slot === undefined) continue;
        table[slot] = event.value;
        this.written.push(slot);
      }
    }
    waiting.length = kept;
  }

  /** Makes the events that were written absent again. */
  erase(table: Float64Array): void {
    if (this.written.length === 0) return;
    for (const slot of this.written) table[slot] = Number.NaN;
    this.written.length = 0;
  }
}
