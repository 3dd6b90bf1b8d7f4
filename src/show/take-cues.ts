import type { Log } from '../base/problem.ts';
import { INSTANT, type Seconds } from '../base/units.ts';
import { type Cue, cueSample, readCue } from '../ingest/cue-rows.ts';
import type { Recorder } from '../ingest/files/recorder.ts';
import type { Sample } from '../ingest/sample.ts';
import { Replay } from '../ingest/sources/playback/replay.ts';
import type { Source } from '../ingest/sources/source.ts';
import { unknownSceneWarning } from '../mapping/scenes/cue-router.ts';
import type { ControlHost, ControlRouter } from './control-router.ts';

/** A take repeats its scene and its hold this often, so that playback can start anywhere in it. */
const REPEAT_INTERVAL: Seconds = 0.5;

/** Records a live show's scene changes and holds in its take, and plays those of a replayed take. */
export class TakeCues {
  private lastRecorder: Recorder | undefined;
  private repeatedAt: Seconds = -Infinity;
  private readonly writtenAt = { scene: -Infinity, hold: -Infinity, track: -Infinity };
  private replays: Source[] = [];
  /** After a seek or a loop, a take's hold ends at this time unless the take repeats it. */
  private holdExpiresAt: Seconds = Infinity;

  constructor(
    private readonly show: ControlHost & { readonly controls: ControlRouter },
    log: Log,
  ) {
    const { cues, cueRouter } = show.engine.mapper;
    cues.now = () => performance.now() / 1000;
    cues.onChange.add((change) => {
      if (change === 'hold') this.record({ isHeld: cues.isHeld }, this.nextFrameTime(), false);
      else if (cues.scene !== undefined) this.record({ scene: cues.scene }, this.nextFrameTime(), false);
    });
    cueRouter.isLiveInput = (path) => show.controls.isLive(path);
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
    // An export begins on the first chord too. A recording that only accompanies other sources leaves the chord alone.
    if (isReplayed && sample.cut && source.beginsWith(sample) && this.show.sources.size === 1)
      this.show.engine.mapper.context.harmony.restart();
    const row = readCue(sample);
    if (row && isReplayed) {
      if ('isHeld' in row) this.holdExpiresAt = Infinity;
      this.show.engine.push(sample);
    }
    // A take states its scene before its first sample, so that its replay plays nothing in another scene.
    if (this.show.recorder !== this.lastRecorder) this.repeat(sample.time);
    return row !== undefined;
  }

  /** Called between frames. */
  refresh(now: Seconds): void {
    if (now > this.holdExpiresAt) {
      this.holdExpiresAt = Infinity;
      this.show.engine.mapper.cues.hold(false, 'take');
    }
    if (now - this.repeatedAt >= REPEAT_INTERVAL || this.show.recorder !== this.lastRecorder) this.repeat(now);
  }

  /** Each take begins by being followed, and its hold ends with it. */
  sourcesChanged(): void {
    const before = this.replays;
    this.replays = [...this.show.sources.values()].filter((source) => source instanceof Replay);
    if (this.replays.length === before.length && this.replays.every((replay) => before.includes(replay))) return;
    this.show.engine.mapper.cueRouter.forgetTake();
  }

  /** A show with one scene or none writes no rows until it is held, so that its takes stay plain tables of samples. */
  private repeat(time: Seconds): void {
    const { scene, scenes, isHeld } = this.show.engine.mapper.cues;
    this.repeatedAt = time;
    this.lastRecorder = this.show.recorder;
    if (scenes.length > 1 || isHeld) this.record({ isHeld }, time, true);
    if (scenes.length > 1 && scene !== undefined) this.record({ scene }, time, true);
    const trackTime = this.show.engine.mapper.audio.trackTimeAt(this.show.engine.clock.elapsedAt(time));
    if (trackTime >= 0) this.record({ trackTime }, time, true);
  }

  /** A cue takes effect in the next frame, and so it does when the take is replayed. */
  private nextFrameTime(): Seconds {
    const { due } = this.show.engine.clock;
    return Number.isFinite(due) ? due : this.show.now();
  }

  private record(cue: Cue, time: Seconds, isRepeat: boolean): void {
    const kind = 'scene' in cue ? 'scene' : 'isHeld' in cue ? 'hold' : 'track';
    // Times must increase, because a take keeps only one row with an id for each instant.
    this.writtenAt[kind] = Math.max(time, this.writtenAt[kind] + 3 * INSTANT);
    this.show.recorder?.push(cueSample(cue, this.writtenAt[kind], isRepeat));
  }
}
