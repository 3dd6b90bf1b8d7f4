import type { Seconds } from '../../base/units.ts';
import type { MappingConfig } from '../schema.ts';
import { FileRoute } from './file-route.ts';
import type { FileStream } from './file-stream.ts';

/** A gain below this, which is -66 dB, counts as silence. */
const SILENT = 0.0005;
/** A silent loop is stopped after this long, which makes room for another. It returns in its right place. */
const STOP_AFTER: Seconds = 1;
/** After a panic, the value must fall to within this share of its range before the sound may return. */
const REST = 0.05;

/** A loop or a cloud of grains, whose gain is the mapping's value. */
export class StreamRoute extends FileRoute {
  private stream: FileStream | undefined;
  private audibleAt: Seconds = 0;
  /** The number of panics that it has got over. */
  private panics = this.shared.audio.panics;

  override start(): void {
    this.panics = this.shared.audio.panics;
  }

  /** A pitch that glides lets a loop run freely. One that is edited starts it afresh, so that it stays locked. */
  override retune(config: MappingConfig): void {
    const [before, after] = [this.config.to.pitch, config.to.pitch];
    super.retune(config);
    if (typeof after !== 'object' && after !== before) this.release();
  }

  override play(): void {
    const { config, context, signal, scope, files } = this;
    const { audio, scene } = this.shared;
    const level = this.isAllowed && signal.isLive ? signal.value || 0 : 0;
    if (this.isAtRest(level)) this.panics = audio.panics;
    const playback = this.playbackAt(this.panics === audio.panics ? level * scope.sceneGain.value : 0);
    if (playback.gain < SILENT) playback.gain = 0;
    else this.audibleAt = context.time;
    const since = audio.startOf(scene);
    const file = files[(Number(scope.names.index) - 1) % files.length];
    const playing = this.stream?.start;
    // A filter cannot be put in or taken out without a click, so an edit that does so starts another stream.
    if (playing && playing.cutoff > 0 !== playback.cutoff > 0) this.release();
    if (playing && (playing.since !== since || playing.file !== file || context.time - this.audibleAt > STOP_AFTER))
      this.release();
    if (!this.stream && playback.gain > 0 && audio.hasRoom())
      this.stream = audio.start(
        { kind: config.to.loop ? 'loop' : 'grains', output: this.output, file, since },
        playback,
      );
    this.stream?.set(playback);
    this.trigger.isOpen = this.stream !== undefined && playback.gain > 0;
  }

  override release(): void {
    super.release();
    this.shared.audio.stop(this.stream);
    this.stream = undefined;
  }

  private isAtRest(level: number): boolean {
    const { out } = this.config;
    const first = Number(out?.[0] ?? 0);
    const last = Number(out?.[1] ?? 1);
    return level <= Math.min(first, last) + REST * Math.abs(last - first);
  }
}
