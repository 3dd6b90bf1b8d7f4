import type { Config } from './config/schema.ts';
import { Extractor } from './features/extractor.ts';
import type { Feature, Layout } from './features/layout.ts';
import type { Track } from './features/track.ts';
import { FrameClock } from './frame-clock.ts';
import { calibrator } from './ingest/calibration.ts';
import { Resampler } from './ingest/resampler.ts';
import type { Sample } from './ingest/sample.ts';
import { MAX_SENSORS } from './ingest/tally.ts';
import { Mapper } from './mapping/mapper.ts';
import type { Output } from './mapping/outputs/output.ts';
import { INSTANT, type Seconds } from './units.ts';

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

/**
 * Samples in, features and messages out. It has no timer: the samples' own times move it on, as fast as they are
 * pushed, and `advance` moves it on between them. Live and offline it is the same.
 */
export class Engine {
  readonly clock: FrameClock;
  readonly mapper: Mapper;
  readonly features: Extractor;
  private readonly sensors = new Map<string, Sensor>();

  constructor(
    private readonly config: Config,
    listener: EngineListener = {},
    outputs: ReadonlyMap<string, Output> = new Map(),
  ) {
    const { rate, offlineMs, maxWaitMs } = config.features;
    this.mapper = new Mapper(config.mappings, outputs);
    this.features = new Extractor(config.features, config.dancers, {
      frame: (frame, values) => listener.frame?.(frame / rate, values),
      event: (feature, value, time) => {
        this.mapper.event(feature, value, this.features.present);
        listener.event?.(feature, value, time);
      },
      layout: (layout) => {
        this.mapper.bind(layout);
        listener.layout?.(layout);
      },
    });
    this.clock = new FrameClock(rate, (offlineMs + maxWaitMs) / 1000, {
      tick: (frame) => {
        this.features.advance(frame);
        this.mapper.update(frame / rate, this.features.present);
        listener.tick?.(frame / rate, this.features.present);
      },
      jump: (frame) => this.features.skipTo(frame),
      sleep: () => this.mapper.release(),
    });
    this.mapper.bind(this.layout);
  }

  get layout(): Layout {
    return this.features.layout;
  }

  /** Each sensor's samples must come in order of time. Different sensors may be out of step, as bursts are. */
  push({ sensor: id, time, values, extras, cut }: Sample): void {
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

  private admit(id: string): Sensor | undefined {
    if (this.sensors.size >= MAX_SENSORS) return undefined;
    const { rate, maxGapMs } = this.config.features;
    const track = this.features.addTrack(id);
    const { calibration } = this.config;
    const calibrate = Object.hasOwn(calibration, id) ? calibrator(calibration[id]) : undefined;
    const sensor = { track, calibrate, resampler: new Resampler(rate, maxGapMs / 1000, track) };
    this.sensors.set(id, sensor);
    return sensor;
  }
}
