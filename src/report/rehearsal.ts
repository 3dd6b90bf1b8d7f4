import type { Hertz, Milliseconds, Seconds } from '../base/units.ts';
import type { Engine } from '../engine/engine.ts';
import { ACTIVITY } from '../features/modules/activity/features.ts';
import { GROUPS } from '../features/modules/groups/features.ts';
import { HITS } from '../features/modules/hits/module.ts';
import type { Lags } from '../features/modules/lag/module.ts';
import type { PairState } from '../features/modules/lag/pair-state.ts';
import { ROLES } from '../features/modules/roles.ts';
import { TEMPO } from '../features/modules/tempo/module.ts';
import type { Sample } from '../ingest/sample.ts';
import { CueSpans } from './cue-spans.ts';
import { Dropouts } from './dropouts.ts';
import { Strip } from './strip.ts';

/** All the pairs of 25 dancers. */
export const MAX_PAIRS = 300;
const HEAT_ROWS = 67;

export interface DancerRecord {
  /** Its activity, whether it led, and the strength of its hits. */
  strip: Strip;
  led: Seconds;
  solo: Seconds;
  hits: number;
}

export interface PairRecord {
  a: string;
  b: string;
  /** The longest lag, which the first and last rows stand for. */
  reach: Milliseconds;
  heat: Strip;
  /** The time spent at each frame of lag, with a lag of 0 in the middle. */
  histogram: Float64Array;
}

/** What a report needs to know of a take, gathered frame by frame. */
export class Rehearsal {
  duration: Seconds = 0;
  readonly dancers = new Map<string, DancerRecord>();
  readonly pairs = new Map<PairState, PairRecord>();
  hasMorePairs = false;
  readonly sync = new Strip();
  /** The tempo where there is one, and whether there is. */
  readonly tempo = new Strip(2);
  /** The time spent at each whole tempo. */
  readonly tempos = new Map<number, Seconds>();
  readonly dropouts = new Dropouts();
  readonly cues = new CueSpans();
  private steps = 0;
  private readonly column = new Float32Array(HEAT_ROWS);

  constructor(private readonly rate: Hertz) {}

  addSamples(samples: readonly Sample[]): void {
    this.dropouts.take(samples);
    for (const sample of samples) this.cues.add(sample);
  }

  frame(time: Seconds, values: Float64Array, { layout, lags }: Engine): void {
    this.duration = time;
    this.sync.add(time, [values[layout.ensembleSlot + GROUPS.ensemble.sync]]);
    const tempo = Math.round(values[layout.ensembleSlot + TEMPO.ensemble.tempo]);
    this.tempo.add(time, [tempo, Number(tempo > 0)]);
    if (tempo > 0) this.tempos.set(tempo, (this.tempos.get(tempo) ?? 0) + 1 / this.rate);
    for (const { name, slot, label } of layout.dancers) {
      const record = this.dancers.get(name) ?? { strip: new Strip(3), led: 0, solo: 0, hits: 0 };
      const leads = Number(values[layout.ensembleSlot + GROUPS.ensemble.leader] === label);
      this.dancers.set(name, record);
      const hit = values[slot + HITS.dancer.hit];
      record.strip.add(time, [values[slot + ACTIVITY.dancer.activity], leads, hit]);
      record.hits += Number(hit > 0);
      record.led += leads / this.rate;
      record.solo += (values[slot + ROLES.dancer.solo] || 0) / this.rate;
    }
    if (lags.steps === this.steps) return;
    this.steps = lags.steps;
    for (const pair of lags.pairs) if (pair.slot >= 0) this.compare(time, pair, lags);
  }

  private compare(time: Seconds, pair: PairState, { step, spacing }: Lags): void {
    const { a, b, curve, lag } = pair;
    const middle = (curve.length - 1) / 2;
    if (!this.pairs.has(pair) && this.pairs.size < MAX_PAIRS) {
      const reach = middle * spacing;
      this.pairs.set(pair, {
        a: a.name,
        b: b.name,
        reach,
        heat: new Strip(HEAT_ROWS),
        histogram: new Float64Array(curve.length),
      });
    }
    const record = this.pairs.get(pair);
    this.hasMorePairs ||= !record;
    if (!record) return;
    const { column } = this;
    for (let row = 0; row < HEAT_ROWS; row++) column[row] = curve[Math.floor(((row + 0.5) * curve.length) / HEAT_ROWS)];
    record.heat.add(time, column);
    if (!Number.isNaN(lag)) record.histogram[Math.round(middle + lag / spacing)] += step;
  }
}
