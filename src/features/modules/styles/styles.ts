import { clamp, type Frame, type Hertz, smoothing } from '../../../base/units.ts';
import { DANCER, ENSEMBLE, SENSOR } from '../../catalogue.ts';
import type { DancerPlace, Layout } from '../../core/layout.ts';
import { PerDancer } from '../../core/per-dancer.ts';
import type { Track } from '../../core/track.ts';
import { anyOnline } from '../activity/activity.ts';
import { NONE, StyleClassifier } from './classifier.ts';
import { type Point, pointAt } from './descriptor.ts';
import { gapsIn } from './match.ts';
import type { StyleModels, StyleTemplate } from './template.ts';

/** Phrases followed at once, over all dancers and styles; and at most for one style of one dancer. */
const [BUDGET, MOST_PHRASES] = [1024, 8];
/** With more dancers times styles than this, unlikely styles are only glanced at. */
const THRIFTY_ABOVE = 256;
/** So many dancers are judged in one frame, and the next so many in the next, so that no frame is long. */
const AT_ONCE = 6;
/** Points for which a dancer waits for a sensor that is late and not yet offline. */
const LONGEST_WAIT = 8;

class Follower {
  readonly judge = new StyleClassifier();
  /** Of the cast and the repertoire that the judge knows. */
  edition = -1;
  next: Point = 0;
}

/** Each dancer's style and likenesses, and the ensemble's. */
export class Styles {
  names: string[] = [];
  private phrases: (readonly StyleTemplate[])[] = [];
  private gapOf = gapsIn([]);
  private votes = new Int32Array(0);
  private layout: Layout | undefined;
  /** Counts the changes of the repertoire and of the cast. */
  private edition = 0;
  private readonly followers = new PerDancer(() => new Follower());
  private readonly glide: number;

  constructor(private readonly rate: Hertz) {
    this.glide = smoothing(1 / rate, 0.25);
  }

  learn(repertoire: StyleModels): void {
    this.names = [...repertoire.keys()];
    this.phrases = [...repertoire.values()];
    this.gapOf = gapsIn(this.phrases);
    this.votes = new Int32Array(repertoire.size);
    this.edition++;
  }

  update(frame: Frame, table: Float64Array, layout: Layout, tracks: readonly Track[]): void {
    const { votes } = this;
    const { styleLabels, likeSlot } = layout;
    if (layout !== this.layout) this.edition++;
    this.layout = layout;
    votes.fill(0);
    table.fill(0, likeSlot, likeSlot + votes.length);
    let present = 0;
    for (const dancer of layout.dancers) {
      const follower = this.followers.of(dancer);
      const upTo = pointAt(frame + 1 - Math.floor(dancer.index / AT_ONCE), this.rate) - 1;
      if (follower.next <= upTo) this.follow(follower, upTo, dancer, table, layout, tracks);
      const judge = follower.edition === this.edition ? follower.judge : undefined;
      const isOnline = anyOnline(table, dancer.sensors);
      // Until its turn comes after a change, a dancer shows what it showed.
      if (judge) table[dancer.slot + DANCER.style] = judge.style === NONE ? Number.NaN : styleLabels[judge.style];
      if (!isOnline) table[dancer.slot + DANCER.style] = Number.NaN;
      present += Number(isOnline);
      for (let style = 0; style < votes.length; style++) {
        const shown = table[dancer.likeSlot + style] || 0;
        const like = judge ? shown + this.glide * (judge.likeness[style] - shown) : shown;
        table[dancer.likeSlot + style] = like < 1e-6 ? 0 : like;
        if (isOnline) table[likeSlot + style] += table[dancer.likeSlot + style];
        if (table[dancer.slot + DANCER.style] === styleLabels[style]) votes[style]++;
      }
    }
    table[layout.ensembleSlot + ENSEMBLE.style] = Number.NaN;
    for (let style = 0; style < votes.length; style++) {
      table[likeSlot + style] /= present || 1;
      if (2 * votes[style] > present) table[layout.ensembleSlot + ENSEMBLE.style] = styleLabels[style];
    }
  }

  /** Takes the names out of a table, now that there are no styles. */
  clear(table: Float64Array, { dancers, ensembleSlot }: Layout): void {
    for (const { slot } of dancers) table[slot + DANCER.style] = Number.NaN;
    table[ensembleSlot + ENSEMBLE.style] = Number.NaN;
  }

  private follow(
    follower: Follower,
    upTo: Point,
    dancer: DancerPlace,
    table: Float64Array,
    layout: Layout,
    tracks: readonly Track[],
  ): void {
    const { sensors } = dancer;
    const { judge } = follower;
    follower.next = Math.max(follower.next, upTo - LONGEST_WAIT);
    for (; follower.next <= upTo; follower.next++) {
      const point = follower.next;
      if (upTo - point < LONGEST_WAIT)
        for (const { index, slot } of sensors)
          if (table[slot + SENSOR.online] === 1 && tracks[index].sketch.head < point) return;
      if (follower.edition !== this.edition) this.brief(follower, dancer, layout);
      for (let i = 0; i < sensors.length; i++) {
        const { sketch } = tracks[sensors[i].index];
        judge.limbs[i].take(sketch.rows, sketch.rowOf(point));
      }
      judge.step(layout.dancers.length * this.phrases.length > THRIFTY_ABOVE);
    }
  }

  private brief(follower: Follower, { name, sensors }: DancerPlace, { dancers }: Layout): void {
    const limbs = sensors.map(({ limb }) => limb);
    follower.edition = this.edition;
    const most = Math.floor(BUDGET / dancers.length / this.phrases.length);
    follower.judge.learn(name, limbs, this.phrases, clamp(most, 1, MOST_PHRASES), this.gapOf);
  }
}
