import type { Slot } from '../../base/units.ts';
import type { Catalogue } from './catalogue.ts';
import { type FeatureInfo, type Owner, PREFIXES } from './declaration.ts';
import { type Feature, FeatureList, type Leaf, Leaves } from './feature-list.ts';
import { LabelAllocator } from './labels.ts';
import { type Names, SegmentNames, segmentsOf } from './paths.ts';
import { halfOf, placeSensors } from './placement.ts';
import type { DancerPlace, LimbPlace, PairPlace, SensorPlace } from './places.ts';
import type { Column } from './sensor-buffer.ts';
import type { DancersConfig } from './settings.ts';

export type { Feature } from './feature-list.ts';
export type { DancerPlace, LimbPlace, PairPlace, SensorPlace } from './places.ts';

export interface SensorEntry {
  id: string;
  columns: readonly Column[];
}

/** The hooks by which a module shapes a layout. They are called each time that one is made. */
export interface LayoutHooks {
  /** The names, other than those of dancers and limbs, that the module's features can have as values. */
  labels?(): readonly string[];
  /** Those of the module's `optionalFeatures` that exist now. `layout.find` gives their slots. */
  addedFeatures?(owner: 'dancer' | 'ensemble' | 'global'): readonly Leaf[];
  /** The pairs of dancers that have features. The first of each comes earlier in `dancers`. */
  choosePairs?(dancers: readonly DancerPlace[]): (readonly [DancerPlace, DancerPlace])[];
}

/** Each owner's prefix, split so that its placeholders are at the odd positions. */
const PREFIX_PARTS = new Map(Object.entries(PREFIXES).map(([owner, prefix]) => [owner, prefix.split(/[{}]/)]));

function prefixOf(owner: Owner, names: Names): string {
  let prefix = '';
  for (const [i, part] of PREFIX_PARTS.get(owner)?.entries() ?? []) prefix += i % 2 ? names[part] : part;
  return prefix;
}

/**
 * Where every feature of one cast is in a table of numbers. A new layout is made when the cast changes, so that the
 * work of each frame needs only slots. In a table, NaN stands for absent, and a name is its index in `labels`.
 */
export class Layout {
  readonly list = new FeatureList();
  readonly sensors: SensorPlace[] = [];
  /** Sorted by their segments, which is also the order of the names in a pair's path. */
  readonly dancers: DancerPlace[] = [];
  readonly limbs: LimbPlace[];
  readonly pairs: PairPlace[];
  readonly ensembleSlot: Slot;
  readonly globalSlot: Slot;

