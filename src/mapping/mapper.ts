import { orderedEntries } from '../base/key-order.ts';
import { suggest, UserError } from '../base/problem.ts';
import { seedOf } from '../base/random.ts';
import type { Seconds, Slot } from '../base/units.ts';
import type { Feature, Layout } from '../features/core/layout.ts';
import { SceneAudio } from './audio/scene-audio.ts';
import { EVERY_INPUT, MappingContext } from './context.ts';
import { entriesOf, type MappingEntry, type Playable } from './entries.ts';
import { Mapping } from './mapping.ts';
import type { Output } from './outputs/output.ts';
import { reuseMappings } from './reuse.ts';
import type { Route, StartCause } from './routes/route.ts';
import { CueRouter } from './scenes/cue-router.ts';
import { type CueChange, Cues } from './scenes/cues.ts';
import type { SceneFades } from './scenes/fades.ts';
import { sceneSettings } from './scenes/forms.ts';
import { sendSceneMessage } from './scenes/messages.ts';
import { inheritSettings, type Settings, type Switches } from './settings.ts';
import { globsOf } from './signal/schema.ts';

/** Mappings that are not playing are bound over several frames, so that a change of cast does not delay a frame. */
const ROUTES_BOUND_PER_FRAME = 25;
/** A mapping that is not playing updates its signals once in this many frames. */
const IDLE_UPDATE_INTERVAL = 10;
const NO_ROUTES: readonly Route[] = [];

/** Whether a mapping gives cues from inputs alone, as a pedal does. These work while the show is held. */
const isOperatorControl = ({ output, entry }: Mapping): boolean =>
  !output && globsOf(entry.config).every((glob) => glob.startsWith('/input/'));

/** Turns features into messages. It holds the mappings, the cues, and the mute and solo switches. */
export class Mapper {
  mappings: Mapping[] = [];
  readonly cues: Cues = new Cues({
    frameTime: () => this.context.frameTime,
    apply: (change) => this.applyCue(change),
    send: (message) => sendSceneMessage(message, this.outputsByName.get(message.output)),
    markResumed: () => {
      this.context.isResumed = true;
    },
  });
  readonly cueRouter = new CueRouter(this.cues);
  readonly audio = new SceneAudio(this.cues);
  readonly context: MappingContext;
  private outputs: Output[] = [];
  private outputsByName: ReadonlyMap<string, Output> = new Map();
  private routesByEvent = new Map<Slot, Route[]>();
  /** Mappings whose routes are not yet those of the present cast. A mapping that is playing is never among them. */
  private readonly unbound = new Set<Mapping>();
  private seed = 0;
  private idlePhase = 0;
  private suspendedOutput: string | undefined;

  constructor(layout: Layout) {
    this.context = new MappingContext(layout);
  }

  /** The time of the latest frame or event. */
  get time(): Seconds {
    return this.context.time;
  }

  get scene(): string | undefined {
    return this.cues.scene;
  }

  get scenes(): string[] {
    return this.cues.scenes;
  }

  get firstScene(): string | undefined {
    return this.cues.firstScene;
  }

  get fades(): SceneFades {
    return this.cues.fades;
  }

  /** Whether frames must go on even while every sensor is silent. */
  get needsFrames(): boolean {
    // A baseline that waited for the next move of an input would swallow that move.
    if (this.context.restoredInputs.size > 0) return true;
    return this.fades.isFading || this.audio.needsFrames || this.outputs.some((output) => output.needsFrames);
  }

  /** Replaces the mappings. Unchanged ones keep playing, and those whose output is not in `outputs` are left out. */
  load(mappingSet: Playable, outputs: ReadonlyMap<string, Output>): void {
    this.loadScenes(mappingSet, outputs);
    const outputOf = ({ config: { to } }: MappingEntry): Output | undefined =>
      to.output === undefined ? undefined : outputs.get(to.output);
    const entries = entriesOf(mappingSet).filter((entry) => entry.config.to.output === undefined || outputOf(entry));
    const { mappings, created, removed } = reuseMappings(this.mappings, entries, {
      canKeep: ({ entry, output }) => output === outputOf(entry) && mappingSet.seed === this.seed,
      create: (entry, key) => {
        const [seed, gain] = [seedOf(mappingSet.seed, key), this.fades.gainOf(entry.scene)];
        return new Mapping(entry, outputOf(entry), this.context, key, seed, gain, this.audio);
      },
    });
    this.mappings = mappings;
    for (const mapping of removed) {
      mapping.dispose();
      this.unbound.delete(mapping);
    }
    this.seed = mappingSet.seed;
    this.outputs = [...new Set(outputs.values())];
    this.outputsByName = outputs;
    this.rebind(created);
  }

  /** @param values The latest values, by the slots of the new layout. */
  bind(layout: Layout, values = this.context.values): void {
    this.context.values = values;
    this.context.bind(layout);
    this.rebind(this.mappings);
  }

  update(time: Seconds, values: Float64Array, lagSteps = 0): void {
    this.context.lagSteps = lagSteps;
    this.context.beginFrame(time, values);
    if (this.fades.advance(this.context.step)) this.updatePlaying();
    this.audio.update(time);
    if (this.unbound.size > 0) this.bindNextBatch();
    this.idlePhase = (this.idlePhase + 1) % IDLE_UPDATE_INTERVAL;
    for (let i = 0; i < this.mappings.length; i++) {
      const mapping = this.mappings[i];
      const isDue = mapping.isPlaying || (i % IDLE_UPDATE_INTERVAL === this.idlePhase && !this.unbound.has(mapping));
      mapping.update(isDue);
    }
    if (this.context.restoredInputs.size > 0) this.context.restoredInputs.clear();
    this.applyRequestedCues();
  }

