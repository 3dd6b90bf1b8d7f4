import type { Range, Seconds, Slot } from '../base/units.ts';
import type { Feature, Layout } from '../features/core/layout.ts';
import { Beat } from './beat.ts';
import { Harmony } from './harmony/harmony.ts';
import type { CueCommand } from './scenes/cue-router.ts';
import { AutoRange } from './signal/auto-range.ts';
import { Turns } from './turns.ts';

const MAX_RANGES = 10_000;
export const EVERY_INPUT = '/input/**';

/** The state that all mappings share: the current feature values, the time, the beat and the harmony. */
export class MappingContext {
  values: Float64Array = new Float64Array(0);
  time: Seconds = 0;
  /** The length of the latest frame. */
  step: Seconds = 0;
  readonly beat: Beat;
  readonly harmony: Harmony;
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
  private energySlot: Slot = -1;
  private readonly turnsByGroup = new Map<string, Turns>();
  readonly ranges = new Map<string, AutoRange>();

  constructor(public layout: Layout) {
    this.beat = new Beat(layout);
    this.harmony = new Harmony(this.beat);
    this.bind(layout);
  }

  bind(layout: Layout): void {
    const { layout: before, events } = this;
    this.layout = layout;
    this.events = layout.list.carry(events, before.list);
    this.eventNumbers = new Float64Array(layout.list.size);
    this.energySlot = layout.find('/ensemble/energy')?.slot ?? -1;
    this.beat.bind(layout);
  }

  beginFrame(time: Seconds, values: Float64Array): void {
    this.step = time - this.frameTime || 0.01;
    this.time = this.frameTime = time;
    this.values = values;
    this.beat.beginFrame(this.step, values);
    this.harmony.update(this.step, values[this.energySlot]);
  }

  recordEvent({ slot }: Feature, value: number, time: Seconds, values: Float64Array): void {
    this.time = Math.max(this.time, time);
    this.values = values;
    this.beat.readPosition(values);
    this.events[slot] = value;
    this.eventNumbers[slot] = ++this.eventCount;
  }

  turnsOf(group: string): Turns {
    const turns = this.turnsByGroup.get(group) ?? new Turns();
    this.turnsByGroup.set(group, turns);
    return turns;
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
