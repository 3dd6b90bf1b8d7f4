import type { Seconds } from '../base/units.ts';
import { type Asset, type Sound, soundOf } from './assets.ts';
import { Bus, Glide, Ramp } from './bus.ts';
import { type AudioCommand, type SampleCommand, type StartCommand, soundKey } from './commands.ts';
import { Limiter } from './limiter.ts';
import { presetOf } from './preset.ts';
import { Reverb } from './reverb.ts';
import { newOutputState, type OutputState, Synth } from './synth.ts';
import { Timeline } from './timeline.ts';
import { GrainVoice } from './voices/grains.ts';
import { CROSSFADE, LockedVoice } from './voices/locked.ts';
import { SampleVoice } from './voices/sample.ts';
import type { Voice } from './voices/voice.ts';

/** With more samples than this at once, the oldest gives way. */
export const MAX_SAMPLE_VOICES = 64;
const STEAL_FADE: Seconds = 0.01;
/** Samples that still ring when their mapping stops playing fade out in this time, as a note's release does. */
const SAMPLE_RELEASE: Seconds = 0.4;
const PANIC_FADE: Seconds = 0.008;
const HOLD_FADE: Seconds = 0.4;

/**
 * Turns audio commands into stereo sound. It has no I/O and no timer, so the same commands give the same samples in an
 * AudioWorklet and in a file.
 *
 * @example
 * const mixer = new Mixer((key) => mixer.load(key, font.preset(0, 46)));
 * mixer.apply({ type: 'midi', output: 'speakers', bytes: [0x90, 60, 100] });
 * mixer.render(left, right, 128);
 */
export class Mixer {
  readonly timeline = new Timeline();
  private readonly synth: Synth;
  private readonly sounds = new Map<string, Sound>();
  private readonly outputsByName = new Map<string, OutputState>();
  private readonly outputs: OutputState[] = [];
  /** Oldest first. */
  private readonly voices: Voice[] = [];
  private readonly bus = new Bus();
  private readonly reverb = new Reverb();
  private readonly limiter = new Limiter();
  private readonly volume = new Glide(1);
  private readonly holdLevel = new Ramp(1);
  private readonly panicLevel = new Ramp(1);
  /** Commands that came during the fade of a panic. They act after it, so that it does not cut off what they start. */
  private deferred: AudioCommand[] = [];

  /** @param requestPreset Called with the key of a preset that is needed and not loaded. Held notes wait for it. */
  constructor(requestPreset: (key: string) => void) {
    this.synth = new Synth(requestPreset);
  }

  /** @param key From `soundKey` or `presetKey`. */
  load(key: string, { info, buffer }: Asset): void {
    if (info.kind === 'sound') this.sounds.set(key, soundOf({ info, buffer }));
    else this.synth.addPreset(key, presetOf({ info, buffer }));
  }

  unload(key: string): void {
    this.sounds.delete(key);
    this.synth.removePreset(key);
  }

  apply(command: AudioCommand): void {
    if (command.type === 'silence' || command.type === 'reset') this.panicLevel.moveTo(0, PANIC_FADE);
    if (this.panicLevel.target === 0) this.deferred.push({ ...command });
    else this.execute(command);
  }

  /** Fades out every loop and track, as at the end of a render. Notes and samples ring on. */
  stopStreams(): void {
    for (const voice of this.voices) if (!(voice instanceof SampleVoice)) voice.stop(SAMPLE_RELEASE);
  }

