import { suggest, UserError } from '../base/problem.ts';
import { INSTANT, type Milliseconds, type Seconds } from '../base/units.ts';
import type { Config } from '../config/schema.ts';
import type { Feature, Layout } from '../features/core/layout.ts';
import type { Stages } from '../features/core/stages.ts';
import type { Track } from '../features/core/track.ts';
import { Extractor } from '../features/extractor.ts';
import type { Link } from '../features/modules/lag/link.ts';
import { Band } from '../features/modules/music/band.ts';
import type { StyleModels } from '../features/modules/styles/template.ts';
import { calibrator } from '../ingest/calibration.ts';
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
  /** A hit, as the sample that shows it is pushed; or a beat. */
  event?(feature: Feature, value: number, time: Seconds): void;
  /** The newest of everything, once a frame by the clock, after the mappings have acted on it. */
  tick?(time: Seconds, values: Float64Array): void;
}

interface Sensor {
  resampler: Resampler;
  track: Track;
  calibrate?: (values: number[]) => number[];
}

const settlingOf = ({ features }: Config): Seconds => (features.offlineMs + features.maxWaitMs) / 1000;

/**
 * Samples in, features and messages out. It has no timer: the samples' own times move it on, as fast as they are
 * pushed, and `advance` moves it on between them. Live and offline it is the same.
 */
export class Engine {
  readonly clock: FrameClock;
  readonly mapper: Mapper;
  features: Extractor;
  private readonly band = new Band();
  private readonly sensors = new Map<string, Sensor>();
  private repertoire: StyleModels = new Map();

  constructor(
    private config: Config,
    private readonly listener: EngineListener = {},
    outputs: ReadonlyMap<string, Output> = new Map(),
    private readonly stages?: Stages,
  ) {
    this.band.inputs.expect(inputsIn(config));
    this.features = this.newExtractor();
    this.mapper = new Mapper(this.layout);
    this.mapper.load(config, outputs);
    this.clock = new FrameClock(config.features.rate, settlingOf(config), {
      tick: (frame) => {
        const time = frame / this.config.features.rate;
        this.features.advance(frame);
        this.mapper.update(time, this.features.present, this.features.lags.steps);
        listener.tick?.(time, this.features.present);
      },
      jump: (frame) => this.features.skipTo(frame),
      sleep: () => this.mapper.release(),
    });
  }

  get layout(): Layout {
    return this.features.layout;
  }

  /** The newest value of every feature, by the slots of `layout`. */
  get latest(): Float64Array {
    return this.features.present;
  }

  /** The comparisons between dancers, with their cross-covariance curves. */
  get lags(): { pairs: readonly Link[]; spacing: Milliseconds } {
    return { pairs: this.features.lags.links, spacing: this.features.lags.spacing };
  }

  /** Each sensor's samples must come in order of time. Different sensors may be out of step, as bursts are. */
  push(sample: Sample): void {
    if (isInput(sample)) this.hear(sample);
    else this.sense(sample);
  }

  private hear(sample: Sample): void {
    if (!Number.isFinite(sample.time)) return;
    const { path, value, isHeld } = readInput(sample);
    const elapsed = this.clock.wake(sample.time);
    this.clock.runTo(sample.time - 2 * INSTANT);
    this.features.hear(path, value, isHeld, elapsed);
  }

  private sense({ sensor: id, time, values, extras, cut }: Sample): void {
    const sensor = Number.isFinite(time) && (this.sensors.get(id) ?? this.admit(id));
    if (!sensor) return;
    const elapsed = this.clock.wake(time);
    this.clock.runTo(time - 2 * INSTANT);
    const { resampler, track, calibrate } = sensor;
    if (!resampler.push(elapsed, calibrate ? calibrate(values) : values, cut)) return;
    if (extras) this.features.setExtras(track, extras, resampler.interval);
    if (track.hit > 0) this.features.hit(track, track.hit, elapsed);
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

  /** Takes another config. The features keep their history, unless their rate or one of their windows has changed. */
  reconfigure(config: Config, outputs: ReadonlyMap<string, Output> = new Map()): void {
    this.config = config;
    if (!this.features.retune(config.features, config.dancers)) {
      this.sensors.clear();
      this.features = this.newExtractor();
      this.clock.retime(config.features.rate, settlingOf(config));
      this.bind(this.layout);
      this.features.learn(this.repertoire);
    }
    for (const [id, sensor] of this.sensors) sensor.calibrate = this.calibratorFor(id);
    this.features.expect(inputsIn(config));
    this.mapper.load(config, outputs);
  }

  /** Learns styles from examples, in place of any before. Returns what is wrong with them; the rest is in effect. */
  teach(styles: Record<string, readonly Example[]>): Remark[] {
    const { repertoire, remarks } = teach(styles, this.config);
    this.learn(repertoire);
    return remarks;
  }

  /** Takes styles that have been worked out already, as on another thread. */
  learn(repertoire: StyleModels): void {
    this.repertoire = repertoire;
    this.features.learn(repertoire);
  }

  /** Makes the present direction the heading of 0: for one dancer or sensor, or else for all. */
  zero(who?: string): void {
    const names = new Set<string>();
    this.features.zero(({ id, dancer, names: spelt }) => {
      const own = [dancer, id, spelt.dancer, spelt.sensor];
      for (const name of own) names.add(name);
      return who === undefined || own.includes(who);
    });
    if (who !== undefined && !names.has(who))
      throw new UserError(`There is no dancer or sensor "${who}". ${suggest(who, [...names])}`.trimEnd());
  }

  /** Takes sensors out of the cast. They join again with their next sample. */
  forget(ids: readonly string[]): void {
    this.features.removeTracks(new Set(ids.filter((id) => this.sensors.delete(id))));
  }

  private newExtractor(): Extractor {
    const { config, listener } = this;
    return new Extractor(
      structuredClone(config.features),
      config.dancers,
      {
        frame: (frame, values) => listener.frame?.(frame / config.features.rate, values),
        event: (feature, value, time) => {
          this.mapper.event(feature, value, time, this.features.present);
          listener.event?.(feature, value, time);
        },
        layout: (layout) => this.bind(layout),
      },
      this.stages,
      this.band,
    );
  }

  private bind(layout: Layout): void {
    this.mapper.bind(layout);
    this.listener.layout?.(layout);
  }

  private calibratorFor(id: string): Sensor['calibrate'] {
    const { calibration } = this.config;
    return Object.hasOwn(calibration, id) ? calibrator(calibration[id]) : undefined;
  }

  private admit(id: string): Sensor | undefined {
    if (this.sensors.size >= MAX_SENSORS) return undefined;
    const { rate, maxGapMs } = this.config.features;
    const track = this.features.addTrack(id);
    const sensor = { track, calibrate: this.calibratorFor(id), resampler: new Resampler(rate, maxGapMs / 1000, track) };
    this.sensors.set(id, sensor);
    return sensor;
  }
}
