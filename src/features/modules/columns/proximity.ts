import { clamp, type Seconds, smoothing } from '../../../base/units.ts';

const MAX_NODE = 25;
const FULL_SCALE = 4095;
/** Counts above the bias that are only noise. */
const NOISE = 30;
const SMOOTHING: Seconds = 0.03;
/** The bias is the lowest reading lately. It rises with this time constant, to follow a change of costume or humidity. */
const BIAS_MEMORY: Seconds = 300;

export const PROXIMITY = 'proximity/';

/** For a Sensemble node's `cap1` to `cap4`, the name of the column that says how near the node on that channel is. */
export function proximityName(sensor: string, extra: string): string | undefined {
  const channel = /^cap([1-4])$/.exec(extra)?.[1];
  const [, prefix, number] = /^(.*?)(\d+)$/.exec(sensor) ?? [];
  if (!channel || !number) return undefined;
  // Only the odd nodes transmit.
  const node = Number(number) + 4 * Number(channel) - (Number(number) % 2 === 0 ? 1 : 0);
  return node <= MAX_NODE ? `${PROXIMITY}${prefix}${node}` : undefined;
}

/** One capacitive channel as 0 (beyond about 50 cm) to 1 (touching). */
export class Proximity {
  private smooth = Number.NaN;
  private bias = Number.NaN;

  push(count: number, interval: Seconds): number {
    if (!(count >= 0 && count <= FULL_SCALE)) return Number.NaN;
    if (Number.isNaN(this.smooth)) this.smooth = this.bias = count;
    this.smooth += (count - this.smooth) * smoothing(interval, SMOOTHING);
    this.bias = Math.min(this.smooth, this.bias + ((this.smooth - this.bias) * Math.min(interval, 1)) / BIAS_MEMORY);
    // The signal falls off steeply with distance, and the root spreads out the far end of the range.
    return Math.sqrt(clamp((this.smooth - this.bias - NOISE) / Math.max(FULL_SCALE - this.bias - NOISE, 1), 0, 1));
  }
}
