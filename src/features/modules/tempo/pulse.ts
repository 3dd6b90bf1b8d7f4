import type { Frame, Seconds } from '../../../base/units.ts';
import { DANCER, ENSEMBLE } from '../../catalogue.ts';
import type { DancerPlace, Layout } from '../../core/layout.ts';
import { framesPerPoint, type Point, pointAt } from '../../core/outlines.ts';
import { PerDancer } from '../../core/per-dancer.ts';
import type { Track } from '../../core/track.ts';
import type { DancerFilter } from '../../core/work-limits.ts';
import type { FeaturesConfig } from '../../schema.ts';
import { accentOf } from './accent.ts';
import { Metronome } from './metronome.ts';
import { Periodicity, Ticks } from './periodicity.ts';
import { TempoFinder } from './tempo-finder.ts';

/** A dancer has no tempo once they have been still this long. */
const REST: Seconds = 1.5;

/** Each dancer's tempo, and the ensemble's with its beat. */
export class Pulse {
  readonly metronome: Metronome;
  private readonly ticks: Ticks;
  /** Each dancer's tempo is looked at once in this many frames, on a frame of their own. */
  private readonly turns: number;
  private readonly states: PerDancer<{ periodicity: Periodicity; finder: TempoFinder; stillFor: Seconds }>;
  private readonly finder: TempoFinder;
  private readonly likeness: Float64Array;
  private layout: Layout | undefined;
  private heeds: DancerFilter | undefined;
  private dancers: DancerPlace[] = [];

  constructor(private readonly config: FeaturesConfig) {
    const ticks = new Ticks(config.rate);
    const finder = (): TempoFinder => new TempoFinder(ticks, config.tempo.range);
    this.ticks = ticks;
    this.turns = ticks.block * ticks.pointsPerTick * framesPerPoint(config.rate);
    this.states = new PerDancer(() => ({ periodicity: new Periodicity(ticks), finder: finder(), stillFor: Infinity }));
    this.finder = finder();
    this.likeness = new Float64Array(2 * ticks.delays);
    this.metronome = new Metronome(config.rate);
  }

  /** @param now The clock's frame. */
  update(
    frame: Frame,
    now: Frame,
    table: Float64Array,
    layout: Layout,
    tracks: readonly Track[],
    heeds?: DancerFilter,
  ): void {
    if (layout !== this.layout || heeds !== this.heeds) this.choose(layout, table, heeds);
    const turn = frame % this.turns;
    const point = pointAt(frame, this.config.rate);
    const isNew = point > pointAt(frame - 1, this.config.rate);
    let accent = 0;
    for (const dancer of this.dancers) {
      if (dancer.label % this.turns === turn) this.listenTo(dancer, point, table, tracks);
      if (!isNew || table[dancer.slot + DANCER.still] !== 0) continue;
      for (const { index } of dancer.sensors) accent += accentOf(tracks[index], point);
    }
    if (isNew) this.metronome.hear(point, accent);
    if (turn === this.turns - 1) {
      this.listenToAll();
      this.metronome.steer(this.finder.tempo, now);
    }
    table[layout.ensembleSlot + ENSEMBLE.tempo] = this.finder.tempo;
    table[layout.ensembleSlot + ENSEMBLE.pulse] = this.finder.pulse;
    table[layout.ensembleSlot + ENSEMBLE.phase] = this.metronome.phaseAt(frame);
  }

  private choose(layout: Layout, table: Float64Array, heeds: DancerFilter | undefined): void {
    this.layout = layout;
    this.heeds = heeds;
    this.dancers = layout.dancers.filter((dancer) => heeds?.(dancer) !== false);
    this.states.keepOnly(this.dancers);
    for (const dancer of layout.dancers) if (heeds?.(dancer) === false) table[dancer.slot + DANCER.tempo] = Number.NaN;
  }

  private listenTo(dancer: DancerPlace, point: Point, table: Float64Array, tracks: readonly Track[]): void {
    const state = this.states.of(dancer);
    const { periodicity, finder } = state;
    const moves = table[dancer.slot + DANCER.still] === 0;
    state.stillFor = moves ? 0 : state.stillFor + this.ticks.span;
    periodicity.hear(point, dancer.sensors, tracks, moves);
    if (state.stillFor > REST) finder.rest();
    else if (moves) finder.update(periodicity.likeness, periodicity.coherence);
    table[dancer.slot + DANCER.tempo] = finder.tempo;
  }

  /** Likenesses are added, not movements, so that a canon has the tempo of its voices. */
  private listenToAll(): void {
    const { likeness, dancers } = this;
    let [movers, coherence, isResting] = [0, 0, true];
    likeness.fill(0);
    for (const dancer of dancers) {
      const { periodicity, stillFor } = this.states.of(dancer);
      isResting &&= stillFor > REST;
      if (stillFor > 0) continue;
      for (let i = 0; i < likeness.length; i++) likeness[i] += periodicity.likeness[i];
      coherence += periodicity.coherence;
      movers++;
    }
    if (isResting) this.finder.rest();
    else if (movers > 0) this.finder.update(likeness, coherence / movers, movers);
  }
}
