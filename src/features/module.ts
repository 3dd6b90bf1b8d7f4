import type { z } from 'zod';
import type { Frame, Hertz, Milliseconds, Seconds, Slot } from '../base/units.ts';
import type { Declaring } from './core/catalogue.ts';
import type { DancerPlace, Layout, LayoutHooks, SensorPlace } from './core/layout.ts';
import type { PerSensor } from './core/per-sensor.ts';
import type { SensorBuffer } from './core/sensor-buffer.ts';
import type { WorkLimits } from './core/work-limits.ts';

export { defineFeatures, event, fraction, label, quantity, zeroWhenOffline } from './core/declaration.ts';
export type { DancerPlace, Layout, SensorPlace } from './core/layout.ts';
export { PerDancer } from './core/per-dancer.ts';
export { PerSensor } from './core/per-sensor.ts';
export type { SampleTiming, SensorBuffer, SensorHooks } from './core/sensor-buffer.ts';

/**
 * What a running module does. Every hook is optional, and each is called in the order of the list of modules.
 *
 * The core fills two tables. The aligned table has all sensors at the same instant, so it waits for the slowest one.
 * The latest table is a copy of it in which each sensor has its own newest frame. Mappings read the latest table.
 */
export interface ModuleHooks extends LayoutHooks {
  /** State and hooks for each sensor. */
  readonly sensors?: PerSensor;
  /** Computes a dancer's features from that dancer's sensors. It is called for both tables, so it must change no state. */
  dancer?(table: Float64Array, dancer: DancerPlace): void;
  /** The same for the ensemble's features that do not need all dancers at the same instant. */
  ensemble?(table: Float64Array, layout: Layout): void;
  /** Called once for each aligned frame, in order, after the two hooks above. A value stays until it is overwritten. */
  frame?(table: Float64Array, layout: Layout, frame: Frame): void;
  /** Called with the latest table when the frame clock reaches a frame, before any aligned frame is computed. */
  tick?(table: Float64Array, layout: Layout, now: Frame): void;
  /** Writes features that follow the frame clock, and not the sensors, into the latest table. */
  latest?(table: Float64Array, layout: Layout, now: Frame): void;
  /** Called with the aligned table when there is a new layout. Slots from earlier layouts are no longer valid. */
  layout?(table: Float64Array, layout: Layout): void;
  /** Called when the frame rate has changed. A module without this hook is restarted instead. */
  rateChanged?(): void;
}

/** What the core offers to modules. */
export interface Core {
  readonly layout: Layout;
  /** By the index of each sensor's place. */
  readonly sensors: readonly SensorBuffer[];
  /** The frame clock's frame, which aligned frames may be behind. */
  readonly now: Frame;
  readonly limits: WorkLimits;
  /** Sends an event at once, and writes it into the aligned frame that it belongs to. `time` counts from frame 0. */
  emit(slot: Slot, value: number, time: Seconds): void;
  /**
   * Brings a sensor and its dancer up to date in the latest table, as a note's velocity may be read from there. Call it
   * before emitting a sensor's event. Returns the sensor's place, or nothing if the sensor is still waiting to join.
   */
  refresh(sensor: SensorBuffer): SensorPlace | undefined;
  /** Asks for a new layout by the next frame. If a sensor is named as the cause, the limits on work may delay it. */
  invalidateLayout(cause?: SensorBuffer): void;
  /** Makes a new layout at once. */
  updateLayout(): void;
}

/** A module's own keys of the config's `features`, and the frame rate. */
export type Settings<Shape extends z.ZodRawShape> = { [Key in keyof Shape]: z.output<Shape[Key]> } & { rate: Hertz };

export interface ModuleContext<OwnSettings, Needs> {
  /** A change to a live setting is made in this object, so read it each time that it is needed. */
  settings: OwnSettings;
  /** The running modules that this one needs. One is replaced here when it restarts, so do not keep it. */
  needs: Needs;
  core: Core;
}

export interface FeatureModule<
  Shape extends z.ZodRawShape = z.ZodRawShape,
  Needs extends Record<string, unknown> = Record<string, unknown>,
  Instance extends ModuleHooks = ModuleHooks,
> extends Declaring {
  /** A zod schema for each of its keys in the config's `features`. A change to one restarts this module alone. */
  settings?: Shape;
  /** The settings that can change without a restart, such as `lag.threshold`. */
  liveSettings?: readonly string[];
  /** The modules whose features or state it reads. They must come before it in the list of modules. */
  needs?: { [Name in keyof Needs]: { name: string; create(context: never): Needs[Name] } };
  /** Whether it runs even when none of its features is selected. */
  alwaysRuns?: boolean;
  /** How far back from an aligned frame it reads a sensor's past, if that is more than a second. */
  historyMs?(settings: Settings<Shape>): Milliseconds;
  create(context: ModuleContext<Settings<Shape>, Needs>): Instance;
}

type Nothing = Record<never, never>;
type DefinedModule<Shape extends z.ZodRawShape, Instance extends ModuleHooks> = FeatureModule<
  Shape,
  Record<string, unknown>,
  Instance
>;

/** Declares a module. It only infers the types. docs/architecture.md has an example. */
export function defineModule<
  Instance extends ModuleHooks,
  Shape extends z.ZodRawShape = Nothing,
  Needs extends Record<string, unknown> = Nothing,
>(module: FeatureModule<Shape, Needs, Instance>): DefinedModule<Shape, Instance> {
  return module as DefinedModule<Shape, Instance>;
}

/** Of each listed module, only the type of its settings is kept: the config's type is made from those. */
export function listModules<Shapes extends z.ZodRawShape[]>(
  ...modules: { [Index in keyof Shapes]: DefinedModule<Shapes[Index], ModuleHooks> }
): typeof modules {
  return modules;
}
