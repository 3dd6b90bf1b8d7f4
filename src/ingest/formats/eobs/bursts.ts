import type { Hertz, Seconds } from '../../../base/units.ts';
import type { DecoderSink } from '../format.ts';
import type { DecodeOptions } from '../options.ts';

const ZERO = 2048;
/** The length of recording that is converted to samples at a time. */
const SLICE: Seconds = 30;

export interface Burst {
  sensor: string | undefined;
  /** The tag's number, if it is known. */
  tag: number | undefined;
  time: Seconds;
  /** The sample rate of each axis. */
  rate: Hertz;
  /** The recorded axes, such as `XZ`. The counts are interleaved in this order. */
  axes: string;
  counts: Uint16Array;
}

/** The nominal g for each count along x, y and z. The first generation has its y axis reversed. */
function slopesOf(tag: number | undefined, { sensitivity }: DecodeOptions): number[] {
  if (tag !== undefined && tag > 4117) return [1 / 512, 1 / 512, 1 / 512];
  if (tag === undefined || tag > 2241) return [0.0022, 0.0022, 0.0022];
  const slope = sensitivity === 'high' ? 0.001 : 0.0027;
  return [slope, -slope, slope];
}

/**
 * Files list one tag after another, so all bursts are kept in memory, at two bytes a value, and then emitted in order
 * of time.
 */
export class Bursts {
  private readonly waiting: Burst[] = [];
  private playing: { burst: Burst; next: number }[] = [];
  private isSorted = false;

  constructor(
    private readonly sink: DecoderSink,
    private readonly options: DecodeOptions,
  ) {}

  add(burst: Burst): void {
    const { tag, sensor } = burst;
    if (tag === undefined && !this.options.counts)
      this.sink.note(
        `the number of tag ${sensor ?? 'in this file'} is not known, so 0.0022 g a count is assumed. Give --tag.`,
      );
    this.waiting.push(burst);
  }

  /** Gives the next slice of samples. Returns false once there are none. */
  more(): boolean {
    const { waiting } = this;
    if (!this.isSorted) waiting.sort((a, b) => b.time - a.time);
    this.isSorted = true;
    const timeOf = ({ burst, next }: { burst: Burst; next: number }): Seconds => burst.time + next / burst.rate;
    const until =
      this.playing.reduce((first, part) => Math.min(first, timeOf(part)), waiting.at(-1)?.time ?? Infinity) + SLICE;
    if (until === Infinity) return false;
    while (waiting.length > 0 && waiting[waiting.length - 1].time < until)
      this.playing.push({ burst: waiting.pop() as Burst, next: 0 });

    const due: { burst: Burst; index: number; time: Seconds }[] = [];
    this.playing = this.playing.filter((part) => {
      const length = part.burst.counts.length / part.burst.axes.length;
      for (; part.next < length && timeOf(part) < until; part.next++)
        due.push({ burst: part.burst, index: part.next, time: timeOf(part) });
      return part.next < length;
    });
    for (const { burst, index, time } of due.sort((a, b) => a.time - b.time))
      this.sink.row(burst.sensor, time, { values: this.valuesAt(burst, index), cut: index === 0 });
    return true;
  }

  private valuesAt({ tag, axes, counts }: Burst, index: number): number[] {
    const slopes = slopesOf(tag, this.options);
    const values = new Array<number>(6).fill(Number.NaN);
    for (let i = 0; i < axes.length; i++) {
      const [axis, count] = ['XYZ'.indexOf(axes[i]), counts[index * axes.length + i]];
      values[axis] = this.options.counts ? count : (count - ZERO) * slopes[axis];
    }
    return values;
  }
}
