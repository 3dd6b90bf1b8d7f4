import { suggest, UserError } from '../base/problem.ts';
import { INSTANT, type Seconds } from '../base/units.ts';
import type { Config } from '../config/schema.ts';
import { catalogue } from '../features/catalogue.ts';
import { Extractor } from '../features/core/extractor.ts';
import type { Feature, Layout } from '../features/core/layout.ts';
import type { SensorBuffer } from '../features/core/sensor-buffer.ts';
import type { WorkLimits } from '../features/core/work-limits.ts';
import { MODULES } from '../features/index.ts';
import { modulesFor } from '../features/lookup.ts';
import { type ControlInputs, inputsModule } from '../features/modules/inputs/module.ts';
import { isMidiClock } from '../features/modules/inputs/paths.ts';
import { type Lags, lagModule } from '../features/modules/lag/module.ts';
import { musicModule } from '../features/modules/music/module.ts';
import { orientationModule } from '../features/modules/orientation/module.ts';
import { showModule } from '../features/modules/show.ts';
import { stylesModule } from '../features/modules/styles/module.ts';
import type { StyleModels } from '../features/modules/styles/template.ts';
import { calibrator } from '../ingest/calibration.ts';
import { readCue } from '../ingest/cue-rows.ts';
import { isInput, readInput } from '../ingest/input.ts';
import { Resampler } from '../ingest/resampler.ts';
import type { Sample } from '../ingest/sample.ts';
import { MAX_SENSORS } from '../ingest/tally.ts';
import { inputsIn } from '../mapping/inputs.ts';
import { Mapper } from '../mapping/mapper.ts';
import type { Output } from '../mapping/outputs/output.ts';
import { FrameClock } from './frame-clock.ts';
import { type Example, type Remark, teach } from './teach.ts';

/** Times are seconds after the first sample. Values are read by the slots of `engine.layout`, and only during the call. */
export interface EngineListener {
  layout?(layout: Layout): void;
  /** Every feature at one instant, as soon as all sensors have reached it. */
  frame?(time: Seconds, values: Float64Array): void;
  /** An event such as a hit, during the `push` of the sample that shows it. */
  event?(feature: Feature, value: number, time: Seconds): void;
  /** The newest value of every feature, once for each frame of the frame clock, after the mappings have used them. */
  tick?(time: Seconds, values: Float64Array): void;
}

export interface EngineOptions {
  /** The paths or globs that will be read. Only the modules that they need run, and other features stay absent. */
  select?: readonly string[];
  limits?: WorkLimits;
  /** @deprecated Use `select`. False leaves out lag, sync and groups. */
  lag?: boolean;
  /** @deprecated Use `select`. False leaves out tempo and beat. */
  pulse?: boolean;
}

interface Sensor {
  resampler: Resampler;
  buffer: SensorBuffer;
  calibrate?: (values: number[]) => number[];
}

/** How long after its last sample a sensor is certain to be offline. */
const offlineDelayOf = ({ features }: Config): Seconds => (features.offlineMs + features.maxWaitMs) / 1000;

function wantedModules({ select, lag = true, pulse = true }: EngineOptions): Set<string> {
  const selected = select && modulesFor(select);
  // The scene and the chord depend on the mappings, which may read any feature.
  const wanted = selected && !selected.has(showModule.name) ? selected : new Set(MODULES.map(({ name }) => name));
  for (const name of [...(lag ? [] : ['lag', 'groups']), ...(pulse ? [] : ['tempo'])]) wanted.delete(name);
  return wanted;
}

/**
 * Turns samples into features, and features into messages. It has no timer: the samples' own times move it on, as fast
 * as they are pushed, and `advance` moves it on between them. So it gives the same results live and offline.
 *
 * @example
 * const engine = new Engine(parseConfig({ version: 1 }), { event: ({ path }, value) => console.log(path, value) });
 * for (const sample of samples) engine.push(sample);
 * engine.end();
 */
export class Engine {
  readonly clock: FrameClock;
  readonly mapper: Mapper;
  readonly features: Extractor;
  private readonly sensors = new Map<string, Sensor>();

  constructor(
    private config: Config,
    listener: EngineListener = {},
    outputs: ReadonlyMap<string, Output> = new Map(),
    options: EngineOptions = {},
  ) {
    let isStarted = false;
    this.features = new Extractor(
      config.features,
      config.dancers,
      {
        frame: (frame, values) => listener.frame?.(frame / this.config.features.rate, values),
        event: (feature, value, time) => {
          this.mapper.event(feature, value, time, this.latest);
          listener.event?.(feature, value, time);
        },
        layout: (layout) => {
          if (!isStarted) return;
          this.mapper.bind(layout, this.latest);
          listener.layout?.(layout);
        },
      },
      { catalogue, modules: MODULES, wanted: wantedModules(options), limits: options.limits },
    );
    this.inputs.expect(inputsIn(config));
    this.mapper = new Mapper(this.layout);
    this.mapper.load(config, outputs);
    this.features.modules.instanceOf(musicModule).track = this.mapper.audio;
    this.clock = new FrameClock(config.features.rate, offlineDelayOf(config), {
      tick: (frame) => {
        const time = frame / this.config.features.rate;
        this.features.advance(frame);
        this.mapper.update(time, this.latest, this.lags.steps);
        listener.tick?.(time, this.latest);
      },
      jump: (frame) => this.features.skipTo(frame),
      sleep: () => this.mapper.release(),
    });
    this.mapper.context.harmony.onChange = () => this.publishShow();
    this.mapper.cues.onChange.add(() => this.publishShow());
    this.publishShow();
    this.mapper.bind(this.layout, this.latest);
    isStarted = true;
  }

  get layout(): Layout {
    return this.features.layout;
  }

