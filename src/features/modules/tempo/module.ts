import { z } from 'zod';
import type { Frame, Range, Seconds } from '../../../base/units.ts';
import type { DancerFilter } from '../../core/work-limits.ts';
import {
  type DancerPlace,
  defineFeatures,
  defineModule,
  event,
  fraction,
  type Layout,
  type ModuleContext,
  type ModuleHooks,
  PerDancer,
  quantity,
  type Settings,
} from '../../module.ts';
import { ROLES, rolesModule } from '../roles.ts';
import { type Signals, signalsModule } from '../signals/module.ts';
import { framesPerPoint, type Point, pointAt } from '../signals/motion-signals.ts';
import { onsetStrength } from './beat-strength.ts';
import { BeatTracker } from './beat-tracker.ts';
import { Periodicity, TempoGrid } from './periodicity.ts';
import { TempoFinder } from './tempo-finder.ts';

const USUAL: Range = [60, 180];

export const TEMPO = defineFeatures({
  dancer: { tempo: quantity('bpm', USUAL, "The pulse of the dancer's movement; absent without one") },
  ensemble: {
    tempo: quantity('bpm', USUAL, "The ensemble's pulse; absent without one"),
    pulse: fraction('The chance that the tempo is right, or its half or double'),
    phase: fraction('How far through the beat the ensemble is'),
    beat: event('The beat, predicted so that it comes on time'),
  },
});

const bpm = z.number().min(30).max(300);

const SETTINGS = {
  tempo: z
    .strictObject({
      range: z
        .tuple([bpm, bpm])
        .refine(
          ([low, high]) => high >= 1.1 * low,
          'expected the slowest tempo and then the fastest, at least a tenth apart.',
        )
        .default([60, 180]),
    })
    .prefault({}),
};

/** A dancer has no tempo after being still for this long. */
const REST: Seconds = 1.5;

/** Each dancer's tempo, and the ensemble's tempo and beat. */
export class Tempo implements ModuleHooks {
  private readonly beats: BeatTracker;
  private readonly grid: TempoGrid;
  /** Each tempo is updated once in this many frames. Different dancers use different frames, to spread the work. */
  private readonly blockFrames: number;
  private readonly states: PerDancer<{ periodicity: Periodicity; finder: TempoFinder; stillFor: Seconds }>;
  private readonly finder: TempoFinder;
  private readonly autocorrelation: Float64Array;
  /** The dancers who get a tempo, and the layout and the filter for which they were listed. */
  private dancers: DancerPlace[] = [];
  private listedLayout: Layout | undefined;
  private listedFilter: DancerFilter | undefined;

  constructor(private readonly context: ModuleContext<Settings<typeof SETTINGS>, { signals: Signals }>) {
    const { rate, tempo } = context.settings;
    const grid = new TempoGrid(rate);
    const finder = (): TempoFinder => new TempoFinder(grid, tempo.range);
    this.grid = grid;
    this.blockFrames = grid.block * framesPerPoint(rate);
    this.states = new PerDancer(() => ({ periodicity: new Periodicity(grid), finder: finder(), stillFor: Infinity }));
    this.finder = finder();
    this.autocorrelation = new Float64Array(2 * grid.delays);
    this.beats = new BeatTracker(rate);
  }

  tick(_: Float64Array, { ensembleSlot }: Layout, now: Frame): void {
    const { core, settings } = this.context;
    if (this.beats.beatsAt(now)) core.emit(ensembleSlot + TEMPO.ensemble.beat, 1, now / settings.rate);
  }

  latest(table: Float64Array, { ensembleSlot }: Layout, now: Frame): void {
    table[ensembleSlot + TEMPO.ensemble.phase] = this.beats.phaseAt(now);
  }

  frame(table: Float64Array, layout: Layout, frame: Frame): void {
    const { core, settings, needs } = this.context;
    const filter = core.limits.dancerFilter;
    if (layout !== this.listedLayout || filter !== this.listedFilter) this.listDancers(table, layout, filter);
    const inBlock = frame % this.blockFrames;
    const point = pointAt(frame, settings.rate);
    const isNewPoint = point > pointAt(frame - 1, settings.rate);
    let strength = 0;
    for (const dancer of this.dancers) {
      if (dancer.label % this.blockFrames === inBlock) this.updateDancer(table, dancer, point);
      if (!isNewPoint || table[dancer.slot + ROLES.dancer.still] !== 0) continue;
      for (const sensor of dancer.sensors) strength += onsetStrength(needs.signals.sensors.of(sensor), point);
    }
    if (isNewPoint) this.beats.addStrength(point, strength);
    if (inBlock === this.blockFrames - 1) {
      this.updateEnsemble();
      this.beats.setTempo(this.finder.tempo, Math.max(frame, core.now));
    }
    table[layout.ensembleSlot + TEMPO.ensemble.tempo] = this.finder.tempo;
    table[layout.ensembleSlot + TEMPO.ensemble.pulse] = this.finder.pulse;
    table[layout.ensembleSlot + TEMPO.ensemble.phase] = this.beats.phaseAt(frame);
  }

  private listDancers(table: Float64Array, layout: Layout, filter: DancerFilter | undefined): void {
    this.listedLayout = layout;
    this.listedFilter = filter;
    this.dancers = layout.dancers.filter((dancer) => filter?.(dancer) !== false);
    this.states.keepOnly(this.dancers);
    for (const dancer of layout.dancers)
      if (filter?.(dancer) === false) table[dancer.slot + TEMPO.dancer.tempo] = Number.NaN;
  }

  private updateDancer(table: Float64Array, dancer: DancerPlace, point: Point): void {
    const state = this.states.of(dancer);
    const { periodicity, finder } = state;
    const moves = table[dancer.slot + ROLES.dancer.still] === 0;
    state.stillFor = moves ? 0 : state.stillFor + this.grid.span;
    periodicity.addBlock(point, dancer.sensors, this.context.needs.signals, moves);
    if (state.stillFor > REST) finder.reset();
    else if (moves) finder.update(periodicity.autocorrelation, periodicity.coherence);
    table[dancer.slot + TEMPO.dancer.tempo] = finder.tempo;
  }

  /** The dancers' autocorrelations are added, and not their movements, so that a canon has the tempo of its voices. */
  private updateEnsemble(): void {
    const { autocorrelation: sum } = this;
    let [movers, coherence, isResting] = [0, 0, true];
    sum.fill(0);
    for (const dancer of this.dancers) {
      const { periodicity, stillFor } = this.states.of(dancer);
      isResting &&= stillFor > REST;
      if (stillFor > 0) continue;
      for (let i = 0; i < sum.length; i++) sum[i] += periodicity.autocorrelation[i];
      coherence += periodicity.coherence;
      movers++;
    }
    if (isResting) this.finder.reset();
    else if (movers > 0) this.finder.update(sum, coherence / movers, movers);
  }
}

export const tempoModule = defineModule({
  name: 'tempo',
  features: TEMPO,
  settings: SETTINGS,
  liveSettings: ['tempo.range'],
  needs: { signals: signalsModule, roles: rolesModule },
  create: (context) => new Tempo(context),
});
