import type { Seconds } from '../../base/units.ts';
import { type Bus, Glide, Ramp } from '../bus.ts';
import { BLOCK, type Playback, SAMPLE_RATE } from '../commands.ts';

/** The damping of a two-pole Butterworth filter. */
const DAMPING = Math.SQRT2;
const MAX_CUTOFF = 0.45 * SAMPLE_RATE;

/** Voices are rendered one after another, so they share these. */
const sourceLeft = new Float32Array(BLOCK);
const sourceRight = new Float32Array(BLOCK);

/** The gain of the left side. A centred sound keeps its level, and panning turns the far side down. */
const leftGain = (pan: number): number => Math.min(1, Math.SQRT2 * Math.cos(((pan + 1) * Math.PI) / 4));

const filterGain = (octaves: number): number => Math.tan((Math.PI * Math.min(2 ** octaves, MAX_CUTOFF)) / SAMPLE_RATE);

/** A file that is playing. A subclass reads it, and this class gives it a smooth gain, pan, pitch and low-pass filter. */
export abstract class Voice {
  /** The level of its scene's fade. */
  readonly fade = new Glide(1);
  protected readonly envelope = new Ramp(1);
  protected readonly pitch: Glide;
  private readonly gain: Glide;
  private readonly pan: Glide;
  /** In octaves above 1 Hz, so that a sweep is even to the ear. */
  private readonly cutoff: Glide | undefined;
  /** The two integrators of the filter, for the left and then the right side. */
  private readonly filterState = new Float64Array(4);

  /**
   * @param volume The volume of its output, which the mixer advances.
   * @param reverbSend How much of it goes to the reverb.
   */
  constructor(
    readonly id: number,
    { gain, pitch, pan, cutoff }: Playback,
    private readonly volume: Glide,
    private readonly reverbSend: number,
  ) {
    this.gain = new Glide(gain);
    this.pitch = new Glide(pitch);
    this.pan = new Glide(pan);
    this.cutoff = cutoff > 0 ? new Glide(Math.log2(cutoff)) : undefined;
  }

  get isStopping(): boolean {
    return this.envelope.target === 0;
  }

  get hasEnded(): boolean {
    return this.envelope.isSilent;
  }

  set({ gain, pitch, pan, cutoff }: Playback): void {
    this.gain.target = gain;
    this.pitch.target = pitch;
    this.pan.target = pan;
    if (this.cutoff && cutoff > 0) this.cutoff.target = Math.log2(cutoff);
  }

  stop(fadeTime: Seconds): void {
    this.envelope.moveTo(0, fadeTime);
  }

  /** Adds its next frames to the bus. */
  render(bus: Bus, frames: number): void {
    const { gain, pan, fade, envelope, volume } = this;
    gain.advance(frames);
    pan.advance(frames);
    fade.advance(frames);
    envelope.advance(frames);
    this.pitch.advance(frames);
    this.cutoff?.advance(frames);
    const from = gain.from * fade.from * envelope.from * volume.from;
    const to = gain.value * fade.value * envelope.value * volume.value;
    if (!this.read(sourceLeft, sourceRight, frames, from > 0 || to > 0)) return;
    if (this.cutoff) {
      this.filter(sourceLeft, frames, this.cutoff, 0);
      this.filter(sourceRight, frames, this.cutoff, 2);
    }
    this.mix(sourceLeft, bus.left, bus.send, frames, from * leftGain(pan.from), to * leftGain(pan.value));
    this.mix(sourceRight, bus.right, bus.send, frames, from * leftGain(-pan.from), to * leftGain(-pan.value));
  }

  /**
   * Moves on by some frames, and returns whether it has written them.
   * @param isAudible If false, it only needs to keep its place.
   */
  protected abstract read(left: Float32Array, right: Float32Array, frames: number, isAudible: boolean): boolean;

  /** The playback speed that gives its pitch. */
  protected get ratio(): number {
    return 2 ** (this.pitch.value / 12);
  }

  /** A state-variable filter with trapezoidal integrators, which stays quiet while its cutoff moves. */
  private filter(signal: Float32Array, frames: number, cutoff: Glide, stateIndex: number): void {
    let band = this.filterState[stateIndex];
    let low = this.filterState[stateIndex + 1];
    let g = filterGain(cutoff.from);
    const slope = (filterGain(cutoff.value) - g) / frames;
    for (let i = 0; i < frames; i++) {
      g += slope;
      const bandOut = (band + g * (signal[i] - low)) / (1 + g * (g + DAMPING));
      const lowOut = low + g * bandOut;
      band = 2 * bandOut - band;
      low = 2 * lowOut - low;
      signal[i] = lowOut;
    }
    // Denormal numbers are very slow on some processors.
    this.filterState[stateIndex] = Math.abs(band) < 1e-20 ? 0 : band;
    this.filterState[stateIndex + 1] = Math.abs(low) < 1e-20 ? 0 : low;
  }

  private mix(source: Float32Array, side: Float32Array, send: Float32Array, frames: number, from: number, to: number) {
    const slope = (to - from) / frames;
    const share = this.reverbSend / 2;
    for (let i = 0; i < frames; i++) {
      const value = source[i] * (from + slope * (i + 1));
      side[i] += value;
      send[i] += share * value;
    }
  }
}
