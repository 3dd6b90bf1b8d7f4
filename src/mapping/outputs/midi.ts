import type { Seconds } from '../../base/units.ts';
import { FULL_GAIN } from '../scenes/fades.ts';
import { MidiChannels } from './midi-channels.ts';
import { MidiClock } from './midi-clock.ts';
import { CONTROL_CHANGE, MidiControls } from './midi-controls.ts';
import { EXPRESSION, type FadedVoice, MidiFades } from './midi-fades.ts';
import type { MidiController, Output, OutputStatus } from './output.ts';
import type { MidiConfig, OutputConfig } from './schema.ts';

export const NOTE_OFF = 0x80;
export const NOTE_ON = 0x90;
export const PROGRAM_CHANGE = 0xc0;
const FIRST_SYSTEM_MESSAGE = 0xf0;
const [SUSTAIN, ALL_NOTES_OFF] = [64, 123];
/** A note of at least this length is faded while it sounds. */
const LONG_NOTE: Seconds = 1;

/** Where MIDI bytes go. */
export interface MidiPort {
  /** @param onConnect Called each time the port connects. The receiver may have missed everything sent before. */
  open(onConnect: () => void): Promise<void>;
  /**
   * Returns whether the message was sent.
   * @param delay In the show's time. A real-time message without a delay cancels the delayed ones.
   */
  send(message: number[], delay?: Seconds): boolean;
  /** Tells whose the channel's next messages are, or with no name that they are no one's in particular. */
  nameChannel?(channel: number, name: string | undefined): void;
  status(): Omit<OutputStatus, 'sent'>;
  close(): void;
}

/** The port of an output that is heard only in the dashboard or in a render. */
export const NO_PORT: MidiPort = {
  open: async (onConnect) => onConnect(),
  send: () => true,
  status: () => ({ state: 'open', target: 'the dashboard' }),
  close: () => {},
};

/** A note that has been started. Channels count from 1 here, as users do. */
export interface Voice extends FadedVoice {
  note: number;
  velocity: number;
}

export type MidiSettings = Pick<MidiConfig, 'programs' | 'voices' | 'bytesPerSecond'> &
  Partial<Pick<MidiConfig, 'port' | 'virtual'>>;

const keyOf = ({ channel, note }: Voice): number => (channel - 1) * 128 + note;

/** Keeps track of what sounds on a port, so that every note that starts is ended. */
export class MidiOutput implements Output {
  /** Receives every channel message, even while the port is missing. */
  tap: ((message: number[]) => void) | undefined;
  private readonly voices = new Set<Voice>();
  /** For each channel and pitch, how many voices hold it. */
  private readonly voiceCounts = new Uint16Array(16 * 128);
  private readonly controls: MidiControls;
  private readonly fades: MidiFades;
  private readonly programs = new Map<number, number>();
  private readonly channelsUsed = new Set<number>();
  readonly clock = new MidiClock((message, delay) => this.send(message, delay));
  readonly channels = this.createChannels();
  private staleNotes: readonly number[] = [];
  private sent = 0;

  constructor(
    private readonly port: MidiPort,
    private config: MidiSettings,
  ) {
    this.controls = new MidiControls(config.bytesPerSecond, (message) => this.send(message));
    this.fades = new MidiFades(this.controls);
    for (const [channel, program] of Object.entries(config.programs)) this.programs.set(Number(channel), program);
  }

  /** Closing a virtual port would disconnect its listeners, so the output is kept as long as its port is the same. */
  reconfigure(config: OutputConfig): boolean {
    if (config.type !== 'midi' || config.port !== this.config.port || config.virtual !== this.config.virtual)
      return false;
    this.configure(config);
    return true;
  }

  /** The channels still know what instruments have set on them, and put that back before another show's notes. */
  reset(): void {
    this.release();
    this.controls.clear();
    this.programs.clear();
    this.config = { ...this.config, programs: {} };
  }

  watchMidi(listener: (message: number[]) => void): void {
    this.tap = listener;
  }

  startNote(channel: number, note: number, velocity: number): () => void {
    const voice = this.noteOn(channel, note, velocity);
    return () => this.noteOff(voice);
  }

  controller(channel: number, cc: number): MidiController {
    const status = CONTROL_CHANGE + channel - 1;
    return {
      initialValue: this.controls.state().find((message) => message[0] === status && message[1] === cc)?.[2],
      send: (value, time) => {
        this.control(channel, cc, value);
        this.flush(time);
      },
    };
  }

  configure(config: MidiSettings): void {
    for (const [channel, program] of Object.entries(config.programs))
      if (program !== this.config.programs[channel]) this.program(Number(channel), program);
    this.config = config;
    this.controls.bytesPerSecond = config.bytesPerSecond;
  }

