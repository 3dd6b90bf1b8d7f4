import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from '../config/schema.ts';
import { Engine, type EngineListener } from '../engine.ts';
import type { Recorder } from '../ingest/files/recorder.ts';
import type { Sample } from '../ingest/sample.ts';
import { clockSpeed, createSource } from '../ingest/transports/registry.ts';
import type { Source, SourceHost } from '../ingest/transports/source.ts';
import { NamedValues } from '../mapping/outputs/named-values.ts';
import type { Output } from '../mapping/outputs/output.ts';
import { createOutput } from '../mapping/outputs/registry.ts';
import type { Log } from '../problem.ts';
import { INSTANT, type Seconds } from '../units.ts';
import { Roster } from './roster.ts';

/** Further behind than this in real time, the show resumes in the present and does not play what it missed. */
const STALL: Seconds = 0.5;
/** By this long after the first sample, a mapping that matches nothing is worth a warning. */
const CAST_COMPLETE: Seconds = 5;
const OPEN_WITHIN_MS = 500;

/** An engine on the real clock, with its sources and outputs. */
export class Show {
  readonly engine: Engine;
  readonly sources = new Map<string, Source>();
  readonly outputs = new Map<string, Output>();
  readonly named = new NamedValues();
  readonly roster: Roster;
  readonly listeners = new Set<EngineListener>();
  /** Seconds on the show's clock for each real second. */
  readonly speed: number;
  readonly counters = { frames: 0, stalls: 0 };
  /** Of the latest frame. */
  time: Seconds | null = null;
  recorder: Recorder | undefined;
  private timer: NodeJS.Timeout | undefined;
  private timerDue: Seconds = Infinity;
  private running = false;
  private playedFrom: Seconds = -Infinity;

  /** Opens nothing until `start`. */
  constructor(
    readonly config: Config,
    private readonly log: Log,
  ) {
    this.speed = clockSpeed(Object.values(config.sources));
    this.roster = new Roster(log);
    for (const [name, output] of Object.entries(config.outputs))
      this.outputs.set(name, createOutput(name, output, this.named, log));
    for (const [name, source] of Object.entries(config.sources))
      this.sources.set(name, createSource(name, source, this.hostFor(name)));
    // A source that is known to be late is waited for that much longer.
    const latencyMs = Math.max(0, ...Object.values(config.sources).map((source) => source.latencyMs ?? 0));
    this.engine = new Engine(
      { ...config, features: { ...config.features, maxWaitMs: config.features.maxWaitMs + latencyMs } },
      {
        layout: (layout) => {
          for (const listener of this.listeners) listener.layout?.(layout);
        },
        event: (feature, value, time) => {
          for (const output of this.outputs.values()) output.event?.(feature, value);
          for (const listener of this.listeners) listener.event?.(feature, value, time);
        },
        tick: (time, values) => this.publish(time, values),
      },
      this.outputs,
    );
  }

  now(): Seconds {
    return (performance.now() / 1000) * this.speed;
  }

  /** Outputs open first, so that they miss nothing of a take's beginning. */
  async start(): Promise<void> {
    this.running = true;
    await Promise.race([Promise.all([...this.outputs.values()].map((output) => output.open())), sleep(OPEN_WITHIN_MS)]);
    if (this.running) for (const source of this.sources.values()) source.start();
  }

  /** Every note has been ended by the time this returns; the promise is for the ports. */
  async stop(): Promise<void> {
    this.running = false;
    clearTimeout(this.timer);
    this.engine.mapper.release();
    await Promise.all([
      ...[...this.outputs.values()].map((output) => output.close()),
      ...[...this.sources.values()].map((source) => source.stop()),
      this.recorder?.stop(),
    ]);
  }

  private hostFor(name: string): SourceHost {
    return {
      log: this.log,
      speed: this.speed,
      now: () => this.now(),
      startTime: () => {
        if (this.now() - this.playedFrom > 0.8 * STALL * this.speed) this.playedFrom = this.now();
        return this.playedFrom;
      },
      deliver: (source, samples) => this.step(name, source, samples),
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
    } finally {
      this.schedule();
    }
  }

  /** Sources that pace themselves are played in step, so that none runs frames that another has samples for. */
  private pollSources(now: Seconds): void {
    for (;;) {
      let first: Seconds = Infinity;
      for (const source of this.sources.values()) first = Math.min(first, source.due ?? Infinity);
      if (first > now) return;
      for (const [name, source] of this.sources) if (source.poll) this.feed(name, source, source.poll(first, now), now);
    }
  }

  private feed(name: string, source: Source, samples: readonly Sample[], now: Seconds): void {
    const latency = (this.config.sources[name].latencyMs ?? 0) / 1000;
    for (const sample of samples) {
      sample.time -= latency;
      if (!this.roster.admit(sample, source, name, now)) continue;
      this.engine.push(sample);
      this.recorder?.push(sample);
    }
  }

  private schedule(): void {
    let due = this.engine.clock.due;
    for (const source of this.sources.values()) due = Math.min(due, source.due ?? Infinity);
    if (due >= this.timerDue || !this.running) return;
    clearTimeout(this.timer);
    this.timerDue = due;
    // At most an hour, as timers overflow after 24 days.
    this.timer = setTimeout(this.onTimer, Math.min(Math.ceil(((due - this.now()) / this.speed) * 1000), 3_600_000));
  }

  private readonly onTimer = (): void => {
    this.timerDue = Infinity;
    this.step();
  };

  private publish(time: Seconds, values: Float64Array): void {
    if ((this.time ?? 0) < CAST_COMPLETE && time >= CAST_COMPLETE) this.warnOfUnmatched();
    this.time = time;
    this.counters.frames++;
    for (const output of this.outputs.values()) output.flush?.(time / this.speed, values);
    for (const listener of this.listeners) listener.tick?.(time, values);
  }

  private warnOfUnmatched(): void {
    const cast = this.engine.layout.dancers.map(({ segment }) => segment);
    const present = cast.slice(0, 10).join(', ') + (cast.length > 10 ? ', ...' : '');
    for (const from of new Set(this.engine.mapper.unmatched().map(({ from }) => from)))
      this.log.warn(
        `No feature matches ${from} so far. The dancers are: ${present}. Check the name, and that the sensor is on.`,
      );
  }
}
