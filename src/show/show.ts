import { setTimeout as sleep } from 'node:timers/promises';
import { orderedEntries, orderedRecord } from '../base/key-order.ts';
import type { Log } from '../base/problem.ts';
import { INSTANT, type Seconds } from '../base/units.ts';
import type { Config } from '../config/schema.ts';
import { Engine, type EngineListener } from '../engine/engine.ts';
import type { Recorder } from '../ingest/files/recorder.ts';
import { sensorsConvertedBy } from '../ingest/physics/claim.ts';
import type { Sample } from '../ingest/sample.ts';
import { clockSpeed } from '../ingest/sources/registry.ts';
import type { Source, SourceHost } from '../ingest/sources/source.ts';
import { ShowClock } from './clock.ts';
import { ConfigWarnings } from './config-warnings.ts';
import { ControlRouter } from './control-router.ts';
import { LoadPolicy } from './load-policy.ts';
import { Outputs } from './outputs.ts';
import { SensorRegistry } from './sensor-registry.ts';
import { Sources } from './sources.ts';

/** Further behind than this in real time, the show resumes in the present and does not play what it missed. */
const STALL: Seconds = 0.5;
const OPEN_WITHIN_MS = 500;
const TIDY_MS = 2000;

/** A source that is known to be late is waited for that much longer. */
function withPatience(config: Config): Config {
  const latencyMs = Math.max(0, ...Object.values(config.sources).map((source) => source.latencyMs ?? 0));
  return { ...config, features: { ...config.features, maxWaitMs: config.features.maxWaitMs + latencyMs } };
}

/** A sensor whose calibration converts its unit must not be converted on the way in as well. */
function sourcesOf({ sources, calibration }: Config): Config['sources'] {
  const asWritten = sensorsConvertedBy(calibration);
  if (asWritten.length === 0) return sources;
  return orderedRecord(orderedEntries(sources).map(([name, source]) => [name, { ...source, asWritten }]));
}

/** An engine on the real clock, with its sources and outputs. */
export class Show {
  readonly engine: Engine;
  readonly sources: ReadonlyMap<string, Source>;
  readonly outputs: Outputs;
  readonly roster: SensorRegistry;
  readonly listeners = new Set<EngineListener>();
  readonly counters = { frames: 0, stalls: 0 };
  /** Of the latest frame. */
  time: Seconds | null = null;
  recorder: Recorder | undefined;
  /** The time of the latest frame, in seconds as the outputs' receivers count them. */
  realTime: Seconds = 0;
  private readonly clock: ShowClock;
  private readonly inputs = new Sources((name) => this.hostFor(name));
  private readonly economy: LoadPolicy;
  private readonly advice: ConfigWarnings;
  readonly musicians: ControlRouter;
  private tidying: NodeJS.Timeout | undefined;
  private running = false;
  private playedFrom: Seconds = -Infinity;

  /** Opens nothing until `start`. */
  constructor(
    public config: Config,
    private readonly log: Log,
  ) {
    this.clock = new ShowClock(clockSpeed(Object.values(config.sources)), () => this.step());
    this.roster = new SensorRegistry(log);
    this.economy = new LoadPolicy((sensor) => this.isOnStage(sensor), log);
    this.musicians = new ControlRouter(this, log);
    this.outputs = new Outputs(config.outputs, { log, speed: () => this.speed, now: () => this.now() });
    this.sources = this.inputs.byName;
    this.inputs.replace(sourcesOf(config));
    const listener: EngineListener = {
      layout: (layout) => {
        for (const each of this.listeners) each.layout?.(layout);
      },
      event: (feature, value, time) => {
        for (const output of this.outputs.byName.values()) output.event?.(feature, value);
        for (const each of this.listeners) each.event?.(feature, value, time);
      },
      tick: (time, values) => this.publish(time, values),
    };
    this.engine = new Engine(withPatience(config), listener, this.outputs.byName, { limits: this.economy });
    this.advice = new ConfigWarnings(this.engine, log);
    this.listeners.add(this.advice);
  }

  /** Seconds on the show's clock for each real second. */
  get speed(): number {
    return this.clock.speed;
  }

  now(): Seconds {
    return this.clock.now();
  }

  listen(): Promise<void> {
    return this.inputs.listen();
  }

  /** Outputs open first, so that they miss nothing of a take's beginning. */
  async start(): Promise<void> {
    this.running = true;
    this.tidying = setInterval(() => this.tidy(), TIDY_MS);
    await Promise.race([this.outputs.open(), sleep(OPEN_WITHIN_MS)]);
    if (this.running) this.inputs.start();
  }

