import { setTimeout as sleep } from 'node:timers/promises';
import { type Log, throwLater } from '../base/problem.ts';
import { INSTANT, type Seconds } from '../base/units.ts';
import { type ConfigDiff, diffConfigs } from '../config/diff.ts';
import type { Config } from '../config/schema.ts';
import { Engine, type EngineListener } from '../engine/engine.ts';
import type { Recorder } from '../ingest/files/recorder.ts';
import type { Sample } from '../ingest/sample.ts';
import { clockSpeed } from '../ingest/sources/registry.ts';
import type { Source, SourceHost } from '../ingest/sources/source.ts';
import { Cast } from './cast/cast.ts';
import { PHONE_UPDATE_MS, PhoneFeed } from './cast/phone-feed.ts';
import { ShowClock } from './clock.ts';
import { ConfigWarnings } from './config-warnings.ts';
import { ControlRouter } from './control-router.ts';
import { bufferMsOf, sourcesOf, withLatencyAllowance } from './derived-config.ts';
import { JitterBuffer } from './jitter-buffer.ts';
import { LoadPolicy } from './load-policy.ts';
import { Outputs } from './outputs.ts';
import { SensorRegistry } from './sensor-registry.ts';
import { Sources } from './sources.ts';
import { TakeCues } from './take-cues.ts';

/** If the show falls further behind than this in real time, it skips to the present and does not play what it missed. */
const MAX_CATCH_UP: Seconds = 0.5;
const OPEN_WITHIN_MS = 500;
const HOUSEKEEPING_MS = 2000;

/** An engine on the real clock, with its sources and outputs. */
export class Show {
  readonly engine: Engine;
  readonly sources: ReadonlyMap<string, Source>;
  readonly outputs: Outputs;
  readonly sensors: SensorRegistry;
  readonly cast: Cast;
  readonly phones: PhoneFeed = new PhoneFeed(this);
  readonly listeners = new Set<EngineListener>();
  readonly counters = { frames: 0, stalls: 0 };
  /** The time of the latest frame. */
  time: Seconds | null = null;
  recorder: Recorder | undefined;
  /** The time of the latest frame, in real seconds, which differ from the show clock's when a replay is sped up. */
  realTime: Seconds = 0;
  private readonly clock: ShowClock;
  private readonly sourceSet = new Sources((name) => this.hostFor(name));
  private readonly buffer = new JitterBuffer();
  private readonly loadPolicy: LoadPolicy;
  private readonly warnings: ConfigWarnings;
  readonly controls: ControlRouter;
  readonly takeCues: TakeCues;
  private timers: NodeJS.Timeout[] = [];
  private isRunning = false;
  private playbackStart: Seconds = -Infinity;

  /**
   * Opens nothing until `start`.
   * @param config The config in effect, with the command line's flags applied. Only `reconfigure` changes it.
   */
  constructor(
    public config: Config,
    private readonly log: Log,
  ) {
    this.clock = new ShowClock(clockSpeed(Object.values(config.sources)), () => this.step());
    this.sensors = new SensorRegistry(log);
    this.cast = new Cast(config, this.sensors, (ids) => this.engine.forget(ids), log);
    this.loadPolicy = new LoadPolicy((sensor) => this.sensors.priorityOf(sensor) === 'performer', log);
    this.controls = new ControlRouter(this, log);
    this.outputs = new Outputs(config.outputs, { log, speed: () => this.speed, now: () => this.now() });
    this.sources = this.sourceSet.byName;
    this.sourceSet.replace(sourcesOf(config), () => false);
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
    this.engine = new Engine(withLatencyAllowance(config), listener, this.outputs.byName, { limits: this.loadPolicy });
    this.takeCues = new TakeCues(this, log);
    // Deferred, because a mapping gives its cue during a frame.
    this.engine.mapper.cues.onChange.add(() => setImmediate(() => this.keepFramesRunning()));
    this.warnings = new ConfigWarnings(this.engine, log);
    this.listeners.add(this.warnings);
  }

  /** Seconds on the show's clock for each real second. */
  get speed(): number {
    return this.clock.speed;
  }

  now(): Seconds {
    return this.clock.now();
  }

  /** Opens the sources' HTTP ports ahead of `start`. */
  listen(): Promise<void> {
    return this.sourceSet.listen();
  }

  /** Outputs open first, so that they miss nothing of a take's beginning. */
  async start(): Promise<void> {
    this.isRunning = true;
    this.timers = [
      setInterval(() => this.housekeep(), HOUSEKEEPING_MS),
      setInterval(() => this.phones.update(), PHONE_UPDATE_MS),
    ];
    void this.outputs.open();
    await this.beginFirstScene();
    if (this.isRunning) this.sourceSet.start();
    this.keepFramesRunning();
  }

  /** Sends the first scene's messages, as soon as the outputs are open. */
  async beginFirstScene(): Promise<void> {
    if (!this.isRunning) return;
    await Promise.race([this.outputs.opening, sleep(OPEN_WITHIN_MS)]);
    if (this.isRunning) this.engine.mapper.cues.begin();
  }

  /** Every note has been ended by the time this returns; the promise resolves when the ports have closed. */
  async stop(): Promise<void> {
    this.isRunning = false;
    this.clock.stop();
    for (const timer of this.timers) clearInterval(timer);
    this.engine.mapper.release();
    await Promise.all([this.outputs.close(), this.sourceSet.stop(), this.recorder?.stop()]);
  }

