import { type CueRow, sceneNameInTake } from '../../ingest/cue-rows.ts';
import type { Cues } from './cues.ts';

export type CueCommand =
  { type: 'go' | 'back' } | { type: 'scene'; name: string } | { type: 'hold'; on: boolean | 'toggle' };

/**
 * Decides who gives the cues. A replayed take gives those that it recorded, in place of the mappings that gave them
 * then. The operator overrides the take by choosing a scene, or by releasing its hold.
 */
export class CueRouter {
  /** Whether a take with cues is playing. */
  hasTake = false;
  isOverridden = false;
  /** Whether an input was last moved by a musician, and not by a take. Offline, none is. */
  isLiveInput: (path: string) => boolean = () => false;
  /** Called once for each scene of a take that the show does not have. */
  onUnknownScene: (name: string) => void = () => {};
  private isTakeSceneKnown = false;
  /** Whether a mapping began the hold. In a replay it may do so just before the take's own row. */
  private isHeldByMapping = false;
  private readonly unknownScenes = new Set<string>();

  constructor(private readonly cues: Cues) {}

  fromOperator(command: CueCommand): void {
    const [scene, takeHolds] = [this.cues.scene, this.cues.holds.take];
    if (command.type === 'hold') this.isHeldByMapping = false;
    this.run(command);
    if (command.type === 'scene' || scene !== this.cues.scene || takeHolds !== this.cues.holds.take) this.follow(false);
  }

  /** @param paths The features that the mapping reads. */
  fromMapping(command: CueCommand, paths: readonly string[]): void {
    const isGivenByTake = this.hasTake && (command.type === 'hold' || this.isTakeSceneKnown);
    if (paths.some(this.isLiveInput)) this.fromOperator(command);
    // When the operator overrides a take, its recorded pedals stay unheard too, but the dancing gives cues again.
    else if (!isGivenByTake || (this.isOverridden && !paths.some((path) => path.startsWith('/input/')))) {
      if (command.type === 'hold' && !this.cues.holds.operator) this.isHeldByMapping = true;
      this.run(command);
    }
  }

  fromTake(row: Exclude<CueRow, { trackTime: number }>): void {
    this.hasTake = true;
    if (!('scene' in row)) {
      if (this.isOverridden) return;
      this.cues.hold(row.isHeld, 'take');
      if (this.isHeldByMapping && row.isHeld) this.cues.holds.operator = this.isHeldByMapping = false;
      return;
    }
    const scene = this.cues.scenes.find((name) => sceneNameInTake(name) === row.scene);
    this.isTakeSceneKnown = scene !== undefined;
    if (this.isOverridden) return;
    if (scene !== undefined) this.cues.play(scene, !row.isRepeat);
    else if (this.cues.scenes.length > 0 && !this.unknownScenes.has(row.scene)) {
      this.unknownScenes.add(row.scene);
      this.onUnknownScene(row.scene);
    }
  }

  /** Turned on again, it follows from the take's next row, which is at most half a second away. */
  follow(on: boolean): void {
    this.isOverridden = !on;
    if (!on) this.cues.hold(false, 'take');
  }

  /** Called when a take is ejected, or another begins. */
  forgetTake(): void {
    this.hasTake = this.isOverridden = this.isTakeSceneKnown = false;
    this.unknownScenes.clear();
    this.cues.hold(false, 'take');
  }

  private run(command: CueCommand): void {
    if (command.type === 'scene') this.cues.play(command.name);
    else if (command.type !== 'hold') this.cues[command.type]();
    else if (command.on === 'toggle') this.cues.toggleHold();
    else this.cues.hold(command.on);
  }
}

export const unknownSceneWarning = (name: string): string =>
  `The take changes to the scene "${name}", which this show does not have, so that cue is skipped. Add or rename a scene to follow it.`;
