import type { Feature, Layout } from '../features/layout.ts';
import { templatesFor } from '../features/lookup.ts';
import { fillIn, type Names, parseGlob, segmentsOf } from '../features/paths.ts';
import { clamp, type Range } from '../units.ts';
import type { SignalConfig } from './schema.ts';

/** A signal inside a target follows its mapping: `*` and `{dancer}` there both mean this instance's dancer. */
export function pathFor(glob: string, names: Names): string {
  const filled = fillIn(glob, names);
  const template = segmentsOf(templatesFor(filled)[0]?.path ?? filled);
  return `/${parseGlob(filled)
    .map((segment, i) => (segment === '*' ? fillIn(template[i], names) : segment))
    .join('/')}`;
}

/** One feature, scaled and shaped. NaN stands for absent, and is never sent. */
export class Signal {
  feature: Feature | undefined;
  /** The feature's value, in its own unit. */
  input = Number.NaN;
  value = Number.NaN;

  /** @param target The range of what it drives. With none, and no ranges given, the value passes as it is. */
  constructor(
    private readonly config: SignalConfig,
    private readonly path: string,
    private readonly target: Range | undefined,
  ) {}

  get inputRange(): Range {
    return this.config.in ?? this.feature?.range ?? [0, 1];
  }

  bind(layout: Layout): void {
    this.feature = layout.find(this.path);
  }

  update(values: Float64Array): void {
    this.set(this.feature ? values[this.feature.slot] : Number.NaN);
  }

  set(input: number): void {
    const { config, inputRange } = this;
    const out = config.out ?? this.target ?? (config.in && UNIT);
    const share = clamp((input - inputRange[0]) / (inputRange[1] - inputRange[0]), 0, 1);
    this.input = input;
    this.value = out ? out[0] * (1 - share) + out[1] * share : input;
  }
}

const UNIT: Range = [0, 1];