  /** The newest value of every feature, by the slots of `layout`. */
  get latest(): Float64Array {
    return this.features.latest;
  }

  /** The comparisons between dancers, with their cross-covariance curves. */
  get lags(): Lags {
    return this.features.modules.instanceOf(lagModule);
  }

  private get inputs(): ControlInputs {
    return this.features.modules.instanceOf(inputsModule);
  }

  /** Each sensor's samples must come in order of time. Different sensors may be out of step, as bursts are. */
  push(sample: Sample): void {
    if (!Number.isFinite(sample.time)) return;
    if (isInput(sample)) this.pushInput(sample);
    else this.pushMovement(sample);
  }

  advance(now: Seconds): void {
    this.clock.runTo(now);
  }

  /** Finishes the frames that the samples cover, and ends every note. */
  end(): void {
    for (const { resampler } of this.sensors.values()) resampler.end();
    this.clock.runTo(this.clock.lastSample + INSTANT);
    this.features.finish();
    this.mapper.release();
  }

  /** Takes another config. A changed setting restarts only its own module, and only a new `rate` restarts them all. */
  reconfigure(config: Config, outputs: ReadonlyMap<string, Output> = new Map()): void {
    const { rate, maxGapMs } = config.features;
    if (rate !== this.config.features.rate) this.sensors.clear();
    this.config = config;
    this.features.reconfigure(config.features, config.dancers);
    this.clock.retime(rate, offlineDelayOf(config));
    for (const [id, sensor] of this.sensors) {
      sensor.calibrate = this.calibratorFor(id);
      sensor.resampler.maxGap = maxGapMs / 1000;
    }
    this.inputs.expect(inputsIn(config));
    this.mapper.load(config, outputs);
    this.publishShow();
  }

  /** Learns styles from examples, in place of any before. Returns the examples' problems. The sound ones take effect. */
  teach(styles: Record<string, readonly Example[]>): Remark[] {
    const { models, remarks } = teach(styles, this.config);
    this.learn(models);
    return remarks;
  }

  /** Takes styles that have been trained already, for example on another thread. */
  learn(models: StyleModels): void {
    this.features.modules.instanceOf(stylesModule).learn(models);
  }

  /** Sets an input to a value that it had before, such as before a crash. Unlike a move, this triggers nothing. */
  restoreInput(path: string, value: number): void {
    const restored = this.inputs.restore(path, value);
    if (restored) this.mapper.rebase([restored]);
  }

  /** Makes the present direction the heading of 0: for one dancer or sensor, or else for all. */
  zero(who?: string): void {
    const orientation = this.features.modules.instanceOf(orientationModule);
    const known = new Set<string>();
    this.features.updateLayoutIfInvalid();
    for (const sensor of this.layout.sensors) {
      const names = [sensor.dancer, sensor.id, sensor.names.dancer, sensor.names.sensor];
      for (const name of names) known.add(name);
      if (who === undefined || names.includes(who)) orientation.zero(sensor);
    }
    if (who !== undefined && !known.has(who))
      throw new UserError(`There is no dancer or sensor "${who}". ${suggest(who, [...known])}`.trimEnd());
  }

  /** Takes sensors out of the cast. They join again with their next sample. */
  forget(ids: readonly string[]): void {
    this.features.removeSensors(new Set(ids.filter((id) => this.sensors.delete(id))));
  }

  /** Writes the scene and the harmony into the features under `/show`. */
  private publishShow(): void {
    const { scene, scenes, context } = this.mapper;
    const { key, chord, index, names } = context.harmony;
    const show = this.features.modules.instanceOf(showModule);
    show.set({ scene, key: key.name, chord: chord.name, chordNumber: index + 1 }, [...scenes, ...names]);
    show.latest(this.latest, this.layout);
  }

  private pushInput(sample: Sample): void {
    const { path, value, isHeld } = readInput(sample);
    const elapsed = this.runUntilBefore(sample.time);
    const cue = readCue(sample);
    const { audio, cueRouter } = this.mapper;
    if (cue && 'trackTime' in cue) {
      if (!cueRouter.isOverridden) audio.followTake(elapsed, cue.trackTime);
    } else if (cue) cueRouter.fromTake(cue);
    else if (isMidiClock(path)) this.features.modules.instanceOf(musicModule).addPulse(path, value, elapsed);
    else this.inputs.set(path, value, isHeld);
  }

  private pushMovement({ sensor: id, time, values, extras, cut }: Sample): void {
    const sensor = this.sensors.get(id) ?? this.addSensor(id);
    if (!sensor) return;
    const elapsed = this.runUntilBefore(time);
    const { resampler, buffer, calibrate } = sensor;
    if (resampler.push(elapsed, calibrate ? calibrate(values) : values, cut))
      buffer.endSample(elapsed, resampler.interval, extras);
  }

  /** Runs the frames before a sample's time, and returns that time as seconds after the first sample. */
  private runUntilBefore(time: Seconds): Seconds {
    const elapsed = this.clock.wake(time);
    this.clock.runTo(time - 2 * INSTANT);
    return elapsed;
  }

  private calibratorFor(id: string): Sensor['calibrate'] {
    const { calibration } = this.config;
    return Object.hasOwn(calibration, id) ? calibrator(calibration[id]) : undefined;
  }

  private addSensor(id: string): Sensor | undefined {
    if (this.sensors.size >= MAX_SENSORS) return undefined;
    const { rate, maxGapMs } = this.config.features;
    const buffer = this.features.addSensor(id);
    const sensor = {
      buffer,
      calibrate: this.calibratorFor(id),
      resampler: new Resampler(rate, maxGapMs / 1000, buffer),
    };
    this.sensors.set(id, sensor);
    return sensor;
  }
}
