import type { Frame, Hertz, Seconds, Slot } from '../../../base/units.ts';
import { DANCER } from '../../catalogue.ts';
import type { Feature, Layout } from '../../core/layout.ts';
import { framesPerPoint, pointAt, pointRate } from '../../core/outlines.ts';
import { PerDancer } from '../../core/per-dancer.ts';
import type { Track } from '../../core/track.ts';
import { Inputs } from '../inputs/inputs.ts';
import { isMidiClock } from '../inputs/paths.ts';
import { accentOf } from '../tempo/accent.ts';
import { Ahead } from './ahead.ts';
import { ClockFollower } from './clock-follower.ts';

/** Each dancer's `ahead` is worked out at one point in this many. */
const TURNS = 5;
/** A song that goes back by more than this many beats has looped or begun again. */
const JUMP = 0.3;

/** What the musicians send: their controls, and the clock that they play to. */
export class Band {
  readonly inputs = new Inputs();
  private readonly clock = new ClockFollower();
  private dancers = new PerDancer(() => new Ahead());
  private rate: Hertz = 1;
  private slots = { tempo: -1, phase: -1, position: -1 };
  private beat: Feature | undefined;
  private lastBeat = Number.NaN;
  private wasPlaying = false;

  /** For features that begin anew, perhaps at another rate. The controls stay as they are. */
  restart(rate: Hertz): void {
    this.rate = rate;
    this.dancers = new PerDancer(() => new Ahead());
    this.inputs.restate();
  }

  /** Returns whether the layout lacks it. */
  hear(path: string, value: number, isHeld: boolean, time: Seconds): boolean {
    if (!isMidiClock(path)) return this.inputs.set(path, value, isHeld);
    this.clock.hear(path, value, time);
    return false;
  }

  /** Adds the inputs to a new layout. */
  join(layout: Layout): void {
    layout.addInputs(this.inputs.places);
    const slotOf = (path: string): Slot => layout.find(path)?.slot ?? -1;
    this.inputs.bind(layout);
    this.slots = { tempo: slotOf('/music/tempo'), phase: slotOf('/music/phase'), position: slotOf('/music/position') };
    this.beat = layout.find('/music/beat');
  }

  /** Moves on to the clock's next frame. Returns the beat's feature if that is the frame nearest to a beat. */
  advance(now: Frame, present: Float64Array): Feature | undefined {
    this.inputs.advance(now);
    // What the beat sets off may wait for the grid, or be gated by a pedal.
    this.show(now, present);
    const position = this.clock.positionAt((now + 0.5) / this.rate);
    const beat = Math.floor(position);
    const isNext = beat === this.lastBeat + 1;
    if (!isNext && position > this.lastBeat - JUMP && beat <= this.lastBeat) return undefined;
    this.lastBeat = beat;
    // A song that is taken up between two beats waits for the next.
    return position - beat < JUMP / 2 ? this.beat : undefined;
  }

  /** Writes the controls and the music as they are at the clock's frame. */
  show(now: Frame, table: Float64Array): void {
    this.inputs.show(table);
    this.showMusic(now, table);
  }

  /** Runs a common frame, which may be well behind the clock. */
  update(frame: Frame, table: Float64Array, layout: Layout, tracks: readonly Track[]): void {
    const { rate, clock } = this;
    this.inputs.showAt(frame, table);
    this.showMusic(frame, table);
    const point = pointAt(frame, rate);
    const tempo = table[this.slots.tempo];
    if (point === pointAt(frame - 1, rate) || !(tempo > 0 || this.wasPlaying)) return;
    this.wasPlaying = tempo > 0;
    const position = clock.positionAt((framesPerPoint(rate) * (point + 0.5) - 0.5) / rate);
    for (const dancer of layout.dancers) {
      const ahead = this.dancers.of(dancer);
      const keepsTime = this.wasPlaying && table[dancer.slot + DANCER.still] === 0;
      let accent = 0;
      if (keepsTime) for (const { index } of dancer.sensors) accent += accentOf(tracks[index], point) || 0;
      if (keepsTime) ahead.hear(accent, position, tempo, 1 / pointRate(rate));
      else ahead.reset();
      if (!keepsTime || (point + dancer.index) % TURNS === 0) table[dancer.slot + DANCER.ahead] = ahead.at(tempo);
    }
  }

  private showMusic(frame: Frame, table: Float64Array): void {
    const tempo = this.clock.tempoAt(frame / this.rate);
    const position = tempo > 0 ? this.clock.positionAt(frame / this.rate) : Number.NaN;
    table[this.slots.tempo] = tempo;
    table[this.slots.position] = position;
    table[this.slots.phase] = position - Math.floor(position);
  }
}
