import { safeName } from '../features/core/paths.ts';
import type { ConditionConfig } from './signal/schema.ts';
import type { Signal } from './signal/signal.ts';

/** Without it, noise at the threshold would chatter. */
const DEFAULT_HYSTERESIS = 0.1;

type Thresholds = Pick<ConditionConfig, 'above' | 'below' | 'hysteresis' | 'is'>;

export const hasThreshold = ({ above, below, is }: Thresholds): boolean => (above ?? below ?? is) !== undefined;

/** Open while a signal's input is past a threshold. With none given: past the middle of its range, or any name. */
export class Gate {
  isOpen = false;

  constructor(
    private readonly config: Thresholds,
    readonly signal: Signal,
  ) {}

  /** An absent value closes it. */
  update(): boolean {
    const { input, name, inputRange: range } = this.signal;
    const { is } = this.config;
    let { above, below } = this.config;
    if (is !== undefined)
      this.isOpen = name === null ? input === is : name === String(is) || name === safeName(String(is));
    else if (above === undefined && below === undefined && name !== null) this.isOpen = true;
    else {
      if (above === undefined && below === undefined) {
        if (range[0] < range[1]) above = (range[0] + range[1]) / 2;
        else below = (range[0] + range[1]) / 2;
      }
      this.isOpen =
        (above === undefined || input > above - this.slack(above) || this.signal.isJustOver(1, this.slack(above))) &&
        (below === undefined || input < below + this.slack(below) || this.signal.isJustOver(-1, this.slack(below)));
    }
    return this.isOpen;
  }

  private slack(threshold: number): number {
    return this.isOpen ? (this.config.hysteresis ?? DEFAULT_HYSTERESIS * Math.abs(threshold)) : 0;
  }
}
