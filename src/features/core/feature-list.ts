import type { Slot } from '../../base/units.ts';
import type { FeatureInfo } from './declaration.ts';
import { fixedEndsOf, hasWildcard, matcher, type Names, parseGlob } from './paths.ts';

/** A feature of the present cast. */
export interface Feature extends FeatureInfo {
  path: string;
  slot: Slot;
  /** Whose it is: `sensor`, `dancer`, `limb`, `style`, or a pair's `a` and `b`, as spelt in paths. */
  names: Names;
}

/** One feature of an owner. */
export interface Leaf {
  /** The rest of the path after the owner's prefix, such as `level` or `like/storm`. */
  leaf: string;
  info: FeatureInfo;
  /** The names that it has besides its owner's, such as `style`. */
  names?: Names;
}

/** Features that have consecutive slots. All owners of one kind share one instance. */
export class Leaves {
  readonly offsets: Map<string, number>;

  constructor(readonly all: readonly Leaf[]) {
    this.offsets = new Map(all.map(({ leaf }, offset) => [leaf, offset]));
  }
}

/** Some features of one owner. */
interface Block {
  prefix: string;
  leaves: Leaves;
  names: Names;
  slot: Slot;
  /** The previous block with the same prefix. */
  sibling: Block | undefined;
}

/** Many mappings select the same features, so this many results are cached. */
const MAX_SELECTIONS = 256;

/** Features by slot and by path. An audience has 50,000, so a `Feature` object is made only when it is asked for. */
export class FeatureList {
  /** The length of a table. */
  size = 0;
  private readonly blocks: Block[] = [];
  private readonly byPrefix = new Map<string, Block>();
  private readonly features = new Map<Slot, Feature>();
  private readonly selections = new Map<string, Feature[]>();
  private bySlot: Block[] | undefined;
  private sorted: Feature[] | undefined;

  /** In the order of their slots. */
  get all(): Feature[] {
    this.sorted ??= [...this.each()].sort((a, b) => a.slot - b.slot);
    return this.sorted;
  }

  /** In the order in which they were added, which is the order of a wildcard's matches. */
  *each(): Generator<Feature> {
    for (const block of this.blocks)
      for (let offset = 0; offset < block.leaves.all.length; offset++) yield this.featureIn(block, offset);
  }

  /** The features of one owner, such as `/dancer/ana`, without those of its limbs. */
  *ownedBy(prefix: string): Generator<Feature> {
    for (let block = this.byPrefix.get(prefix); block; block = block.sibling)
      for (let offset = 0; offset < block.leaves.all.length; offset++) yield this.featureIn(block, offset);
  }

  /** Returns nothing for a slot that has no path. */
  at(slot: Slot): Feature | undefined {
    this.bySlot ??= this.blocks.toSorted((a, b) => a.slot - b.slot);
    const blocks = this.bySlot;
    let low = 0;
    for (let high = blocks.length; high - low > 1; ) {
      const middle = (low + high) >> 1;
      if (blocks[middle].slot <= slot) low = middle;
      else high = middle;
    }
    const offset = slot - blocks[low].slot;
    return offset < blocks[low].leaves.all.length ? this.featureIn(blocks[low], offset) : undefined;
  }

  find(path: string): Feature | undefined {
    for (let cut = path.lastIndexOf('/'); cut >= 0; cut = cut > 0 ? path.lastIndexOf('/', cut - 1) : -1) {
      const leaf = path.slice(cut + 1);
      for (let block = this.byPrefix.get(path.slice(0, cut)); block; block = block.sibling) {
        const offset = block.leaves.offsets.get(leaf);
        if (offset !== undefined) return this.featureIn(block, offset);
      }
    }
    return undefined;
  }

  select(globs: readonly string[]): Feature[] {
    const key = JSON.stringify(globs);
    const found = this.selections.get(key) ?? this.search(globs);
    if (this.selections.size < MAX_SELECTIONS) this.selections.set(key, found);
    return found.slice();
  }

  /** A new table for these features, with the values that they had in a table for an earlier list. */
  carry(table: Float64Array, before: FeatureList): Float64Array<ArrayBuffer> {
    const carried = new Float64Array(this.size).fill(Number.NaN);
    for (const { prefix, leaves, slot } of this.blocks) {
      const old = before.byPrefix.get(prefix);
      let same = old;
      while (same && same.leaves !== leaves) same = same.sibling;
      for (let i = 0; old && i < leaves.all.length; i++)
        carried[slot + i] = table[same ? same.slot + i : slotIn(old, leaves.all[i].leaf)] ?? Number.NaN;
    }
    return carried;
  }

  /** Allocates slots, and returns the first. */
  reserve(count: number): Slot {
    this.size += count;
    return this.size - count;
  }

  /** Gives paths to reserved slots, or else to new ones. Returns the first slot. Call it only before the list is read. */
  add(prefix: string, leaves: Leaves, names: Names, slot = this.reserve(leaves.all.length)): Slot {
    if (leaves.all.length === 0) return slot;
    const block = { prefix, leaves, names, slot, sibling: this.byPrefix.get(prefix) };
    this.blocks.push(block);
    this.byPrefix.set(prefix, block);
    return slot;
  }

  private search(globs: readonly string[]): Feature[] {
    if (globs.length === 1 && !hasWildcard(globs[0]))
      return [this.find(`/${parseGlob(globs[0]).join('/')}`) ?? []].flat();
    if (globs.length === 0) return [];
    const matches = matcher(globs);
    // The text before a glob's first wildcard rules out most blocks, and the text after its last most leaves.
    const ends = globs.map(parseGlob).map(fixedEndsOf);
    const tails = ends.map(([, tail]) => tail);
    const mayEnd = (leaf: string): boolean => tails.some((tail) => tail.endsWith(leaf) || leaf.endsWith(tail));
    const candidates = new Map<Leaves, number[]>();
    const found: Feature[] = [];
    for (const block of this.blocks) {
      const { prefix, leaves } = block;
      const offsets = candidates.get(leaves) ?? leaves.all.flatMap(({ leaf }, i) => (mayEnd(`/${leaf}`) ? i : []));
      candidates.set(leaves, offsets);
      if (offsets.length === 0 || !ends.some((end) => prefix.startsWith(end[0]) || end[0].startsWith(prefix))) continue;
      for (const offset of offsets)
        if (matches(`${prefix}/${leaves.all[offset].leaf}`)) found.push(this.featureIn(block, offset));
    }
    return found;
  }

  private featureIn(block: Block, offset: number): Feature {
    const slot = block.slot + offset;
    let feature = this.features.get(slot);
    if (feature) return feature;
    const { leaf, info, names: own } = block.leaves.all[offset];
    const { unit, range, kind, description } = info;
    const names = own ? { ...block.names, ...own } : block.names;
    feature = { path: `${block.prefix}/${leaf}`, unit, range, kind, description, slot, names };
    this.features.set(slot, feature);
    return feature;
  }
}

/** Returns -1 if neither the block nor a sibling has that leaf. */
function slotIn(last: Block | undefined, leaf: string): Slot {
  for (let block = last; block; block = block.sibling) {
    const offset = block.leaves.offsets.get(leaf);
    if (offset !== undefined) return block.slot + offset;
  }
  return -1;
}
