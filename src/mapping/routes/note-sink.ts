import { clamp, type Range, type Seconds } from '../../base/units.ts';
import { fillIn } from '../../features/core/paths.ts';
import type { MidiOutput } from '../outputs/midi.ts';
import type { ChannelSettings } from '../outputs/midi-channels.ts';
import type { AddressedOutput, Outlet } from '../outputs/output.ts';
import { CHANNEL_CONTROLS, type ChannelControl, type MappingConfig } from '../schema.ts';
import { Signal } from '../signal/signal.ts';
import { programOf } from '../sounds.ts';
import type { RouteScope } from './route.ts';

/** Where the notes of one instance of a mapping go. */
export abstract class NoteSink {
  readonly signals: Signal[] = [];
  private readonly signalsByControl: Partial<Record<ChannelControl, Signal>> = {};

  constructor(
    protected config: MappingConfig,
    protected readonly scope: RouteScope,
  ) {
    for (const [control, range] of Object.entries(CHANNEL_CONTROLS) as [ChannelControl, Range][]) {
      const given = config.to[control];
      if (typeof given !== 'object') continue;
      const signal = new Signal(given, scope, range);
      this.signalsByControl[control] = signal;
      this.signals.push(signal);
    }
  }

  /** At a volume of 0 no note is played, because not every receiver has a volume. */
  get isSilenced(): boolean {
    return this.control('volume') === 0;
  }

  retune(config: MappingConfig): void {
    this.config = config;
  }

  bind(): void {}

  /** Called once a frame while the mapping plays. */
  update(_channel: number): void {}

  /** Returns the function that ends the note. */
  abstract start(channel: number, pitch: number, velocity: number, length: Seconds): () => void;

  release(): void {}

  dispose(): void {}

  /** NaN if the target does not give it, or its signal is absent. */
  protected control(name: ChannelControl): number {
    const given = this.config.to[name];
    const value = typeof given === 'number' ? given : (this.signalsByControl[name]?.value ?? Number.NaN);
    return clamp(value, CHANNEL_CONTROLS[name][0], CHANNEL_CONTROLS[name][1]);
  }
}

/** Plays notes on a MIDI channel, which it first gives the target's sound, volume, pan and expression. */
export class MidiNoteSink extends NoteSink {
  private readonly settings: ChannelSettings = { volume: Number.NaN, pan: Number.NaN, expression: Number.NaN };
  private setsChannel = false;

  constructor(
    config: MappingConfig,
    scope: RouteScope,
    private readonly output: MidiOutput,
  ) {
    super(config, scope);
    this.retune(config);
  }

  override retune(config: MappingConfig): void {
    const { sound, volume, pan, expression } = config.to;
    this.config = config;
    this.setsChannel = (sound ?? volume ?? pan ?? expression) !== undefined;
    this.settings.program = sound === undefined ? undefined : programOf(sound);
    this.settings.name = sound === undefined ? undefined : config.name;
    this.release();
  }

  override update(channel: number): void {
    if (this.setsChannel && channel >= 1) this.output.channels.follow(channel, this.readSettings());
  }

  start(channel: number, pitch: number, velocity: number, length: Seconds): () => void {
    const { output } = this;
    output.channels.prepareForNote(channel, this.setsChannel ? this.readSettings() : undefined);
    const voice = output.noteOn(channel, pitch, velocity, this.scope.sceneGain, length);
    return () => output.noteOff(voice);
  }

  override release(): void {
    this.output.channels.release(this.settings);
  }

  private readSettings(): ChannelSettings {
    const { settings } = this;
    settings.volume = this.control('volume');
    settings.pan = this.control('pan');
    settings.expression = this.control('expression');
    return settings;
  }
}

/** Sends each note's pitch to one address, and its velocity from 0 to 1 to another. The receiver decides how long it lasts. */
export class AddressNoteSink extends NoteSink {
  private pitchOutlet: Outlet | undefined;
  private velocityOutlet: Outlet | undefined;
  private addresses = '';

  constructor(
    config: MappingConfig,
    scope: RouteScope,
    private readonly output: AddressedOutput,
  ) {
    super(config, scope);
  }

  override bind(): void {
    const { address, velocityAddress, type = 'int' } = this.config.to;
    const [ofPitch, ofVelocity] = [address, velocityAddress].map((each) => each && fillIn(each, this.scope.names));
    if (`${ofPitch} ${ofVelocity}` === this.addresses) return;
    this.dispose();
    this.addresses = `${ofPitch} ${ofVelocity}`;
    if (ofPitch) this.pitchOutlet = this.output.outlet(ofPitch, 'event', type);
    if (ofVelocity) this.velocityOutlet = this.output.outlet(ofVelocity, 'event');
  }

  start(_channel: number, pitch: number, velocity: number): () => void {
    this.pitchOutlet?.emit(pitch);
    this.velocityOutlet?.emit((velocity / 127) * (this.control('volume') || 1) * this.scope.sceneGain.value);
    return () => {};
  }

  override dispose(): void {
    this.pitchOutlet?.close();
    this.velocityOutlet?.close();
  }
}
