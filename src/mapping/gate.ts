import { safeName } from '../features/core/paths.ts';
import type { ConditionConfig } from './signal/schema.ts';
import type { Signal } from './signal/signal.ts';

/** A fraction of the threshold. Without hysteresis, noise at the threshold would open and close the gate rapidly. */
const DEFAULT_HYSTERESIS = 0.1;

type Thresholds = Pick<ConditionConfig, 'above' | 'below' | 'hysteresis' | 'is'>;

export const hasThreshold = ({ above, below, is }: Thresholds): boolean => (above ?? below ?? is) !== undefined;

/**
 * A gate is open while a signal's input is past a threshold. Without a threshold, it is open in the upper half of the
 * input range, or whenever a text feature has a value.
 */
export class Gate {
  isOpen = false;

  constructor(
    private readonly config: Thresholds,
    readonly signal: Signal,
  ) {}

  /** Returns whether the gate is open. An absent value closes it. */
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
        (above === undefined ||
          input > above - this.hysteresisAt(above) ||
          this.signal.hasJustWrapped(1, this.hysteresisAt(above))) &&
        (below === undefined ||
          input < below + this.hysteresisAt(below) ||
          this.signal.hasJustWrapped(-1, this.hysteresisAt(below)));
    }
    return this.isOpen;
  }

  private hysteresisAt(threshold: number): number {
    return this.isOpen ? (this.config.hysteresis ?? DEFAULT_HYSTERESIS * Math.abs(threshold)) : 0;
  }
}
