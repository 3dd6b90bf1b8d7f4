import type { Seconds } from '../../base/units.ts';
import { fillIn } from '../../features/core/paths.ts';
import { templatesFor } from '../../features/lookup.ts';
import type { MappingContext } from '../context.ts';
import { featuresFor } from '../signal/operands.ts';
import { itemsOf, type SignalConfig } from '../signal/schema.ts';
import { type Scope, Signal } from '../signal/signal.ts';

/** The path of an empty place. */
const NOBODY = '/';

/** Who has which place, for each wildcard. It is the stage's, so that an edit moves no one. */
const seatings = new WeakMap<MappingContext, Map<string, string[]>>();

/** A place stays its holder's, present or not, until there is no other for a newcomer. */
function seated(before: readonly string[], present: readonly string[], places: number): string[] {
  const seats = Array.from({ length: places }, (_, i) => before[i] ?? NOBODY);
  for (const path of present.filter((each) => !seats.includes(each))) {
    const free = seats.includes(NOBODY) ? seats.indexOf(NOBODY) : seats.findIndex((each) => !present.includes(each));
    if (free >= 0) seats[free] = path;
  }
  return seats;
}

/** The arguments of one message. Receivers go by position, so an absent one is 0, or empty text. */
export class List {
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

  /** A new array tells the outlet that there is news. */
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
      this.advise(
        `has gone from ${sentLength} to ${values.length} values, which a learner cannot follow. Give it "places".`,
      );
    this.sentLength = values.length;
    this.values = values;
    return values.length > 0 ? values : null;
  }

  private pathsFor(glob: string): string[] {
    if (!glob.includes('*')) return [glob];
    const { stage, names } = this.scope;
    const { places } = this.config;
    const present = featuresFor(glob, names, true, stage.layout).map(({ path }) => path);
    if (!places) return present;
    const seating = seatings.get(stage) ?? new Map<string, string[]>();
    const key = `${places}${fillIn(glob, names)}`;
    const seats = seated(seating.get(key) ?? [], present, places);
    seatings.set(stage, seating.set(key, seats));
    const left = present.find((path) => !seats.includes(path));
    if (left) this.advise(`has no place for ${left}, as all ${places} are taken. Give it more "places".`);
    return seats;
  }

  private advise(message: string): void {
    if (!this.hasWarned) this.warn(message);
    this.hasWarned = true;
  }
}
