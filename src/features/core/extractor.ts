import { type Frame, INSTANT, type Milliseconds, type Seconds, type Slot } from '../../base/units.ts';
import type { Core, FeatureModule } from '../module.ts';
import { FrameAligner } from './aligner.ts';
import type { Catalogue } from './catalogue.ts';
import { EventQueue } from './events.ts';
import { type DancerPlace, type Feature, Layout, type SensorPlace } from './layout.ts';
import { type AllSettings, ModuleSet } from './module-set.ts';
import { SensorBuffer } from './sensor-buffer.ts';
import { type DancersConfig, framesIn } from './settings.ts';
import type { WorkLimits } from './work-limits.ts';

export interface FeatureListener {
  /** There is a new layout. Slots from earlier layouts are no longer valid. */
  layout(layout: Layout): void;
  /** Every feature at one instant. Frames come in order, as soon as the sensors allow. */
  frame(frame: Frame, values: Float64Array): void;
  /** Called as soon as an event is known. `latest` is up to date for its dancer. */
  event(feature: Feature, value: number, time: Seconds): void;
}

export interface ExtractorOptions {
  catalogue: Catalogue;
  modules: readonly FeatureModule[];
  /** The names of the modules whose features will be read. By default all run. */
  wanted?: ReadonlySet<string>;
  limits?: WorkLimits;
}

/** Every module may read this far back from an aligned frame, and a sensor may be this far ahead of the frame clock. */
const BASE_HISTORY: Milliseconds = 1000;

/**
 * Runs the feature modules on the sensors' frames. It knows no feature by name.
 *
 * Features that compare dancers need the same instant from everyone, so an aligned frame waits for the slowest sensor,
 * for a bounded time. Nothing else waits: `latest` has each sensor's and dancer's own features from their newest
 * frames, and the rest from the newest aligned frame.
 */
export class Extractor implements Core {
  sensors: SensorBuffer[] = [];
  now: Frame = 0;
  layout: Layout;
  latest: Float64Array;
  readonly limits: WorkLimits;
  readonly modules: ModuleSet;
  private aligned: Float64Array;
  private nextAligned: Frame = 0;
  private readonly catalogue: Catalogue;
  private readonly aligner: FrameAligner;
  private events = new EventQueue();
  private layoutMadeAt: Frame = 0;
  /** How long after that the next layout is due. It is infinite while the layout is up to date. */
  private layoutDelay: Seconds = Infinity;

  constructor(
    private settings: AllSettings,
    private dancers: DancersConfig,
    private readonly listener: FeatureListener,
    { catalogue, modules, wanted, limits = {} }: ExtractorOptions,
  ) {
    this.catalogue = catalogue;
    this.limits = limits;
    this.aligner = new FrameAligner(catalogue.offlineRules);
    this.aligner.configure(settings);
    this.modules = new ModuleSet(modules, settings, this, wanted);
    this.layout = new Layout(catalogue, [], dancers, this.modules.all);
    this.aligned = new Float64Array(this.layout.list.size).fill(Number.NaN);
    this.latest = this.bindModules();
  }

  addSensor(id: string): SensorBuffer {
    const width = this.catalogue.leaves.sensor.all.length;
    const sensor = new SensorBuffer(id, this.sensors.length, width, this.historyFrames());
    this.sensors.push(sensor);
    this.aligner.add(sensor);
    this.modules.addSensor(sensor);
    this.invalidateLayout(sensor);
    return sensor;
  }

  removeSensors(ids: ReadonlySet<string>): void {
    if (ids.size === 0) return;
    this.keepOnlySensors(this.sensors.filter(({ id }) => !ids.has(id)));
    this.updateLayout();
  }

  /** Only a change of the frame rate starts everything again. The sensors must then be added anew. */
  reconfigure(settings: AllSettings, dancers: DancersConfig): void {
    const hasNewRate = settings.rate !== this.settings.rate;
    const hasNewDancers = JSON.stringify(dancers) !== JSON.stringify(this.dancers);
    this.settings = settings;
    this.dancers = dancers;
    if (hasNewRate) {
      this.keepOnlySensors([]);
      this.events = new EventQueue();
      this.aligned.fill(Number.NaN);
      this.nextAligned = this.now = 0;
    }
    this.aligner.configure(settings);
    const hasRestarted = this.modules.reconfigure(settings);
    const frames = this.historyFrames();
    for (const sensor of this.sensors) sensor.growHistory(frames);
    if (hasNewRate || hasRestarted || hasNewDancers) this.updateLayout();
  }

