import type { Log } from '../../base/problem.ts';
import type { Seconds } from '../../base/units.ts';
import type { ValidatedConfig } from '../../config/validate.ts';
import { MAX_STREAMS } from '../../mapping/audio/scene-audio.ts';
import type { OutputStatus } from '../../mapping/outputs/output.ts';
import type { AudioReport } from '../../protocol/index.ts';
import type { Show } from '../show.ts';
import { AudioFeed } from './feed.ts';
import { AudioLibrary } from './library.ts';
import { AudioPages } from './pages.ts';

const NO_PAGE = 'No page is playing the sound. Open the dashboard, and press Turn sound on.';
const PROBLEM_WITHOUT_DETAILS = "An audio file cannot be played. Tutti's terminal says which.";
const SILENCED = 'Panic has silenced the backing track. To hear it again, press Hold and then Release.';
const CROWDED = `Only ${MAX_STREAMS} loops and clouds of grains can sound at once, so some are left out. Let fewer dancers play them.`;
const CROWDED_FOR: Seconds = 5;

/** The sound of a running show: its files, the page that plays it, and the operator's master volume. */
export class LiveAudio {
  readonly library: AudioLibrary;
  readonly pages = new AudioPages((isNewPlayer) => this.followPlayer(isNewPlayer));
  /** Called when another page, or none, has begun to play. */
  onPlayerChange: () => void = () => {};
  private feed: AudioFeed | undefined;
  private masterVolume = 1;
  private isUpdateQueued = false;

  constructor(
    private readonly show: Show,
    folder: string,
    private readonly log: Log,
  ) {
    const { audio, cues } = show.engine.mapper;
    this.library = new AudioLibrary(folder, () => cues.scene, log);
    this.library.onChange = () => this.queueUpdate();
    audio.durations = this.library.durations;
    audio.onCommand = (command) => this.feed?.send(command);
    show.outputs.onAudioMidi = (output, bytes) => this.feed?.sendMidi(output, bytes);
  }

  get volume(): number {
    return this.masterVolume;
  }

  set volume(value: number) {
    this.masterVolume = value;
    this.feed?.send({ type: 'volume', value });
  }

  /** How many whole seconds of the present scene's track have played, if it has one. */
  get trackSeconds(): Seconds | undefined {
    const position = this.trackReport()?.position;
    return position && Math.ceil(position);
  }

  /** Called when a config has taken effect. */
  follow(loaded: ValidatedConfig): Promise<void> {
    this.updateFeed();
    this.show.keepFramesRunning();
    return this.library.follow(loaded);
  }

  /** Plays the present scene's track and loops from a time. */
  seek(position: Seconds): void {
    this.show.engine.mapper.audio.position = position;
    this.show.keepFramesRunning();
  }

  close(): Promise<void> {
    this.feed?.close();
    return this.library.close();
  }

  /** The state of every `audio` output. */
  outputStatus(): Omit<OutputStatus, 'sent'> {
    const offer = this.pages.isPlaying ? this.pages.current?.offer : undefined;
    if (!offer) return { state: 'waiting', target: 'a dashboard page', problem: NO_PAGE };
    return { state: 'open', target: offer.device ? `${offer.name}, ${offer.device}` : offer.name };
  }

  report(isTrusted: boolean): AudioReport {
    const { library, pages, show } = this;
    const { audio } = show.engine.mapper;
    const { offer, heartbeat } = (pages.isPlaying && pages.current) || {};
    const problems = [...library.problems, ...(heartbeat?.problem ? [heartbeat.problem] : [])];
    const isCrowded = (show.time ?? 0) - audio.crowdedAt < CROWDED_FOR;
    return {
      needed: Object.values(show.config.outputs).some(({ type }) => type === 'audio'),
      playing: offer !== undefined,
      loading: library.isLoading || (offer !== undefined && heartbeat?.isLoading !== false),
      page: offer?.name ?? null,
      device: offer?.device || null,
      volume: this.masterVolume,
      problems: isTrusted || problems.length === 0 ? problems : [PROBLEM_WITHOUT_DETAILS],
      notices: [...(audio.isTrackSilenced ? [SILENCED] : []), ...(isCrowded ? [CROWDED] : [])],
      track: this.trackReport(),
    };
  }

  private trackReport(): AudioReport['track'] {
    const { trackFile: file, position } = this.show.engine.mapper.audio;
    if (file === undefined) return null;
    const duration = this.library.durations.get(file) ?? null;
    return { file, position: Math.floor(10 * Math.min(position, duration ?? Infinity)) / 10, duration };
  }

  private followPlayer(isNewPlayer: boolean): void {
    if (!isNewPlayer) {
      this.updateFeed();
      return;
    }
    const { player, current } = this.pages;
    this.feed?.close();
    this.feed =
      player && current && new AudioFeed(player, this.show, this.library, this.masterVolume, current.offer.monitor);
    this.log.info(current ? `The sound plays in ${current.offer.name}.` : 'No page is playing the sound.');
    this.onPlayerChange();
  }

  /** Hundreds of samples become ready within a second, and each update lists them all. */
  private queueUpdate(): void {
    if (this.isUpdateQueued || !this.feed) return;
    this.isUpdateQueued = true;
    setTimeout(() => {
      this.isUpdateQueued = false;
      this.updateFeed();
    }, 50).unref();
  }

  private updateFeed(): void {
    this.feed?.update(this.pages.current?.offer.monitor ?? {});
  }
}
