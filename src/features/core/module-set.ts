import type { Milliseconds } from '../../base/units.ts';
import type { Core, FeatureModule, ModuleHooks } from '../module.ts';
import type { SensorBuffer } from './sensor-buffer.ts';
import type { CoreSettings } from './settings.ts';

/** The config's `features`: the core's keys and each module's. */
export type AllSettings = CoreSettings & Record<string, unknown>;

interface Entry {
  module: FeatureModule;
  /** The module's own copy, which it may keep. */
  settings: Record<string, unknown> & { rate: number };
  needs: Record<string, unknown>;
  instance: ModuleHooks;
  isRunning: boolean;
}

const FRAME_HOOKS = ['dancer', 'ensemble', 'frame', 'tick', 'latest'] as const;

/** For each hook that is called in every frame, the running modules that have it. */
type HookLists = { [Hook in (typeof FRAME_HOOKS)[number]]: Required<Pick<ModuleHooks, Hook>>[] };

const ownSettings = ({ settings = {} }: FeatureModule, all: AllSettings): Entry['settings'] => ({
  ...structuredClone(Object.fromEntries(Object.keys(settings).map((key) => [key, all[key]]))),
  rate: all.rate,
});

const isObject = (value: unknown): value is Record<string, unknown> => typeof value === 'object' && value !== null;

/** The dotted paths at which two settings differ. A list counts as one value. */
function differences(a: unknown, b: unknown, path = ''): string[] {
  if (!isObject(a) || !isObject(b) || Array.isArray(a)) return JSON.stringify(a) === JSON.stringify(b) ? [] : [path];
  return Object.keys({ ...a, ...b }).flatMap((key) => differences(a[key], b[key], path ? `${path}.${key}` : key));
}

/** Copies values without replacing the objects and lists that hold them, as a module may have kept one of those. */
function assignInPlace(target: Record<string, unknown>, source: Record<string, unknown>): void {
  if (Array.isArray(target) && Array.isArray(source)) target.length = source.length;
  for (const [key, value] of Object.entries(source)) {
    const old = target[key];
    if (isObject(old) && isObject(value)) assignInPlace(old, value);
    else target[key] = value;
  }
}

/** The names of the wanted modules and of all that they need. */
function withNeeds(modules: readonly FeatureModule[], wanted: ReadonlySet<string>): Set<string> {
  const names = new Set(wanted);
  for (const { name, needs = {}, alwaysRuns } of modules.toReversed()) {
    if (alwaysRuns) names.add(name);
    if (names.has(name)) for (const needed of Object.values(needs)) names.add(needed.name);
  }
  return names;
}

/**
 * The modules' instances. All are created, so that the layout does not depend on what is selected, but only the running
 * ones are given samples and frames.
 */
export class ModuleSet {
  hooks: HookLists;
  private readonly entries: Entry[] = [];

  /** @param wanted The names of the modules whose features will be read. By default all run. */
  constructor(
    modules: readonly FeatureModule[],
    settings: AllSettings,
    private readonly core: Core,
    wanted?: ReadonlySet<string>,
  ) {
    const running = wanted && withNeeds(modules, wanted);
    for (const module of modules) {
      const context = { settings: ownSettings(module, settings), needs: this.needsOf(module), core };
      const isRunning = running?.has(module.name) ?? true;
      this.entries.push({
        module,
        settings: context.settings,
        needs: context.needs,
        instance: module.create(context),
        isRunning,
      });
    }
    this.hooks = this.listHooks();
  }

  get all(): ModuleHooks[] {
    return this.entries.map(({ instance }) => instance);
  }

  get running(): ModuleHooks[] {
    return this.entries.flatMap(({ instance, isRunning }) => (isRunning ? instance : []));
  }

  get runningNames(): string[] {
    return this.entries.flatMap(({ module, isRunning }) => (isRunning ? module.name : []));
  }

  /** The longest that any module reads back. */
  get historyMs(): Milliseconds {
    return Math.max(0, ...this.entries.map(({ module, settings }) => module.historyMs?.(settings) ?? 0));
  }

  instanceOf<Instance>(module: { name: string; create(context: never): Instance }): Instance {
    const entry = this.entries.find((each) => each.module.name === module.name);
    if (entry) return entry.instance as Instance;
    throw new Error(`List the module "${module.name}" in src/features/index.ts, before the modules that need it.`);
  }

  addSensor(sensor: SensorBuffer): void {
    for (const { sensors } of this.running) sensors?.add(sensor);
    this.connect(sensor);
  }

  keepOnlySensors(indices: readonly number[]): void {
    for (const { sensors } of this.running) sensors?.keepOnly(indices);
  }

  /** Restarts each module that cannot take its new settings while it runs. Returns whether any has restarted. */
  reconfigure(all: AllSettings): boolean {
    const restarted = this.entries.filter((entry) => this.apply(entry, ownSettings(entry.module, all)));
    if (restarted.length === 0) return false;
    for (const sensor of this.core.sensors) this.connect(sensor);
    this.hooks = this.listHooks();
    return true;
  }

  /** Returns whether the module has restarted. */
  private apply(entry: Entry, settings: Entry['settings']): boolean {
    const { module, instance, needs } = entry;
    Object.assign(needs, this.needsOf(module));
    const changed = differences(entry.settings, settings);
    const live = [...(module.liveSettings ?? []), ...(instance.rateChanged ? ['rate'] : [])];
    if (changed.every((path) => live.some((key) => `${path}.`.startsWith(`${key}.`)))) {
      assignInPlace(entry.settings, settings);
      if (changed.includes('rate')) instance.rateChanged?.();
      return false;
    }
    entry.settings = settings;
    entry.instance = module.create({ settings, needs, core: this.core });
    if (entry.isRunning) for (const sensor of this.core.sensors) entry.instance.sensors?.add(sensor);
    return true;
  }

  private needsOf({ needs = {} }: FeatureModule): Entry['needs'] {
    return Object.fromEntries(Object.entries(needs).map(([name, module]) => [name, this.instanceOf(module)]));
  }

  private connect(sensor: SensorBuffer): void {
    sensor.connect(this.running.flatMap(({ sensors }) => sensors?.of(sensor) ?? []));
  }

  private listHooks(): HookLists {
    const { running } = this;
    return Object.fromEntries(FRAME_HOOKS.map((hook) => [hook, running.filter((each) => each[hook])])) as HookLists;
  }
}
