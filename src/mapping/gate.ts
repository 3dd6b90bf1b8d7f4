import type { Range } from '../units.ts';
import type { MappingConfig } from './schema.ts';

/** Without it, noise at the threshold would chatter. */
const DEFAULT_HYSTERESIS = 0.1;

/** Open while a value is past a threshold. With none given, that is the middle of the input range. */
export class Gate {
  isOpen = false;

  constructor(private readonly config: Pick<MappingConfig, 'above' | 'below' | 'hysteresis'>) {}

  /** An absent value closes it. */
  update(value: number, range: Range): boolean {
    let { above, below } = this.config;
    if (above === undefined && below === undefined) {
      if (range[0] < range[1]) above = (range[0] + range[1]) / 2;
      else below = (range[0] + range[1]) / 2;
    }
    this.isOpen =
      (above === undefined || value > above - this.slack(above)) &&
      (below === undefined || value < below + this.slack(below));
    return this.isOpen;
  }

  private slack(threshold: number): number {
    return this.isOpen ? (this.config.hysteresis ?? DEFAULT_HYSTERESIS * Math.abs(threshold)) : 0;
  }
}
