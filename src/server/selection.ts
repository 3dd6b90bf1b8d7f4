import { sixDigits } from '../base/units.ts';
import type { Feature } from '../features/core/layout.ts';
import { matcher, matchesGlob, PLACEHOLDER, parseGlob, segmentsOf } from '../features/core/paths.ts';
import { whyNoFeature } from '../features/lookup.ts';
import { entriesOf } from '../mapping/entries.ts';
import type { NamedValue } from '../mapping/outputs/named-values.ts';
import type { FeatureValue } from '../protocol/index.ts';
import type { Show } from '../show/show.ts';

export const rounded = <Value extends FeatureValue>(value: Value): Value | number =>
  typeof value === 'number' ? sixDigits(value) : value;

/** The features and published values that a list of paths matches. All subscriptions to the same list share one. */
export class Selection {
  readonly matches: (path: string) => boolean;
  private features: Feature[] = [];
  private named: NamedValue[] = [];
  private json = '';
  /** The number of the frame that `json` holds. */
  private encodedFrame = -1;

  constructor(
    private readonly show: Show,
    readonly paths: string[],
  ) {
    this.matches = matcher(paths);
    this.bind();
  }

  /** Whether it matches nothing that has a value in each frame. */
  get isEmpty(): boolean {
    return this.features.length + this.named.length === 0;
  }

  /** Resolves the paths against the current cast. */
  bind(): void {
    const { engine, outputs } = this.show;
    this.features = engine.layout.select(this.paths).filter(({ kind }) => kind !== 'event');
    this.named = [...outputs.named.all.values()].filter(({ path, kind }) => kind !== 'event' && this.matches(path));
  }

  /** The `values` of a frame, as JSON. They are encoded once for each frame. */
  encode(frameNumber: number, table: Float64Array): string {
    if (frameNumber === this.encodedFrame) return this.json;
    const { layout } = this.show.engine;
    // A feature's path needs no escaping, and joining text is several times as fast as building an object.
    const values = this.features.map(
      (each) => `"${each.path}":${JSON.stringify(rounded(layout.show(each, table[each.slot])))}`,
    );
    for (const { path, value } of this.named) values.push(`${JSON.stringify(path)}:${JSON.stringify(rounded(value))}`);
    this.encodedFrame = frameNumber;
    this.json = `{${values.join()}}`;
    return this.json;
  }

  /** For each path that can never match anything, the reason. */
  problems(): string[] {
    return this.paths.flatMap((glob) => {
      const reason = whyNoFeature(glob);
      return reason && !this.matchesCustomPath(glob) ? reason : [];
    });
  }

  /**
   * Whether a glob matches something that the catalogue does not list: a table's own column, or a mapping's address.
   */
  private matchesCustomPath(glob: string): boolean {
    const { config, engine } = this.show;
    const addresses = entriesOf(config).flatMap(
      ({ config: { to } }) => (config.outputs[to.output ?? '']?.type === 'ws' && to.address) || [],
    );
    const fitsAddress = (address: string): boolean =>
      matchesGlob(
        parseGlob(glob),
        segmentsOf(address),
        (wanted, found) => wanted === found || found.search(PLACEHOLDER) >= 0,
      );
    return addresses.some(fitsAddress) || engine.layout.select([glob]).length > 0;
  }
}
