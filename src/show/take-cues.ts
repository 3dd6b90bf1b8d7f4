import type { Log } from '../base/problem.ts';
import { INSTANT, type Seconds } from '../base/units.ts';
import { type Cue, cueSample, readCue } from '../ingest/cue-rows.ts';
import type { Recorder } from '../ingest/files/recorder.ts';
import { isInput, readInput } from '../ingest/input.ts';
import type { Sample } from '../ingest/sample.ts';
import { Replay } from '../ingest/sources/playback/replay.ts';
import type { Source } from '../ingest/sources/source.ts';
import { unknownSceneWarning } from '../mapping/scenes/cue-router.ts';
import type { ControlHost } from './control-router.ts';

/** A take repeats its scene, and its hold while that lasts, so that playback can start anywhere in it. */
const REPEAT_INTERVAL: Seconds = 0.5;

/** Records a live show's scene changes and holds in its take, and plays those of a replayed take. */
export class TakeCues {
  private lastRecorder: Recorder | undefined;
  private repeatedAt: Seconds = -Infinity;
  private writtenAt: Seconds = -Infinity;
  private replays: Source[] = [];
  private readonly replayedInputs = new Set<string>();
  /** After a seek or a loop, a take's hold ends at this time unless the take repeats it. */
  private holdExpiresAt: Seconds = Infinity;

  constructor(
    private readonly show: ControlHost,
    log: Log,
  ) {
    const { cues, cueRouter } = show.engine.mapper;
    cues.now = () => performance.now() / 1000;
    cues.onChange.add((change) => {
      if (change === 'hold') this.record({ isHeld: cues.isHeld }, false);
      else if (cues.scene !== undefined) this.record({ scene: cues.scene }, false);
    });
    cueRouter.isLiveInput = (path) => path.startsWith('/input/') && !this.replayedInputs.has(path);
    cueRouter.onUnknownScene = (name) => log.warn(unknownSceneWarning(name));
    this.sourcesChanged();
  }

  /** Whether the cues of the take that plays are followed. Null if no take with cues is playing. */
  get isFollowing(): boolean | null {
    const { hasTake, isOverridden } = this.show.engine.mapper.cueRouter;
    return hasTake ? !isOverridden : null;
  }

  /** Handles a source's sample if it is a cue, and returns whether it was. Only a replay may give cues. */
  handle(sample: Sample, source: Source): boolean {
    const isReplayed = source instanceof Replay;
    if (isReplayed && sample.cut)
      this.holdExpiresAt = Math.min(this.holdExpiresAt, sample.time + 1.2 * REPEAT_INTERVAL);
    if (!isInput(sample)) return false;
    const row = readCue(sample);
    if (row && isReplayed) {
      if ('isHeld' in row) this.holdExpiresAt = Infinity;
      this.show.engine.push(sample);
    } else if (isReplayed) this.replayedInputs.add(readInput(sample).path);
    else this.replayedInputs.delete(readInput(sample).path);
    return row !== undefined;
  }

  /** Called between frames. */
  refresh(now: Seconds): void {
    const { recorder, engine } = this.show;
    const { cues } = engine.mapper;
    if (now > this.holdExpiresAt) {
      this.holdExpiresAt = Infinity;
      cues.hold(false, 'take');
    }
    if (now - this.repeatedAt < REPEAT_INTERVAL && recorder === this.lastRecorder) return;
    this.repeatedAt = now;
    this.lastRecorder = recorder;
    if (cues.scene !== undefined) this.record({ scene: cues.scene }, true);
    if (cues.isHeld) this.record({ isHeld: true }, true);
  }

  /** Each take begins by being followed, and its hold ends with it. */
  sourcesChanged(): void {
    const before = this.replays;
    this.replays = [...this.show.sources.values()].filter((source) => source instanceof Replay);
    if (this.replays.length === before.length && this.replays.every((replay) => before.includes(replay))) return;
    this.replayedInputs.clear();
    this.show.engine.mapper.cueRouter.forgetTake();
  }

  private record(cue: Cue, isRepeat: boolean): void {
    const { recorder, engine } = this.show;
    if (!recorder) return;
    // A cue takes effect in the next frame, and so it does when the take is replayed.
    const time = Number.isFinite(engine.clock.due) ? engine.clock.due : this.show.now();
    // Times must increase, because a take keeps only one row with an id for each instant.
    this.writtenAt = Math.max(time, isRepeat ? this.writtenAt : this.writtenAt + 3 * INSTANT);
    recorder.push(cueSample(cue, this.writtenAt, isRepeat));
  }
}
