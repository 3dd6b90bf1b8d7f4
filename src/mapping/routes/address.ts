import type { Seconds } from '../../base/units.ts';
import { fillIn } from '../../features/core/paths.ts';
import { hasThreshold } from '../gate.ts';
import type { AddressedOutput, Outlet, Value } from '../outputs/output.ts';
import type { MappingConfig } from '../schema.ts';
import { isList } from '../signal/schema.ts';
import type { Signal } from '../signal/signal.ts';
import { Arguments, plainValue } from './arguments.ts';
import { ValueList } from './list.ts';
import { Route, type RouteScope, type StartCause } from './route.ts';

/** Whether a mapping's `args` make it send one message at each trigger, because it has no value to keep up to date. */
export function sendsOnce(config: MappingConfig): boolean {
  const { args } = config.to;
  if (!args || args.includes(true)) return false;
  return hasThreshold(config) || args.every((each) => typeof each !== 'object');
}

/** Sends to an address: a continuous value, 1 or 0 for a gate, or one message for each trigger. */
export class AddressRoute extends Route {
  private outlet: Outlet | undefined;
  private address = '';
  private isHigh = false;
  /** What a gate sends when it closes. It is kept, because an argument may be absent by then. */
  private closedValue: Value | null = null;
  private readonly list: ValueList | undefined;
  private readonly args: Arguments | undefined;
  private readonly sendsOnce = sendsOnce(this.config);

  constructor(
    config: MappingConfig,
    scope: RouteScope,
    private readonly output: AddressedOutput,
  ) {
    super(config, scope);
    const warn = (message: string): void =>
      output.warn?.(`The list to ${fillIn(config.to.address ?? '', scope.names)} ${message}`);
    if (isList(config)) this.list = new ValueList(config, scope, warn);
    if (config.to.args) this.args = new Arguments(config.to.args, scope);
  }

  override get isMatched(): boolean {
    return super.isMatched || this.list?.isMatched === true;
  }

  override get shown(): Signal {
    return this.list?.first ?? this.signal;
  }

  override bind(): void {
    super.bind();
    this.list?.bind();
    this.args?.bind();
    const address = fillIn(this.config.to.address ?? '', this.scope.names);
    if (address === this.address) return;
    this.dispose();
    this.address = address;
    const kind = this.sendsEvents ? 'event' : this.signal.isName && !hasThreshold(this.config) ? 'name' : 'number';
    this.outlet = this.output.outlet(address, kind, this.config.to.type);
  }

  override updateSignals(step: Seconds): void {
    super.updateSignals(step);
    this.list?.update(step);
    this.args?.update(step);
  }

  /** A cue for another program must not be given again after an edit, a mute or a hold. */
  override start(cause: StartCause): void {
    if (this.sendsOnce && cause !== 'scene') this.ignoreOpenGate();
  }

  override play(): void {
    if (this.sendsEvents) super.play();
    else if (hasThreshold(this.config)) this.playGate();
    else this.outlet?.set(this.isAllowed ? this.value() : null);
  }

  /** An open gate sends its 0, because the receiver may be holding a note for it. */
  override release(): void {
    if (this.isHigh && this.closedValue !== null) this.outlet?.finish(this.closedValue);
    else this.outlet?.set(null);
    this.isHigh = false;
  }

  override dispose(): void {
    this.release();
    this.outlet?.close();
  }

  protected override fire(): boolean {
    if (!this.sendsEvents) {
      this.closedValue = this.withArguments(0);
      this.isHigh = this.closedValue !== null;
      return this.isHigh;
    }
    const value = this.value();
    if (value !== null) this.outlet?.emit(value);
    return value !== null || !this.args;
  }

  private playGate(): void {
    const wasHigh = this.isHigh;
    super.play();
    this.isHigh &&= this.trigger.isOpen;
    const value = this.withArguments(Number(this.isHigh));
    // Only the gate's own change is urgent. Other arguments keep to the output's rate.
    if (wasHigh && !this.isHigh) this.outlet?.set(value ?? this.closedValue, true);
    else this.outlet?.set(value, !this.args || wasHigh !== this.isHigh);
  }

  private get sendsEvents(): boolean {
    return this.isEvent || this.config.on !== undefined || this.sendsOnce;
  }

  private value(): Value | null {
    return this.withArguments(this.list ? this.list.read() : plainValue(this.signal));
  }

  private withArguments(own: Value | null): Value | null {
    return this.args ? this.args.read(own) : own;
  }
}
