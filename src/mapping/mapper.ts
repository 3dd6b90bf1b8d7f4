import { orderedKeys } from '../base/key-order.ts';
import { suggest, UserError } from '../base/problem.ts';
import { seedOf } from '../base/random.ts';
import type { Seconds, Slot } from '../base/units.ts';
import type { Feature, Layout } from '../features/core/layout.ts';
import { MappingContext } from './context.ts';
import { Mapping } from './mapping.ts';
import type { Output } from './outputs/output.ts';
import type { Route } from './routes/route.ts';
import { entriesOf, type MappingEntry, type MappingSet } from './schema.ts';
import { inherit, type Settings, type Switches } from './settings.ts';
import { globsOf } from './signal/schema.ts';

/** Mappings of other scenes are bound over several frames, this many routes in each. */
const ROUTES_A_FRAME = 25;
/** A mapping that does not play listens once in this many frames. */
const IDLE_EVERY = 10;

const known = new WeakMap<MappingEntry['config'], { scene: string | undefined; plays: string }>();

/** The essence of the first mapping that plays so. It is kept, as an edit leaves most mappings the objects they were. */
function playsOf({ config, scene }: MappingEntry): string {
  const kept = known.get(config);
  if (kept && kept.scene === scene) return kept.plays;
  const { name, mute, solo, ...rest } = config;
  const plays = `1${JSON.stringify([scene, rest])}`;
  // A program may change its own config in place.
  if (Object.isFrozen(config)) known.set(config, { scene, plays });
  return plays;
}

/** Turns features into messages: it keeps the score, the scene, and what is muted. */
export class Mapper {
  mappings: Mapping[] = [];
  scenes: string[] = [];
  scene: string | undefined;
  readonly context: MappingContext;
  private outputs: Output[] = [];
  /** The scene that the score says to begin with. */
  firstScene: string | undefined;
  private byEvent = new Map<Slot, Route[]>();
  private readonly unbound = new Set<Mapping>();
  private seed = 0;
  private turn = 0;
  private hushed: string | undefined;

  constructor(layout: Layout) {
    this.context = new MappingContext(layout);
  }

  /** Of the latest frame or event. */
  get time(): Seconds {
    return this.context.time;
  }

  /** Takes a score. Mappings that it has not changed play on undisturbed, and those to an output that is not given are left out. */
  load(score: MappingSet, outputs: ReadonlyMap<string, Output>): void {
    const before = new Map(this.mappings.map((mapping) => [mapping.essence, mapping]));
    const twins = new Map<string, number>();
    const fresh: Mapping[] = [];
    this.mappings = entriesOf(score).flatMap((entry) => {
      const output = entry.config.to.output === undefined ? undefined : outputs.get(entry.config.to.output);
      if (!output && entry.config.to.scene === undefined) return [];
      const plays = playsOf(entry);
      const twin = (twins.get(plays) ?? 0) + 1;
      twins.set(plays, twin);
      const essence = twin === 1 ? plays : twin + plays.slice(1);
      const same = before.get(essence);
      if (!same || same.output !== output || score.seed !== this.seed) {
        const mapping = new Mapping(entry, output, this.context, essence, seedOf(score.seed, essence));
        fresh.push(mapping);
        return mapping;
      }
      before.delete(essence);
      same.rewrite(entry);
      return same;
    });
    const spare = [...before.values()].map((mapping) => mapping.settings);
    inherit(fresh, spare, true);
    for (const mapping of before.values()) {
      mapping.retire();
      this.unbound.delete(mapping);
    }

    this.seed = score.seed;
    this.outputs = [...new Set(outputs.values())];
    this.scenes = orderedKeys(score.scenes);
    if (score.scene !== this.firstScene || !this.scenes.some((scene) => scene === this.scene))
      this.scene = score.scene ?? this.scenes[0];
    this.firstScene = score.scene;
    this.rebind(fresh);
  }

  bind(layout: Layout): void {
    this.context.bind(layout);
    this.rebind(this.mappings);
  }

