import { seeded, seedOf } from '../../base/random.ts';
import { clamp, type Seconds } from '../../base/units.ts';
import type { Sound } from '../assets.ts';
import { Glide } from '../bus.ts';
import { type Playback, SAMPLE_RATE, type StartCommand, soundKey } from '../commands.ts';
import { CROSSFADE } from './locked.ts';
import { Voice } from './voice.ts';

const GRAIN_FRAMES = Math.round(0.14 * SAMPLE_RATE);
/** This many grains sound at once, on average. */
const OVERLAP = 4;
/** Grains start at uneven times and places, because even ones would buzz at the rate of the grains. */
const TIMING_SPREAD = 0.3;
const PLACE_SPREAD: Seconds = 0.025;
/** Each grain leans this far to one side at most. */
const WIDTH = 0.4;
/** Without a `position`, the grains move through the file at this share of its own speed. */
const SCAN_SPEED = 0.25;
const REVERB_SEND = 0.2;
/** A Hann window has a mean square of 3/8, and the powers of unrelated grains add. So the cloud is as loud as the file. */
const LEVEL = 1 / Math.sqrt((3 / 8) * OVERLAP) / 32_768;
const WINDOW = Float32Array.from(
  { length: GRAIN_FRAMES },
  (_, i) => LEVEL * Math.sin((Math.PI * i) / GRAIN_FRAMES) ** 2,
);

class Grain {
  sound: Sound | undefined;
  position = 0;
  /** In frames. It is negative until the grain starts within the present block. */
  age = 0;
  lean = 0;
}

/** Cubic (Catmull-Rom) interpolation. It is cheaper than the sinc of other voices, and a cloud of grains hides the difference. */
function interpolate(data: Int16Array, at: number, stride: number, fraction: number): number {
  const before = data[at - stride];
  const here = data[at];
  const next = data[at + stride];
  const after = data[at + 2 * stride];
  const cubic = 3 * (here - next) + after - before;
  const square = 2 * before - 5 * here + 4 * next - after;
  return here + 0.5 * fraction * (next - before + fraction * (square + fraction * cubic));
}

/** Sounds one place of a file continuously, as a cloud of short overlapping grains. */
export class GrainVoice extends Voice {
  private readonly key: string;
  private readonly grains = Array.from({ length: 2 * OVERLAP }, () => new Grain());
  private readonly position: Glide;
  private readonly random: () => number;
  private scanned: Seconds = 0;
  private framesToNextGrain = 0;

  constructor(
    command: StartCommand,
    private readonly sounds: ReadonlyMap<string, Sound>,
    volume: Glide,
  ) {
    super(command.id, command, volume, REVERB_SEND);
    this.key = soundKey(command.file, false);
    this.position = new Glide(command.position);
    this.random = seeded(seedOf(command.id, command.file));
    this.envelope.value = 0;
    this.envelope.moveTo(1, CROSSFADE);
  }

  override set(playback: Playback): void {
    super.set(playback);
    this.position.target = playback.position;
  }

  protected read(left: Float32Array, right: Float32Array, frames: number, isAudible: boolean): boolean {
    this.position.advance(frames);
    if (!isAudible) return false;
    this.scanned += (SCAN_SPEED * frames) / SAMPLE_RATE;
    if (this.framesToNextGrain < frames) {
      this.startGrain(this.framesToNextGrain);
      this.framesToNextGrain += Math.round((GRAIN_FRAMES / OVERLAP) * (1 + TIMING_SPREAD * this.spread()));
    }
    this.framesToNextGrain -= frames;
    left.fill(0);
    right.fill(0);
    for (const grain of this.grains) if (grain.sound) this.addGrain(grain, grain.sound, left, right, frames);
    return true;
  }

  private spread(): number {
    return 2 * this.random() - 1;
  }

  private startGrain(delayFrames: number): void {
    const sound = this.sounds.get(this.key);
    const grain = this.grains.find((each) => !each.sound);
    if (!sound || !grain) return;
    const span = (GRAIN_FRAMES * this.ratio * sound.sampleRate) / SAMPLE_RATE;
    const lastStart = Math.max(1, sound.frames - span);
    const { value: position } = this.position;
    const place = position < 0 ? (this.scanned * sound.sampleRate) % lastStart : position * lastStart;
    // A start beyond either end is mirrored, so that the grains there are still all different.
    const start = Math.abs(place + PLACE_SPREAD * sound.sampleRate * this.spread());
    grain.sound = sound;
    grain.position = clamp(start > lastStart ? 2 * lastStart - start : start, 0, lastStart);
    grain.age = -delayFrames;
    grain.lean = WIDTH * this.spread();
  }

  private addGrain(grain: Grain, sound: Sound, left: Float32Array, right: Float32Array, frames: number): void {
    const { data, channels } = sound;
    const { age, lean } = grain;
    const step = (this.ratio * sound.sampleRate) / SAMPLE_RATE;
    let { position } = grain;
    for (let i = Math.max(0, -age), end = Math.min(frames, WINDOW.length - age); i < end; i++, position += step) {
      const whole = Math.floor(position);
      if (whole < 1 || whole + 2 >= sound.frames) continue;
      const first = interpolate(data, whole * channels, channels, position - whole);
      const second = channels === 1 ? first : interpolate(data, whole * channels + 1, channels, position - whole);
      left[i] += WINDOW[age + i] * (1 - lean) * first;
      right[i] += WINDOW[age + i] * (1 + lean) * second;
    }
    grain.position = position;
    grain.age += frames;
    if (grain.age >= WINDOW.length) grain.sound = undefined;
  }
}
