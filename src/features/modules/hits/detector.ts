import type { Milliseconds, Seconds } from '../../../base/units.ts';

/** The time constant of the high-pass filter that keeps only sudden changes. */
const SUDDEN: Seconds = 0.02;
/** In vigorous movement, a hit must be this many times the recent mean of sudden changes. */
const ABOVE_AMBIENT = 2.5;
const AMBIENT_MEMORY: Seconds = 0.25;
/** A strap vibrates after a strike, so the threshold rises to the peak and decays with this time constant. */
const RINGING: Seconds = 0.1;
/** The change, in g, that gives a strength of about two thirds. */
const STRONG = 3;
/** A fast sensor shows a hit at its very start, so the strength is extrapolated by this long. */
const EXTRAPOLATION: Seconds = 0.01;

/** Finds strikes, stamps and landings, at the first sample that shows them. */
export class HitDetector {
  /** The strength of the hit that the newest sample showed, or 0. */
  strength = 0;
  private x = 0;
  private y = 0;
  private z = 0;
  private size = 0;
  private ambient = 0;
  private ringing = 0;
  private sinceHit: Seconds = Infinity;

  constructor(private readonly settings: { threshold: number; minIntervalMs: Milliseconds }) {}

  reset(): void {
    this.strength = this.x = this.y = this.z = this.size = this.ambient = this.ringing = 0;
    this.sinceHit = Infinity;
  }

  /** @param acceleration Without gravity and posture. */
  push(acceleration: Float64Array, interval: Seconds): void {
    const { minIntervalMs } = this.settings;
    const x = acceleration[0];
    const y = acceleration[1];
    const z = acceleration[2];
    const dx = x - this.x;
    const dy = y - this.y;
    const dz = z - this.z;
    const size = Math.sqrt(dx * dx + dy * dy + dz * dz);
    const gain = interval / (SUDDEN + interval);
    this.x += gain * dx;
    this.y += gain * dy;
    this.z += gain * dz;
    this.sinceHit += interval;
    this.ringing *= RINGING / (RINGING + interval);

    // Ordinary movement changes more between the samples of a slow sensor, so its threshold is higher.
    const threshold = Math.max(
      this.settings.threshold * Math.max(1, Math.sqrt(interval / SUDDEN)),
      ABOVE_AMBIENT * this.ambient,
      this.ringing,
    );
    // The end of a push is as sudden as its start, but it changes the acceleration towards zero.
    const isAwayFromRest = x * dx + y * dy + z * dz > 0.5 * size * size;
    this.strength = 0;
    if (size > Math.max(threshold, this.size) && isAwayFromRest && 1000 * this.sinceHit >= minIntervalMs) {
      const peak = size + Math.max(0, size - this.size) * Math.max(0, Math.min(EXTRAPOLATION / interval - 1, 9));
      this.strength = 1 - Math.exp(-peak / STRONG);
      this.sinceHit = 0;
    }
    if (1000 * this.sinceHit < minIntervalMs) this.ringing = Math.max(this.ringing, size);
    this.ambient += (Math.min(size, 2 * threshold) - this.ambient) * (interval / (AMBIENT_MEMORY + interval));
    this.size = size;
  }
}
