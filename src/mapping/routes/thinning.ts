import { clamp, type Range } from '../../base/units.ts';
import { type Budget, densityFactor } from '../budget.ts';
import type { MappingConfig } from '../schema.ts';
import type { SignalConfig } from '../signal/schema.ts';
import { type Scope, Signal } from '../signal/signal.ts';
import { Line, type Turns } from '../turns.ts';

const DEFAULTS = { density: 0.5, players: 2, notes: 7, restMs: 1200 };
const PER_SECOND: Range = [0, 8];
/** With `quantize`, a trigger on a sure beat counts as this much stronger. */
const BEAT_BONUS = 0.6;

type Amount = number | SignalConfig | undefined;

/** Applies a mapping's `budget` and `turns` to one of its instances. */
export class Thinning {
  readonly signals: Signal[] = [];
  private readonly perSecond: Signal | undefined;
  private readonly density: Signal | undefined;
  private readonly priority: Signal | undefined;
  private readonly line: Line;
  private readonly turns: Turns | undefined;

  /** @param budget The one that all the mapping's instances share. */
  constructor(
    public config: MappingConfig,
    private readonly scope: Scope,
    private readonly budget: Budget,
  ) {
    this.perSecond = this.signalOf(config.budget?.perSecond, PER_SECOND);
    this.density = this.signalOf(config.budget?.density, [0, 1]);
    this.priority = this.signalOf(config.budget?.priority, [0, 1]);
    this.line = new Line(scope.names.dancer);
    this.turns = config.turns && scope.context.turnsOf(config.turns.group);
  }

  /** @param strength An event's, or 1 for any other trigger. */
  admits(strength: number): boolean {
    const { budget, turns, to } = this.config;
    const { time, beat } = this.scope.context;
    const { factor, line } = this;
    line.priority = amountOf(budget?.priority, this.priority, 1);
    const rest = (turns?.restMs ?? DEFAULTS.restMs) / 1000 / clamp(factor, 0.5, 3);
    if (this.turns && !this.turns.allows(line, time, this.players, rest)) return false;
    if (!budget) return true;
    const score = strength * line.priority * (1 + (to.quantize ? BEAT_BONUS * beat.nearness : 0));
    return this.budget.admits(time, score, factor * amountOf(budget.perSecond, this.perSecond, 0));
  }

  /** Counts a trigger that has acted. */
  count(): void {
    const { time } = this.scope.context;
    this.budget.spend(time);
    this.turns?.countNote(this.line, time, this.players, this.config.turns?.notes ?? DEFAULTS.notes);
  }

  release(): void {
    this.turns?.leave(this.line);
  }

  private get factor(): number {
    return densityFactor(clamp(amountOf(this.config.budget?.density, this.density, DEFAULTS.density), 0, 1));
  }

  private get players(): number {
    return Math.round((this.config.turns?.players ?? DEFAULTS.players) * Math.max(1, this.factor));
  }

  private signalOf(given: Amount, range: Range): Signal | undefined {
    if (typeof given !== 'object') return undefined;
    const signal = new Signal(given, this.scope, range);
    this.signals.push(signal);
    return signal;
  }
}

/** The fallback also stands for a signal that is absent, such as a fader that has not been moved yet. */
function amountOf(given: Amount, signal: Signal | undefined, fallback: number): number {
  const value = typeof given === 'number' ? given : (signal?.value ?? Number.NaN);
  return Number.isNaN(value) ? fallback : value;
}
