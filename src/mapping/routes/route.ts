import { seeded } from '../../base/random.ts';
import { clamp, type Range, type Seconds } from '../../base/units.ts';
import type { Budget } from '../budget.ts';
import { EVERY_INPUT, type MappingContext } from '../context.ts';
import { Gate } from '../gate.ts';
import { pitchOf } from '../pitch.ts';
import type { SceneGain } from '../scenes/fades.ts';
import { type MappingConfig, PARAMETERS, type ParameterName } from '../schema.ts';
import type { SignalConfig } from '../signal/schema.ts';
import { type Scope, Signal } from '../signal/signal.ts';
import { Trigger } from '../trigger.ts';
import { Thinning } from './thinning.ts';

export interface RouteScope extends Scope {
  seed: number;
  /** The gain of the mapping's scene. */
  sceneGain: SceneGain;
  /** How many instances the mapping has. */
  instanceCount: number;
  /** All the mapping's instances share it. */
  budget: Budget;
}

/** Why a mapping starts to play: its scene has begun, a hold has been released, or a config or a switch has changed. */
export type StartCause = 'scene' | 'hold' | 'edit';

const isSignal = (given: unknown): given is SignalConfig =>
  typeof given === 'object' && given !== null && !Array.isArray(given);

/** Connects one instance of a mapping to its target. There is a subclass for each kind of target. */
export abstract class Route {
  readonly signal: Signal;
  readonly trigger: Trigger;
  /** How often its trigger has acted. */
  fired = 0;
  isEvent = false;
  /** Whether it follows its scene's gain, and so plays on until that scene has faded out. */
  readonly fadesOut: boolean = false;
  protected readonly context: MappingContext;
  protected readonly random: () => number;
  /** Whether its `when` holds. */
  protected isAllowed = true;
  private readonly parameters = new Map<ParameterName, Signal>();
  readonly conditions: Gate[];
  /** Every signal that is bound and updated with it. */
  protected readonly signals: Signal[];
  /** That of the event which is being handled, from 0 to 1. It is 1 for any other trigger. */
  protected strength = 1;
  private readonly thinning: Thinning | undefined;

  constructor(
    protected config: MappingConfig,
    protected readonly scope: RouteScope,
    range?: Range,
  ) {
    const { when = [], probability = 1, to } = config;
    this.context = scope.context;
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
    if (config.budget ?? config.turns) this.thinning = new Thinning(config, scope, scope.budget);
    this.signals.push(...(this.thinning?.signals ?? []));
    const mayAct = (): boolean =>
      (chance.value >= 1 || this.random() < chance.value) && this.thinning?.admits(this.strength) !== false;
    this.trigger = new Trigger(config, this.signal, mayAct, () => this.fireAndCount());
  }

  /** Whether it reads any feature of the present cast. */
  get isMatched(): boolean {
    return this.signal.features.length > 0;
  }

  /** The signal that the dashboard displays. */
  get shown(): Signal {
    return this.signal;
  }

  bind(): void {
    for (const signal of this.signals) signal.bind();
    this.isEvent = this.signal.isEvent;
  }

  /** Takes a config that differs only in the keys that can change while it plays. */
  retune(config: MappingConfig): void {
    this.config = config;
    if (this.thinning) this.thinning.config = config;
  }

  /** Updates its signals and conditions. This continues while it is muted, so that it resumes without a jump. */
  updateSignals(step: Seconds): void {
    for (const signal of this.signals) signal.update(step);
    this.isAllowed = true;
    for (const condition of this.conditions) if (!condition.update()) this.isAllowed = false;
  }

  /** Called when its mapping starts to play. */
  start(_cause: StartCause): void {}

  /** Called once a frame while the mapping plays. */
  play(): void {
    if (!this.isEvent) this.trigger.update(this.context.time, this.isAllowed, this.readsRestoredInput());
  }

  handleEvent(value: number): void {
    this.updateSignals(0);
    this.signal.setEventValue(value);
    this.strength = value;
    if (this.isAllowed) this.trigger.handleEvent(this.context.time);
  }

  /** Ends whatever it has sounding, or waiting to sound. */
  release(): void {
    this.thinning?.release();
  }

  /** Called when the route is removed for good. */
  dispose(): void {
    this.release();
  }

  /** Keeps a gate that is open now from triggering until it has closed. */
  protected ignoreOpenGate(): void {
    if (this.isEvent || Number.isNaN(this.context.frameTime)) return;
    this.updateSignals(0);
    this.trigger.update(this.context.time, this.isAllowed, true);
  }

  /** Whether its trigger would act in this frame only because an input has been restored. */
  protected readsRestoredInput(): boolean {
    const { restoredInputs } = this.context;
    if (restoredInputs.size === 0 || !this.signal.features.some(({ path }) => path.startsWith('/input/'))) return false;
    return [this.signal, ...this.conditions.map(({ signal }) => signal)].some(({ features }) =>
      features.some(({ path }) => restoredInputs.has(path) || restoredInputs.has(EVERY_INPUT)),
    );
  }

  /** Performs the route's action. Returns false if a value that it needs is absent. */
  protected fire(): boolean {
    return true;
  }

  private fireAndCount(): boolean {
    if (!this.fire()) return false;
    this.fired++;
    this.thinning?.count();
    return true;
  }

  /** A parameter of the target, rounded and clamped to its range. NaN if it is a signal that is absent. */
  protected parameter(name: ParameterName, fallback = Number.NaN): number {
    const given = this.config.to[name] ?? fallback;
    const signal = given === true ? this.signal : this.parameters.get(name);
    const value = typeof given === 'number' || typeof given === 'string' ? pitchOf(given) : signal?.value;
    return clamp(Math.round(value ?? Number.NaN), PARAMETERS[name][0], PARAMETERS[name][1]);
  }
}
