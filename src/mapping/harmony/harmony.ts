import type { Seconds } from '../../base/units.ts';
import type { Beat } from '../beat.ts';
import { ChordTiming } from './chord-timing.ts';
import type { HarmonyConfig } from './schema.ts';
import { type Chord, type Key, type Progression, progressionOf, scaleOver } from './theory.ts';

const DEFAULT_BARS = 2;

/** The key and the chord that are playing. Notes that follow the harmony read them from here. */
export class Harmony {
  /** The present chord's position in the progression, from 0. */
  index = 0;
  /** The notes that a melody may use over the present chord. */
  scale: readonly number[] = [];
  /** Counts the changes of chord or key, so that a route can tell when its notes must be checked. */
  changeCount = 0;
  /** Called after the key, the chord or its position has changed. */
  onChange: (() => void) | undefined;
  private progression = progressionOf();
  private readonly timing: ChordTiming;
  private ofShow: HarmonyConfig | undefined;
  private ofScenes: ReadonlyMap<string, HarmonyConfig> = new Map();
  /** The progression of the show, under `undefined`, and of each scene that has its own. */
  private progressions = new Map<string | undefined, Progression>();
  private namesKey = '';
  /** The playing scene, if it has a harmony of its own. */
  private scene: string | undefined;

  constructor(beat: Beat) {
    this.timing = new ChordTiming(beat);
    this.load(undefined, new Map());
  }

  get key(): Key {
    return this.progression.key;
  }

  get chord(): Chord {
    return this.progression.chords[this.index];
  }

  /** The name of every key and chord that the show can play. */
  get names(): string[] {
    const named = [...this.progressions.values()].flatMap(({ key, chords }) => [key, ...chords]);
    return [...new Set(named.map(({ name }) => name))];
  }

  /** Takes an edited config. The progression keeps its position. */
  load(ofShow: HarmonyConfig | undefined, ofScenes: ReadonlyMap<string, HarmonyConfig>): void {
    this.ofShow = ofShow;
    this.ofScenes = ofScenes;
    const namesKey = JSON.stringify([ofShow, ...ofScenes]);
    if (namesKey === this.namesKey) return;
    this.namesKey = namesKey;
    this.progressions = new Map([[undefined, progressionOf(ofShow)]]);
    for (const [scene, own] of ofScenes) this.progressions.set(scene, progressionOf(ofShow, own));
    if (this.scene !== undefined && !ofScenes.has(this.scene)) this.scene = undefined;
    this.moveTo(this.index);
  }

  /** A scene's own harmony begins at its first chord. The show's goes on from one scene to the next. */
  enterScene(scene: string | undefined): void {
    const owner = scene !== undefined && this.ofScenes.has(scene) ? scene : undefined;
    if (owner === this.scene) return;
    this.scene = owner;
    this.restart();
  }

  /** Begins a chord afresh: the first, or the one at this position. */
  restart(index = 0): void {
    this.timing.restart();
    this.moveTo(index);
  }

  /** Called once a frame, before the mappings play. */
  update(step: Seconds, energy: number): void {
    const own = this.ofScene;
    if (own?.advance || (this.ofShow?.advance && own?.bars === undefined)) return;
    if (this.timing.update(step, energy, own?.bars ?? this.ofShow?.bars ?? DEFAULT_BARS)) this.next();
  }

  /** Takes a trigger from the `advance` of a scene, or of the show. A scene's own timing replaces the show's. */
  advance(scene: string | undefined): void {
    const own = this.ofScene;
    if (scene === undefined ? (own?.advance ?? own?.bars) === undefined : scene === this.scene) this.next();
  }

  private get ofScene(): HarmonyConfig | undefined {
    return this.scene === undefined ? undefined : this.ofScenes.get(this.scene);
  }

  private next(): void {
    this.restart(this.index + 1);
  }

  private moveTo(index: number): void {
    this.progression = this.progressions.get(this.scene) ?? this.progression;
    this.index = index % this.progression.chords.length;
    this.scale = scaleOver(this.chord, this.key);
    this.changeCount++;
    this.onChange?.();
  }
}
