import type { Slot } from '../../base/units.ts';
import { BRANCHES, EXTRAS, extraInfo, type FeatureInfo, ORIENTATION_FEATURES, SENSOR_FEATURES } from '../catalogue.ts';
import { PROXIMITY } from '../modules/groups/proximity.ts';
import type { InputPlace } from '../modules/inputs/paths.ts';
import { isTrunk } from '../modules/orientation/trunk.ts';
import type { DancersConfig, FeaturesConfig } from '../schema.ts';
import { type Feature, FeatureList, Leaves } from './feature-list.ts';
import { type Names, SegmentNames, safeName } from './paths.ts';
import { halfOf, type Placement, placeSensors } from './placement.ts';

export type { Feature } from './feature-list.ts';

export interface SensorEntry {
  id: string;
  extras: readonly string[];
}

// In each place, `slot` is the first of a block, to which the catalogue's offsets are added.

export interface LimbPlace {
  name: string;
  half: 'upper' | 'lower' | undefined;
  slot: Slot;
  /** The name's number in `Layout.labels`. */
  label: number;
  sensors: SensorPlace[];
}

export interface SensorPlace extends Placement {
  id: string;
  /** Its `sensor`, `dancer` and `limb`, as spelt in paths. */
  names: Names;
  /** Its position among the entries that the layout was made from. */
  index: number;
  /** Its dancer's index. */
  wearer: number;
  slot: Slot;
  /** The first of its extras, which follow in order, and their number. */
  extraSlot: Slot;
  extras: number;
  /** The block under its dancer's limb. */
  limbSlot: Slot;
  /** Of each orientation feature; -1 where the device has a column of its own by that name. */
  orientationSlots: Slot[];
  isOnTrunk: boolean;
}

export interface DancerPlace {
  name: string;
  segment: string;
  index: number;
  slot: Slot;
  orientationSlot: Slot;
  /** The first of its likenesses, one for each style. */
  likeSlot: Slot;
  label: number;
  sensors: SensorPlace[];
}

export interface PairPlace {
  a: DancerPlace;
  b: DancerPlace;
  slot: Slot;
}

const leavesOf = ({ features }: { features: Record<string, FeatureInfo> }, isOnDemand = false): Leaves =>
  new Leaves(Object.entries(features), isOnDemand);

const LEAVES = {
  sensor: leavesOf(BRANCHES.sensor),
  orientation: leavesOf(BRANCHES.orientation, true),
  dancer: leavesOf(BRANCHES.dancer),
  dancerOrientation: leavesOf(BRANCHES.dancerOrientation, true),
  dancerLimb: leavesOf(BRANCHES.dancerLimb),
  pair: leavesOf(BRANCHES.pair),
  ensemble: leavesOf(BRANCHES.ensemble),
  ensembleLimb: leavesOf(BRANCHES.ensembleLimb),
  music: leavesOf(BRANCHES.music),
};

/** The first labels of every layout, so that an axis's label is its number. */
const AXIS_LABELS = Object.keys(SENSOR_FEATURES).slice(0, 6);
/** Past this many names that are no longer in the cast, their labels are used again. */
const SPARE_LABELS = 32;

/**
 * Where every feature of one cast lies in a table of numbers. It is made anew when the cast changes, so that the work
 * of each frame needs only slots. In a table, NaN stands for absent, and a name is its index in `labels`.
 */
export class Layout {
  readonly list = new FeatureList();
  readonly sensors: SensorPlace[] = [];
  /** In the order of their segments, as pairs are named. */
  readonly dancers: DancerPlace[] = [];
  readonly limbs: LimbPlace[];
  readonly pairs: PairPlace[] = [];
  /** If not, the cast is large, and has only the pairs with one of `references`. */
  readonly hasAllPairs: boolean;
  readonly references: DancerPlace[];
  readonly ensembleSlot: Slot;
  /** The first of the ensemble's likenesses, and each style's number in `labels`. */
  readonly likeSlot: Slot;
  readonly styleLabels: number[];
  private readonly named: Set<string>;
  private readonly labelsByName: Map<string, number>;

