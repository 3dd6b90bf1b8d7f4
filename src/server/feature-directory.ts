import { jsonInSlices, lazily } from '../base/slices.ts';
import type { NamedValue } from '../mapping/outputs/named-values.ts';
import type { FeatureDescription } from '../protocol/index.ts';
import type { Show } from '../show/show.ts';

function* subscribableFeatures({ engine, outputs }: Show): Generator<FeatureDescription> {
  const named = [...outputs.named.all.values()];
  yield* engine.layout.list.each();
  for (const { path, kind } of named)
    yield { path, unit: '', range: [0, 1], kind, description: 'Published by a mapping' };
}

const describe = ({ path, unit, range, kind, description }: FeatureDescription): FeatureDescription => ({
  path,
  unit,
  range,
  kind,
  description,
});

/** The list of everything that clients can subscribe to: the cast's features, and the values that mappings publish. */
export class FeatureDirectory {
  /** Increases whenever the list changes. */
  version = 0;
  private json: Promise<Buffer> | undefined;
  private named: NamedValue[] = [];

  /** @param onChange Called when subscriptions must be resolved again. */
  constructor(
    private readonly show: Show,
    private readonly onChange: () => void,
  ) {}

  /** The list as JSON. */
  encode(): Promise<Buffer> {
    this.checkNamedValues();
    this.json ??= jsonInSlices(lazily(subscribableFeatures(this.show), describe));
    return this.json;
  }

  /** Adds the list to a message, and returns it with the version of that list. */
  async addTo(message: object): Promise<{ text: Buffer; version: number }> {
    const features = this.encode();
    const { version } = this;
    return { text: await jsonInSlices({ ...message, features: await features }), version };
  }

  castChanged(): void {
    this.onChange();
    this.invalidate();
  }

  /** Follows the values that mappings publish. Most edits leave them as they are, and clients are then not notified. */
  checkNamedValues(): void {
    const [before, named] = [this.named, [...this.show.outputs.named.all.values()]];
    if (named.length === before.length && named.every((each, i) => each === before[i])) return;
    this.named = named;
    this.onChange();
    const listed = (all: NamedValue[]): string => String(all.map(({ path, kind }) => path + kind).sort());
    if (listed(named) !== listed(before)) this.invalidate();
  }

  private invalidate(): void {
    this.version++;
    this.json = undefined;
  }
}
