import { BiquadFilter, Gain, type InputNode, Panner, Vibrato } from 'tone';
import type { Seconds } from '../../../base/units.ts';
import { patchFor } from './patches.ts';
import { glide, Voice } from './voice.ts';

const MAX_VOICES = 12;
const GLIDE: Seconds = 0.03;
const [MODULATION, VOLUME, PAN, EXPRESSION, PEDAL, BRIGHTNESS, SOUND_OFF, NOTES_OFF] = [1, 7, 10, 11, 64, 74, 120, 123];

/** One MIDI channel. Values are from 0 to 1. */
export interface ChannelPlayer {
  noteOn(note: number, velocity: number): void;
  noteOff?(note: number): void;
  control?(controller: number, value: number): void;
  setProgram?(program: number): void;
  bend?(cents: number): void;
  silence(): void;
  dispose(): void;
}

/** A pitched instrument. It reuses a limited pool of voices, so that memory does not grow during a long show. */
export class Channel implements ChannelPlayer {
  private patch = patchFor(0);
  private readonly voices: Voice[] = [];
  private readonly controls = new Map([
    [MODULATION, 0],
    [VOLUME, 100 / 127],
    [PAN, 0.5],
    [EXPRESSION, 1],
    [PEDAL, 0],
    [BRIGHTNESS, 0.5],
  ]);
  private cents = 0;
  private readonly filter = new BiquadFilter({ type: 'lowpass', Q: 0.5 });
  private readonly vibrato = new Vibrato({ frequency: 5.3, depth: 0, maxDelay: 0.003 });
  private readonly level = new Gain(0);
  private readonly pan = new Panner({ channelCount: 2 });

  constructor(bus: InputNode) {
    this.filter.chain(this.vibrato, this.level, this.pan, bus);
    this.applyControls();
  }

  noteOn(note: number, velocity: number): void {
    // High notes sound louder and harsher than low ones at the same amplitude, so they are attenuated.
    const weight = Math.min(1, 2 ** ((72 - note) / 24));
    this.freeVoice().start(this.patch, note, weight * velocity ** 1.3);
  }

  noteOff(note: number): void {
    for (const voice of this.voices) {
      if (voice.state !== 'held' || voice.note !== note) continue;
      if (this.setting(PEDAL) >= 0.5) voice.state = 'pedalled';
      else voice.release();
    }
  }

  control(controller: number, value: number): void {
    if (controller === SOUND_OFF || controller === NOTES_OFF) this.silence();
    if (!this.controls.has(controller)) return;
    this.controls.set(controller, value);
    if (this.setting(PEDAL) < 0.5) for (const voice of this.voices) if (voice.state === 'pedalled') voice.release();
    this.applyControls();
  }

  setProgram(program: number): void {
    this.patch = patchFor(program);
    this.applyControls();
  }

  bend(cents: number): void {
    this.cents = cents;
    for (const voice of this.voices) voice.bend(cents);
  }

  silence(): void {
    this.controls.set(PEDAL, 0);
    for (const voice of this.voices) if (voice.state !== 'released') voice.release();
  }

  dispose(): void {
    for (const node of [...this.voices, this.filter, this.vibrato, this.level, this.pan]) node.dispose();
  }

  private setting(controller: number): number {
    return this.controls.get(controller) ?? 0;
  }

  /**
   * Returns a silent voice, or else a new one. When the pool is full it steals the oldest, preferring released voices.
   */
  private freeVoice(): Voice {
    const [oldest] = this.voices.toSorted(
      (a, b) => Number(b.state === 'released') - Number(a.state === 'released') || a.at - b.at,
    );
    if (oldest?.isSilent || this.voices.length === MAX_VOICES) return oldest;
    const voice = new Voice(this.filter);
    voice.bend(this.cents);
    this.voices.push(voice);
    return voice;
  }

  private applyControls(): void {
    const { cutoff, vibrato, gain } = this.patch;
    const wheel = this.setting(MODULATION);
    const octaves = 5 * (this.setting(BRIGHTNESS) - 0.5) + 0.7 * wheel;
    glide(this.filter.frequency, Math.min(16_000, cutoff * 2 ** octaves), GLIDE);
    glide(this.vibrato.depth, 0.3 * vibrato + 0.08 * wheel, GLIDE);
    glide(this.level.gain, 1.6 * gain * (this.setting(VOLUME) * this.setting(EXPRESSION)) ** 2, GLIDE);
    glide(this.pan.pan, 1.4 * (this.setting(PAN) - 0.5), GLIDE);
  }
}
