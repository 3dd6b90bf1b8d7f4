import type { Sound } from '../assets.ts';
import type { Glide } from '../bus.ts';
import { SAMPLE_RATE, type SampleCommand } from '../commands.ts';
import { Playhead } from './resample.ts';
import { Voice } from './voice.ts';

const REVERB_SEND = 0.12;

/** Plays a file once, from its start. */
export class SampleVoice extends Voice {
  private readonly playhead: Playhead;

  constructor(command: SampleCommand, sound: Sound, volume: Glide) {
    super(command.id, command, volume, REVERB_SEND);
    this.fade.target = this.fade.value = command.level;
    this.playhead = new Playhead(sound, 0, false);
  }

  override get hasEnded(): boolean {
    return super.hasEnded || this.playhead.hasEnded;
  }

  protected read(left: Float32Array, right: Float32Array, frames: number, isAudible: boolean): boolean {
    const step = (this.ratio * this.playhead.sound.sampleRate) / SAMPLE_RATE;
    if (isAudible) this.playhead.read(left, right, frames, step);
    else this.playhead.skip(frames * step);
    return isAudible;
  }
}
