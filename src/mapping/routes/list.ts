import type { Seconds } from '../../base/units.ts';
import { fillIn } from '../../features/core/paths.ts';
import { templatesFor } from '../../features/lookup.ts';
import type { MappingContext } from '../context.ts';
import { featuresFor, ofDancers } from '../signal/operands.ts';
import { itemsOf, type SignalConfig } from '../signal/schema.ts';
import { type Scope, Signal } from '../signal/signal.ts';

/** The path of an empty place. */
const EMPTY_PLACE = '/';

/** The feature in each place, for each wildcard. It is kept outside the mapping, so that an edit moves no dancer. */
const placesByContext = new WeakMap<MappingContext, Map<string, string[]>>();

/** An absent dancer keeps their place until a newcomer finds no empty one. */
function assignPlaces(before: readonly string[], present: readonly string[], places: number): string[] {
  const assigned = Array.from({ length: places }, (_, i) => before[i] ?? EMPTY_PLACE);
  for (const path of present.filter((each) => !assigned.includes(each))) {
    const free = assigned.includes(EMPTY_PLACE)
      ? assigned.indexOf(EMPTY_PLACE)
      : assigned.findIndex((each) => !present.includes(each));
    if (free >= 0) assigned[free] = path;
  }
  return assigned;
}

/** The values of a list in `from`. Receivers read them by position, so an absent one is 0, or empty text. */
export class ValueList {
  private members: { key: string; signal: Signal; isText: boolean }[] = [];
  private values: (number | string)[] = [];
  private sentLength = 0;
  private hasWarned = false;

  constructor(
    private readonly config: SignalConfig,
    private readonly scope: Scope,
    private readonly warn: (message: string) => void,
  ) {}

  get isMatched(): boolean {
    return this.members.some(({ signal }) => signal.features.length > 0);
  }

  get first(): Signal | undefined {
    return this.members[0]?.signal;
  }

  bind(): void {
    const before = new Map(this.members.map(({ key, signal }) => [key, signal]));
    const items = itemsOf(this.config).flatMap((item): { config: SignalConfig; isText: boolean }[] => {
      if (typeof item !== 'string') return [{ config: item, isText: false }];
      const isText = !this.config.lookup && templatesFor(item)[0]?.kind === 'name';
      return this.pathsFor(item).map((from) => ({ config: { ...this.config, from }, isText }));
    });
    this.members = items.map(({ config, isText }, i) => {
      const key = JSON.stringify([i, config.from]);
      return { key, isText, signal: before.get(key) ?? new Signal(config, this.scope) };
    });
    for (const { signal } of this.members) signal.bind();
    this.values = [];
  }

  update(step: Seconds): void {
    for (const { signal } of this.members) signal.update(step);
  }

  /** Returns a new array only if a value has changed, because the outlet detects changes by identity. */
  read(): (number | string)[] | null {
    const { members, sentLength } = this;
    let { values } = this;
    for (let i = 0; i < members.length; i++) {
      const { signal, isText } = members[i];
      const value = isText || signal.isName ? (signal.name ?? '') : signal.value || 0;
      if (values[i] !== value && values === this.values) values = values.slice();
      values[i] = value;
    }
    if (sentLength > 0 && values.length !== sentLength)
      this.warnOnce(
        `has gone from ${sentLength} to ${values.length} values, which a learner cannot follow. Give it "places".`,
      );
    this.sentLength = values.length;
    this.values = values;
    return values.length > 0 ? values : null;
  }

  private pathsFor(glob: string): string[] {
    if (!glob.includes('*')) return [glob];
    const { context, names } = this.scope;
    const { places, dancers } = this.config;
    const matches = featuresFor(glob, names, true, context.layout);
    const present = ofDancers(matches, dancers, names, context.layout).map(({ path }) => path);
    if (!places) return present;
    const placesByGlob = placesByContext.get(context) ?? new Map<string, string[]>();
    const key = `${places}${fillIn(glob, names)}`;
    const assigned = assignPlaces(placesByGlob.get(key) ?? [], present, places);
    placesByContext.set(context, placesByGlob.set(key, assigned));
    const unplaced = present.find((path) => !assigned.includes(path));
    if (unplaced) this.warnOnce(`has no place for ${unplaced}, as all ${places} are taken. Give it more "places".`);
    return assigned;
  }

  private warnOnce(message: string): void {
    if (!this.hasWarned) this.warn(message);
    this.hasWarned = true;
  }
}
