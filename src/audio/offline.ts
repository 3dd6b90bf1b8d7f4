import type { Seconds } from '../base/units.ts';
import { type AudioCommand, BLOCK, SAMPLE_RATE } from './commands.ts';
import { Mixer } from './mixer.ts';

/** Runs a mixer by the times of its commands and not by an audio device. Each command acts at its exact frame. */
export class OfflineMixer {
  readonly mixer: Mixer;
  frames = 0;
  private readonly left = new Float32Array(BLOCK);
  private readonly right = new Float32Array(BLOCK);

  /**
   * @param write Receives the sound in order. The arrays are valid only during the call.
   * @param requestPreset Should load the preset into `mixer` before it returns.
   */
  constructor(
    private readonly write: (left: Float32Array, right: Float32Array, frames: number) => void,
    requestPreset: (key: string) => void,
  ) {
    this.mixer = new Mixer(requestPreset);
    this.mixer.apply({ type: 'clock', time: 0, speed: 1 });
  }

  apply(command: AudioCommand, time: Seconds): void {
    this.renderTo(time);
    this.mixer.apply(command);
  }

  renderTo(time: Seconds): void {
    const end = Math.round(time * SAMPLE_RATE);
    while (this.frames < end) {
      // Blocks end where a worklet's would, so that both give the same samples.
      const frames = Math.min(end - this.frames, BLOCK - (this.frames % BLOCK));
      this.mixer.render(this.left, this.right, frames);
      this.write(this.left, this.right, frames);
      this.frames += frames;
    }
  }
}
