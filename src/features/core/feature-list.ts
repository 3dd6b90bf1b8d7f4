import type { Slot } from '../../base/units.ts';
import type { FeatureInfo } from '../catalogue.ts';
import { fixedEndsOf, hasWildcard, matcher, type Names, parseGlob } from './paths.ts';

/** A feature of the present cast. */
export interface Feature extends FeatureInfo {
  path: string;
  slot: Slot;
  /** Whose it is: `sensor`, `dancer`, `limb`, `style`, or a pair's `a` and `b`, as spelt in paths. */
  names: Names;
}

/** The ends of the paths of some features that lie side by side. All owners of a kind share one. */
export class Leaves {
  readonly names: string[];
  readonly infos: FeatureInfo[];
  readonly offsets: Map<string, number>;

  /** @param isOnDemand Whether they are worked out only for those who ask. */
  constructor(
    features: Iterable<[leaf: string, info: FeatureInfo]>,
    readonly isOnDemand = false,
  ) {
    const entries = [...features];
    this.names = entries.map(([leaf]) => leaf);
    this.infos = entries.map(([, info]) => info);
    this.offsets = new Map(this.names.map((leaf, offset) => [leaf, offset]));
  }
}

interface Block {
  prefix: string;
  leaves: Leaves;
  names: Names;
  slot: Slot;
  /** The one before it with the same prefix. */
  sibling: Block | undefined;
}

/** A value can only be had by its slot, so to read that is to ask for it: for a mapping, a client and a program alike. */
class OnDemand implements Feature {
  readonly unit: string;
  readonly range: FeatureInfo['range'];
  readonly kind: FeatureInfo['kind'];
  readonly description: string;
  /** The list to join when it is first asked for. */
  #asking: Names[] | undefined;
  readonly #slot: Slot;

  constructor(
    readonly path: string,
    info: FeatureInfo,
    readonly names: Names,
    slot: Slot,
    asking: Names[],
  ) {
    this.unit = info.unit;
    this.range = info.range;
    this.kind = info.kind;
    this.description = info.description;
    this.#asking = asking;
    this.#slot = slot;
  }

  get slot(): Slot {
    this.#asking?.push(this.names);
    this.#asking = undefined;
    return this.#slot;
  }
}

/** Many mappings select the same features, so the answers are kept. */
const MAX_SELECTIONS = 256;

/** Features by slot and by path. An audience has 50,000, so each is spelt out only when it is wanted. */
export class FeatureList {
  /** The length of a table. */
  size = 0;
  /** Whose orientations have been asked for, by reading a slot, since this was last emptied. */
  readonly asked: Names[] = [];
  private readonly blocks: Block[] = [];
  private readonly byPrefix = new Map<string, Block>();
  private readonly spelt = new Map<Slot, Feature>();
  private readonly selections = new Map<string, Feature[]>();
  private whole: Feature[] = [];

  get all(): Feature[] {
    if (this.whole.length < this.size) this.whole = [...this.each()];
    return this.whole;
  }

  *each(): Generator<Feature> {
    for (const block of this.blocks)
      for (let offset = 0; offset < block.leaves.names.length; offset++) yield this.spell(block, offset);
  }

  at(slot: Slot): Feature {
    const { blocks } = this;
    let low = 0;
    for (let high = blocks.length; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (blocks[middle].slot <= slot) low = middle;
      else high = middle;
    }
    return this.spell(blocks[low], slot - blocks[low].slot);
  }

  find(path: string): Feature | undefined {
    for (let cut = path.lastIndexOf('/'); cut > 0; cut = path.lastIndexOf('/', cut - 1)) {
      const slot = slotIn(this.byPrefix.get(path.slice(0, cut)), path.slice(cut + 1));
      if (slot >= 0) return this.at(slot);
    }
    return undefined;
  }

  select(globs: readonly string[]): Feature[] {
    const key = JSON.stringify(globs);
    const found = this.selections.get(key) ?? this.search(globs);
    if (this.selections.size < MAX_SELECTIONS) this.selections.set(key, found);
    return found.slice();
  }

  /** A table for these features, with the values that they had in one for an earlier list. */
  carry(table: Float64Array, before: FeatureList): Float64Array<ArrayBuffer> {
    const carried = new Float64Array(this.size).fill(Number.NaN);
    for (const { prefix, leaves, slot } of this.blocks) {
      const old = before.byPrefix.get(prefix);
      let twin = old;
      while (twin && twin.leaves !== leaves) twin = twin.sibling;
      for (let i = 0; old && i < leaves.names.length; i++)
        carried[slot + i] = table[twin ? twin.slot + i : slotIn(old, leaves.names[i])] ?? Number.NaN;
    }
    return carried;
  }

  /** Returns the first slot. */
  add(prefix: string, leaves: Leaves, names: Names): Slot {
    const block = { prefix, leaves, names, slot: this.size, sibling: this.byPrefix.get(prefix) };
    this.blocks.push(block);
    this.byPrefix.set(prefix, block);
    this.size += leaves.names.length;
    return block.slot;
  }

  private search(globs: readonly string[]): Feature[] {
    if (globs.length === 1 && !hasWildcard(globs[0]))
      return [this.find(`/${parseGlob(globs[0]).join('/')}`) ?? []].flat();
    if (globs.length === 0) return [];
    const matches = matcher(globs);
    // A glob's fixed ends rule out most blocks, and most leaves of the rest.
    const ends = globs.map(parseGlob).map(fixedEndsOf);
    const tails = ends.map(([, tail]) => tail);
    const mayEnd = (leaf: string): boolean => tails.some((tail) => tail.endsWith(leaf) || leaf.endsWith(tail));
    const likely = new Map<Leaves, number[]>();
    const found: Feature[] = [];
    for (const block of this.blocks) {
      const { prefix, leaves } = block;
      const offsets = likely.get(leaves) ?? leaves.names.flatMap((leaf, i) => (mayEnd(`/${leaf}`) ? i : []));
      likely.set(leaves, offsets);
      if (offsets.length === 0 || !ends.some((end) => prefix.startsWith(end[0]) || end[0].startsWith(prefix))) continue;
      for (const offset of offsets)
        if (matches(`${prefix}/${leaves.names[offset]}`)) found.push(this.spell(block, offset));
    }
    return found;
  }

  private spell({ prefix, leaves, names, slot: first }: Block, offset: number): Feature {
    const slot = first + offset;
    let feature = this.spelt.get(slot);
    if (feature) return feature;
    const path = `${prefix}/${leaves.names[offset]}`;
    const info = leaves.infos[offset];
    const { unit, range, kind, description } = info;
    feature = leaves.isOnDemand
      ? new OnDemand(path, info, names, slot, this.asked)
      : { path, unit, range, kind, description, slot, names };
    this.spelt.set(slot, feature);
    return feature;
  }
}

/** -1 if neither the block nor a sibling has that leaf. */
function slotIn(last: Block | undefined, leaf: string): Slot {
  for (let block = last; block; block = block.sibling) {
    const offset = block.leaves.offsets.get(leaf);
    if (offset !== undefined) return block.slot + offset;
  }
  return -1;
}
