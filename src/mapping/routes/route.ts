import { seeded } from '../../base/random.ts';
import { clamp, type Range, type Seconds } from '../../base/units.ts';
import type { MappingContext } from '../context.ts';
import { Gate } from '../gate.ts';
import { pitchOf } from '../pitch.ts';
import { type MappingConfig, PARAMETERS, type ParameterName } from '../schema.ts';
import type { SignalConfig } from '../signal/schema.ts';
import { type Scope, Signal } from '../signal/signal.ts';
import { Trigger } from '../trigger.ts';

export interface RouteScope extends Scope {
  seed: number;
}

const isSignal = (given: unknown): given is SignalConfig =>
  typeof given === 'object' && given !== null && !Array.isArray(given);

/** One mapping, for one of its instances. */
export abstract class Route {
  readonly signal: Signal;
  readonly trigger: Trigger;
  /** How often its trigger has acted. */
  fired = 0;
  isEvent = false;
  protected readonly stage: MappingContext;
  protected readonly random: () => number;
  /** Whether its `when` holds. */
  protected isAllowed = true;
  private readonly parameters = new Map<ParameterName, Signal>();
  readonly conditions: Gate[];
  private readonly signals: Signal[];

  constructor(
    protected readonly config: MappingConfig,
    protected readonly scope: RouteScope,
    range?: Range,
  ) {
    const { when = [], probability = 1, to } = config;
    this.stage = scope.stage;
    this.random = seeded(scope.seed);
    this.signal = new Signal(config, scope, range);
    this.conditions = [when].flat().map((condition) => new Gate(condition, new Signal(condition, scope)));
    for (const name of Object.keys(PARAMETERS) as ParameterName[]) {
      const given = to[name];
      if (isSignal(given)) this.parameters.set(name, new Signal(given, scope, PARAMETERS[name]));
    }
    const chance = isSignal(probability) ? new Signal(probability, scope, [0, 1]) : { value: probability };
    this.signals = [this.signal, ...this.conditions.map(({ signal }) => signal), ...this.parameters.values()];
    if (chance instanceof Signal) this.signals.push(chance);
    const fire = (): boolean => this.fire() && ++this.fired > 0;
    this.trigger = new Trigger(config, this.signal, () => chance.value >= 1 || this.random() < chance.value, fire);
  }

  /** Whether it reads any feature of the present cast. */
  get isMatched(): boolean {
    return this.signal.features.length > 0;
  }

  /** What an operator sees of it. */
  get shown(): Signal {
    return this.signal;
  }

  bind(): void {
    for (const signal of this.signals) signal.bind();
    this.isEvent = this.signal.isEvent;
  }

  /** Brings its signals up to date. This goes on while it is muted, so that it comes back without a jump. */
  listen(step: Seconds): void {
    for (const signal of this.signals) signal.update(step);
    this.isAllowed = true;
    for (const condition of this.conditions) if (!condition.update()) this.isAllowed = false;
  }

  /** Once a frame. */
  play(): void {
    if (!this.isEvent) this.trigger.update(this.stage.time, this.isAllowed);
  }

  event(value: number): void {
    this.listen(0);
    this.signal.strike(value);
    if (this.isAllowed) this.trigger.event(this.stage.time);
  }

  /** Ends whatever it has sounding, or waiting to sound. */
  release(): void {}

  /** It will not be used again. */
  retire(): void {
    this.release();
  }

  /** What it does when its trigger acts. Returns false if it cannot yet. */
  protected fire(): boolean {
    return true;
  }

  /** A number of the target, whole and within its range; NaN if it is a signal that is absent. */
  protected parameter(name: ParameterName, fallback = Number.NaN): number {
    const given = this.config.to[name] ?? fallback;
    const signal = given === true ? this.signal : this.parameters.get(name);
    const value = typeof given === 'number' || typeof given === 'string' ? pitchOf(given) : signal?.value;
    return clamp(Math.round(value ?? Number.NaN), PARAMETERS[name][0], PARAMETERS[name][1]);
  }
}
