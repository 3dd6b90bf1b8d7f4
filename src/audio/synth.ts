import {
  type BasicPreset,
  BasicSoundBank,
  type MIDIController,
  SoundBankLoader,
  SpessaSynthProcessor,
} from 'spessasynth_core';
import { type Bus, Glide } from './bus.ts';
import { BLOCK, BUILT_IN_FONT, DRUM_BANK, DRUM_CHANNEL, presetKey, SAMPLE_RATE } from './commands.ts';
import { seatOf } from './seating.ts';

/** Channels are given out as outputs first use them. This is enough for eight outputs that use all sixteen. */
const CHANNELS = 128;
/** The most SoundFont voices at once, which bounds the time that a block takes. The least audible one gives way. */
const MAX_VOICES = 160;
const [NOTE_OFF, NOTE_ON, CONTROL, PROGRAM, PRESSURE, BEND] = [0x80, 0x90, 0xb0, 0xc0, 0xd0, 0xe0];
const [BANK, PAN, REVERB, ALL_NOTES_OFF] = [0, 10, 91, 123];
/** The reverb send when controller 91 is at its top. */
const FULL_SEND = 0.8;

/** What the mixer keeps for each output. */
export interface OutputState {
  volume: Glide;
  font: string;
  /** By MIDI channel, from 0. */
  channels: (Channel | undefined)[];
}

export const newOutputState = (volume = 1): OutputState => ({
  volume: new Glide(volume),
  font: BUILT_IN_FONT,
  channels: [],
});

class Channel {
  readonly left = new Float32Array(BLOCK);
  readonly right = new Float32Array(BLOCK);
  readonly reverbSend = new Glide(0);
  /** A bank takes effect with the next program change. */
  nextBank = 0;
  bank: number;
  program = 0;
  /** The preset that it should play, which may not be loaded yet. */
  key = '';
  hasOwnPan = false;
  hasOwnReverb = false;
  /** The velocities of notes that are held while the preset is loading, by pitch. */
  readonly waiting = new Map<number, number>();

  constructor(
    readonly index: number,
    readonly output: OutputState,
    readonly isDrums: boolean,
  ) {
    this.bank = isDrums ? DRUM_BANK : 0;
  }
}

/** A synthesizer with its effects off. It has no SoundFont of its own: presets are handed to its channels. */
export function createProcessor(channels = 16): SpessaSynthProcessor {
  const processor = new SpessaSynthProcessor(SAMPLE_RATE, { effectsEnabled: false, eventsEnabled: false });
  while (processor.midiChannels.length < channels) processor.createMIDIChannel();
  // The library initialises its channels only when it is given a font, so it gets its own tiny example.
  processor.soundBankManager.addSoundBank(SoundBankLoader.fromArrayBuffer(BasicSoundBank.getSampleSoundBankFile()), '');
  processor.setSystemParameter('voiceCap', MAX_VOICES);
  return processor;
}

/** Plays the MIDI of every output from SoundFont presets, which are decoded elsewhere and added when they are ready. */
export class Synth {
  private readonly processor = createProcessor(CHANNELS);
  private readonly presets = new Map<string, BasicPreset>();
  private readonly channels: Channel[] = [];
  /** The left and right buffer of each of the processor's channels. */
  private readonly buffers: Float32Array[][] = [];

  /** @param requestPreset Called when a channel needs a preset that has not been added. It may add it at once. */
  constructor(private readonly requestPreset: (key: string) => void) {}

  addPreset(key: string, preset: BasicPreset): void {
    this.presets.set(key, preset);
    for (const channel of this.channels) {
      if (channel.key !== key) continue;
      for (const [note, velocity] of channel.waiting) this.noteOn(channel, note, velocity);
      channel.waiting.clear();
    }
  }

  removePreset(key: string): void {
    this.presets.delete(key);
  }

  setFont(output: OutputState, font: string): void {
    if (font === output.font) return;
    output.font = font;
    for (const channel of output.channels) if (channel) this.choosePreset(channel);
  }

