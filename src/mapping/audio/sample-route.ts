import type { Playback } from '../../audio/commands.ts';
import { FileRoute } from './file-route.ts';

/** Plays a file at each trigger. The mapping's instances take turns through its list of files. */
export class SampleRoute extends FileRoute {
  /** The id of the samples that may still ring, or 0 if there are none. */
  private id = 0;
  private sceneLevel = 1;

  override play(): void {
    this.followScene();
    super.play();
  }

  override release(): void {
    if (this.id > 0) this.shared.audio.send({ type: 'stop', id: this.id });
    this.id = 0;
  }

  protected override fire(): boolean {
    const { config, signal, isEvent } = this;
    // As with the velocity of a note, a threshold alone says when it plays, and not how loudly.
    const valueIsLevel = !signal.isName && (config.out || (isEvent && !config.lookup));
    const level = valueIsLevel ? signal.value : 1;
    if (Number.isNaN(level)) return false;
    this.sound(this.playbackAt(level));
    return true;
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
