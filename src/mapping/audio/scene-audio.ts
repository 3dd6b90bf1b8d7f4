import type { AudioCommand, Playback, StartCommand } from '../../audio/commands.ts';
import { orderedEntries } from '../../base/key-order.ts';
import type { Seconds } from '../../base/units.ts';
import type { BeatClock } from '../../features/modules/music/module.ts';
import type { Cues } from '../scenes/cues.ts';
import { sceneSettings } from '../scenes/forms.ts';
import type { MappingSet } from '../schema.ts';
import { AS_RECORDED, FileStream } from './file-stream.ts';
import type { TrackConfig } from './schema.ts';

/** The most loops and clouds of grains at once. Any more wait until one of these has fallen silent. */
export const MAX_STREAMS = 32;
/** A scene's files start this long after its first frame, so that the mixer hears of them in time to play their attack. */
const LEAD: Seconds = 0.005;
/** A take rounds its numbers, and replays its cues at the nearest frame. A track that is this near stays where it is. */
const TAKE_TOLERANCE: Seconds = 0.015;
/** The mappings that play in every scene are timed under this name, which no scene can have. */
const EVERY_SCENE = '';

/** A scene that can be heard, and the time by which its loops and its track are played. */
interface Timing {
  scene: string;
  /** The time at which its files began. NaN until the next frame. */
  since: Seconds;
  /** How far its files had got when it was last stopped. */
  elapsed: Seconds;
  track?: FileStream;
}

/**
 * The files that a show plays. It times each scene from its beginning, plays the scenes' tracks, and is the beat clock
 * of the present one. It has no I/O: everything goes to `onCommand`.
 */
export class SceneAudio implements BeatClock {
  /** The command is valid only during the call. */
  onCommand: ((command: AudioCommand) => void) | undefined;
  /** The length of each file that has been decoded. A track that is not listed here is taken to have no end. */
  durations: ReadonlyMap<string, Seconds> = new Map();
  /** Counts the panics, so that a loop can tell that it was silenced by one. */
  panics = 0;
  /** The time at which a loop last had to wait because of `MAX_STREAMS`. */
  crowdedAt: Seconds = -Infinity;
  private tracks = new Map<string, TrackConfig>();
  private timings: Timing[] = [{ scene: EVERY_SCENE, since: Number.NaN, elapsed: 0 }];
  private current: Timing | undefined;
  private readonly streams = new Set<FileStream>();
  private readonly trackPlayback = { ...AS_RECORDED };
  private time: Seconds = Number.NaN;
  private lastId = 0;
  private isHeld = false;
  private isTrackMuted = false;

  constructor(private readonly cues: Cues) {}

  /** Whether frames must go on for it, even while every sensor is silent. */
  get needsFrames(): boolean {
    if (this.isHeld) return false;
    // After a cue or a hold, a loop on a fader that has not moved needs a frame to start in.
    const isStarting = !Number.isNaN(this.time) && Number.isNaN((this.current ?? this.timings[0]).since);
    return isStarting || this.streams.size > 0 || this.trackAt(this.time) !== undefined;
  }

  /** Whether a panic has silenced a track that would otherwise be heard. */
  get isTrackSilenced(): boolean {
    return this.isTrackMuted && this.trackAt(this.time) !== undefined;
  }

  /** The file of the present scene's track, if it has one. */
  get trackFile(): string | undefined {
    return this.tracks.get(this.current?.scene ?? EVERY_SCENE)?.file;
  }

  /** How long the present scene's files have played. Setting it moves them there, and ends the silence of a panic. */
  get position(): Seconds {
    const { current = this.timings[0] } = this;
    return Math.max(0, this.time - current.since) || current.elapsed;
  }

  set position(elapsed: Seconds) {
    Object.assign(this.current ?? this.timings[0], { since: Number.NaN, elapsed });
    this.isTrackMuted = false;
  }

  /** @param defaultOutput For tracks that name no output. */
  load({ scenes }: MappingSet, defaultOutput = ''): void {
    const before = this.tracks;
    this.tracks = new Map();
    for (const [scene, written] of orderedEntries(scenes)) {
      const { track } = sceneSettings(written);
      if (track) this.tracks.set(scene, { ...track, output: track.output ?? defaultOutput });
    }
    this.followCues();
    const scene = this.current?.scene ?? EVERY_SCENE;
    // A track that is added to a scene may be shorter than the time for which that scene has played.
    if (this.tracks.has(scene) && this.tracks.get(scene)?.file !== before.get(scene)?.file) this.position = 0;
  }

  /** Called when the scene or the hold has changed, before any mapping starts or stops because of it. */
  followCues(): void {
    const { scene, isHeld } = this.cues;
    if (scene !== this.current?.scene) {
      this.isTrackMuted = false;
      this.current = this.timings.find((timing) => timing.scene === scene);
      if (scene !== undefined && !this.current) {
        this.current = { scene, since: Number.NaN, elapsed: 0 };
        this.timings.push(this.current);
      }
    }
    if (isHeld !== this.isHeld) {
      this.isHeld = isHeld;
      this.isTrackMuted = false;
      this.send({ type: 'hold', on: isHeld });
      if (isHeld) for (const timing of this.timings) this.pause(timing);
    }
    this.dropSilentScenes();
  }

