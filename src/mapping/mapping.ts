import { seedOf } from '../base/random.ts';
import type { Range, Seconds } from '../base/units.ts';
import type { MappingContext } from './context.ts';
import { type Instance, instancesOf } from './instances.ts';
import type { MidiOutput, Voice } from './outputs/midi.ts';
import type { AddressedOutput, Output } from './outputs/output.ts';
import { AddressRoute } from './routes/address.ts';
import { ClockRoute } from './routes/clock.ts';
import { ControllerRoute, ProgramRoute } from './routes/controller.ts';
import { NoteRoute } from './routes/note.ts';
import type { Route, RouteScope } from './routes/route.ts';
import { SceneRoute } from './routes/scene.ts';
import type { MappingConfig, MappingEntry } from './schema.ts';
import type { Settings, Switches } from './settings.ts';

/** One mapping of the score, with a route for each of its instances. */
export class Mapping {
  switches: Switches;
  isPlaying = false;
  /** Whether its routes are those of the present cast. */
  isBound = false;
  /** The learnt ranges that it holds still, by what they measure. */
  readonly frozen = new Map<string, Range>();
  routes: Route[] = [];
  private instances = new Map<string, { route: Route; scope: RouteScope }>();
  private unheard: Seconds = 0;
  private readonly voices = new Set<Voice>();

  /** @param essence Two mappings with the same one play alike. */
  constructor(
    public entry: MappingEntry,
    readonly output: Output | undefined,
    private readonly stage: MappingContext,
    readonly essence: string,
    private readonly seed: number,
  ) {
    this.switches = { mute: entry.config.mute ?? false, solo: entry.config.solo ?? false, freeze: false };
  }

  /** Its place in the config, such as `mappings/0` or `scenes/finale/2`. */
  get id(): string {
    return this.entry.path.join('/');
  }

  get keys(): string[] {
    return [...this.instances.keys()];
  }

  get settings(): Settings {
    const { id, essence, switches, entry, frozen } = this;
    const { name, mute, solo } = entry.config;
    return { id, essence, written: { name, mute, solo }, switches, frozen: [...frozen] };
  }

  /** It keeps the switches of its forerunner, unless the edit was to them. */
  adopt({ written, switches, frozen }: Omit<Settings, 'id' | 'essence'>): void {
    this.switches = { ...switches };
    for (const key of ['mute', 'solo'] as const)
      if (written[key] !== this.entry.config[key]) this.switches[key] = this.entry.config[key] ?? false;
    for (const [measured, range] of frozen) this.frozen.set(measured, range);
  }

  /** Takes an entry that plays the same. */
  rewrite(entry: MappingEntry): void {
    const written = this.entry.config;
    this.entry = entry;
    if (written !== entry.config) this.adopt({ written, switches: this.switches, frozen: [] });
  }

  /** Makes a route for each new instance. The others carry on with their notes. */
  bind(): void {
    const before = this.instances;
    this.instances = new Map(
      instancesOf(this.entry.config, this.stage.layout).map((instance) => {
        const known = before.get(instance.key) ?? this.create(instance);
        known.scope.names = instance.names;
        return [instance.key, known];
      }),
    );
    for (const [key, { route }] of before) if (!this.instances.has(key)) route.retire();
    this.routes = [...this.instances.values()].map(({ route }) => route);
    for (const route of this.routes) route.bind();
    this.isBound = true;
  }

  /** Once a frame. While it does not play, it only listens now and then, so as to come back without a jump. */
  update(isItsTurn: boolean): void {
    this.unheard += this.stage.step;
    if (!this.isBound || !(this.isPlaying || isItsTurn)) return;
    for (const route of this.routes) {
      route.listen(this.unheard);
      if (this.isPlaying) route.play();
    }
    this.unheard = 0;
  }

  setPlaying(isPlaying: boolean): void {
    if (this.isPlaying && !isPlaying)
      for (const route of this.routes) {
        route.release();
        route.trigger.rearm();
      }
    this.isPlaying = isPlaying;
  }

  retire(): void {
    for (const route of this.routes) route.retire();
  }

  private create({ key, names, from }: Instance): { route: Route; scope: RouteScope } {
    const { stage, frozen } = this;
    const scope = { stage, names, frozen, seed: seedOf(this.seed, key), isFrozen: () => this.switches.freeze };
    const config = { ...this.entry.config, from };
    return { route: this.createRoute(config, scope), scope };
  }

  /** The config check has made sure that the target suits the kind of output. */
  private createRoute(config: MappingConfig, scope: RouteScope): Route {
    const { output } = this;
    if (!output) return new SceneRoute(config, scope);
    if (output.outlet) return new AddressRoute(config, scope, output as AddressedOutput);
    const midi = output as MidiOutput;
    const { note, phrases, program, clock } = config.to;
    if (note !== undefined || phrases) return new NoteRoute(config, scope, midi, this.voices);
    if (program !== undefined) return new ProgramRoute(config, scope, midi);
    return clock ? new ClockRoute(config, scope, midi) : new ControllerRoute(config, scope, midi);
  }
}