  /** Writes the next frames, at most a block of them, to the start of both arrays. */
  render(left: Float32Array, right: Float32Array, frames: number): void {
    const { bus, voices, volume, holdLevel, panicLevel } = this;
    bus.clear();
    for (const output of this.outputs) output.volume.advance(frames);
    this.synth.render(bus, frames);
    let kept = 0;
    for (const voice of voices) {
      voice.render(bus, frames);
      if (!voice.hasEnded) voices[kept++] = voice;
    }
    if (kept < voices.length) voices.length = kept;
    this.timeline.advance(frames);
    this.reverb.process(bus, frames);
    this.limiter.process(bus.left, bus.right, frames);

    volume.advance(frames);
    holdLevel.advance(frames);
    panicLevel.advance(frames);
    const from = volume.from * holdLevel.from ** 2 * panicLevel.from;
    const slope = (volume.value * holdLevel.value ** 2 * panicLevel.value - from) / frames;
    for (let i = 0; i < frames; i++) {
      left[i] = bus.left[i] * (from + slope * (i + 1));
      right[i] = bus.right[i] * (from + slope * (i + 1));
    }
    if (holdLevel.isSilent && holdLevel.from > 0) this.endNotes();
    if (panicLevel.isSilent) this.finishPanic();
  }

  private execute(command: AudioCommand): void {
    switch (command.type) {
      case 'midi':
        this.synth.play(this.outputOf(command.output), command.bytes);
        break;
      case 'sample':
        this.playSample(command);
        break;
      case 'start':
        this.start(command);
        break;
      case 'set':
        for (const voice of this.voices) if (voice.id === command.id) voice.set(command);
        break;
      case 'fade':
        for (const voice of this.voices) if (voice.id === command.id) voice.fade.target = command.level;
        break;
      case 'stop':
        for (const voice of this.voices) if (voice.id === command.id) this.stop(voice);
        break;
      case 'output': {
        const output = this.outputOf(command.output, command.volume);
        output.volume.target = command.volume;
        this.synth.setFont(output, command.font);
        break;
      }
      case 'volume':
        this.volume.target = command.value ** 2;
        break;
      case 'clock':
        this.timeline.read(command.time, command.speed);
        break;
      case 'hold':
        this.holdLevel.moveTo(command.on ? 0 : 1, command.on ? HOLD_FADE : CROSSFADE);
        break;
      case 'silence':
      case 'reset':
        this.voices.length = 0;
        this.endNotes();
        this.limiter.clear();
        if (command.type === 'silence') break;
        this.synth.reset();
        this.timeline.reset();
        this.outputsByName.clear();
        this.outputs.length = 0;
    }
  }

  private outputOf(name: string, initialVolume?: number): OutputState {
    const known = this.outputsByName.get(name);
    if (known) return known;
    const output = newOutputState(initialVolume);
    this.outputsByName.set(name, output);
    this.outputs.push(output);
    return output;
  }

  private playSample(command: SampleCommand): void {
    const sound = this.sounds.get(soundKey(command.file, false));
    if (!sound) return;
    const playing = this.voices.filter((voice) => voice instanceof SampleVoice);
    // Even voices that are fading out must be bounded, in case a crowd triggers hundreds within one fade.
    if (playing.length >= 2 * MAX_SAMPLE_VOICES) return;
    if (playing.length >= MAX_SAMPLE_VOICES) playing[playing.length - MAX_SAMPLE_VOICES].stop(STEAL_FADE);
    this.voices.push(new SampleVoice(command, sound, this.outputOf(command.output).volume));
  }

  private start(command: StartCommand): void {
    const { volume } = this.outputOf(command.output);
    this.voices.push(
      command.kind === 'grains'
        ? new GrainVoice(command, this.sounds, volume)
        : new LockedVoice(command, this.sounds, this.timeline, volume),
    );
  }

  private stop(voice: Voice): void {
    if (voice.isStopping) return;
    const isHeld = this.holdLevel.target === 0;
    voice.stop(isHeld ? HOLD_FADE : voice instanceof SampleVoice ? SAMPLE_RELEASE : CROSSFADE);
  }

  private endNotes(): void {
    this.synth.silence();
    this.reverb.clear();
  }

  private finishPanic(): void {
    const { deferred } = this;
    this.deferred = [];
    this.panicLevel.value = this.panicLevel.target = 1;
    for (const command of deferred) this.execute(command);
    // Nothing sounds at this instant, so a page that joins a quiet or held show need not fade to those levels.
    this.volume.value = this.volume.target;
    if (this.holdLevel.target === 0) this.holdLevel.value = 0;
  }
}