  /** Notes that an earlier run may have left sounding are ended when the port opens. Not every synthesizer obeys All Notes Off. */
  endOnOpening(keys: readonly number[]): void {
    this.staleNotes = keys;
  }

  open(): Promise<void> {
    return this.port.open(() => {
      // A synthesizer that was unplugged in the middle of a note never heard it end.
      for (const key of this.staleNotes) this.send([NOTE_OFF + (key >> 7), key & 127, 0]);
      this.staleNotes = [];
      this.silenceChannels();
      for (const message of this.programChanges()) this.send(message);
      this.controls.repeatAll();
      for (const message of this.heldNotes()) this.send(message);
      this.clock.reconnect();
    });
  }

  async close(): Promise<void> {
    this.release();
    this.channels.restoreExpression();
    this.port.close();
  }

  status(): OutputStatus {
    return { ...this.port.status(), sent: this.sent };
  }

  flush(time: Seconds): void {
    this.fades.update(time, this.voices);
    this.controls.flush(time);
  }

  /**
   * A pitch that already sounds is restarted, and then lasts until its last voice ends.
   * @param gain The gain of the note's scene.
   * @param length How long it is expected to last. It sounds until `noteOff` all the same.
   */
  noteOn(channel: number, note: number, velocity: number, gain = FULL_GAIN, length: Seconds = 0): Voice {
    for (const oldest of this.voices) {
      if (this.voices.size < this.config.voices) break;
      this.noteOff(oldest);
    }
    const voice = { channel, note, velocity, gain, isLong: length >= LONG_NOTE };
    voice.velocity = this.fades.beginNote(voice, velocity);
    this.voices.add(voice);
    if (this.voiceCounts[keyOf(voice)]++ > 0) this.send([NOTE_OFF + channel - 1, note, 0]);
    this.send([NOTE_ON + channel - 1, note, voice.velocity]);
    return voice;
  }

  /** A voice may be ended more than once. */
  noteOff(voice: Voice): void {
    if (this.voices.delete(voice) && --this.voiceCounts[keyOf(voice)] === 0)
      this.send([NOTE_OFF + voice.channel - 1, voice.note, 0]);
  }

  /** @param isUrgent Whether to send it at once, instead of when the port's bandwidth allows. */
  control(channel: number, control: number, value: number, isUrgent = false): void {
    if (control === EXPRESSION) this.fades.setExpression(channel, value, isUrgent);
    else this.controls.set(channel, control, value, isUrgent);
  }

  sendOnce(message: number[]): void {
    const [kind, channel] = [message[0] & 0xf0, (message[0] & 15) + 1];
    if (kind === PROGRAM_CHANGE) this.programs.delete(channel);
    else if (kind === CONTROL_CHANGE) this.controls.forget(channel, message[1]);
    this.send(message);
  }

  get needsFrames(): boolean {
    return this.clock.isContinuous;
  }

  program(channel: number, program: number): void {
    if (this.programs.get(channel) !== program) this.send([PROGRAM_CHANGE + channel - 1, program - 1]);
    this.programs.set(channel, program);
  }

  /** Ends every note, whoever started it, and whatever would keep one sounding. */
  release(): void {
    for (const voice of this.voices) this.noteOff(voice);
    this.controls.sendResets();
    this.fades.release();
    this.clock.stop();
  }

  silenceChannels(): void {
    for (const channel of this.channelsUsed)
      for (const controller of [SUSTAIN, ALL_NOTES_OFF]) this.send([CONTROL_CHANGE + channel, controller, 0]);
  }

  /** The messages that recreate the current programs, controllers and held notes. */
  state(): number[][] {
    return [...this.programChanges(), ...this.controls.state(), ...this.heldNotes()];
  }

  private createChannels(): MidiChannels {
    return new MidiChannels({
      nameChannel: (channel, name) => this.port.nameChannel?.(channel, name),
      program: (channel, program) => this.program(channel, program),
      configuredProgram: (channel) => this.config.programs[channel] ?? 1,
      control: (channel, control, value, isUrgent) => this.control(channel, control, value, isUrgent),
    });
  }

  private heldNotes(): number[][] {
    const held = new Map([...this.voices].map((voice) => [keyOf(voice), voice]));
    return [...held.values()].map(({ channel, note, velocity }) => [NOTE_ON + channel - 1, note, velocity]);
  }

  private programChanges(): number[][] {
    return [...this.programs].map(([channel, program]) => [PROGRAM_CHANGE + channel - 1, program - 1]);
  }

  private send(message: number[], delay?: Seconds): void {
    if (this.port.send(message, delay)) this.sent++;
    this.controls.spend(message.length);
    if (message[0] >= FIRST_SYSTEM_MESSAGE) return;
    this.channelsUsed.add(message[0] & 15);
    this.tap?.(message);
  }
}