  /** @param labels Those of the layout before, so that names already in a table keep their numbers. */
  constructor(
    entries: readonly SensorEntry[],
    config: DancersConfig,
    { allPairsUpTo, references }: Pick<FeaturesConfig['lag'], 'allPairsUpTo' | 'references'>,
    readonly labels: string[] = [...AXIS_LABELS],
    readonly styles: readonly string[] = [],
  ) {
    const [sensorSegments, dancerSegments, limbSegments] = [new SegmentNames(), new SegmentNames(), new SegmentNames()];
    for (const name of Object.keys(config)) dancerSegments.of(name);
    const placements = placeSensors(
      entries.map(({ id }) => id),
      config,
    );
    dancerSegments.settle(placements.map(({ dancer }) => dancer));
    limbSegments.settle(placements.map(({ limb }) => limb));
    sensorSegments.settle(entries.map(({ id }) => id));

    this.labelsByName = new Map(labels.map((name, label) => [name, label]));
    this.named = new Set([...AXIS_LABELS, ...styles]);
    for (const { dancer, limb } of placements) this.named.add(dancer).add(limb);
    this.ensembleSlot = this.list.add('/ensemble', LEAVES.ensemble, {});
    const styleSegments = new SegmentNames().settle(styles);
    const likesOf = ({ features }: typeof BRANCHES.dancerLike): Leaves[] =>
      styles.map((style) => new Leaves([[`like/${styleSegments.of(style)}`, features['like/{style}']]]));
    const addLikes = (prefix: string, likes: Leaves[], names: Names): Slot => {
      for (const [i, style] of styles.entries())
        this.list.add(prefix, likes[i], { ...names, style: styleSegments.of(style) });
      return this.list.size - styles.length;
    };
    this.likeSlot = addLikes('/ensemble', likesOf(BRANCHES.ensembleLike), {});
    this.styleLabels = styles.map((style) => this.labelFor(style));
    const limbs = new Map<string, LimbPlace>();
    for (const name of new Set(placements.map(({ limb }) => limb))) {
      const limb = limbSegments.of(name);
      const slot = this.list.add(`/ensemble/${limb}`, LEAVES.ensembleLimb, { limb });
      limbs.set(name, { name, half: halfOf(name), slot, label: this.labelFor(name), sensors: [] });
    }
    this.limbs = [...limbs.values()];

    const bySegment = new Map(placements.map(({ dancer }) => [dancerSegments.of(dancer), dancer]));
    const indexOf = new Map<string, number>();
    const dancerLikes = likesOf(BRANCHES.dancerLike);
    for (const segment of [...bySegment.keys()].sort()) {
      const name = bySegment.get(segment) as string;
      const [prefix, own] = [`/dancer/${segment}`, { dancer: segment }];
      indexOf.set(name, this.dancers.length);
      this.dancers.push({
        name,
        segment,
        index: this.dancers.length,
        slot: this.list.add(prefix, LEAVES.dancer, own),
        orientationSlot: this.list.add(prefix, LEAVES.dancerOrientation, own),
        likeSlot: addLikes(prefix, dancerLikes, own),
        label: this.labelFor(name),
        sensors: [],
      });
    }

    entries.forEach((entry, index) => {
      const { dancer, limb } = placements[index];
      const names = {
        dancer: dancerSegments.of(dancer),
        limb: limbSegments.of(limb),
        sensor: sensorSegments.of(entry.id),
      };
      const place = this.addSensor(entry, index, placements[index], indexOf.get(dancer) ?? 0, names);
      this.sensors.push(place);
      this.dancers[place.wearer].sensors.push(place);
      limbs.get(limb)?.sensors.push(place);
    });

    this.hasAllPairs = this.dancers.length <= allPairsUpTo;
    const named = this.dancers.filter(({ name }) => references.includes(name));
    this.references = named.length > 0 ? named : this.dancers.slice(0, 1);
    for (const a of this.dancers) {
      const partners = this.hasAllPairs || this.references.includes(a) ? this.dancers : this.references;
      for (const b of partners)
        if (a.index < b.index)
          this.pairs.push({
            a,
            b,
            slot: this.list.add(`/pair/${a.segment}/${b.segment}`, LEAVES.pair, { a: a.segment, b: b.segment }),
          });
    }
    this.list.add('/music', LEAVES.music, {});
  }

