import type { Frame, Slot } from '../../../base/units.ts';
import type { Leaf } from '../../core/feature-list.ts';
import { type Core, defineModule, type Layout, type ModuleHooks } from '../../module.ts';
import { INPUT_FEATURES, type InputPlace, inputAt, MAX_INPUTS } from './paths.ts';

/** How many presses and releases can wait for a frame of their own. No musician plays more within one frame. */
const MAX_QUEUED = 6;

interface Input extends InputPlace {
  slot: Slot;
  value: number;
  /** The values that the next frames will have. */
  queue: number[];
}

/** The musicians' controls. A fader has its newest value, and every press and release lasts for at least a frame. */
export class ControlInputs implements ModuleHooks {
  private list: Input[] = [];
  private readonly byPath = new Map<string, Input>();
  /** The inputs that have a value to pass on. */
  private readonly pending = new Set<Input>();
  /** Aligned frames are computed later than the frame clock, and must have the controls as they were then. */
  private readonly changes: { frame: Frame; input: Input; value: number }[] = [];

  constructor(private readonly core: Core) {}

  /** Lists the inputs that a config names before they are first moved, and drops those that are no longer named. */
  expect(paths: readonly string[]): void {
    const before = this.list;
    const named = new Set(paths.map((path) => this.findOrAdd(path)));
    for (const [path, input] of this.byPath)
      if (!named.has(input) && Number.isNaN(input.value) && !this.pending.has(input)) this.byPath.delete(path);
    if (this.byPath.size < this.list.length) this.list = [...this.byPath.values()];
    if (this.list !== before) this.core.updateLayout();
  }

  /** @param isHeld Whether this only reports the control's position, and is not a move. */
  set(path: string, value: number, isHeld: boolean): void {
    const input = this.findOrAdd(path);
    if (!input) return;
    const { queue } = input;
    const latest = queue.at(-1) ?? input.value;
    const isProgram = input.path.endsWith('/program') && input.names.source !== undefined;
    // Choosing the same program again is a cue like any other, so a gate on it must close and open.
    if (isProgram && value === latest && !isHeld) queue.push(Number.NaN, value);
    else if (queue.length > 0 && !isProgram && latest > 0 === value > 0) queue[queue.length - 1] = value;
    else if (!Object.is(value, latest)) queue.push(value);
    if (queue.length > MAX_QUEUED) queue.splice(0, 2);
    if (queue.length > 0) this.pending.add(input);
  }

  /** Gives an input a value at once, in place of any that are queued. Returns its path, as spelt in the layout. */
  restore(path: string, value: number): string | undefined {
    const input = this.findOrAdd(path);
    if (!input) return undefined;
    input.value = value;
    input.queue.length = 0;
    this.pending.add(input);
    return input.path;
  }

  addedFeatures(owner: string): Leaf[] {
    return owner === 'global' ? this.list.map(({ path, info, names }) => ({ leaf: path.slice(1), info, names })) : [];
  }

  layout(_: Float64Array, layout: Layout): void {
    for (const input of this.list) input.slot = layout.find(input.path)?.slot ?? -1;
  }

  tick(table: Float64Array, _: Layout, now: Frame): void {
    if (this.pending.size === 0) return;
    for (const input of this.pending) {
      input.value = input.queue.shift() ?? input.value;
      this.changes.push({ frame: now, input, value: input.value });
      if (input.queue.length === 0) this.pending.delete(input);
    }
    // A note on this frame's beat may be gated by a pedal.
    this.latest(table);
  }

  latest(table: Float64Array): void {
    for (let i = 0; i < this.list.length; i++) table[this.list[i].slot] = this.list[i].value;
  }

  frame(table: Float64Array, _: Layout, frame: Frame): void {
    const { changes } = this;
    while (changes.length > 0 && changes[0].frame <= frame) {
      const { input, value } = changes[0];
      if (this.byPath.get(input.path) === input) table[input.slot] = value;
      changes.shift();
    }
  }

  /** The controls keep their values. Frames are numbered differently now, so each value is passed on again. */
  rateChanged(): void {
    this.changes.length = 0;
    for (const input of this.list) this.pending.add(input);
  }

  private findOrAdd(path: string): Input | undefined {
    const place = this.byPath.get(path) ?? inputAt(path);
    const known = place && this.byPath.get(place.path);
    if (!place || known || this.list.length >= MAX_INPUTS) return known;
    const input = { ...place, slot: -1, value: Number.NaN, queue: [] };
    this.byPath.set(place.path, input);
    this.list = [...this.list, input];
    this.core.invalidateLayout();
    return input;
  }
}

export const inputsModule = defineModule({
  name: 'inputs',
  optionalFeatures: { global: INPUT_FEATURES },
  create: ({ core }) => new ControlInputs(core),
});
