import type { Seconds } from '../../../base/units.ts';
import type { DecoderSink } from '../format.ts';
import type { DecodeOptions } from '../options.ts';
import { nodeReading, TICK } from './node.ts';

const WRAP = 256;
/** A timestamp step up to this size, forwards or backwards, is accepted at once. */
const SMALL_STEP = 8;
/** Between adjacent ticks, a gap is assumed only if the host's clock is within this of a whole number of wraps. */
const AGREEMENT: Seconds = 0.12;

export interface NodeRecord {
  node: number;
  /** The basestation's timestamp, of eight bits. */
  tick: number;
  counts: number[];
  /** The host's clock, live or as logged. */
  host: Seconds | undefined;
}

const stepBetween = (from: number, to: number): number => ((to - from + SMALL_STEP) & (WRAP - 1)) - SMALL_STEP;

/**
 * The two-clock repair (thesis 4.2.3). The basestation's timestamp is steady but wraps every 2.56 s, while the host's
 * clock has jitter but does not wrap. So the timestamp gives the time, and the host's clock detects gaps longer than a
 * wrap.
 */
export class TimestampRepair {
  private last: NodeRecord | undefined;
  private count = 0;
  /** The record after a large step. The next record shows whether the step was a gap or a corrupt timestamp. */
  private held: NodeRecord | undefined;

  /**
   * A `rate` in the options means that flash memory is being read, one sample a tick, so the host's clock is ignored.
   */
  constructor(
    private readonly sink: DecoderSink,
    private readonly options: DecodeOptions,
  ) {}

  push(record: NodeRecord): void {
    const { held, last } = this;
    this.held = undefined;
    if (held && last) {
      const returns = stepBetween(last.tick, record.tick) < stepBetween(last.tick, held.tick) - SMALL_STEP;
      if (returns && stepBetween(held.tick, record.tick) > SMALL_STEP && !this.hasWaited(last, held))
        this.sink.skip(`a record of node ${held.node} with a corrupt timestamp`);
      else this.accept(held);
    }
    if (this.last && stepBetween(this.last.tick, record.tick) > SMALL_STEP) this.held = record;
    else this.accept(record);
  }

  end(): void {
    if (this.held) this.accept(this.held);
    this.held = undefined;
  }

  private hasWaited(from: NodeRecord, to: NodeRecord): boolean {
    return (to.host ?? 0) - (from.host ?? 0) > (stepBetween(from.tick, to.tick) * TICK) / 2;
  }

  private accept(record: NodeRecord): void {
    const { last, sink, options } = this;
    const isFlash = options.rate !== undefined && options.rate !== 1 / TICK;
    if (last) {
      const step = stepBetween(last.tick, record.tick);
      const hidden = (record.host ?? 0) - (last.host ?? 0) - step * TICK;
      const wraps = Math.max(0, Math.round(hidden / (WRAP * TICK)));
      // If the ticks are consecutive, a jump in the host's clock is more likely a stall or a clock change than a gap.
      const isGap = Math.abs(step) > 2 || Math.abs(hidden - wraps * WRAP * TICK) < AGREEMENT;
      this.count += step + (isGap && !isFlash ? wraps * WRAP : 0);
    }
    this.last = record;
    const { node, counts, host } = record;
    const reading = nodeReading(node, isFlash ? counts.slice(0, 6) : counts, options);
    sink.row(String(node), this.count / (options.rate ?? 1 / TICK), reading, isFlash ? undefined : host);
  }
}
