import { suggest, UserError } from '../../base/problem.ts';
import type { Seconds } from '../../base/units.ts';
import { SceneFades } from './fades.ts';
import type { CueSettings, SceneMessage } from './schema.ts';

/** Two presses of GO, or of a pedal that toggles the hold, count as one within this time. */
const DOUBLE_PRESS: Seconds = 0.5;

export type CueChange = 'scene' | 'hold';

/** What the cues need of the mapper. */
export interface CueHost {
  /** The time of the latest frame, or NaN before the first. */
  frameTime(): Seconds;
  /** Starts and stops mappings to suit a change. */
  apply(change: CueChange): void;
  send(message: SceneMessage): void;
  markResumed(): void;
}

/** The show's scenes as a list of cues: which one plays, how the next one begins, and whether the show is held. */
export class Cues {
  scenes: string[] = [];
  scene: string | undefined;
  /** The config's `scene`, with which the show begins. */
  firstScene: string | undefined;
  /** The operator's hold and that of a replayed take are kept apart, so that a take never releases the operator's. */
  readonly holds = { operator: false, take: false };
  readonly fades = new SceneFades();
  /** Called after the scene or the hold has changed. */
  readonly onChange = new Set<(change: CueChange) => void>();
  /** The time by which double presses are judged. A live show uses real time, because its frames can stop. */
  now: () => Seconds = () => this.host.frameTime();
  private settings: ReadonlyMap<string, CueSettings> = new Map();
  private readonly pressedAt = { go: -Infinity, toggle: -Infinity };
  /** The scene whose messages were sent last. */
  private sentScene: string | undefined;
  private hasWaitingMessages = false;

  constructor(private readonly host: CueHost) {}

  get isHeld(): boolean {
    return this.holds.operator || this.holds.take;
  }

  /** The scene that GO would play. */
  get next(): string | undefined {
    return this.neighbour(1);
  }

  /** Whether the scene was reached during the hold, so that its messages are still to be sent. */
  get hasUnsentMessages(): boolean {
    return this.hasWaitingMessages && this.scene !== this.sentScene;
  }

  settingsOf(scene: string | undefined): CueSettings {
    return (scene !== undefined && this.settings.get(scene)) || {};
  }

  /** Takes an edited list. If that changes the scene, it does so with no fade and no messages. */
  load(settings: ReadonlyMap<string, CueSettings>, firstScene: string | undefined): void {
    const before = this.scene;
    this.settings = settings;
    this.scenes = [...settings.keys()];
    if (firstScene !== this.firstScene || before === undefined || !settings.has(before))
      this.scene = firstScene ?? this.scenes[0];
    this.firstScene = firstScene;
    const mayFade = [...settings.values()].some(({ fadeMs }) => fadeMs);
    this.fades.setScenes(this.scenes, mayFade);
    if (this.scene === before) return;
    this.sentScene = undefined;
    this.hasWaitingMessages = false;
    this.fades.fadeTo(this.scene, 0);
    this.announce('scene');
  }

  /** Sends the first scene's messages, once the outputs are open. A show that resumes has sent them already. */
  begin(): void {
    this.sendMessages();
  }

  /** Returns to where a show was before a crash, with no fade. Messages that were sent are not sent again. */
  resume(scene: string | undefined, isHeld: boolean, hasUnsentMessages = false): void {
    this.host.markResumed();
    if (scene !== undefined && this.settings.has(scene)) this.enter(scene, 0);
    this.sentScene = hasUnsentMessages ? undefined : this.scene;
    this.hold(isHeld);
    this.hasWaitingMessages = hasUnsentMessages;
  }

  /** @param hasFade False to cut to the scene, whatever its `fadeMs`. */
  play(scene: string, hasFade = true): void {
    if (!this.settings.has(scene))
      throw new UserError(`There is no scene "${scene}". ${suggest(scene, this.scenes) || 'Add it under "scenes".'}`);
    if (scene === this.scene) return;
    // Nothing can be heard of the last scene while the show is held.
    const fades = hasFade && !this.isHeld;
    this.pressedAt.go = -Infinity;
    this.enter(scene, fades ? (this.settingsOf(scene).fadeMs ?? 0) / 1000 : 0);
    this.sendMessages();
  }

  go(): void {
    const { next } = this;
    if (next === undefined || this.isDoublePress('go')) return;
    this.play(next);
    this.pressedAt.go = this.now();
  }

  back(): void {
    const previous = this.neighbour(-1);
    if (previous !== undefined) this.play(previous);
  }

  /** The operator's release also ends a take's hold. */
  hold(on: boolean, by: keyof Cues['holds'] = 'operator'): void {
    const wasHeld = this.isHeld;
    this.holds[by] = on;
    if (!on) this.holds.take = false;
    if (this.isHeld === wasHeld) return;
    this.fades.finish();
    this.host.apply('hold');
    this.announce('hold');
    if (this.hasWaitingMessages) this.sendMessages();
  }

  toggleHold(): void {
    if (this.isDoublePress('toggle')) return;
    this.pressedAt.toggle = this.now();
    this.hold(!this.isHeld);
  }

  private neighbour(step: 1 | -1): string | undefined {
    return this.scene === undefined ? undefined : this.scenes[this.scenes.indexOf(this.scene) + step];
  }

  private isDoublePress(button: keyof Cues['pressedAt']): boolean {
    return this.now() - this.pressedAt[button] < DOUBLE_PRESS;
  }

  private enter(scene: string, fade: Seconds): void {
    this.scene = scene;
    this.fades.fadeTo(scene, fade);
    this.host.apply('scene');
    this.announce('scene');
  }

  /** A held show sends nothing, so the operator can step through scenes. The last one's messages go at the release. */
  private sendMessages(): void {
    this.hasWaitingMessages = this.isHeld;
    if (this.isHeld || this.scene === this.sentScene) return;
    this.sentScene = this.scene;
    for (const message of this.settingsOf(this.scene).send ?? []) this.host.send(message);
  }

  private announce(change: CueChange): void {
    for (const listener of this.onChange) listener(change);
  }
}
