import {
  type Declarations,
  type FeatureDeclaration,
  type FeatureInfo,
  type FeatureSet,
  type Owner,
  PREFIXES,
} from './declaration.ts';
import { Leaves } from './feature-list.ts';

export interface Template extends FeatureInfo {
  /** Such as `/dancer/{dancer}/activity`. */
  path: string;
}

/** What a module says of its features. */
export interface Declaring {
  name: string;
  /** The features that every owner of their kind has. */
  features?: FeatureSet;
  /**
   * Features that exist only in some shows, such as one for each style. A name may have placeholders. They are listed
   * in the catalogue, and the module adds the real ones to each layout through its `addedFeatures` hook.
   */
  optionalFeatures?: Declarations;
}

/** For each owner, the names of the features that come first, in this order. */
export type FeatureOrder = { readonly [O in Owner]?: readonly string[] };

interface Entry {
  leaf: string;
  feature: FeatureDeclaration;
  module: Declaring;
}

const OWNERS = Object.keys(PREFIXES) as Owner[];

const entriesOf = (module: Declaring, owner: Owner, declarations: Declarations | undefined): Entry[] =>
  Object.entries(declarations?.[owner] ?? {}).map(([leaf, feature]) => ({ leaf, feature, module }));

const leavesOf = (entries: readonly Entry[]): Leaves =>
  new Leaves(entries.map(({ leaf, feature }) => ({ leaf, info: feature })));

/** Collects the modules' features, and assigns each its offset from the first slot of its owner. */
export class Catalogue {
  /** Every feature that can exist, whoever dances. */
  readonly templates: Template[] = [];
  /** Each owner's features, in the order of their offsets. */
  readonly leaves: Record<Owner, Leaves>;
  /**
   * A sensor's features, split where its device's own columns are listed. A column that is named like one of the first
   * part gets a number. One that is named like one of the second part takes that feature's path, so that a new feature
   * never hides a column that a show already uses.
   */
  readonly sensorLeaves: { beforeColumns: Leaves; afterColumns: Leaves };
  /** By the offsets of a sensor's features. */
  readonly offlineRules: FeatureDeclaration['whenOffline'][];
  private readonly modules = new Map<string, Declaring>();

  constructor(modules: readonly Declaring[], order: FeatureOrder = {}) {
    const ordered = (owner: Owner): Entry[] => {
      const first = order[owner] ?? [];
      const rank = ({ leaf }: Entry): number => (first.includes(leaf) ? first.indexOf(leaf) : first.length);
      return modules
        .flatMap((module) => entriesOf(module, owner, module.features?.declarations))
        .sort((a, b) => rank(a) - rank(b));
    };
    const leaves = OWNERS.map((owner) => {
      const entries = ordered(owner);
      this.list(owner, entries);
      assignOffsets(owner, entries);
      return [owner, leavesOf(entries)];
    });
    this.leaves = Object.fromEntries(leaves);
    for (const owner of OWNERS)
      for (const module of modules) this.list(owner, entriesOf(module, owner, module.optionalFeatures));

    const sensor = ordered('sensor');
    const split = sensor.filter(({ leaf }) => order.sensor?.includes(leaf)).length;
    this.sensorLeaves = {
      beforeColumns: leavesOf(sensor.slice(0, split)),
      afterColumns: leavesOf(sensor.slice(split)),
    };
    this.offlineRules = sensor.map(({ feature }) => feature.whenOffline);
  }

  /** The name of the module that declares a template. */
  moduleOf({ path }: Template): string | undefined {
    return this.modules.get(path)?.name;
  }

  private list(owner: Owner, entries: readonly Entry[]): void {
    for (const { leaf, feature, module } of entries) {
      const path = `${PREFIXES[owner]}/${leaf}`;
      const other = this.modules.get(path);
      if (other) throw new Error(`The modules "${other.name}" and "${module.name}" both declare ${path}. Rename one.`);
      this.modules.set(path, module);
      const { unit, range, kind, description } = feature;
      this.templates.push({ path, unit, range, kind, description });
    }
  }
}

function assignOffsets(owner: Owner, entries: readonly Entry[]): void {
  for (const module of new Set(entries.map((entry) => entry.module))) {
    const offsets = entries.flatMap((entry, offset) => (entry.module === module ? [[entry.leaf, offset]] : []));
    Object.assign(module.features ?? {}, { [owner]: Object.fromEntries(offsets) });
  }
}
