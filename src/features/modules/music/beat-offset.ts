import { type Milliseconds, type Seconds, smoothing } from '../../../base/units.ts';

const TURN = 2 * Math.PI;
const MEMORY: Seconds = 3;
/** There is no result before this many beats, or unless this share of the movement's power is at the music's tempo. */
const FIRST_BEATS = 4;
const LEAST_SHARE = 0.1;
const PHASES = 24;
/** Of two phases that fit almost equally, as in movement on every half beat, the one nearer to the beat is chosen. */
const NEARNESS = 0.5;

/** Where in the music's beat one dancer's own beats fall, from their first two harmonics over the last few seconds. */
export class BeatOffset {
  private readonly harmonics = new Float64Array(4);
  private power = 0;
  private beats = 0;

  reset(): void {
    this.harmonics.fill(0);
    this.power = this.beats = 0;
  }

  /** @param position The music's position at that point, in beats. */
  add(strength: number, position: number, tempo: number, step: Seconds): void {
    const { harmonics } = this;
    const share = smoothing(step, MEMORY);
    for (let i = 0; i < 2; i++) {
      const angle = TURN * (i + 1) * position;
      harmonics[2 * i] += share * (strength * Math.cos(angle) - harmonics[2 * i]);
      harmonics[2 * i + 1] += share * (strength * Math.sin(angle) - harmonics[2 * i + 1]);
    }
    this.power += share * (strength * strength - this.power);
    this.beats += (step * tempo) / 60;
  }

  /** NaN for a dancer who does not keep this tempo. */
  at(tempo: number): Milliseconds {
    const { harmonics: h } = this;
    const onBeat = h[0] * h[0] + h[1] * h[1] + h[2] * h[2] + h[3] * h[3];
    const filled = smoothing((60 * this.beats) / tempo, MEMORY);
    // A short stretch fits by chance more often.
    if (this.beats < FIRST_BEATS || !(2 * onBeat > LEAST_SHARE * this.power * Math.sqrt(filled))) return Number.NaN;
    let best = 0;
    let most = -Infinity;
    for (let i = 0; i < PHASES; i++) {
      const phase = i / PHASES - 0.5;
      const weight = this.fitAt(phase) - NEARNESS * Math.sqrt(onBeat) * Math.abs(phase);
      if (weight <= most) continue;
      best = phase;
      most = weight;
    }
    const before = this.fitAt(best - 1 / PHASES);
    const after = this.fitAt(best + 1 / PHASES);
    const between = (after - before) / (2 * (2 * this.fitAt(best) - before - after));
    const late = best + (Math.abs(between) <= 1.5 ? between : 0) / PHASES;
    return (-60_000 * (late - Math.round(late))) / tempo;
  }

  private fitAt(phase: number): number {
    const { harmonics: h } = this;
    const angle = TURN * phase;
    return h[0] * Math.cos(angle) + h[1] * Math.sin(angle) + h[2] * Math.cos(2 * angle) + h[3] * Math.sin(2 * angle);
  }
}
