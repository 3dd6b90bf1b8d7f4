import type { Playback } from '../../audio/commands.ts';
import { clamp, type Seconds } from '../../base/units.ts';
import { Route, type RouteScope } from '../routes/route.ts';
import type { MappingConfig } from '../schema.ts';
import { Signal } from '../signal/signal.ts';
import { AS_RECORDED } from './file-stream.ts';
import type { SceneAudio } from './scene-audio.ts';
import { PLAYBACK, PLAYBACK_KEYS, type PlaybackKey } from './schema.ts';

/** What the instances of one mapping to a file have in common. */
export interface FileScope {
  audio: SceneAudio;
  scene: string | undefined;
  /** How many samples they have played. */
  turns: number;
}

/** A route that plays files. It turns the target's `gain`, `pitch`, `pan`, `cutoff` and `position` into numbers. */
export abstract class FileRoute extends Route {
  override readonly fadesOut = true;
  protected readonly files: string[];
  protected readonly output: string;
  /** A signal that is absent leaves its number as it was. */
  private readonly values: Playback = { ...AS_RECORDED };
  private readonly scaled: Playback = { ...AS_RECORDED };
  private readonly modulators: { key: PlaybackKey; signal: Signal }[] = [];

  constructor(
    config: MappingConfig,
    scope: RouteScope,
    protected readonly shared: FileScope,
  ) {
    super(config, scope, PLAYBACK.gain.usual);
    const { to } = config;
    this.files = [to.sample ?? to.loop ?? to.grains ?? []].flat();
    this.output = to.output ?? '';
    for (const key of PLAYBACK_KEYS) {
      const given = to[key];
      if (typeof given === 'object')
        this.modulators.push({ key, signal: new Signal(given, scope, PLAYBACK[key].usual) });
    }
    this.signals.push(...this.modulators.map(({ signal }) => signal));
    if (to.cutoff !== undefined) this.values.cutoff = PLAYBACK.cutoff.limits[1];
    this.readNumbers();
  }

  override retune(config: MappingConfig): void {
    super.retune(config);
    this.readNumbers();
  }

  override updateSignals(step: Seconds): void {
    super.updateSignals(step);
    for (const { key, signal } of this.modulators) {
      const { limits } = PLAYBACK[key];
      if (!Number.isNaN(signal.value)) this.values[key] = clamp(signal.value, limits[0], limits[1]);
    }
  }

  /** The present numbers, with the gain multiplied by a level. The object is reused by the next call. */
  protected playbackAt(level: number): Playback {
    Object.assign(this.scaled, this.values);
    this.scaled.gain = clamp(this.values.gain * level || 0, 0, PLAYBACK.gain.limits[1]);
    return this.scaled;
  }

  private readNumbers(): void {
    for (const key of PLAYBACK_KEYS) {
      const given = this.config.to[key] ?? AS_RECORDED[key];
      if (typeof given === 'number') this.values[key] = given;
    }
  }
}
