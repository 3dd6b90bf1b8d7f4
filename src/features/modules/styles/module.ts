import { clamp, type Frame, type Hertz, type Slot, smoothing } from '../../../base/units.ts';
import type { Leaf } from '../../core/feature-list.ts';
import { SegmentNames } from '../../core/paths.ts';
import {
  type DancerPlace,
  defineFeatures,
  defineModule,
  fraction,
  type Layout,
  label,
  type ModuleContext,
  type ModuleHooks,
  PerDancer,
  PerSensor,
  type SensorBuffer,
  type SensorHooks,
} from '../../module.ts';
import { anyOnline, axesModule, isOnline } from '../axes.ts';
import { NONE, StyleClassifier } from './classifier.ts';
import { type Point, pointAt, StyleDescriptor } from './descriptor.ts';
import { gapsIn } from './matcher.ts';
import type { StyleModels, StyleTemplate } from './template.ts';

export const STYLES = defineFeatures({
  dancer: { style: label('The taught style that the dancer dances; absent when it is like none of them') },
  ensemble: { style: label('The style of most dancers; absent without a majority') },
});

const LIKENESSES = {
  dancer: { 'like/{style}': fraction('How like this style the dancer moves') },
  ensemble: { 'like/{style}': fraction("The dancers' mean likeness to this style") },
};

/** How many templates are matched at once over all dancers and styles, and for one style of one dancer. */
const [TEMPLATE_BUDGET, MAX_TEMPLATES] = [1024, 8];
/** With more dancers times styles than this, unlikely styles are matched at half the resolution. */
const COARSE_ABOVE = 256;
/** This many dancers are classified in one frame, and the next in the following frames, so that no frame is long. */
const DANCERS_AT_ONCE = 6;
/** For how many points a dancer's classifier waits for a sensor that is late and not yet offline. */
const LONGEST_WAIT = 8;
const LIKENESS_SMOOTHING = 0.25;

class DancerStyle {
  readonly classifier = new StyleClassifier();
  /** The version of the cast and the styles that the classifier was set up for. */
  version = -1;
  next: Point = 0;
}

/** A sensor's descriptor is computed only while there are styles. */
class SensorDescriptor implements SensorHooks {
  descriptor: StyleDescriptor | undefined;

  constructor(
    private readonly sensor: SensorBuffer,
    private readonly rate: Hertz,
    private readonly styles: { names: readonly string[] },
  ) {}

  frame(_table: Float64Array, _slot: Slot, axes: Float64Array, continues: boolean, frame: Frame): void {
    if (this.styles.names.length === 0) return;
    this.descriptor ??= new StyleDescriptor(this.rate, this.sensor.historyFrames / this.rate);
    this.descriptor.frame(frame, axes, continues);
  }

  growHistory(): void {
    this.descriptor?.keep(this.sensor.historyFrames / this.rate);
  }
}

const NO_ROWS = new Float32Array(0);

/** Each dancer's style and likenesses, and the ensemble's. */
export class Styles implements ModuleHooks {
  names: string[] = [];
  readonly sensors: PerSensor<SensorDescriptor>;
  private templates: (readonly StyleTemplate[])[] = [];
  private gapOf = gapsIn([]);
  private votes = new Int32Array(0);
  /** Counts the changes of the styles and of the cast. */
  private version = 0;
  private dancers = new PerDancer(() => new DancerStyle());
  /** Each style's label, and the slot of the first likeness of the ensemble and of each dancer. */
  private styleLabels: number[] = [];
  private ensembleLikes: Slot = -1;
  private dancerLikes: Slot[] = [];

  constructor(private readonly context: ModuleContext<{ rate: Hertz }, unknown>) {
    this.sensors = new PerSensor((sensor) => new SensorDescriptor(sensor, context.settings.rate, this));
  }

  /** Sets the styles to tell apart. The layout changes only if their names do. */
  learn(models: StyleModels): void {
    const before = JSON.stringify(this.names);
    this.names = [...models.keys()];
    this.templates = [...models.values()];
    this.gapOf = gapsIn(this.templates);
    this.votes = new Int32Array(models.size);
    this.version++;
    if (JSON.stringify(this.names) !== before) this.context.core.updateLayout();
  }

  rateChanged(): void {
    this.dancers = new PerDancer(() => new DancerStyle());
  }

  labels(): string[] {
    return this.names;
  }