  /** Called once a frame, before the mappings. */
  update(time: Seconds): void {
    const lead = Number.isNaN(this.time) ? 0 : LEAD;
    this.time = time;
    if (this.isHeld) return;
    this.dropSilentScenes();
    for (const timing of this.timings) {
      if (Number.isNaN(timing.since)) timing.since = time + lead - timing.elapsed;
      this.playTrack(timing);
    }
  }

  /** Silences everything at once. A hold ends every note in the same way, but lets the sound fade. */
  panic(): void {
    if (this.isHeld) return;
    this.panics++;
    this.isTrackMuted = true;
    for (const timing of this.timings) this.stopTrack(timing);
    this.send({ type: 'silence' });
  }

  /** How far the present scene's track has played at a time. NaN unless one is playing. */
  trackTimeAt(time: Seconds): Seconds {
    return this.current && this.trackAt(time) ? time - this.current.since : Number.NaN;
  }

  /** Puts the scene's track where it was when a take was recorded, so that the dancers are in time with it. */
  followTake(time: Seconds, trackTime: Seconds): void {
    const { current } = this;
    if (!current || this.isHeld || !this.tracks.has(current.scene) || !Number.isFinite(trackTime)) return;
    if (!(Math.abs(time - current.since - trackTime) < TAKE_TOLERANCE)) current.since = time - trackTime;
  }

  /** The time at which a scene's loops began. */
  startOf(scene = EVERY_SCENE): Seconds {
    for (const timing of this.timings) if (timing.scene === scene) return timing.since;
    return Number.NaN;
  }

  newId(): number {
    return ++this.lastId;
  }

  readonly send = (command: AudioCommand): void => this.onCommand?.(command);

  /** Whether another loop may start. */
  hasRoom(): boolean {
    if (this.streams.size >= MAX_STREAMS) this.crowdedAt = this.time;
    return this.streams.size < MAX_STREAMS;
  }

  start(what: Pick<StartCommand, 'kind' | 'output' | 'file' | 'since'>, playback: Playback): FileStream {
    const stream = new FileStream({ type: 'start', id: this.newId(), ...what, ...playback }, this.send);
    this.streams.add(stream);
    return stream;
  }

  stop(stream: FileStream | undefined): void {
    if (stream && this.streams.delete(stream)) this.send({ type: 'stop', id: stream.start.id });
  }

  /** The commands that bring a new mixer up to date. */
  state(): AudioCommand[] {
    return [{ type: 'hold', on: this.isHeld }, ...[...this.streams].map(({ start }) => start)];
  }

  tempoAt(time: Seconds): number {
    return Number.isNaN(this.positionAt(time)) ? Number.NaN : (this.trackAt(time)?.bpm ?? Number.NaN);
  }

  /** In beats. NaN unless the present scene has a track with a `bpm`, which is between its first beat and its end. */
  positionAt(time: Seconds): number {
    const track = this.trackAt(time);
    if (!track?.bpm || !this.current) return Number.NaN;
    const beats = ((time - this.current.since - (track.offsetMs ?? 0) / 1000) * track.bpm) / 60;
    return beats > -1e-9 ? Math.max(0, beats) : Number.NaN;
  }

  /** A scene's track, unless it has ended. */
  private trackAt(time: Seconds, timing = this.current): TrackConfig | undefined {
    const track = timing && this.tracks.get(timing.scene);
    return track && !(time - timing.since > (this.durations.get(track.file) ?? Infinity)) ? track : undefined;
  }

  private playTrack(timing: Timing): void {
    const { since, scene } = timing;
    const track = this.isTrackMuted ? undefined : this.trackAt(this.time, timing);
    const playing = timing.track?.start;
    if (playing && (playing.since !== since || playing.file !== track?.file || playing.output !== track.output))
      this.stopTrack(timing);
    if (!track) return;
    this.trackPlayback.gain = (track.gain ?? 1) * this.cues.fades.gainOf(scene).value;
    timing.track ??= this.start(
      { kind: 'track', output: track.output ?? '', file: track.file, since },
      this.trackPlayback,
    );
    timing.track.set(this.trackPlayback);
  }

  private stopTrack(timing: Timing): void {
    this.stop(timing.track);
    timing.track = undefined;
  }

  private pause(timing: Timing): void {
    this.stopTrack(timing);
    timing.elapsed = Math.max(0, this.time - timing.since) || timing.elapsed;
    timing.since = Number.NaN;
  }

  /** A scene that has faded out starts from its beginning the next time. */
  private dropSilentScenes(): void {
    for (let i = this.timings.length - 1; i > 0; i--) {
      const timing = this.timings[i];
      const gain = this.cues.fades.gainOf(timing.scene);
      // A scene that has been removed from the config has the gain of every scene, which counts as current.
      if (timing === this.current || (gain.value > 0 && !gain.isCurrent)) continue;
      this.stopTrack(timing);
      this.timings.splice(i, 1);
    }
  }
}
