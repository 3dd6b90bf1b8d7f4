import type { Playback } from '../../audio/commands.ts';
import type { Seconds } from '../../base/units.ts';
import { LATE_TOLERANCE } from '../routes/note.ts';
import { FileRoute } from './file-route.ts';

/** Plays a file at each trigger. The mapping's instances take turns through its list of files. */
export class SampleRoute extends FileRoute {
  /** The id of the samples that may still ring, or 0 if there are none. */
  private id = 0;
  private sceneLevel = 1;
  /** A sample that waits for its division of the beat. A second trigger meanwhile can only make it louder. */
  private readonly waiting = { until: Infinity, level: 0 };

  override play(): void {
    this.followScene();
    super.play();
    if (this.waiting.until - this.context.time <= this.context.step / 2) this.playWaiting();
  }

  override release(): void {
    super.release();
    this.waiting.until = Infinity;
    this.waiting.level = 0;
    if (this.id > 0) this.shared.audio.send({ type: 'stop', id: this.id });
    this.id = 0;
  }

  protected override fire(): boolean {
    const { config, signal, isEvent } = this;
    // As with the velocity of a note, a threshold alone says when it plays, and not how loudly.
    const valueIsLevel = !signal.isName && (config.out || (isEvent && !config.lookup));
    const level = valueIsLevel ? signal.value : 1;
    if (Number.isNaN(level)) return false;
    const wait = this.timeToBeat();
    this.waiting.level = Math.max(this.waiting.level, level);
    this.waiting.until = this.context.time + wait;
    if (wait <= this.context.step / 2) this.playWaiting();
    return true;
  }

  /** It is 0 without `quantize` or a beat, and if the wait would be longer than `maxWaitMs`. */
  private timeToBeat(): Seconds {
    const { quantize = Number.NaN, maxWaitMs } = this.config.to;
    const { position, tempo, isSure } = this.context.beat;
    const beat = quantize * Math.ceil((position - (LATE_TOLERANCE * tempo) / 60) / quantize);
    const wait = Math.max(0, ((beat - position) * 60) / tempo) || 0;
    return maxWaitMs === undefined || (isSure && wait <= maxWaitMs / 1000) ? wait : 0;
  }

  private playWaiting(): void {
    const playback = this.playbackAt(this.waiting.level);
    this.waiting.until = Infinity;
    this.waiting.level = 0;
    if (playback.gain > 0) this.sound(playback);
  }

  private sound(playback: Playback): void {
    const { shared, files, output } = this;
    this.id ||= shared.audio.newId();
    const file = files[shared.turns++ % files.length];
    shared.audio.send({ type: 'sample', id: this.id, output, file, level: this.scope.sceneGain.value, ...playback });
  }

  private followScene(): void {
    const { value: level } = this.scope.sceneGain;
    if (level !== this.sceneLevel && this.id > 0) this.shared.audio.send({ type: 'fade', id: this.id, level });
    this.sceneLevel = level;
  }
}
