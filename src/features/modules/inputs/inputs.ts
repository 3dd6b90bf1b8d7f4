import type { Frame, Slot } from '../../../base/units.ts';
import type { Layout } from '../../core/layout.ts';
import { type InputPlace, inputAt, MAX_INPUTS } from './paths.ts';

/** Presses and releases that wait for a frame each. More within one frame than this are not a musician's. */
const MAX_WAITING = 6;

interface Input extends InputPlace {
  slot: Slot;
  value: number;
  /** What the next frames will show. */
  waiting: number[];
}

/** The musicians' controls. A fader shows its newest value, and every press and release shows for at least a frame. */
export class Inputs {
  places: Input[] = [];
  private readonly byPath = new Map<string, Input>();
  private readonly moving = new Set<Input>();
  /** Common frames run later than the clock, and must show the controls as they were then. */
  private readonly changes: { frame: Frame; input: Input; value: number }[] = [];

  /** Lists the inputs that a show names before they are moved. Returns whether the list has changed. */
  expect(paths: readonly string[]): boolean {
    const before = this.places;
    const named = new Set(paths.map((path) => this.find(path)));
    for (const [path, input] of this.byPath)
      if (!named.has(input) && Number.isNaN(input.value) && !this.moving.has(input)) this.byPath.delete(path);
    if (this.byPath.size < this.places.length) this.places = [...this.byPath.values()];
    return this.places !== before;
  }

  /**
   * Returns whether the input is a new one.
   * @param isHeld Whether this only says how it stands, and is no move.
   */
  set(path: string, value: number, isHeld: boolean): boolean {
    const before = this.places;
    const input = this.find(path);
    if (!input) return false;
    const { waiting } = input;
    const latest = waiting.at(-1) ?? input.value;
    const isChoice = input.names.source !== undefined && input.names.n === undefined;
    // Choosing the same program again is a cue like any other, so a gate on it must close and open.
    if (isChoice && value === latest && !isHeld) waiting.push(Number.NaN, value);
    else if (waiting.length > 0 && !isChoice && latest > 0 === value > 0) waiting[waiting.length - 1] = value;
    else if (!Object.is(value, latest)) waiting.push(value);
    if (waiting.length > MAX_WAITING) waiting.splice(0, 2);
    if (waiting.length > 0) this.moving.add(input);
    return this.places !== before;
  }

  bind(layout: Layout): void {
    for (const input of this.places) input.slot = layout.find(input.path)?.slot ?? -1;
  }

  /** Moves on to the clock's next frame. */
  advance(now: Frame): void {
    if (this.moving.size === 0) return;
    for (const input of this.moving) {
      input.value = input.waiting.shift() ?? input.value;
      this.changes.push({ frame: now, input, value: input.value });
      if (input.waiting.length === 0) this.moving.delete(input);
    }
  }

  /** Brings the common table up to a frame. */
  showAt(frame: Frame, table: Float64Array): void {
    const { changes } = this;
    while (changes.length > 0 && changes[0].frame <= frame) {
      const { input, value } = changes[0];
      if (this.byPath.get(input.path) === input) table[input.slot] = value;
      changes.shift();
    }
  }

  show(table: Float64Array): void {
    for (let i = 0; i < this.places.length; i++) table[this.places[i].slot] = this.places[i].value;
  }

  /** For a new table, and frames that may be counted at another rate. */
  restate(): void {
    this.changes.length = 0;
    for (const input of this.places) this.moving.add(input);
  }

  private find(path: string): Input | undefined {
    const place = this.byPath.get(path) ?? inputAt(path);
    const known = place && this.byPath.get(place.path);
    if (!place || known || this.places.length >= MAX_INPUTS) return known;
    const input = { ...place, slot: -1, value: Number.NaN, waiting: [] };
    this.byPath.set(place.path, input);
    this.places = [...this.places, input];
    return input;
  }
}
