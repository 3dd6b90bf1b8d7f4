import type { Frame } from '../../base/units.ts';
import { type Core, defineFeatures, defineModule, type Layout, label, type ModuleHooks, quantity } from '../module.ts';

const SHOW = defineFeatures({
  global: {
    'show/scene': label('The scene that plays; absent in a show without scenes'),
    'show/key': label('The key that instruments play in, such as "D dorian"'),
    'show/chord': label('The present chord, such as "Dm"'),
    'show/chordNumber': quantity('', [1, 8], "That chord's position in the progression, from 1"),
  },
});

export interface ShowState {
  scene: string | undefined;
  key: string;
  chord: string;
  chordNumber: number;
}

/** The scene and the harmony. The mappings decide them, and the engine passes them on to here. */
export class ShowFeatures implements ModuleHooks {
  private names: readonly string[] = [];
  private state: ShowState | undefined;
  /** Aligned frames are computed later than the frame clock, and must have the state as it was then. */
  private readonly changes: { frame: Frame; state: ShowState }[] = [];
  private alignedState: ShowState | undefined;
  private labelNumbers = new Map<string | undefined, number>();

  constructor(private readonly core: Core) {}

  /** @param names Every name that the state can have with the present config. */
  set(state: ShowState, names: readonly string[]): void {
    const { changes, core } = this;
    this.state = state;
    if (changes.at(-1)?.frame === core.now) changes.pop();
    changes.push({ frame: core.now, state });
    if (names.every((name) => this.labelNumbers.has(name))) return;
    this.names = names;
    core.updateLayout();
  }

  labels(): readonly string[] {
    return this.names;
  }

  layout(_: Float64Array, { labels }: Layout): void {
    this.labelNumbers = new Map(this.names.map((name) => [name, labels.indexOf(name)]));
  }

  latest(table: Float64Array, layout: Layout): void {
    this.write(this.state, table, layout);
  }

  frame(table: Float64Array, layout: Layout, frame: Frame): void {
    const { changes } = this;
    while (changes.length > 0 && changes[0].frame <= frame) this.alignedState = changes.shift()?.state;
    this.write(this.alignedState, table, layout);
  }

  rateChanged(): void {
    this.changes.length = 0;
    this.alignedState = this.state;
  }

  private write(state: ShowState | undefined, table: Float64Array, { globalSlot }: Layout): void {
    const { labelNumbers } = this;
    table[globalSlot + SHOW.global['show/scene']] = labelNumbers.get(state?.scene) ?? Number.NaN;
    table[globalSlot + SHOW.global['show/key']] = labelNumbers.get(state?.key) ?? Number.NaN;
    table[globalSlot + SHOW.global['show/chord']] = labelNumbers.get(state?.chord) ?? Number.NaN;
    table[globalSlot + SHOW.global['show/chordNumber']] = state?.chordNumber ?? Number.NaN;
  }
}

export const showModule = defineModule({
  name: 'show',
  features: SHOW,
  alwaysRuns: true,
  create: ({ core }) => new ShowFeatures(core),
});
