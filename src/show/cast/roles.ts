import { orderedEntries, orderedKeys } from '../../base/key-order.ts';
import type { Config } from '../../config/schema.ts';
import { foldName, SegmentNames, safeName } from '../../features/core/paths.ts';
import type { Placement } from '../../features/core/placement.ts';
import { sensorsConvertedBy } from '../../ingest/physics/declared-units.ts';
import { mentionedDancers } from './mentions.ts';

export interface Role {
  name: string;
  /** Its name as it is spelt in feature paths. */
  segment: string;
  /** Whether a list of `dancers` has it. Otherwise only a path names it, perhaps without its accents and spaces. */
  isListed: boolean;
  /** The sensor ids that the config places on it, by limb. */
  sensors: ReadonlyMap<string, string>;
}

/** The dancers that a config names, in the order in which it names them. */
export class Roles {
  readonly all: Role[] = [];
  private readonly byName = new Map<string, Role>();
  private readonly bySegment = new Map<string, Role>();
  private readonly byFoldedName = new Map<string, Role>();
  private readonly placements = new Map<string, Placement>();
  private readonly placedByFoldedId = new Map<string, string>();
  private readonly convertedIds: ReadonlySet<string>;

  constructor(config: Config) {
    const segments = new SegmentNames();
    for (const name of Object.keys(config.dancers)) segments.of(name);
    for (const name of orderedKeys(config.dancers)) {
      const sensors = new Map(orderedEntries(config.dancers[name]));
      this.add({ name, segment: segments.of(name), isListed: true, sensors });
      for (const [limb, id] of sensors) {
        this.placements.set(id, { dancer: name, limb });
        this.placedByFoldedId.set(foldName(id), id);
      }
    }
    const mentions = mentionedDancers(config);
    const inPaths = new Set(mentions.filter(({ isInPath }) => isInPath).map(({ name }) => name));
    const foldedInPaths = new Set([...inPaths].map(foldName));
    for (const { name, isInPath } of mentions) {
      if (this.byName.has(name)) continue;
      // A path must match in case and a list of dancers need not, so a path's spelling goes first.
      const isKnown = isInPath
        ? this.bySegment.has(safeName(name))
        : this.find(name) || foldedInPaths.has(foldName(name));
      if (!isKnown) this.add({ name, segment: safeName(name), isListed: !isInPath, sensors: new Map() });
    }
    this.convertedIds = new Set(sensorsConvertedBy(config.calibration));
  }

  /** Equal for two configs whose sensors would be given the same parts. */
  get signature(): string {
    return JSON.stringify([this.all.map((role) => [role.name, role.isListed, ...role.sensors]), ...this.convertedIds]);
  }

  find(name: string): Role | undefined {
    return this.byName.get(name) ?? this.bySegment.get(safeName(name)) ?? this.byFoldedName.get(foldName(name));
  }

  /** Where the config places a sensor, if it does. */
  placeOf(id: string): Placement | undefined {
    return this.placements.get(id);
  }

  /** The id as the config spells it, if the config places that sensor on a dancer. */
  placedId(id: string): string | undefined {
    return this.placements.has(id) ? id : this.placedByFoldedId.get(foldName(id));
  }

  /**
   * The placed sensor that another device may stand in for. One whose calibration converts its units is excepted,
   * because that calibration would ruin another device's readings.
   */
  replaceableId(role: Role, limb: string): string | undefined {
    const id = role.sensors.get(limb);
    return id !== undefined && this.convertedIds.has(id) ? undefined : id;
  }

  private add(role: Role): void {
    this.all.push(role);
    this.byName.set(role.name, role);
    this.bySegment.set(role.segment, role);
    if (!this.byFoldedName.has(foldName(role.name))) this.byFoldedName.set(foldName(role.name), role);
  }
}
