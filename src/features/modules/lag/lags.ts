import { type Frame, type Milliseconds, type Seconds, smoothing } from '../../../base/units.ts';
import { DANCER, PAIR } from '../../catalogue.ts';
import type { DancerPlace, Layout } from '../../core/layout.ts';
import type { Track } from '../../core/track.ts';
import type { DancerFilter } from '../../core/work-limits.ts';
import { Mean } from '../../math/mean.ts';
import type { FeaturesConfig } from '../../schema.ts';
import { type LagMethod, Link } from './link.ts';
import { References } from './references.ts';
import { TrackedLag } from './tracked.ts';
import { WindowLag } from './window.ts';

/** Up to this many links are compared in one frame. More are spread over the frames of a step. */
const AT_ONCE = 64;
/** The last frame of a step takes this much less than its share, as the groups and the leader are found in it. */
const LAST_FRAME_SPARED = 0.3;
const BOND_MEMORY: Seconds = 0.4;
const CLOSENESS_MEMORY: Seconds = 1;

/** The lag of each pair and of each dancer, worked out once a step and held in between. */
export class Lags {
  links: Link[] = [];
  /** How many have been finished. */
  steps = 0;
  readonly step: Seconds;
  /** Between the values of a link's curve. */
  readonly spacing: Milliseconds;
  private readonly method: LagMethod;
  private readonly stepFrames: number;
  private readonly references = new References();
  private readonly behind: Mean[] = [];
  private layout: Layout | undefined;
  private linked: DancerPlace[] = [];
  private heeds: DancerFilter | undefined;
  private stepFrame: Frame = 0;
  /** How far the work of this step has got: through the dancers, and then through the links. */
  private done = Infinity;

  constructor(config: FeaturesConfig) {
    this.method = config.lag.method === 'window' ? new WindowLag(config) : new TrackedLag(config);
    this.stepFrames = this.method.stepFrames;
    this.spacing = this.method.spacing;
    this.step = this.stepFrames / config.rate;
  }

  /** Returns whether a step has been finished. */
  update(frame: Frame, table: Float64Array, layout: Layout, tracks: readonly Track[], heeds?: DancerFilter): boolean {
    const { method } = this;
    const begins = (frame - method.firstStep) % this.stepFrames === 0;
    const rovers = begins && !layout.hasAllPairs && this.references.review(table, layout, this.links, this.step, heeds);
    if (layout !== this.layout || rovers || heeds !== this.heeds) this.relink(layout, table, heeds);
    const { links, linked } = this;
    if (begins) {
      this.stepFrame = frame;
      this.done = 0;
    }
    if (this.done === Infinity) return false;

    const dancers = linked.length;
    const total = dancers + links.length;
    const share =
      method.spreads && links.length > AT_ONCE
        ? (frame - this.stepFrame + 1) / Math.max(1, this.stepFrames - LAST_FRAME_SPARED)
        : 1;
    for (const until = Math.min(total, Math.ceil(share * total)); this.done < until; this.done++) {
      if (this.done < dancers) method.prepare(this.stepFrame, linked[this.done], tracks);
      else this.compare(links[this.done - dancers], table);
    }
    if (this.done < total) return false;
    this.done = Infinity;
    this.steps++;
    this.describeDancers(table, layout);
    return true;
  }

  private compare(link: Link, table: Float64Array): void {
    this.method.compare(link, 2 - (table[link.a.slot + DANCER.still] || 0) - (table[link.b.slot + DANCER.still] || 0));
    const hasLag = !Number.isNaN(link.lag);
    if (hasLag) link.lastLag = link.lag;
    link.bond += (Number(hasLag) - link.bond) * smoothing(this.step, BOND_MEMORY);
    link.closeness += ((link.similarity || 0) - link.closeness) * smoothing(this.step, CLOSENESS_MEMORY);
    if (link.slot < 0) return;
    table[link.slot + PAIR.lag] = link.lag;
    table[link.slot + PAIR.similarity] = link.similarity;
    table[link.slot + PAIR.confidence] = link.confidence;
  }

  private describeDancers(table: Float64Array, { dancers }: Layout): void {
    const { behind } = this;
    while (behind.length < dancers.length) behind.push(new Mean());
    for (const { a, b, lag } of this.links) {
      behind[a.index].add(-lag);
      behind[b.index].add(lag);
    }
    for (const { index, slot } of dancers) table[slot + DANCER.lag] = behind[index].take();
  }

  private relink(layout: Layout, table: Float64Array, heeds: DancerFilter | undefined): void {
    const isOut = (dancer: DancerPlace): boolean => heeds?.(dancer) === false && !layout.references.includes(dancer);
    const keyOf = (a: DancerPlace, b: DancerPlace): number => a.label * 2 ** 20 + b.label;
    const before = new Map(this.links.map((link) => [keyOf(link.a, link.b), link]));
    const links = new Map<number, Link>();
    const add = (a: DancerPlace, b: DancerPlace, slot: number): void => {
      if (a === b || links.has(keyOf(a, b))) return;
      if (isOut(a) || isOut(b)) {
        if (slot >= 0) for (const offset of Object.values(PAIR)) table[slot + offset] = Number.NaN;
        return;
      }
      const link = before.get(keyOf(a, b)) ?? new Link(a, b, this.method.reach);
      links.set(keyOf(a, b), Object.assign(link, { a, b, slot }));
    };
    for (const { a, b, slot } of layout.pairs) add(a, b, slot);
    for (const rover of layout.hasAllPairs ? [] : this.references.roving(layout))
      for (const other of layout.dancers)
        add(rover.index < other.index ? rover : other, rover.index < other.index ? other : rover, -1);
    this.links = [...links.values()];
    this.linked = [...new Set(this.links.flatMap(({ a, b }) => [a, b]))];
    this.method.keepOnly?.(this.linked);
    this.layout = layout;
    this.heeds = heeds;
    // A step that was under way is dropped, rather than have some links compared twice.
    this.done = Infinity;
  }
}
