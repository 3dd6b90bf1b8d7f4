import { join, resolve } from 'node:path';
import { fileTimestamp } from '../base/format.ts';
import { type Log, UserError } from '../base/problem.ts';
import type { Seconds } from '../base/units.ts';
import { isInside } from '../config/allowed-paths.ts';
import { type ConfigDiff, diffConfigs } from '../config/diff.ts';
import type { LiveConfig, SwitchOptions } from '../config/live.ts';
import type { Config } from '../config/schema.ts';
import { type ValidatedConfig, validateFiles } from '../config/validate.ts';
import { changeMarkers } from '../ingest/files/markers.ts';
import { Recorder } from '../ingest/files/recorder.ts';
import { Replay } from '../ingest/sources/playback/replay.ts';
import { sourceSchema } from '../ingest/sources/schema.ts';
import type { Command } from '../protocol/index.ts';
import { LiveAudio } from './audio/live-audio.ts';
import { Audition } from './audition.ts';
import { runCastCommand } from './cast/commands.ts';
import { PerformState } from './perform-state.ts';
import { Show } from './show.ts';
import { Soundcheck } from './soundcheck.ts';
import { StyleTrainer } from './styles/trainer.ts';

/** A shorter loop would spend most of its time restarting. */
const MIN_LOOP: Seconds = 0.5;

/** A show with everything that an operator can do to it. */
export class ShowController {
  readonly show: Show;
  readonly soundcheck: Soundcheck;
  readonly audition: Audition;
  readonly styles: StyleTrainer;
  readonly perform: PerformState;
  readonly audio: LiveAudio;
  /** Called when another config has taken effect. */
  readonly onConfig = new Set<(config: Config, diff: ConfigDiff) => void>();
  /** Awaited when another show has been opened. Crash recovery restores that show's ranges and edits here. */
  afterSwitch: () => Promise<void> = async () => {};
  /** How the show has come back from a crash, if it has. */
  resumed: string | undefined;
  /** A recording that plays in place of the show's sources. */
  private dropped: Config['sources'] | undefined;
  private recording: Promise<unknown> = Promise.resolve();

  /** @param applyFlags Applies the command line's flags, which outlast every reload. */
  private constructor(
    readonly live: LiveConfig,
    private readonly applyFlags: (config: Config) => Config,
    readonly log: Log,
  ) {
    this.show = new Show(applyFlags(live.loaded.config), log);
    this.soundcheck = new Soundcheck(this.show);
    this.perform = new PerformState(this.show);
    this.audition = new Audition(this.show, () => this.configure(live.loaded.config));
    this.styles = new StyleTrainer(this.show.engine, log);
    this.audio = new LiveAudio(this.show, live.folder, log);
    live.checkFiles = async (loaded) => {
      if (diffConfigs(live.loaded.config, loaded.config).sections.has('sources')) await this.check(loaded);
    };
    live.apply = (loaded, isAnotherShow) => {
      this.audition.stop();
      if (isAnotherShow) this.beginShow(loaded.config);
      else this.configure(loaded.config);
      void this.styles.follow(loaded);
      void this.audio.follow(loaded);
    };
  }

  static async open(live: LiveConfig, applyFlags: (config: Config) => Config, log: Log): Promise<ShowController> {
    const controller = new ShowController(live, applyFlags, log);
    await controller.check(live.loaded, true);
    await controller.styles.follow(live.loaded);
    void controller.audio.follow(live.loaded);
    return controller;
  }

  get hasDropped(): boolean {
    return this.dropped !== undefined;
  }

  /** The config in effect, beginning in the present scene, and without an instrument that is only being tried. */
  get configToExport(): Config {
    return { ...this.applyFlags(this.live.loaded.config), scene: this.show.engine.mapper.scene };
  }

  /** The path of the recording that plays, if just one does. */
  get playingTake(): string | undefined {
    const files = Object.values(this.show.config.sources).flatMap((each) => (each.type === 'replay' ? each.files : []));
    return files.length === 1 ? resolve(files[0]) : undefined;
  }