  /** Computes the aligned frames that are ready, or can wait no longer, now that the frame clock has reached a frame. */
  advance(now: Frame): void {
    this.now = now;
    this.updateLayoutIfDue();
    for (const module of this.modules.hooks.tick) module.tick(this.latest, this.layout, now);
    while (this.nextAligned <= now && this.aligner.isReady(this.nextAligned, now, this.layout.sensors))
      this.computeAligned(this.nextAligned++);
    this.computeLatest();
  }

  /** Leaves out the frames before this one, as the frame clock has jumped. */
  skipTo(frame: Frame): void {
    this.nextAligned = Math.max(this.nextAligned, frame);
  }

  /** Computes the remaining frames without waiting, as no more samples will come. */
  finish(): void {
    this.updateLayoutIfInvalid();
    const last = Math.max(...this.sensors.map(({ head }) => head));
    while (this.nextAligned <= last) this.computeAligned(this.nextAligned++);
  }

  emit(slot: Slot, value: number, time: Seconds): void {
    const feature = this.layout.list.at(slot);
    if (!feature) return;
    this.events.add(Math.ceil((time - INSTANT) * this.settings.rate), feature, this.layout, value);
    this.listener.event(feature, value, time);
  }

  refresh(sensor: SensorBuffer): SensorPlace | undefined {
    this.updateLayoutIfDue();
    const place = this.layout.sensors[sensor.index];
    if (!place) return undefined;
    sensor.write(this.latest, place.slot);
    this.computeDancer(this.latest, this.layout.dancers[place.wearer]);
    return place;
  }

  invalidateLayout(cause?: SensorBuffer): void {
    const delay = cause && this.limits.joinDelay?.(cause.id, this.layout.dancers.length);
    this.layoutDelay = Math.min(this.layoutDelay, delay ?? 0);
  }

  updateLayout(): void {
    const before = this.layout;
    this.layoutDelay = Infinity;
    this.layoutMadeAt = this.now;
    this.layout = new Layout(this.catalogue, this.sensors, this.dancers, this.modules.all, before.labels);
    this.aligned = this.layout.list.carry(this.aligned, before.list);
    this.latest = this.bindModules();
    this.listener.layout(this.layout);
  }

  updateLayoutIfInvalid(): void {
    if (this.layoutDelay < Infinity) this.updateLayout();
  }

  private updateLayoutIfDue(): void {
    if (Math.abs(this.now - this.layoutMadeAt) >= this.layoutDelay * this.settings.rate) this.updateLayout();
  }

  /** Tells the modules of a new layout, and returns a latest table for it. */
  private bindModules(): Float64Array {
    const { aligned, layout, modules } = this;
    for (const module of modules.running) module.layout?.(aligned, layout);
    const latest = aligned.slice();
    for (const module of modules.hooks.latest) module.latest(latest, layout, this.now);
    return latest;
  }

  private computeAligned(frame: Frame): void {
    const { aligned, layout } = this;
    const { hooks } = this.modules;
    this.aligner.copyFrame(frame, aligned, layout.sensors);
    for (const dancer of layout.dancers) this.computeDancer(aligned, dancer);
    for (const module of hooks.ensemble) module.ensemble(aligned, layout);
    for (const module of hooks.frame) module.frame(aligned, layout, frame);
    this.events.write(frame, aligned, layout);
    this.listener.frame(frame, aligned);
    this.events.erase(aligned);
  }

  private computeLatest(): void {
    const { latest, layout } = this;
    const { hooks } = this.modules;
    let isAnyAhead = false;
    latest.set(this.aligned);
    for (const dancer of layout.dancers) {
      if (!this.aligner.copyNewest(latest, dancer)) continue;
      this.computeDancer(latest, dancer);
      isAnyAhead = true;
    }
    if (isAnyAhead) for (const module of hooks.ensemble) module.ensemble(latest, layout);
    for (const module of hooks.latest) module.latest(latest, layout, this.now);
  }

  private computeDancer(table: Float64Array, dancer: DancerPlace): void {
    for (const module of this.modules.hooks.dancer) module.dancer(table, dancer);
  }

  private historyFrames(): number {
    const { rate, maxWaitMs } = this.settings;
    return framesIn(BASE_HISTORY + maxWaitMs + this.modules.historyMs, rate);
  }

  private keepOnlySensors(sensors: SensorBuffer[]): void {
    const indices = sensors.map(({ index }) => index);
    this.aligner.keepOnly(indices);
    this.modules.keepOnlySensors(indices);
    this.sensors = sensors;
    for (const [index, sensor] of sensors.entries()) sensor.index = index;
  }
}