  update(time: Seconds, values: Float64Array, lagSteps = 0): void {
    this.context.lagSteps = lagSteps;
    this.context.frame(time, values);
    if (this.unbound.size > 0) this.bindSome();
    this.turn = (this.turn + 1) % IDLE_EVERY;
    for (let i = 0; i < this.mappings.length; i++) this.mappings[i].update(i % IDLE_EVERY === this.turn);
    this.takeCue();
  }

  event(feature: Feature, value: number, time: Seconds, values: Float64Array): void {
    this.context.event(feature, value, time, values);
    for (const route of this.byEvent.get(feature.slot) ?? []) route.event(value);
    this.takeCue();
  }

  setScene(scene: string): void {
    if (!this.scenes.includes(scene))
      throw new UserError(`There is no scene "${scene}". ${suggest(scene, this.scenes) || 'Add it under "scenes".'}`);
    this.scene = scene;
    this.choose();
  }

  /** @param which A mapping's name or id. All of them if not given. */
  setSwitch(key: keyof Switches, on: boolean, which?: string): void {
    const found = this.mappings.filter(
      ({ id, entry }) => which === undefined || id === which || entry.config.name === which,
    );
    if (which !== undefined && found.length === 0) {
      const names = new Set(this.mappings.map(({ id, entry }) => entry.config.name ?? id));
      throw new UserError(`There is no mapping "${which}". ${suggest(which, [...names])}`);
    }
    for (const { switches } of found) switches[key] = on;
    this.choose();
  }

  /** Holds back every mapping to an output, or with none lets them play again. */
  hush(output: string | undefined): void {
    this.hushed = output;
    this.choose();
  }

  /** Ends every note. A held one does not start again until its gate has closed and opened. */
  release(): void {
    for (const { routes } of this.mappings) for (const route of routes) route.release();
    for (const output of this.outputs) output.release?.();
  }

  /** Ends every note, and tells each synthesizer to end any that it holds for other reasons. */
  panic(): void {
    this.release();
    for (const output of this.outputs) output.silenceChannels?.();
  }

  /** The paths of mappings that match no feature of the present cast. */
  unmatched(): string[] {
    const idle = this.mappings.filter(
      ({ entry, routes, isBound }) => isBound && !entry.config.only && !routes.some((route) => route.isMatched),
    );
    return [...new Set(idle.flatMap(({ entry }) => globsOf(entry.config)))];
  }

  /** Hands mappings what the operator had set on them in an earlier run. */
  restore(settings: readonly Settings[]): void {
    inherit(this.mappings, settings, false);
    this.rebind(this.mappings);
  }

  private rebind(mappings: readonly Mapping[]): void {
    for (const mapping of mappings) {
      mapping.isBound = false;
      this.unbound.add(mapping);
    }
    this.choose();
    this.bindSome();
    for (const output of this.outputs) output.bind?.(this.context.layout);
  }

  private bindSome(): void {
    let routes = 0;
    for (const mapping of this.unbound) {
      if (routes >= ROUTES_A_FRAME) return;
      this.unbound.delete(mapping);
      mapping.bind();
      routes += mapping.routes.length || 1;
    }
  }

  private takeCue(): void {
    const { cue } = this.context;
    this.context.cue = undefined;
    if (cue !== undefined && cue !== this.scene) this.setScene(cue);
  }

  /** A solo silences only what sounds: scenes still change. */
  private choose(): void {
    const isOn = ({ entry }: Mapping): boolean => entry.scene === undefined || entry.scene === this.scene;
    const anySolo = this.mappings.some((mapping) => isOn(mapping) && mapping.switches.solo);
    this.byEvent = new Map();
    for (const mapping of this.mappings) {
      const { mute, solo } = mapping.switches;
      const isHushed = this.hushed !== undefined && mapping.entry.config.to.output === this.hushed;
      mapping.setPlaying(isOn(mapping) && !mute && !isHushed && (solo || !anySolo || !mapping.output));
      if (!mapping.isPlaying) continue;
      if (this.unbound.delete(mapping)) mapping.bind();
      for (const route of mapping.routes)
        if (route.isEvent)
          for (const { slot } of route.signal.features)
            this.byEvent.get(slot)?.push(route) ?? this.byEvent.set(slot, [route]);
    }
  }
}
