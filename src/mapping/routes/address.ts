import type { Seconds } from '../../base/units.ts';
import { fillIn } from '../../features/core/paths.ts';
import { hasThreshold } from '../gate.ts';
import type { AddressedOutput, Outlet, Value } from '../outputs/output.ts';
import type { MappingConfig } from '../schema.ts';
import { isList } from '../signal/schema.ts';
import type { Signal } from '../signal/signal.ts';
import { List } from './list.ts';
import { Route, type RouteScope } from './route.ts';

function plainValue(signal: Signal): number | string | null {
  if (signal.isName) return signal.name;
  return Number.isNaN(signal.value) ? null : signal.value;
}

/** To an address: a value that lasts, 1 or 0 for a gate, or a message for each event or update. */
export class AddressRoute extends Route {
  private outlet: Outlet | undefined;
  private address = '';
  private isHigh = false;
  private readonly list: List | undefined;

  constructor(
    config: MappingConfig,
    scope: RouteScope,
    private readonly output: AddressedOutput,
  ) {
    super(config, scope);
    const warn = (message: string): void =>
      output.advise?.(`The list to ${fillIn(config.to.address ?? '', scope.names)} ${message}`);
    if (isList(config)) this.list = new List(config, scope, warn);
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
    this.retire();
    this.address = address;
    const kind = this.emits ? 'event' : this.signal.isName && !hasThreshold(this.config) ? 'name' : 'number';
    this.outlet = this.output.outlet(address, kind, this.config.to.type);
  }

  override listen(step: Seconds): void {
    super.listen(step);
    this.list?.update(step);
  }

  override play(): void {
    if (this.emits) super.play();
    else if (hasThreshold(this.config)) {
      super.play();
      this.isHigh &&= this.trigger.isOpen;
      this.outlet?.set(Number(this.isHigh), true);
    } else this.outlet?.set(this.isAllowed ? this.value() : null);
  }

  /** A gate may be holding a note at the other end. */
  override release(): void {
    if (this.isHigh) this.outlet?.set(0, true);
    else this.outlet?.set(null);
    this.isHigh = false;
  }

  override retire(): void {
    this.release();
    this.outlet?.close();
  }

  protected override fire(): boolean {
    const value = this.emits ? this.value() : null;
    if (value !== null) this.outlet?.emit(value);
    this.isHigh = !this.emits;
    return true;
  }

  private get emits(): boolean {
    return this.isEvent || this.config.on !== undefined;
  }

  private value(): Value | null {
    return this.list ? this.list.read() : plainValue(this.signal);
  }
}