  event(feature: Feature, value: number, time: Seconds, values: Float64Array): void {
    this.context.recordEvent(feature, value, time, values);
    for (const route of this.routesByEvent.get(feature.slot) ?? NO_ROUTES) route.handleEvent(value);
    this.applyRequestedCues();
  }

  /** Plays a scene, with its fade and its messages. This overrides the cues of a take. */
  setScene(scene: string): void {
    this.cueRouter.fromOperator({ type: 'scene', name: scene });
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
    this.updatePlaying();
  }

  /** Suspends every mapping to one output. Passing undefined lets them play again. */
  hush(output: string | undefined): void {
    this.suspendedOutput = output;
    this.updatePlaying();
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
    this.audio.panic();
  }

  /** The paths of mappings that match no feature of the present cast. */
  unmatched(): string[] {
    const idle = this.mappings
      .filter((mapping) => !this.unbound.has(mapping))
      .filter(
        ({ entry, routes }) => !(entry.config.only ?? entry.config.dancers) && !routes.some((route) => route.isMatched),
      );
    return [...new Set(idle.flatMap(({ entry }) => globsOf(entry.config)))];
  }

  /** Restores the switches and frozen ranges that the operator had set in an earlier run. */
  restore(settings: readonly Settings[]): void {
    inheritSettings(this.mappings, settings, false);
    this.rebind(this.mappings);
  }

  /**
   * Takes the values that these inputs have in the next frame as the baseline: they start no note, cue or scene until
   * they move again. Continuous targets still follow them. Call it right after restoring a value.
   * @param paths Such as `/input/cue`. Every input if not given.
   */
  rebase(paths: Iterable<string> = [EVERY_INPUT]): void {
    for (const path of paths) this.context.restoredInputs.add(path);
  }

  /** Gives the cues, the audio and the harmony the settings of each scene. */
  private loadScenes(mappingSet: Playable, outputs: ReadonlyMap<string, Output>): void {
    const scenes = orderedEntries(mappingSet.scenes).map(([name, scene]) => [name, sceneSettings(scene)] as const);
    this.cues.load(new Map(scenes), mappingSet.scene);
    const audioOutput = orderedEntries(mappingSet.outputs).find(
      ([name, { type }]) => type === 'audio' && outputs.has(name),
    );
    this.audio.load(mappingSet, audioOutput?.[0]);
    const harmonies = scenes.flatMap(([name, { harmony }]) => (harmony ? [[name, harmony] as const] : []));
    this.context.harmony.load(mappingSet.harmony, new Map(harmonies));
    this.context.harmony.enterScene(this.scene);
  }

  private rebind(mappings: readonly Mapping[]): void {
    for (const mapping of mappings) this.unbound.add(mapping);
    this.updatePlaying();
    this.bindNextBatch();
    for (const output of this.outputs) output.bind?.(this.context.layout);
  }

  private bindNextBatch(): void {
    let routes = 0;
    for (const mapping of this.unbound) {
      if (routes >= ROUTES_BOUND_PER_FRAME) return;
      this.unbound.delete(mapping);
      mapping.bind();
      routes += mapping.routes.length || 1;
    }
  }

  /** If several mappings ask for a scene at once, only the last does, so that no other scene sends its messages. */
  private applyRequestedCues(): void {
    if (this.context.requestedCues.length === 0) return;
    const requests = this.context.requestedCues.splice(0);
    const lastMove = requests.findLast(({ command }) => command.type !== 'hold');
    for (const request of requests)
      if (request.command.type === 'hold' || request === lastMove)
        this.cueRouter.fromMapping(request.command, request.paths);
  }

  private applyCue(change: CueChange): void {
    this.audio.followCues();
    this.context.harmony.enterScene(this.scene);
    this.updatePlaying(change);
    if (change !== 'hold' || !this.cues.isHeld) return;
    for (const output of this.outputs) {
      output.release?.();
      output.silenceChannels?.();
    }
  }

  /** Decides which mappings play. A solo silences only mappings with an output, so scenes still change. */
  private updatePlaying(cause: StartCause = 'edit'): void {
    const isInScene = ({ entry }: Mapping): boolean => entry.scene === undefined || entry.scene === this.scene;
    const anySolo = this.mappings.some((mapping) => isInScene(mapping) && mapping.switches.solo);
    this.routesByEvent = new Map();
    for (const mapping of this.mappings) {
      const { mute, solo } = mapping.switches;
      const isSuspended = this.suspendedOutput !== undefined && mapping.entry.config.to.output === this.suspendedOutput;
      const isHeld = this.cues.isHeld && !isOperatorControl(mapping);
      const { isPlaying: wasPlaying, sceneGain } = mapping;
      const isFadingOut = wasPlaying && sceneGain.value > 0 && mapping.routes.some((route) => route.fadesOut);
      const isHeard = isInScene(mapping) || isFadingOut;
      mapping.setPlaying(isHeard && !mute && !isSuspended && !isHeld && (solo || !anySolo || !mapping.output));
      if (!mapping.isPlaying) continue;
      if (this.unbound.delete(mapping)) mapping.bind();
      if (!wasPlaying) for (const route of mapping.routes) route.start(cause);
      for (const route of mapping.routes)
        if (route.isEvent)
          for (const { slot } of route.signal.features)
            this.routesByEvent.get(slot)?.push(route) ?? this.routesByEvent.set(slot, [route]);
    }
  }
}
