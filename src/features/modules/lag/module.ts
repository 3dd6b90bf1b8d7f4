import { type Frame, type Milliseconds, type Seconds, smoothing } from '../../../base/units.ts';
import type { DancerFilter } from '../../core/work-limits.ts';
import { Mean } from '../../math/mean.ts';
import {
  type Core,
  type DancerPlace,
  defineModule,
  type Layout,
  type ModuleContext,
  type ModuleHooks,
} from '../../module.ts';
import { AXES } from '../axes.ts';
import { ROLES, rolesModule } from '../roles.ts';
import { type Signals, signalsModule } from '../signals/module.ts';
import { LAG } from './features.ts';
import { type LagMethod, type MeanShares, PairState } from './pair-state.ts';
import { ProfileDistance } from './profile-distance.ts';
import { References } from './references.ts';
import { LAG_SETTINGS, type LagSettings } from './settings.ts';
import { TrackedLag } from './tracked.ts';
import { WindowLag } from './window.ts';

/** Up to this many pairs are compared in one frame. More are spread over the frames of a step. */
const PAIRS_AT_ONCE = 64;
/** The last frame of a step does this much less than its share, as the groups and the leader are also found in it. */
const LAST_FRAME_SPARED = 0.3;
const LAG_SHARE_MEMORY: Seconds = 0.4;
const SIMILARITY_MEMORY: Seconds = 2;

/** In deg/s. `still` misses a slow, even turn, which is enough to compare two dancers on. */
const SLOWEST_TURN = 10;

function isMoving(table: Float64Array, { slot, sensors }: DancerPlace): boolean {
  if (table[slot + ROLES.dancer.still] === 0) return true;
  for (const sensor of sensors) if (table[sensor.slot + AXES.sensor.gyro] > SLOWEST_TURN) return true;
  return false;
}

/** The lag of each pair and of each dancer. It is computed once a step, and held in between. */
export class Lags implements ModuleHooks {
  pairs: PairState[] = [];
  /** How many steps have been finished. */
  steps = 0;
  /** Whether the current frame has finished a step. */
  hasFinishedStep = false;
  readonly step: Seconds;
  /** The difference in lag between neighbouring values of a pair's curve. */
  readonly spacing: Milliseconds;
  private readonly core: Core;
  private readonly method: LagMethod;
  private readonly shares: MeanShares;
  private readonly references: References;
  private readonly distance = new ProfileDistance();
  private readonly meanLags: Mean[] = [];
  /** The dancers who are in any pair, and the layout and the filter for which the pairs were listed. */
  private compared: DancerPlace[] = [];
  private listedLayout: Layout | undefined;
  private listedFilter: DancerFilter | undefined;
  private stepFrame: Frame = 0;
  /** How far this step has got: first through the dancers, and then through the pairs. Infinite between steps. */
  private progress = Infinity;

  constructor({ settings, needs, core }: ModuleContext<LagSettings, { signals: Signals }>) {
    this.core = core;
    this.method = settings.lag.method === 'window' ? new WindowLag(settings, core) : new TrackedLag(settings, needs);
    this.references = new References(settings.lag);
    this.spacing = this.method.spacing;
    this.step = this.method.stepFrames / settings.rate;
    this.shares = {
      lag: smoothing(this.step, LAG_SHARE_MEMORY),
      similarity: smoothing(this.step, SIMILARITY_MEMORY),
    };
  }

  choosePairs(dancers: readonly DancerPlace[]): [DancerPlace, DancerPlace][] {
    return this.references.choosePairs(dancers);
  }

  frame(table: Float64Array, layout: Layout, frame: Frame): void {
    const filter = this.core.limits.dancerFilter;
    const beginsStep = (frame - this.method.firstStep) % this.method.stepFrames === 0;
    const hasNewReferences = beginsStep && this.references.review(table, layout.dancers, this.pairs, this.step, filter);
    if (layout !== this.listedLayout || filter !== this.listedFilter || hasNewReferences)
      this.listPairs(table, layout, filter);
    if (beginsStep) {
      this.stepFrame = frame;
      this.progress = 0;
    }
    this.hasFinishedStep = this.progress < Infinity && this.continueStep(table, frame);
    if (!this.hasFinishedStep) return;
    this.progress = Infinity;
    this.steps++;
    this.computeDancers(table, layout);
    this.distance.update(table, layout, this.step);
  }