  addedFeatures(owner: 'dancer' | 'ensemble' | 'global'): Leaf[] {
    if (owner === 'global') return [];
    const segments = new SegmentNames().settle(this.names);
    const info = LIKENESSES[owner]['like/{style}'];
    return this.names.map((name) => ({ leaf: `like/${segments.of(name)}`, info, names: { style: segments.of(name) } }));
  }

  layout(table: Float64Array, layout: Layout): void {
    this.version++;
    this.styleLabels = this.names.map((name) => layout.labels.indexOf(name));
    const [first] = this.addedFeatures('dancer');
    if (first) {
      const slotUnder = (prefix: string): Slot => layout.find(`${prefix}/${first.leaf}`)?.slot ?? -1;
      this.ensembleLikes = slotUnder('/ensemble');
      this.dancerLikes = layout.dancers.map(({ segment }) => slotUnder(`/dancer/${segment}`));
      return;
    }
    for (const { slot } of layout.dancers) table[slot + STYLES.dancer.style] = Number.NaN;
    table[layout.ensembleSlot + STYLES.ensemble.style] = Number.NaN;
  }

  frame(table: Float64Array, layout: Layout, frame: Frame): void {
    const { votes, styleLabels, ensembleLikes } = this;
    if (votes.length === 0) return;
    const { rate } = this.context.settings;
    const gain = smoothing(1 / rate, LIKENESS_SMOOTHING);
    votes.fill(0);
    table.fill(0, ensembleLikes, ensembleLikes + votes.length);
    let online = 0;
    for (const dancer of layout.dancers) {
      const state = this.dancers.of(dancer);
      const upTo = pointAt(frame + 1 - Math.floor(dancer.index / DANCERS_AT_ONCE), rate) - 1;
      if (state.next <= upTo) this.classify(state, upTo, dancer, table, layout);
      // After a change, a dancer keeps the old values until the classifier has been set up again.
      const classifier = state.version === this.version ? state.classifier : undefined;
      const isPresent = anyOnline(table, dancer.sensors);
      const styleSlot = dancer.slot + STYLES.dancer.style;
      if (classifier) table[styleSlot] = classifier.style === NONE ? Number.NaN : styleLabels[classifier.style];
      if (!isPresent) table[styleSlot] = Number.NaN;
      online += Number(isPresent);
      for (let style = 0; style < votes.length; style++) {
        const slot = this.dancerLikes[dancer.index] + style;
        const last = table[slot] || 0;
        const like = classifier ? last + gain * (classifier.likeness[style] - last) : last;
        table[slot] = like < 1e-6 ? 0 : like;
        if (isPresent) table[ensembleLikes + style] += table[slot];
        if (table[styleSlot] === styleLabels[style]) votes[style]++;
      }
    }
    table[layout.ensembleSlot + STYLES.ensemble.style] = Number.NaN;
    for (let style = 0; style < votes.length; style++) {
      table[ensembleLikes + style] /= online || 1;
      if (2 * votes[style] > online) table[layout.ensembleSlot + STYLES.ensemble.style] = styleLabels[style];
    }
  }

  private classify(state: DancerStyle, upTo: Point, dancer: DancerPlace, table: Float64Array, layout: Layout): void {
    const { sensors } = dancer;
    const { classifier } = state;
    state.next = Math.max(state.next, upTo - LONGEST_WAIT);
    for (; state.next <= upTo; state.next++) {
      const point = state.next;
      if (upTo - point < LONGEST_WAIT)
        for (const sensor of sensors)
          if (isOnline(table, sensor) && (this.sensors.of(sensor).descriptor?.head ?? -Infinity) < point) return;
      if (state.version !== this.version) this.setUp(state, dancer, layout);
      for (let i = 0; i < sensors.length; i++) {
        const { descriptor } = this.sensors.of(sensors[i]);
        classifier.limbs[i].load(descriptor?.rows ?? NO_ROWS, descriptor?.rowOf(point) ?? -1);
      }
      classifier.step(layout.dancers.length * this.templates.length > COARSE_ABOVE);
    }
  }

  private setUp(state: DancerStyle, { name, sensors }: DancerPlace, { dancers }: Layout): void {
    const limbs = sensors.map(({ limb }) => limb);
    const most = Math.floor(TEMPLATE_BUDGET / dancers.length / this.templates.length);
    state.classifier.learn(name, limbs, this.templates, clamp(most, 1, MAX_TEMPLATES), this.gapOf);
    state.version = this.version;
  }
}

export const stylesModule = defineModule({
  name: 'styles',
  features: STYLES,
  optionalFeatures: LIKENESSES,
  needs: { axes: axesModule },
  create: (context) => new Styles(context),
});
