import { type Seconds, smoothing } from '../../../base/units.ts';

const TIME_CONSTANT: Seconds = 0.4;
const MIN_LEVEL = 0.4;
const MIN_RATIO = 2;

/** Finds the one sensor that keeps moving far harder than every other. */
export class ShakeDetector {
  private levels = new Map<string, number>();
  private time: Seconds = Number.NaN;

  /** @param levels Each sensor's id and level. */
  find(time: Seconds, levels: [string, number][]): string | undefined {
    const share = smoothing(Math.min(Math.abs(time - this.time) || 0, 0.1), TIME_CONSTANT);
    const smoothed = levels.map(([id, level]): [string, number] => [
      id,
      share * level + (1 - share) * (this.levels.get(id) ?? 0),
    ]);
    this.time = time;
    this.levels = new Map(smoothed);
    const [first, second] = smoothed.sort((a, b) => b[1] - a[1]);
    return first?.[1] > Math.max(MIN_LEVEL, MIN_RATIO * (second?.[1] ?? 0)) ? first[0] : undefined;
  }
}
