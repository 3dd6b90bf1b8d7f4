import type { Seconds } from '../../base/units.ts';
import type { Value } from '../outputs/output.ts';
import type { TargetConfig } from '../schema.ts';
import { type Scope, Signal } from '../signal/signal.ts';

/** A signal's number or name, or null while it is absent. */
export function plainValue(signal: Signal): number | string | null {
  if (signal.isName) return signal.name;
  return Number.isNaN(signal.value) ? null : signal.value;
}

/** The `args` of an OSC target: constants, signals, and `true` for the mapping's own value. */
export class Arguments {
  private readonly items: (number | string | true | Signal)[];
  private readonly signals: Signal[];
  private values: (number | string)[] = [];

  constructor(args: NonNullable<TargetConfig['args']>, scope: Scope) {
    this.items = args.map((given) => (typeof given === 'object' ? new Signal(given, scope) : given));
    this.signals = this.items.filter((item) => item instanceof Signal);
  }

  bind(): void {
    for (const signal of this.signals) signal.bind();
  }

  update(step: Seconds): void {
    for (const signal of this.signals) signal.update(step);
  }

  /**
   * Returns null while any argument is absent. The array is a new one only if a value has changed, because the outlet
   * detects changes by identity.
   * @param own The mapping's own value. The values of a list each become an argument.
   */
  read(own: Value | null): (number | string)[] | null {
    let { values } = this;
    let length = 0;
    for (const item of this.items) {
      const given = item === true ? own : item instanceof Signal ? plainValue(item) : item;
      if (given === null) return null;
      for (let i = 0; i < (Array.isArray(given) ? given.length : 1); i++) {
        const value = Array.isArray(given) ? given[i] : given;
        if (values[length] !== value && values === this.values) values = values.slice();
        values[length++] = value;
      }
    }
    this.values = values.length > length ? values.slice(0, length) : values;
    return this.values;
  }
}
