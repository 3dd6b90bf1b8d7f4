import type { Range, Seconds, Slot } from '../base/units.ts';
import type { Feature, Layout } from '../features/core/layout.ts';
import type { CueCommand } from './scenes/cue-router.ts';
import { AutoRange } from './signal/auto-range.ts';

const MAX_RANGES = 10_000;
export const EVERY_INPUT = '/input/**';

/** The state that all mappings share: the current feature values, the time, and the dancers' beat. */
export class MappingContext {
  values: Float64Array = new Float64Array(0);
  time: Seconds = 0;
  /** The length of the latest frame. */
  step: Seconds = 0;
  /** Beats counted since the tempo appeared, with the phase as the fraction; NaN without a tempo. */
  beats = Number.NaN;
  tempo = Number.NaN;
  /** Indexed by slot: each event's latest value, and its sequence number among all events. */
  events = new Float64Array(0);
  eventNumbers = new Float64Array(0);
  eventCount = 0;
  lagSteps = 0;
  /** The cues that mappings have given, with the features that each reads. They take effect after the frame or event. */
  readonly requestedCues: { command: CueCommand; paths: string[] }[] = [];
  /** The paths of inputs whose values in the next frame are a baseline, and trigger nothing. */
  readonly restoredInputs = new Set<string>();
  /** Whether the show has come back from a crash. */
  isResumed = false;
  /** NaN before the first frame. */
  frameTime: Seconds = Number.NaN;
  private tempoSlot: Slot = -1;
  private phaseSlot: Slot = -1;
  readonly ranges = new Map<string, AutoRange>();

  constructor(public layout: Layout) {
    this.bind(layout);
  }

  bind(layout: Layout): void {
    const { layout: before, events } = this;
    this.layout = layout;
    this.events = layout.list.carry(events, before.list);
    this.eventNumbers = new Float64Array(layout.list.size);
    this.tempoSlot = layout.find('/ensemble/tempo')?.slot ?? -1;
    this.phaseSlot = layout.find('/ensemble/phase')?.slot ?? -1;
  }

  beginFrame(time: Seconds, values: Float64Array): void {
    this.step = time - this.frameTime || 0.01;
    this.time = this.frameTime = time;
    this.values = values;
    this.tempo = this.tempoSlot < 0 ? Number.NaN : values[this.tempoSlot];
    const phase = this.phaseSlot < 0 ? Number.NaN : values[this.phaseSlot];
    this.beats = Number.isNaN(this.tempo) ? Number.NaN : phase + (Math.round(this.beats - phase) || 0);
  }

  recordEvent({ slot }: Feature, value: number, time: Seconds, values: Float64Array): void {
    this.time = Math.max(this.time, time);
    this.values = values;
    this.events[slot] = value;
    this.eventNumbers[slot] = ++this.eventCount;
  }

  rangeFor(key: string, usual: Range): AutoRange {
    const range = this.ranges.get(key) ?? new AutoRange(usual);
    this.ranges.delete(key);
    this.ranges.set(key, range);
    for (const oldest of this.ranges.keys()) {
      if (this.ranges.size <= MAX_RANGES) break;
      this.ranges.delete(oldest);
    }
    return range;
  }
}
