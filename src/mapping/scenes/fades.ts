import { clamp, type Seconds } from '../../base/units.ts';

/** A longer step is the first after frames had stopped, and the fade has only just begun. */
const MAX_STEP: Seconds = 2;

/** How loud a scene is. Its routes read this, so that it can fade in and out. */
export interface SceneGain {
  /** From 0 to 1. The gains of two crossfading scenes have a constant total power. */
  readonly value: number;
  /** Whether it is at 1 or on its way there. */
  readonly isCurrent: boolean;
  /** Whether any scene of the show has a fade. */
  readonly mayFade: boolean;
}

/** The gain of the mappings that play in every scene. */
export const FULL_GAIN: SceneGain = { value: 1, isCurrent: true, mayFade: false };

class Fader implements SceneGain {
  value = 0;
  isCurrent = false;
  mayFade = false;
  /** Moves evenly between 0 and 1 during a fade. */
  position = 0;

  moveBy(distance: number): void {
    this.position = clamp(this.position + (this.isCurrent ? distance : -distance), 0, 1);
    this.value = Math.sin((this.position * Math.PI) / 2);
  }
}

/** Crossfades between scenes. A fade that interrupts another starts from the present gains, so nothing jumps. */
export class SceneFades {
  private faders = new Map<string, Fader>();
  private seconds: Seconds = 0;
  private current: Fader | undefined;

  get isFading(): boolean {
    return this.seconds > 0;
  }

  /** How far the current scene has come in, from 0 to 1. Undefined when no fade is running. */
  get progress(): number | undefined {
    return this.isFading ? this.current?.position : undefined;
  }

  /** The same object is returned for as long as the scene exists. */
  gainOf(scene: string | undefined): SceneGain {
    return (scene !== undefined && this.faders.get(scene)) || FULL_GAIN;
  }

  setScenes(scenes: readonly string[], mayFade: boolean): void {
    // A MIDI channel may still refer to the gain of a scene that has been removed.
    for (const [scene, fader] of this.faders) if (!scenes.includes(scene)) fader.value = 0;
    this.faders = new Map(scenes.map((scene) => [scene, this.faders.get(scene) ?? new Fader()]));
    for (const fader of this.faders.values()) fader.mayFade = mayFade;
  }

  fadeTo(scene: string | undefined, seconds: Seconds): void {
    this.current = scene === undefined ? undefined : this.faders.get(scene);
    for (const fader of this.faders.values()) fader.isCurrent = fader === this.current;
    this.seconds = seconds;
    if (seconds === 0) this.finish();
  }

  finish(): void {
    this.seconds = 0;
    for (const fader of this.faders.values()) fader.moveBy(1);
  }

  /** Moves a fade on by one frame. Returns whether a scene has become silent. */
  advance(step: Seconds): boolean {
    if (!this.isFading || step > MAX_STEP) return false;
    let hasSilenced = false;
    let isMoving = false;
    for (const fader of this.faders.values()) {
      const before = fader.position;
      fader.moveBy(step / this.seconds);
      hasSilenced ||= before > 0 && fader.position === 0;
      isMoving ||= fader.position !== Number(fader.isCurrent);
    }
    if (!isMoving) this.seconds = 0;
    return hasSilenced;
  }
}