  /** Every note has been ended by the time this returns; the promise is for the ports. */
  async stop(): Promise<void> {
    this.running = false;
    this.clock.stop();
    clearInterval(this.tidying);
    this.engine.mapper.release();
    await Promise.all([this.outputs.close(), this.inputs.stop(), this.recorder?.stop()]);
  }

  /** Takes another config. Whatever it does not change goes on undisturbed. */
  reconfigure(config: Config): void {
    this.config = config;
    this.replaceSources();
    this.outputs.replace(config.outputs, () => this.engine.reconfigure(withPatience(config), this.outputs.byName));
    this.advice.reconfigured();
    this.schedule();
  }

  /** Moves a musician's control. Throws a `UserError` if no input can have that name. */
  input(name: string, value: number): void {
    this.step();
    this.musicians.set(name, value);
    this.schedule();
  }

  private replaceSources(): void {
    const sources = sourcesOf(this.config);
    const [before, speed] = [this.speed, clockSpeed(Object.values(sources))];
    this.clock.setSpeed(speed);
    for (const name of this.inputs.replace(sources, speed !== before))
      if (Object.hasOwn(sources, name)) this.roster.expect(name, this.now());
      else this.engine.forget(this.roster.dismiss(({ sourceName }) => sourceName === name));
  }

  private isOnStage(sensor: string): boolean {
    const isPlaced = Object.values(this.config.dancers).some((limbs) => Object.values(limbs).includes(sensor));
    return isPlaced || !this.roster.members.get(sensor)?.source.mayBeCrowd;
  }

  private tidy(): void {
    this.economy.review(this.engine.layout.sensors);
    // A learner needs its steady rate also while every sensor sleeps, as a still WAX3 does.
    const isSteady = Object.values(this.config.outputs).some((output) => 'steady' in output && output.steady);
    if (isSteady && this.time !== null) this.engine.clock.wake(this.now());
    this.schedule();
    this.engine.forget(this.roster.dismissGone(this.now(), this.config.dancers));
  }

  private hostFor(name: string): SourceHost {
    return {
      log: this.log,
      speed: this.speed,
      now: () => this.now(),
      startTime: () => {
        if (this.now() - this.playedFrom > 0.8 * STALL * this.speed)
          this.playedFrom = this.engine.clock.onGrid(this.now());
        return this.playedFrom;
      },
      deliver: (source, samples) => void (this.sources.get(name) === source && this.step(name, source, samples)),
    };
  }

  /** Brings the engine up to the present, with any samples that have just arrived. */
  private step(name?: string, source?: Source, samples?: readonly Sample[]): void {
    if (!this.running) return;
    const now = this.now();
    const { engine } = this;
    try {
      if (now - engine.clock.due > STALL * this.speed) {
        this.counters.stalls++;
        engine.clock.jumpTo(now);
      }
      this.pollSources(now);
      if (name && source && samples) this.feed(name, source, samples, now);
      // A little behind, so that rounding never runs a frame before a played sample that belongs in it.
      engine.advance(now - 2 * INSTANT);
      this.musicians.tend(now);
    } finally {
      this.schedule();
    }
  }

  /** Sources that pace themselves are played in step, so that none runs frames that another has samples for. */
  private pollSources(now: Seconds): void {
    for (let first = this.inputs.due; first <= now; first = this.inputs.due) {
      for (const [name, source] of this.sources) if (source.poll) this.feed(name, source, source.poll(first, now), now);
    }
  }

  private feed(name: string, source: Source, samples: readonly Sample[], now: Seconds): void {
    const latency = (this.config.sources[name].latencyMs ?? 0) / 1000;
    for (const sample of samples) {
      sample.time -= latency;
      if (this.musicians.takes(sample, name, source) || !this.roster.admit(sample, source, name, now)) continue;
      this.engine.push(sample);
      this.recorder?.push(sample);
      for (const output of this.outputs.forwarding) output.sample?.(sample);
    }
  }

  private schedule(): void {
    if (this.running) this.clock.wakeBy(Math.min(this.engine.clock.due, this.inputs.due));
  }

  private publish(time: Seconds, values: Float64Array): void {
    this.realTime += (time - (this.time ?? time)) / this.speed;
    this.time = time;
    this.counters.frames++;
    for (const output of this.outputs.byName.values()) output.flush?.(this.realTime, values);
    for (const listener of this.listeners) listener.tick?.(time, values);
  }
}