  play(output: OutputState, [status, first, second]: number[]): void {
    const channel = output.channels[status & 15] ?? this.openChannel(output, status & 15);
    if (!channel) return;
    const { processor } = this;
    const kind = status & 0xf0;
    if (kind === NOTE_ON && second > 0) this.noteOn(channel, first, second);
    else if (kind === NOTE_ON || kind === NOTE_OFF) {
      if (!channel.waiting.delete(first)) processor.noteOff(channel.index, first);
    } else if (kind === CONTROL) this.control(channel, first, second);
    else if (kind === PRESSURE) processor.channelPressure(channel.index, first);
    else if (kind === BEND) processor.pitchWheel(channel.index, first + 128 * second);
    else if (kind === PROGRAM) {
      channel.program = first;
      if (!channel.isDrums) channel.bank = channel.nextBank;
      this.choosePreset(channel);
    }
  }

  render(bus: Bus, frames: number): void {
    if (this.channels.length === 0) return;
    this.processor.processSplit(this.buffers, bus.left, bus.right, 0, frames);
    for (const channel of this.channels) {
      channel.reverbSend.advance(frames);
      if (this.processor.midiChannels[channel.index].voiceCount > 0) this.mix(channel, bus, frames);
    }
  }

  /** Ends every note without its release. */
  silence(): void {
    this.processor.stopAllChannels(true);
    for (const channel of this.channels) channel.waiting.clear();
  }

  /** Forgets every channel, with its program and controllers. The presets stay. */
  reset(): void {
    this.silence();
    if (this.channels.length > 0) this.processor.reset();
    for (const { output } of this.channels) output.channels.length = 0;
    this.channels.length = this.buffers.length = 0;
  }

  private openChannel(output: OutputState, number: number): Channel | undefined {
    if (this.channels.length === CHANNELS) return undefined;
    const channel = new Channel(this.channels.length, output, number === DRUM_CHANNEL);
    output.channels[number] = channel;
    this.channels.push(channel);
    this.buffers.push([channel.left, channel.right]);
    const own = this.processor.midiChannels[channel.index];
    own.setDrums(false);
    own.preset = undefined;
    this.takeSeat(channel);
    channel.reverbSend.value = channel.reverbSend.target;
    return channel;
  }

  private choosePreset(channel: Channel): void {
    channel.key = presetKey(channel.output.font, channel.bank, channel.program);
    this.takeSeat(channel);
    if (!this.presets.has(channel.key)) this.requestPreset(channel.key);
  }

  private takeSeat(channel: Channel): void {
    const { pan, reverb } = seatOf(channel.bank, channel.program);
    if (!channel.hasOwnPan)
      this.processor.controllerChange(channel.index, PAN as MIDIController, Math.round(64 + 63 * pan));
    if (!channel.hasOwnReverb) channel.reverbSend.target = (FULL_SEND * reverb) / 127;
  }

  private noteOn(channel: Channel, note: number, velocity: number): void {
    if (channel.key === '') this.choosePreset(channel);
    const preset = this.presets.get(channel.key);
    if (!preset) {
      channel.waiting.set(note, velocity);
      return;
    }
    this.processor.midiChannels[channel.index].preset = preset;
    this.processor.noteOn(channel.index, note, velocity);
    // The cache would confuse presets, and grow by thousands of objects whose collection would stall the audio thread.
    this.processor.clearCache();
  }

  private control(channel: Channel, controller: number, value: number): void {
    if (controller === BANK) channel.nextBank = value;
    else if (controller === REVERB) {
      channel.hasOwnReverb = true;
      channel.reverbSend.target = (FULL_SEND * value) / 127;
    } else {
      if (controller === PAN) channel.hasOwnPan = true;
      if (controller === ALL_NOTES_OFF) channel.waiting.clear();
      this.processor.controllerChange(channel.index, controller as MIDIController, value);
    }
  }

  private mix({ left, right, output: { volume }, reverbSend }: Channel, bus: Bus, frames: number): void {
    const slope = (volume.value - volume.from) / frames;
    const share = reverbSend.value / 2;
    for (let i = 0; i < frames; i++) {
      const gain = volume.from + slope * (i + 1);
      bus.left[i] += gain * left[i];
      bus.right[i] += gain * right[i];
      bus.send[i] += gain * share * (left[i] + right[i]);
    }
    left.fill(0);
    right.fill(0);
  }
}