  /** @param labels Those of the previous layout, so that names already in a table keep their numbers. */
  constructor(
    private readonly catalogue: Catalogue,
    entries: readonly SensorEntry[],
    config: DancersConfig,
    modules: readonly LayoutHooks[],
    readonly labels: string[] = [],
  ) {
    const [addedToDancers, addedToEnsemble, addedGlobally] = (['dancer', 'ensemble', 'global'] as const).map(
      (owner) => new Leaves(modules.flatMap((module) => module.addedFeatures?.(owner) ?? [])),
    );
    const ids = entries.map(({ id }) => id);
    const placements = placeSensors(ids, config);
    const [dancerNames, limbNames] = [placements.map(({ dancer }) => dancer), placements.map(({ limb }) => limb)];
    const dancerSegments = new SegmentNames();
    for (const name of Object.keys(config)) dancerSegments.of(name);
    dancerSegments.settle(dancerNames);
    const limbSegments = new SegmentNames([
      ...clashingLimbs(addedToDancers, catalogue.leaves.dancerLimb),
      ...clashingLimbs(addedToEnsemble, catalogue.leaves.ensembleLimb),
    ]).settle(limbNames);
    const sensorSegments = new SegmentNames().settle(ids);

    const moduleLabels = modules.flatMap((module) => module.labels?.() ?? []);
    const allocator = new LabelAllocator(labels, new Set([...moduleLabels, ...dancerNames, ...limbNames]));
    for (const name of moduleLabels) allocator.numberOf(name);

    this.ensembleSlot = this.addOwner('ensemble', {}, addedToEnsemble);
    const limbs = new Map<string, LimbPlace>();
    for (const name of new Set(limbNames)) {
      const slot = this.addOwner('ensembleLimb', { limb: limbSegments.of(name) });
      limbs.set(name, { name, half: halfOf(name), slot, label: allocator.numberOf(name), sensors: [] });
    }
    this.limbs = [...limbs.values()];

    const indexOf = new Map<string, number>();
    const bySegment = new Map(dancerNames.map((name) => [dancerSegments.of(name), name]));
    for (const segment of [...bySegment.keys()].sort()) {
      const [name, index] = [bySegment.get(segment) as string, this.dancers.length];
      const slot = this.addOwner('dancer', { dancer: segment }, addedToDancers);
      this.dancers.push({ name, segment, index, slot, label: allocator.numberOf(name), sensors: [] });
      indexOf.set(name, index);
    }

    for (const [index, { id, columns }] of entries.entries()) {
      const { dancer, limb } = placements[index];
      const names = { dancer: dancerSegments.of(dancer), limb: limbSegments.of(limb), sensor: sensorSegments.of(id) };
      const wearer = indexOf.get(dancer) ?? 0;
      const limbSlot = this.addOwner('dancerLimb', names);
      const [slot, columnSlot] = this.addSensor(names, columns);
      const place = { id, dancer, limb, names, index, wearer, slot, limbSlot, columnSlot, columnCount: columns.length };
      this.sensors.push(place);
      this.dancers[wearer].sensors.push(place);
      limbs.get(limb)?.sensors.push(place);
    }

    this.pairs = modules
      .flatMap((module) => module.choosePairs?.(this.dancers) ?? [])
      .map(([a, b]) => ({ a, b, slot: this.addOwner('pair', { a: a.segment, b: b.segment }) }));
    this.globalSlot = this.addOwner('global', {}, addedGlobally);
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

  /** A value as users see it: a number, a name, or null for absent. */
  show({ kind }: FeatureInfo, value: number): number | string | null {
    if (!Number.isFinite(value)) return null;
    return kind === 'name' ? this.labels[value] : value;
  }

  private addOwner(owner: Owner, names: Names, added?: Leaves): Slot {
    const prefix = prefixOf(owner, names);
    const slot = this.list.add(prefix, this.catalogue.leaves[owner], names);
    if (added) this.list.add(prefix, added, names);
    return slot;
  }

  private addSensor(names: Names, columns: readonly Column[]): [slot: Slot, columnSlot: Slot] {
    const { list } = this;
    const { beforeColumns, afterColumns } = this.catalogue.sensorLeaves;
    const prefix = prefixOf('sensor', names);
    const slot = list.add(prefix, beforeColumns, names);
    const afterSlot = list.reserve(afterColumns.all.length);
    const columnSlot = list.size;
    const own = columns.length > 0 ? columnLeaves(columns, beforeColumns) : undefined;
    if (own) list.add(prefix, own, names);
    const isReplaced = ({ leaf }: Leaf): boolean => own?.offsets.has(leaf) === true;
    if (!own || !afterColumns.all.some(isReplaced)) list.add(prefix, afterColumns, names, afterSlot);
    else
      for (const [offset, leaf] of afterColumns.all.entries())
        if (!isReplaced(leaf)) list.add(prefix, new Leaves([leaf]), names, afterSlot + offset);
    return [slot, columnSlot];
  }
}

function columnLeaves(columns: readonly Column[], reserved: Leaves): Leaves {
  const segments = new SegmentNames(reserved.offsets.keys()).settle(columns.map(({ name }) => name));
  return new Leaves(columns.map(({ name, leaf = segments.of(name), info, names }) => ({ leaf, info, names })));
}

/** The names that a limb must not have in paths: a limb `like` would share `like/level` with a style `level`. */
const clashingLimbs = (added: Leaves, ofLimbs: Leaves): string[] =>
  added.all.flatMap(({ leaf }) => {
    const [first, ...rest] = segmentsOf(`/${leaf}`);
    return ofLimbs.offsets.has(rest.join('/')) ? first : [];
  });
