import type { Feature, Layout } from '../features/layout.ts';
import { fillIn } from '../features/paths.ts';
import { clamp, type Range, type Seconds } from '../units.ts';
import { Gate } from './gate.ts';
import type { MidiOutput } from './outputs/midi.ts';
import type { AddressedOutput, Outlet } from './outputs/output.ts';
import { type MappingConfig, PARAMETERS, type ParameterName } from './schema.ts';
import { pathFor, Signal } from './signal.ts';

const DEFAULT_VELOCITY = 96;

/** One mapping, for one of the features that its `from` matches. */
export abstract class Route {
  protected readonly signal: Signal;
  protected layout: Layout | undefined;
  private readonly parameters = new Map<ParameterName, Signal>();

  constructor(
    protected readonly config: MappingConfig,
    feature: Feature,
    range: Range | undefined,
  ) {
    this.signal = new Signal(config, feature.path, range);
    for (const name of Object.keys(PARAMETERS) as ParameterName[]) {
      const given = config.to[name];
      if (typeof given === 'object')
        this.parameters.set(name, new Signal(given, pathFor(given.from, feature.names), PARAMETERS[name]));
    }
  }

  bind(layout: Layout): void {
    this.layout = layout;
    this.signal.bind(layout);
    for (const signal of this.parameters.values()) signal.bind(layout);
  }

  update(time: Seconds, values: Float64Array): void {
    this.signal.update(values);
    for (const signal of this.parameters.values()) signal.update(values);
    this.act(time);
  }

  /** Ends whatever it has sounding. */
  release(): void {}

  protected abstract act(time: Seconds): void;

  /** A number of the target, whole and within its range; NaN if it is a signal that is absent. */
  protected parameter(name: ParameterName, fallback = Number.NaN): number {
    const given = this.config.to[name] ?? fallback;
    const value = typeof given === 'number' ? given : (this.parameters.get(name)?.value ?? Number.NaN);
    return clamp(Math.round(value), PARAMETERS[name][0], PARAMETERS[name][1]);
  }
}

/** To an OSC or WebSocket address. With a threshold, it sends 1 or 0. */
export class AddressRoute extends Route {
  private readonly outlet: Outlet;
  private readonly gate: Gate | undefined;

  constructor(config: MappingConfig, feature: Feature, output: AddressedOutput) {
    super(config, feature, undefined);
    this.outlet = output.outlet(
      config.to.address ? fillIn(config.to.address, feature.names) : feature.path,
      feature.kind,
    );
    if (config.above !== undefined || config.below !== undefined) this.gate = new Gate(config);
  }

  protected act(): void {
    const { signal, gate, layout } = this;
    if (gate) this.outlet.set(gate.update(signal.input, signal.inputRange) ? 1 : 0);
    else this.outlet.set(layout && signal.feature ? layout.show(signal.feature, signal.value) : null);
  }
}

export class ControllerRoute extends Route {
  constructor(
    config: MappingConfig,
    feature: Feature,
    private readonly output: MidiOutput,
  ) {
    super(config, feature, [0, 127]);
  }

  protected act(): void {
    const channel = this.parameter('channel', 1);
    const controller = this.parameter('cc');
    const value = clamp(Math.round(this.signal.value), 0, 127);
    if (!Number.isNaN(channel + controller + value)) this.output.control(channel, controller, value);
  }
}

/** Starts a note when its gate opens, and ends it after `durationMs` or else when the gate closes. */
export class NoteRoute extends Route {
  private readonly gate: Gate;
  private voices: { channel: number; note: number; until: Seconds }[] = [];
  private hasPlayed = false;

  constructor(
    config: MappingConfig,
    feature: Feature,
    private readonly output: MidiOutput,
  ) {
    super(config, feature, PARAMETERS.velocity);
    this.gate = new Gate(config);
  }

  override release(): void {
    for (const { channel, note } of this.voices.splice(0)) this.output.noteOff(channel, note);
  }

  protected act(time: Seconds): void {
    const isOpen = this.gate.update(this.signal.input, this.signal.inputRange);
    for (let i = this.voices.length - 1; i >= 0; i--) {
      const { channel, note, until } = this.voices[i];
      if (until === Infinity ? isOpen : time < until - 1e-6) continue;
      this.voices.splice(i, 1);
      this.output.noteOff(channel, note);
    }
    this.hasPlayed = isOpen && (this.hasPlayed || this.play(time));
  }

  private play(time: Seconds): boolean {
    const channel = this.parameter('channel', 1);
    const note = this.parameter('note');
    const velocity = this.parameter('velocity', this.config.out ? this.signal.value : DEFAULT_VELOCITY);
    const until = this.config.to.durationMs === undefined ? Infinity : time + this.parameter('durationMs') / 1000;
    if (Number.isNaN(channel + note + velocity + until)) return false;
    this.output.noteOn(channel, note, velocity);
    this.voices.push({ channel, note, until });
    return true;
  }
}