  /** Throws a `UserError` if it cannot be done. Whatever concerns notes has been done by the time it returns. */
  async run(command: Command): Promise<void> {
    const { mapper } = this.show.engine;
    switch (command.type) {
      case 'panic':
        this.stopTests();
        return mapper.panic();
      case 'zero':
        return this.show.engine.zero(command.name);
      case 'scene':
      case 'go':
      case 'back':
      case 'hold':
        return mapper.cueRouter.fromOperator(command);
      case 'follow':
        return mapper.cueRouter.follow(command.on);
      case 'dismiss':
      case 'admit':
      case 'closeCast':
      case 'flash':
      case 'countdown':
        return runCastCommand(this.show, command);
      case 'mute':
      case 'solo':
      case 'freeze':
        return mapper.setSwitch(command.type, command.on, command.mapping);
      case 'record': {
        const done = this.recording.then(() => this.record(command.on));
        this.recording = done.catch(() => {});
        return done;
      }
      case 'pause':
        for (const replay of this.replays()) replay.pause(command.on);
        return command.on ? mapper.release() : undefined;
      case 'seek':
        return void (await Promise.all(this.replays().map((replay) => replay.seek(command.seconds))));
      case 'loop':
        return this.loop(command.from, command.to);
      case 'mark':
        return this.mark(command.name);
      case 'input':
        return this.show.input(command.name, command.value);
      case 'lock':
        this.audition.stop();
        this.perform.isLocked = command.on;
        // A locked show refuses the requests that would stop them.
        if (command.on) this.stopTests();
        return;
      case 'volume':
        this.audio.volume = command.value;
        return;
      case 'rewind':
        return this.audio.seek(command.seconds);
      case 'eject':
        this.dropped = undefined;
        return this.configure(this.live.loaded.config);
    }
  }

  /** Plays recordings in place of the show's sources, until they are ejected. */
  async drop(files: string[]): Promise<void> {
    const sources = { dropped: sourceSchema.parse({ type: 'replay', files, loop: true }) };
    await validateFiles(sources, this.live.loaded);
    // The show may have been locked while the recording was being uploaded or checked.
    this.perform.requireUnlocked();
    this.dropped = sources;
    this.configure(this.live.loaded.config);
  }

  /** Opens a show of the folder from its beginning, or with no file begins a new one. */
  async switchTo(file: string | undefined, options?: SwitchOptions): Promise<void> {
    await this.live.switchTo(file, options);
    await this.afterSwitch();
  }

  /** Nothing of the previous show may reach the next: no mute, scene, freeze or MIDI controller, and no old cue. */
  private beginShow(config: Config): void {
    const { show } = this;
    this.resumed = this.dropped = undefined;
    show.reconfigure({ ...show.config, mappings: [], scenes: {}, scene: undefined });
    for (const output of show.outputs.byName.values()) output.reset?.();
    this.configure(config);
    // An output that both shows define alike has not been reconfigured, and has just forgotten its programs.
    for (const [name, output] of show.outputs.byName) output.reconfigure?.(show.config.outputs[name]);
    show.engine.mapper.context.harmony.restart();
    show.engine.mapper.rebase();
    show.keepFramesRunning();
    void show.beginFirstScene();
  }

  /** Ends a sweep and an audition, either of which may be keeping the show's own mappings silent. */
  private stopTests(): void {
    this.soundcheck.stop();
    this.audition.stop();
  }

  private async loop(from: Seconds | undefined, to: Seconds | undefined): Promise<void> {
    const span = from === undefined && to === undefined ? undefined : ([from ?? 0, to ?? Number.MAX_VALUE] as const);
    if (span && span[1] - span[0] < MIN_LOOP)
      throw new UserError(`A loop lasts at least ${MIN_LOOP} s. Make "to" later than "from".`);
    await Promise.all(this.replays().map((replay) => replay.loopSpan(span)));
  }

  /** In the take that is being recorded, or else in the one that plays from the show's folder. */
  private mark(name: string | undefined): Promise<void> {
    const [{ recorder }, playing] = [this.show, this.playingTake];
    const add = (take: string, time: Seconds): Promise<void> =>
      changeMarkers(take, (all) => [
        ...all,
        { time: Number(time.toFixed(2)), name: name ?? `Marker ${all.length + 1}` },
      ]);
    if (recorder?.status().state === 'recording') return add(recorder.path, recorder.timeOf(this.show.now()));
    if (playing && isInside(this.live.folder, playing))
      return add(playing, this.replays()[0].status().playback?.position ?? 0);
    throw new UserError("A marker goes in a take. Start recording, or play a take from the show's folder.");
  }

  private check(loaded: ValidatedConfig, here = false): Promise<void> {
    return validateFiles(this.applyFlags(loaded.config).sources, loaded, here);
  }

  private configure(written: Config): void {
    const config = this.audition.addTo(this.applyFlags(written));
    const diff = this.show.reconfigure({ ...config, sources: this.dropped ?? config.sources });
    for (const listener of this.onConfig) listener(this.show.config, diff);
  }

  private replays(): Replay[] {
    const replays = [...this.show.sources.values()].filter((source) => source instanceof Replay);
    if (replays.length === 0)
      throw new UserError('No recording is playing. Start with --replay, or drop one on the dashboard.');
    return replays;
  }

  private async record(on: boolean): Promise<void> {
    const { show } = this;
    if (on === (show.recorder?.status().state === 'recording')) return;
    await show.recorder?.stop();
    if (on) show.recorder = await Recorder.open(join(this.live.folder, `take-${fileTimestamp()}.csv`), this.log);
  }
}
