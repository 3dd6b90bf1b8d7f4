import { EXPRESSION } from './midi-fades.ts';

const [VOLUME, PAN] = [7, 10];
/** What a General MIDI synthesizer starts with. */
const INITIAL = { [VOLUME]: 100, [PAN]: 64, [EXPRESSION]: 127 };

/** What a note mapping wants of its channel. The numbers are NaN where it does not care. */
export interface ChannelSettings {
  /** For the track in a MIDI file. */
  name?: string;
  program?: number;
  /** From 0 to 1. */
  volume: number;
  /** From -1 to 1. */
  pan: number;
  /** From 0 to 1. */
  expression: number;
}

/** What the channels need of their output. */
export interface ChannelTarget {
  nameChannel(channel: number, name: string | undefined): void;
  program(channel: number, program: number): void;
  /** The channel's program in the output's config, or else the first. */
  configuredProgram(channel: number): number;
  control(channel: number, control: number, value: number, isUrgent: boolean): void;
}

class Channel {
  /** The settings of the mapping that played on it last, while that mapping still plays. */
  owner: ChannelSettings | undefined;
  /** Whether a mapping's settings have replaced the program, and which controllers they have replaced. */
  hasSound = false;
  readonly setControls = new Set<number>();
}

/**
 * Gives each channel the sound, volume, pan and expression of the mapping that plays on it. Scenes reuse channels, so
 * whatever an earlier mapping set and this one does not is put back to its initial value.
 */
export class MidiChannels {
  private readonly channels = Array.from({ length: 16 }, () => new Channel());

  constructor(private readonly target: ChannelTarget) {}

  /** Sends the changed settings at once, because a note is about to start. */
  prepareForNote(number: number, settings: ChannelSettings | undefined): void {
    const channel = this.channels[number - 1];
    // Notes without settings may share an instrument's channel, and then have its sound.
    if (!settings && channel.owner) return;
    channel.owner = settings;
    this.apply(number, settings, true);
  }

  /** Keeps a channel up to date between notes, unless another mapping has played on it since. */
  follow(number: number, settings: ChannelSettings): void {
    const channel = this.channels[number - 1];
    channel.owner ??= settings;
    if (channel.owner === settings) this.apply(number, settings, false);
  }

  /** The channel stays as it is, because the mapping's last notes are still dying away. */
  release(settings: ChannelSettings): void {
    for (const channel of this.channels) if (channel.owner === settings) channel.owner = undefined;
  }

  /** For when the port closes: a swell that ended at 0 would leave the synthesizer silent for whoever plays it next. */
  restoreExpression(): void {
    for (let number = 1; number <= 16; number++) this.setControl(number, EXPRESSION, Number.NaN, true);
  }

  private apply(number: number, settings: ChannelSettings | undefined, isUrgent: boolean): void {
    const { target } = this;
    const channel = this.channels[number - 1];
    const program = settings?.program;
    if (program !== undefined || channel.hasSound) {
      target.nameChannel(number, settings?.name);
      target.program(number, program ?? target.configuredProgram(number));
    }
    channel.hasSound = program !== undefined;
    this.setControl(number, VOLUME, settings ? 127 * settings.volume : Number.NaN, isUrgent);
    this.setControl(number, PAN, settings ? 63.5 * (settings.pan + 1) : Number.NaN, isUrgent);
    this.setControl(number, EXPRESSION, settings ? 127 * settings.expression : Number.NaN, isUrgent);
  }

  private setControl(number: number, control: keyof typeof INITIAL, value: number, isUrgent: boolean): void {
    const { setControls } = this.channels[number - 1];
    if (!Number.isNaN(value)) {
      setControls.add(control);
      this.target.control(number, control, Math.round(value), isUrgent);
    } else if (setControls.delete(control)) this.target.control(number, control, INITIAL[control], true);
  }
}