  /** Puts another config into effect, and returns what has changed. Everything else continues undisturbed. */
  reconfigure(config: Config): ConfigDiff {
    const diff = diffConfigs(this.config, config);
    this.config = config;
    this.cast.reconfigure(config);
    this.replaceSources(diff);
    this.takeCues.sourcesChanged();
    this.outputs.replace(config.outputs, diff.outputs, () =>
      this.engine.reconfigure(withLatencyAllowance(config), this.outputs.byName),
    );
    this.warnings.reconfigured();
    this.schedule();
    return diff;
  }

  /** Moves a musician's control. Throws a `UserError` if no input can have that name. */
  input(name: string, value: number): void {
    this.step();
    this.controls.set(name, value);
    this.schedule();
  }

  private replaceSources(diff: ConfigDiff): void {
    const sources = sourcesOf(this.config);
    const [before, speed] = [this.speed, clockSpeed(Object.values(sources))];
    this.clock.setSpeed(speed);
    for (const name of this.sourceSet.replace(sources, (name) => speed !== before || diff.sources.has(name))) {
      this.cast.forgetSource(name);
      if (Object.hasOwn(sources, name)) this.sensors.expect(name, this.now());
      else this.engine.forget(this.sensors.remove(({ sourceName }) => sourceName === name));
    }
  }

  private housekeep(): void {
    this.loadPolicy.review(this.engine.layout.sensors);
    this.keepFramesRunning();
    this.engine.forget(this.sensors.removeGone(this.now()));
    this.cast.forgetSilent(this.now());
  }

  /** Steady outputs, fades and tracks need frames even while every sensor is silent, as a WAX3 is when it lies still. */
  keepFramesRunning(isNeeded = false): void {
    const { engine, config, time, isRunning } = this;
    const isSteady =
      time !== null && Object.values(config.outputs).some((output) => 'steady' in output && output.steady);
    if (isRunning && (isNeeded || isSteady || engine.mapper.needsFrames)) engine.clock.wake(this.now());
    this.schedule();
  }

  private hostFor(name: string): SourceHost {
    return {
      log: this.log,
      speed: this.speed,
      now: () => this.now(),
      // Replays that start at about the same moment share one start time, on a frame boundary.
      startTime: () => {
        if (this.now() - this.playbackStart > 0.8 * MAX_CATCH_UP * this.speed)
          this.playbackStart = this.engine.clock.onGrid(this.now());
        return this.playbackStart;
      },
      onSender: (source, ownId, event) =>
        void (this.sources.get(name) === source && this.cast.follow(name, ownId, event)),
      deliver: (source, samples) => void (this.sources.get(name) === source && this.step(name, source, samples)),
    };
  }

  /** Brings the engine up to the present, with any samples that have just arrived. */
  private step(name?: string, source?: Source, samples?: readonly Sample[]): void {
    if (!this.isRunning) return;
    const now = this.now();
    const { engine } = this;
    try {
      if (now - engine.clock.due > MAX_CATCH_UP * this.speed) {
        this.counters.stalls++;
        engine.clock.jumpTo(now);
      }
      this.pollSources(now);
      if (name && source && samples) this.feed(name, source, samples, now);
      this.playBuffered(now);
      // Stay slightly behind, so that rounding never runs a frame before a replayed sample that belongs in it.
      engine.advance(now - 2 * INSTANT);
      this.controls.refresh(now);
      this.takeCues.refresh(now);
    } catch (error) {
      // The caller may be a source, which would take the error for its own and stop.
      throwLater(error);
    } finally {
      this.schedule();
    }
  }

  /** Polls replays and simulations in time order, so that none moves the engine past samples that another still holds. */
  private pollSources(now: Seconds): void {
    for (let first = this.sourceSet.due; first <= now; first = this.sourceSet.due) {
      for (const [name, source] of this.sources) if (source.poll) this.feed(name, source, source.poll(first, now), now);
    }
  }

  private feed(name: string, source: Source, samples: readonly Sample[], now: Seconds): void {
    const latency = (this.config.sources[name].latencyMs ?? 0) / 1000;
    const buffer = bufferMsOf(this.config.sources[name]) / 1000;
    for (const sample of samples) {
      const due = sample.time + buffer;
      sample.time -= latency;
      if (this.takeCues.handle(sample, source)) continue;
      if (this.controls.handle(sample, name, source) || !this.cast.admit(sample, source, name, now, latency)) continue;
      if (buffer > 0) this.buffer.add(sample, due);
      else this.play(sample);
    }
  }

  /** A sample that has missed its time is played at once, unless a newer one has been played or its sensor has gone. */
  private playBuffered(now: Seconds): void {
    for (let sample = this.buffer.take(now); sample; sample = this.buffer.take(now)) {
      const member = this.sensors.members.get(sample.sensor);
      if (!member || sample.time <= member.playedUpTo) continue;
      member.playedUpTo = sample.time;
      this.play(sample);
    }
  }

  private play(sample: Sample): void {
    this.engine.push(sample);
    this.recorder?.push(sample);
    for (const output of this.outputs.forwarding) output.sample?.(sample);
  }

  private schedule(): void {
    if (this.isRunning) this.clock.wakeBy(Math.min(this.engine.clock.due, this.sourceSet.due, this.buffer.due));
  }

  private publish(time: Seconds, values: Float64Array): void {
    this.realTime += (time - (this.time ?? time)) / this.speed;
    this.time = time;
    this.counters.frames++;
    for (const output of this.outputs.byName.values()) output.flush?.(this.realTime, values);
    for (const listener of this.listeners) listener.tick?.(time, values);
  }
}
