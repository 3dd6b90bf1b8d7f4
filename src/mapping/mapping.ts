import { seedOf } from '../base/random.ts';
import type { Range, Seconds } from '../base/units.ts';
import type { FileScope } from './audio/file-route.ts';
import { SampleRoute } from './audio/sample-route.ts';
import type { SceneAudio } from './audio/scene-audio.ts';
import { StreamRoute } from './audio/stream-route.ts';
import { Budget } from './budget.ts';
import type { MappingContext } from './context.ts';
import type { MappingEntry } from './entries.ts';
import { type Instance, instancesOf } from './instances.ts';
import type { MidiOutput } from './outputs/midi.ts';
import type { AddressedOutput, Output } from './outputs/output.ts';
import { AddressRoute } from './routes/address.ts';
import { AdvanceRoute } from './routes/advance.ts';
import { ClockRoute } from './routes/clock.ts';
import { ControllerRoute, ProgramRoute } from './routes/controller.ts';
import { CueRoute } from './routes/cue.ts';
import { NoteRoute } from './routes/note.ts';
import type { SoundingNote } from './routes/note-queue.ts';
import { AddressNoteSink, MidiNoteSink } from './routes/note-sink.ts';
import type { Route, RouteScope } from './routes/route.ts';
import type { SceneGain } from './scenes/fades.ts';
import type { MappingConfig } from './schema.ts';
import type { Settings, Switches } from './settings.ts';

interface BoundInstance {
  route: Route;
  scope: RouteScope;
  from: Instance['from'];
}

/** One mapping of the config, with a route for each of its instances. */
export class Mapping {
  switches: Switches;
  isPlaying = false;
  /** Its frozen automatic ranges, keyed by what each measures. */
  readonly frozen = new Map<string, Range>();
  routes: Route[] = [];
  private instances = new Map<string, BoundInstance>();
  private sinceUpdate: Seconds = 0;
  private readonly fileScope: FileScope;
  private readonly notes = new Set<SoundingNote>();
  private readonly budget = new Budget();

  /** @param identityKey Equal for two mappings whose configs differ at most in name, mute, solo and live keys. */
  constructor(
    public entry: MappingEntry,
    readonly output: Output | undefined,
    private readonly context: MappingContext,
    public identityKey: string,
    private readonly seed: number,
    readonly sceneGain: SceneGain,
    audio: SceneAudio,
  ) {
    this.fileScope = { audio, scene: entry.scene, turns: 0 };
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
    const { id, identityKey, switches, entry, frozen } = this;
    const { name, mute, solo } = entry.config;
    return { id, essence: identityKey, written: { name, mute, solo }, switches, frozen: [...frozen] };
  }

  /** Takes over the settings of the mapping that it replaces. A switch that was edited in the config wins. */
  applySettings({ written, switches, frozen }: Omit<Settings, 'id' | 'essence'>): void {
    this.switches = { ...switches };
    for (const key of ['mute', 'solo'] as const)
      if (written[key] !== this.entry.config[key]) this.switches[key] = this.entry.config[key] ?? false;
    for (const [measured, range] of frozen) this.frozen.set(measured, range);
  }

  /** Takes a config entry with the same identity. Its number among equal mappings may have changed. */
  updateEntry(entry: MappingEntry, identityKey: string): void {
    this.identityKey = identityKey;
    const written = this.entry.config;
    this.entry = entry;
    if (written === entry.config) return;
    this.applySettings({ written, switches: this.switches, frozen: [] });
    for (const { route, from } of this.instances.values()) route.retune({ ...entry.config, from });
  }

  /** Makes a route for each new instance. Existing routes keep their state and their notes. */
  bind(): void {
    const before = this.instances;
    this.instances = new Map(
      instancesOf(this.entry.config, this.context.layout).map((instance) => {
        const known = before.get(instance.key) ?? this.createInstance(instance);
        known.scope.names = instance.names;
        return [instance.key, known];
      }),
    );
    for (const [key, { route }] of before) if (!this.instances.has(key)) route.dispose();
    this.routes = [...this.instances.values()].map(({ route }) => route);
    for (const { scope } of this.instances.values()) scope.instanceCount = this.routes.length;
    for (const route of this.routes) route.bind();
  }

  /**
   * Called once a frame. A mapping that is not playing still updates its signals now and then, so that it resumes
   * without a jump.
   * @param isDue False for a frame that it skips.
   */
  update(isDue: boolean): void {
    this.sinceUpdate += this.context.step;
    if (!isDue) return;
    for (const route of this.routes) {
      route.updateSignals(this.sinceUpdate);
      if (this.isPlaying) route.play();
    }
    this.sinceUpdate = 0;
  }

  setPlaying(isPlaying: boolean): void {
    if (this.isPlaying && !isPlaying)
      for (const route of this.routes) {
        route.release();
        route.trigger.rearm();
      }
    this.isPlaying = isPlaying;
  }

  dispose(): void {
    for (const route of this.routes) route.dispose();
  }

  private createInstance({ key, names, from }: Instance): BoundInstance {
    const { context, frozen, sceneGain, budget } = this;
    const scope = {
      context,
      names,
      frozen,
      sceneGain,
      budget,
      instanceCount: 1,
      seed: seedOf(this.seed, key),
      isFrozen: () => this.switches.freeze,
    };
    const config = { ...this.entry.config, from };
    return { route: this.createRoute(config, scope), scope, from };
  }

  /** The config check has made sure that the target suits the kind of output. */
  private createRoute(config: MappingConfig, scope: RouteScope): Route {
    const { output } = this;
    const { note, phrases, program, clock } = config.to;
    const playsNotes = (note ?? phrases) !== undefined;
    if (this.entry.advancesChord) return new AdvanceRoute(config, scope, this.entry.scene);
    if (!output) return new CueRoute(config, scope);
    if (output.outlet && playsNotes)
      return new NoteRoute(config, scope, new AddressNoteSink(config, scope, output as AddressedOutput), this.notes);
    if (output.outlet) return new AddressRoute(config, scope, output as AddressedOutput);
    if (config.to.sample) return new SampleRoute(config, scope, this.fileScope);
    if (config.to.loop ?? config.to.grains) return new StreamRoute(config, scope, this.fileScope);
    const midi = output as MidiOutput;
    if (playsNotes) return new NoteRoute(config, scope, new MidiNoteSink(config, scope, midi), this.notes);
    if (program !== undefined) return new ProgramRoute(config, scope, midi);
    return clock ? new ClockRoute(config, scope, midi) : new ControllerRoute(config, scope, midi);
  }
}