  /** In the order of their slots. In a running show, prefer `select`, or `list.each` in slices. */
  get features(): Feature[] {
    return this.list.all;
  }

  find(path: string): Feature | undefined {
    return this.list.find(path);
  }

  select(globs: readonly string[]): Feature[] {
    return this.list.select(globs);
  }

  /** For a new layout, before any table is made for it. */
  addInputs(inputs: readonly InputPlace[]): void {
    for (const { path, info, names } of inputs) {
      const cut = path.lastIndexOf('/');
      if (!this.find(path)) this.list.add(path.slice(0, cut), new Leaves([[path.slice(cut + 1), info]]), names);
    }
  }

  /** A value as users see it: a number, a name, or null for absent. */
  show({ kind }: FeatureInfo, value: number): number | string | null {
    if (!Number.isFinite(value)) return null;
    return kind === 'name' ? this.labels[value] : value;
  }

  private labelFor(name: string): number {
    const { labels, named } = this;
    const known = this.labelsByName.get(name);
    if (known !== undefined) return known;
    const label =
      labels.length < named.size + SPARE_LABELS ? labels.length : labels.findIndex((old) => !named.has(old));
    labels[label] = name;
    this.labelsByName.set(name, label);
    return label;
  }

  private addSensor(
    { id, extras }: SensorEntry,
    index: number,
    { dancer, limb }: Placement,
    wearer: number,
    names: Names,
  ): SensorPlace {
    const prefix = `/sensor/${names.sensor}`;
    const limbSlot = this.list.add(`/dancer/${names.dancer}/${names.limb}`, LEAVES.dancerLimb, names);
    const slot = this.list.add(prefix, LEAVES.sensor, names);
    const extraSlot = this.list.size;
    const own = extras.length > 0 ? this.addExtras(prefix, extras, names) : [];
    const { orientation } = LEAVES;
    const leaves = own.some((leaf) => orientation.offsets.has(leaf))
      ? new Leaves(
          Object.entries(ORIENTATION_FEATURES).filter(([leaf]) => !own.includes(leaf)),
          true,
        )
      : orientation;
    const first = this.list.add(prefix, leaves, names);
    const orientationSlots = orientation.names.map((leaf) => {
      const offset = leaves.offsets.get(leaf);
      return offset === undefined ? -1 : first + offset;
    });
    const isOnTrunk = isTrunk(limb);
    return {
      id,
      dancer,
      limb,
      names,
      index,
      wearer,
      slot,
      extraSlot,
      extras: own.length,
      limbSlot,
      orientationSlots,
      isOnTrunk,
    };
  }

  /** Returns their leaves. */
  private addExtras(prefix: string, extras: readonly string[], names: Names): string[] {
    const segments = new SegmentNames(LEAVES.sensor.names).settle(extras);
    return extras.map((extra) => {
      const other = extra.startsWith(PROXIMITY) ? safeName(extra.slice(PROXIMITY.length)) : undefined;
      const leaf = other ? PROXIMITY + other : segments.of(extra);
      const info = other ? EXTRAS['proximity/{other}'] : extraInfo(extra);
      this.list.add(prefix, new Leaves([[leaf, info]]), other ? { ...names, other } : names);
      return leaf;
    });
  }
}
