import type { Seconds } from '../../base/units.ts';
import type { Sound } from '../assets.ts';
import { type Glide, Ramp } from '../bus.ts';
import { BLOCK, type StartCommand, soundKey } from '../commands.ts';
import type { Timeline } from '../timeline.ts';
import { Playhead } from './resample.ts';
import { Voice } from './voice.ts';

/** A voice fades in and out in the same time, so one that replaces another after an edit does so without a dip. */
export const CROSSFADE: Seconds = 0.03;
/** At the start of its file, a voice fades in quickly enough to keep the attack. */
const ATTACK: Seconds = 0.002;
/** A voice that is further than this from its place goes there with a crossfade. */
const TOLERANCE: Seconds = 0.001;

const leavingLeft = new Float32Array(BLOCK);
const leavingRight = new Float32Array(BLOCK);

/**
 * A loop or a backing track. Its place in the file follows from the show time, so voices that began together stay
 * together, also if one was muted or its file was loaded late. They are played dry, as they are mixed already.
 */
export class LockedVoice extends Voice {
  private readonly key: string;
  private readonly command: StartCommand;
  private playhead: Playhead | undefined;
  /** The playhead that fades out during a crossfade. */
  private leaving: Playhead | undefined;
  private readonly crossfade = new Ramp(1);
  private hasPitchMoved = false;

  constructor(
    command: StartCommand,
    private readonly sounds: ReadonlyMap<string, Sound>,
    private readonly timeline: Timeline,
    volume: Glide,
  ) {
    super(command.id, command, volume, 0);
    this.command = { ...command };
    this.key = soundKey(command.file, command.kind === 'loop');
  }

  protected read(left: Float32Array, right: Float32Array, frames: number, isAudible: boolean): boolean {
    this.hasPitchMoved ||= this.pitch.value !== this.command.pitch;
    if (this.crossfade.value === 1) this.findPlace();
    this.crossfade.advance(frames);
    const { playhead, leaving } = this;
    const { from, value: to } = this.crossfade;
    if (to === 1) this.leaving = undefined;
    const isSounding = isAudible && (leaving !== undefined || playhead?.hasEnded === false);
    this.play(playhead, left, right, frames, isSounding);
    if (from === 1) return isSounding;
    this.play(leaving, leavingLeft, leavingRight, frames, isSounding);
    for (let i = 0; i < frames; i++) {
      const share = from + ((to - from) * (i + 1)) / frames;
      left[i] = share * left[i] + (1 - share) * leavingLeft[i];
      right[i] = share * right[i] + (1 - share) * leavingRight[i];
    }
    return isSounding;
  }

  private play(
    playhead: Playhead | undefined,
    left: Float32Array,
    right: Float32Array,
    frames: number,
    isSounding: boolean,
  ): void {
    const step = this.timeline.step * this.ratio * (playhead?.sound.sampleRate ?? 0);
    if (playhead && isSounding) playhead.read(left, right, frames, step);
    else {
      playhead?.skip(frames * step);
      left.fill(0);
      right.fill(0);
    }
  }

  /** Starts a crossfade if the file has come, changed or gone, or if the voice is not where the show time puts it. */
  private findPlace(): void {
    const { playhead, command } = this;
    const elapsed = this.timeline.now - command.since;
    const sound = elapsed >= -TOLERANCE ? this.sounds.get(this.key) : undefined;
    if (!sound) {
      if (playhead) this.fadeTo(undefined, CROSSFADE);
      return;
    }
    const wraps = command.kind === 'loop';
    const distance = elapsed * this.ratio * sound.sampleRate;
    const place = wraps ? distance % sound.frames : distance;
    if (playhead?.sound === sound) {
      // A pitch that moves changes the speed, so such a loop runs freely until its pitch is back at 0.
      if (this.hasPitchMoved && this.pitch.value !== 0) return;
      const error = Math.abs(place - playhead.position);
      if ((wraps ? Math.min(error, sound.frames - error) : error) < TOLERANCE * sound.sampleRate) return;
    }
    this.fadeTo(new Playhead(sound, place, wraps), !playhead && elapsed < CROSSFADE ? ATTACK : CROSSFADE);
  }

  private fadeTo(playhead: Playhead | undefined, duration: Seconds): void {
    this.leaving = this.playhead;
    this.playhead = playhead;
    this.crossfade.value = 0;
    this.crossfade.moveTo(1, duration);
  }
}
