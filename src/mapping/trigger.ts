import { INSTANT, type Seconds } from '../base/units.ts';
import { Gate, hasThreshold } from './gate.ts';
import type { MappingConfig } from './schema.ts';
import type { Signal } from './signal/signal.ts';

/** Decides when a mapping acts: at an event, when a gate opens, or at an update. */
export class Trigger {
  /** Whether the gate is open and the mapping's conditions hold. Held notes end when this turns false. */
  isOpen = false;
  private readonly gate: Gate;
  /** Whether it has fired, or been left out, since the gate opened. */
  private hasActed = false;
  private lastValue: number | string = Number.NaN;
  private lagUpdateCount = 0;
  private firedAt: Seconds = -Infinity;

  /**
   * @param mayAct Returns false to leave a trigger out, as `probability` and `budget` do.
   * @param fire Returns false if it could not act yet, because a number that it needs is absent.
   */
  constructor(
    private readonly config: MappingConfig,
    private readonly signal: Signal,
    private readonly mayAct: () => boolean,
    private readonly fire: () => boolean,
  ) {
    this.gate = new Gate(config, signal);
  }

  /** @param isBaseline Whether the value has been restored. It is then taken as if the trigger had already acted on it. */
  update(time: Seconds, isAllowed: boolean, isBaseline = false): void {
    const { config, signal } = this;
    const onUpdate = config.on !== undefined;
    const value = signal.isName ? (signal.name ?? Number.NaN) : config.on === 'update' ? signal.input : signal.value;
    const hasChanged =
      value !== this.lastValue || (config.on === 'update' && signal.lagUpdateCount !== this.lagUpdateCount);
    const passes = onUpdate && !hasThreshold(config) ? !Number.isNaN(value) : this.gate.update();
    this.isOpen = isAllowed && passes && signal.isLive;
    if (!this.isOpen) this.rearm();
    // A trigger that comes before `minIntervalMs` has passed is delayed, and fires if it still holds then.
    else if (
      isBaseline ||
      ((onUpdate ? hasChanged : !this.hasActed) && this.hasIntervalPassed(time) && this.attempt(time))
    ) {
      this.hasActed = true;
      this.lastValue = value;
      this.lagUpdateCount = signal.lagUpdateCount;
    }
  }

  handleEvent(time: Seconds): void {
    this.gate.isOpen = false;
    if ((!hasThreshold(this.config) || this.gate.update()) && this.hasIntervalPassed(time)) this.attempt(time);
  }

  /** Makes it act again if its gate is open. */
  rearm(): void {
    this.isOpen = this.hasActed = false;
    this.lastValue = Number.NaN;
  }

  private hasIntervalPassed(time: Seconds): boolean {
    return time + INSTANT >= this.firedAt + (this.config.minIntervalMs ?? 0) / 1000;
  }

  private attempt(time: Seconds): boolean {
    if (!this.mayAct()) return true;
    const hasFired = this.fire();
    if (hasFired) this.firedAt = time;
    return hasFired;
  }
}
