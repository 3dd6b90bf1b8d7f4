import type { Frame } from '../../units.ts';
import { DANCER, PAIR } from '../catalogue.ts';
import type { Layout } from '../layout.ts';
import { Mean } from '../mean.ts';
import { type FeaturesConfig, framesIn } from '../schema.ts';
import type { Track } from '../track.ts';
import { WindowLag } from './window.ts';

/** The lag of each pair and of each dancer, worked out once a step and held in between. */
export class Lags {
  private readonly method: WindowLag;
  private readonly stepFrames: number;
  private readonly behind: Mean[] = [];

  constructor(config: FeaturesConfig) {
    this.method = new WindowLag(config);
    this.stepFrames = framesIn(config.lag.stepMs, config);
  }

  update(frame: Frame, table: Float64Array, layout: Layout, tracks: readonly Track[]): void {
    // The first step falls on the first frame that has a whole window.
    if ((frame + 1 - this.method.length) % this.stepFrames !== 0 || layout.pairs.length === 0) return;
    this.method.step(frame, table, layout, tracks);

    const { behind } = this;
    while (behind.length < layout.dancers.length) behind.push(new Mean());
    for (const { a, b, slot } of layout.pairs) {
      behind[a.index].add(-table[slot + PAIR.lag]);
      behind[b.index].add(table[slot + PAIR.lag]);
    }
    for (const { index, slot } of layout.dancers) table[slot + DANCER.lag] = behind[index].take();
  }
}
