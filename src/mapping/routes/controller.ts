import { clamp, type Range } from '../../base/units.ts';
import type { MidiOutput } from '../outputs/midi.ts';
import { BEND, FIRST_14_BIT, isPedal, PRESSURE } from '../outputs/midi-controls.ts';
import { type MappingConfig, PARAMETERS, type TargetConfig } from '../schema.ts';
import { Route, type RouteScope } from './route.ts';

const rangeOf = ({ bend, bits }: TargetConfig): Range => (bend ? [-1, 1] : [0, bits === 14 ? 16_383 : 127]);

/** A controller, pitch bend or pressure, which follows its signal. */
export class ControllerRoute extends Route {
  private readonly maxValue: number;
  private channel = Number.NaN;
  private control = Number.NaN;

  constructor(
    config: MappingConfig,
    scope: RouteScope,
    private readonly output: MidiOutput,
  ) {
    super(config, scope, rangeOf(config.to));
    this.maxValue = config.to.bend ? 16_383 : rangeOf(config.to)[1];
  }

  override play(): void {
    if (this.isEvent) super.play();
    else if (!this.isAllowed || !this.fire()) this.release();
    if (isPedal(this.control) && !this.signal.isLive) this.release();
  }

  /** A pedal left down would keep notes sounding, and a bend or pressure would affect later ones. */
  override release(): void {
    if (isPedal(this.control)) this.output.control(this.channel, this.control, 0);
    else if (this.control === BEND) this.output.control(this.channel, BEND, 8192);
    else if (this.control === PRESSURE) this.output.control(this.channel, PRESSURE, 0);
    this.control = Number.NaN;
  }

  protected override fire(): boolean {
    const { bend, pressure, bits } = this.config.to;
    const channel = this.parameter('channel', 1);
    const number = bend ? BEND : pressure ? PRESSURE : this.parameter('cc');
    const control = bits === 14 ? FIRST_14_BIT + Math.min(number, 31) : number;
    const value = clamp(Math.round(bend ? 8192 * (this.signal.value + 1) : this.signal.value), 0, this.maxValue);
    if (Number.isNaN(channel + control + value) || (isPedal(control) && !this.signal.isLive)) return false;
    if (channel !== this.channel || control !== this.control) this.release();
    this.channel = channel;
    this.control = control;
    this.output.control(channel, control, value);
    return true;
  }
}

/** A program change when its trigger acts, or whenever the mapping's own value asks for another. */
export class ProgramRoute extends Route {
  constructor(
    config: MappingConfig,
    scope: RouteScope,
    private readonly output: MidiOutput,
  ) {
    super(config.to.program === true ? { ...config, on: 'change' } : config, scope, PARAMETERS.program);
  }

  /** A program that follows a value is a setting and not a cue, so a restored value is sent. */
  protected override readsRestoredInput(): boolean {
    return this.config.to.program !== true && super.readsRestoredInput();
  }

  protected override fire(): boolean {
    const [channel, program] = [this.parameter('channel', 1), this.parameter('program')];
    if (Number.isNaN(channel + program)) return false;
    this.output.program(channel, program);
    return true;
  }
}
