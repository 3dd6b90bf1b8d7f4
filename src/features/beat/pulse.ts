import type { Frame, Hertz, Seconds } from '../../units.ts';
import { DANCER, ENSEMBLE, SENSOR } from '../catalogue.ts';
import type { DancerPlace, Layout } from '../layout.ts';
import { PerDancer } from '../per-dancer.ts';
import type { FeaturesConfig } from '../schema.ts';
import { SHAPES, type Track } from '../track.ts';
import { Metronome } from './metronome.ts';
import { Periodicity } from './periodicity.ts';
import { TempoFinder } from './tempo-finder.ts';

/** Rhythm needs no finer grid than this. */
const POINT_RATE: Hertz = 25;
/** Each dancer's tempo is looked at once in this many points, each on a frame of their own. */
const BLOCK = 10;
/** A dancer has no tempo once they have been still this long. */
const REST: Seconds = 1.5;
/** Of `accel` and `gyro`. */
const UNITS = [1, 100];
/** A beat is where a limb is brought up short: acceleration is high, and rotation low. */
const ROTATION_AGAINST = 0.5;

/** Each dancer's tempo, and the ensemble's with its beat. */
export class Pulse {
  readonly metronome: Metronome;
  private readonly framesPerPoint: number;
  private readonly frames: Float64Array;
  private readonly points = new Float64Array(BLOCK);
  private readonly states: PerDancer<{
    periodicity: Periodicity;
    finder: TempoFinder;
    stillFor: Seconds;
  }>;
  private readonly finder: TempoFinder;
  private readonly sums: Float64Array;

  constructor(private readonly config: FeaturesConfig) {
    this.framesPerPoint = Math.max(1, Math.round(config.rate / POINT_RATE));
    const rate = config.rate / this.framesPerPoint;
    const finder = (): TempoFinder => new TempoFinder(rate, config.tempo.range);
    this.frames = new Float64Array(BLOCK * this.framesPerPoint);
    this.states = new PerDancer(() => ({
      periodicity: new Periodicity(rate, BLOCK),
      finder: finder(),
      stillFor: 0,
    }));
    this.finder = finder();
    this.sums = new Periodicity(rate, BLOCK).sums;
    this.metronome = new Metronome(config.rate);
  }

  /** @param now The clock's frame. */
  update(frame: Frame, now: Frame, table: Float64Array, layout: Layout, tracks: readonly Track[]): void {
    const turn = frame % this.frames.length;
    let accent = 0;
    for (const dancer of layout.dancers) {
      if (dancer.label % this.frames.length === turn) this.listenTo(dancer, frame, table, tracks);
      if (table[dancer.slot + DANCER.still] !== 0) continue;
      for (const { index } of dancer.sensors)
        accent += tracks[index].valueAt(SHAPES[0], frame) - ROTATION_AGAINST * tracks[index].valueAt(SHAPES[1], frame);
    }
    this.metronome.hear(frame, accent);
    if (turn === this.frames.length - 1) {
      this.listenToAll(layout);
      this.metronome.steer(this.finder.tempo, now);
    }
    table[layout.ensembleSlot + ENSEMBLE.tempo] = this.finder.tempo;
    table[layout.ensembleSlot + ENSEMBLE.pulse] = this.finder.clarity;
    table[layout.ensembleSlot + ENSEMBLE.phase] = this.metronome.phaseAt(frame);
  }

  private listenTo(dancer: DancerPlace, frame: Frame, table: Float64Array, tracks: readonly Track[]): void {
    const { frames, points, framesPerPoint } = this;
    const state = this.states.of(dancer);
    const { periodicity, finder } = state;
    const moves = table[dancer.slot + DANCER.still] === 0;
    state.stillFor = moves ? 0 : state.stillFor + frames.length / this.config.rate;
    for (let channel = 0; moves && channel < UNITS.length * dancer.sensors.length; channel++) {
      const isWhole = tracks[dancer.sensors[channel >> 1].index].history(SENSOR.accel + (channel & 1), frame, frames);
      points.fill(0);
      for (let i = 0; i < frames.length; i++)
        points[Math.floor(i / framesPerPoint)] += frames[i] / framesPerPoint / UNITS[channel & 1];
      if (isWhole && !points.some(Number.isNaN)) periodicity.add(channel, points);
    }
    periodicity.close(moves);
    if (state.stillFor > REST) finder.rest();
    else finder.update(periodicity, this.finder.tempo);
    table[dancer.slot + DANCER.tempo] = finder.tempo;
  }

  /** Likenesses are added, not movements, so that a canon has the tempo of its voices. */
  private listenToAll({ dancers }: Layout): void {
    const { sums } = this;
    let [heard, coherence, moves] = [0, 0, false];
    sums.fill(0);
    for (const dancer of dancers) {
      const { periodicity, stillFor } = this.states.of(dancer);
      for (let i = 0; i < sums.length; i++) sums[i] += periodicity.sums[i];
      // Dancers in unison are one witness, so their number adds nothing.
      heard = Math.max(heard, periodicity.heard);
      coherence += periodicity.coherence * periodicity.sums[0];
      moves ||= stillFor <= REST;
    }
    if (moves) this.finder.update({ sums, heard, coherence: coherence / sums[0] });
    else this.finder.rest();
  }
}
