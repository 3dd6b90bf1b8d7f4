import type { Seconds } from '../../base/units.ts';
import { fillIn } from '../../features/core/paths.ts';
import { hasThreshold } from '../gate.ts';
import type { AddressedOutput, Outlet, Value } from '../outputs/output.ts';
import type { MappingConfig } from '../schema.ts';
import { isList } from '../signal/schema.ts';
import type { Signal } from '../signal/signal.ts';
import { ValueList } from './list.ts';
import { Route, type RouteScope } from './route.ts';

function plainValue(signal: Signal): number | string | null {
  if (signal.isName) return signal.name;
  return Number.isNaN(signal.value) ? null : signal.value;
}

/** Sends to an address: a continuous value, 1 or 0 for a gate, or one message for each event or update. */
export class AddressRoute extends Route {
  private outlet: Outlet | undefined;
  private address = '';
  private isHigh = false;
  private readonly list: ValueList | undefined;

  constructor(
    config: MappingConfig,
    scope: RouteScope,
    private readonly output: AddressedOutput,
  ) {
    super(config, scope);
    const warn = (message: string): void =>
      output.warn?.(`The list to ${fillIn(config.to.address ?? '', scope.names)} ${message}`);
    if (isList(config)) this.list = new ValueList(config, scope, warn);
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
  }

  override play(): void {
    if (this.sendsEvents) super.play();
    else if (hasThreshold(this.config)) {
      super.play();
      this.isHigh &&= this.trigger.isOpen;
      this.outlet?.set(Number(this.isHigh), true);
    } else this.outlet?.set(this.isAllowed ? this.value() : null);
  }

  /** An open gate sends its 0, because the receiver may be holding a note for it. */
  override release(): void {
    if (this.isHigh) this.outlet?.set(0, true);
    else this.outlet?.set(null);
    this.isHigh = false;
  }

  override dispose(): void {
    this.release();
    this.outlet?.close();
  }

  protected override fire(): boolean {
    const value = this.sendsEvents ? this.value() : null;
    if (value !== null) this.outlet?.emit(value);
    this.isHigh = !this.sendsEvents;
    return true;
  }

  private get sendsEvents(): boolean {
    return this.isEvent || this.config.on !== undefined;
  }

  private value(): Value | null {
    return this.list ? this.list.read() : plainValue(this.signal);
  }
}