  /** Does this frame's share of the step. Returns whether the step is finished. */
  private continueStep(table: Float64Array, frame: Frame): boolean {
    const { method, pairs, compared } = this;
    const total = compared.length + pairs.length;
    const share =
      method.canSpread && pairs.length > PAIRS_AT_ONCE
        ? (frame - this.stepFrame + 1) / Math.max(1, method.stepFrames - LAST_FRAME_SPARED)
        : 1;
    for (const until = Math.min(total, Math.ceil(share * total)); this.progress < until; this.progress++) {
      if (this.progress < compared.length) method.prepare(this.stepFrame, compared[this.progress]);
      else this.compare(pairs[this.progress - compared.length], table);
    }
    return this.progress >= total;
  }

  private compare(pair: PairState, table: Float64Array): void {
    const movers = Number(isMoving(table, pair.a)) + Number(isMoving(table, pair.b));
    this.method.compare(pair, movers);
    pair.updateMeans(this.spacing, this.shares);
    if (pair.slot < 0) return;
    table[pair.slot + LAG.pair.lag] = pair.lag;
    table[pair.slot + LAG.pair.similarity] = pair.similarity;
    table[pair.slot + LAG.pair.confidence] = pair.confidence;
  }

  private computeDancers(table: Float64Array, { dancers }: Layout): void {
    const { meanLags } = this;
    while (meanLags.length < dancers.length) meanLags.push(new Mean());
    for (const { a, b, lag } of this.pairs) {
      meanLags[a.index].add(-lag);
      meanLags[b.index].add(lag);
    }
    for (const { index, slot } of dancers) table[slot + LAG.dancer.lag] = meanLags[index].take();
  }

  private listPairs(table: Float64Array, layout: Layout, filter: DancerFilter | undefined): void {
    const isLeftOut = (dancer: DancerPlace): boolean =>
      filter?.(dancer) === false && !this.references.fixed.includes(dancer);
    const keyOf = (a: DancerPlace, b: DancerPlace): number => a.label * 2 ** 20 + b.label;
    const before = new Map(this.pairs.map((pair) => [keyOf(pair.a, pair.b), pair]));
    const pairs = new Map<number, PairState>();
    const add = (a: DancerPlace, b: DancerPlace, slot: number): void => {
      if (a === b || pairs.has(keyOf(a, b))) return;
      if (isLeftOut(a) || isLeftOut(b)) {
        if (slot >= 0) for (const offset of Object.values(LAG.pair)) table[slot + offset] = Number.NaN;
        return;
      }
      const pair = before.get(keyOf(a, b)) ?? new PairState(a, b, this.method.maxLag);
      pairs.set(keyOf(a, b), Object.assign(pair, { a, b, slot }));
    };
    for (const { a, b, slot } of layout.pairs) add(a, b, slot);
    for (const reference of this.references.automaticAmong(layout.dancers))
      for (const other of layout.dancers) {
        if (reference.index < other.index) add(reference, other, -1);
        else add(other, reference, -1);
      }
    this.pairs = [...pairs.values()];
    this.compared = [...new Set(this.pairs.flatMap(({ a, b }) => [a, b]))];
    this.method.keepOnly?.(this.compared);
    this.listedLayout = layout;
    this.listedFilter = filter;
    // A step that was under way is dropped, so that no pair is compared twice in it.
    this.progress = Infinity;
  }
}

export const lagModule = defineModule({
  name: 'lag',
  features: LAG,
  settings: LAG_SETTINGS,
  liveSettings: ['lag.threshold'],
  needs: { signals: signalsModule, roles: rolesModule },
  historyMs: ({ lag }) => (lag.method === 'window' ? lag.windowMs : lag.maxMs + lag.stepMs),
  create: (context) => new Lags(context),
});
